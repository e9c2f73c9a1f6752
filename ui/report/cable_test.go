package report_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gridwright/data/examples"
	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/report"
)

func twoSubstations(t *testing.T) (*model.Study, *model.Wind) {
	t.Helper()
	study, err := examples.Open("two-substations")
	if err != nil {
		t.Fatal(err)
	}
	return study, study.Case.(*model.Wind)
}

func TestCableTablesAddUpToTheFigures(t *testing.T) {
	study, _ := twoSubstations(t)
	outcome, err := solver.Evaluate(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	r := report.New(outcome)
	for _, c := range []struct {
		page          string
		table, column int
		figure        string
		scale         float64
	}{
		{report.CablesPage, 0, 3, "cable_m", 1},
		{report.CablesPage, 1, 5, "cable_m", 1},
		{report.ElectricalPage, 0, 8, "cable_loss_mwh", 1},
		{report.ElectricalPage, 1, 4, "cable_investment_usd", 1},
		{report.CostsPage, 0, 1, "investment_musd", 1e6},
		{report.CostsPage, 0, 3, "lcoe_usd_per_mwh", 1},
		{report.CostsPage, 1, 1, "net_aep_gwh", 1e3},
	} {
		page, _ := r.Page(c.page)
		figure, _ := r.Figure(c.figure)
		if total := page.Tables[c.table].Totals()[c.column].Number; !(math.Abs(total/(c.scale*figure.Value)-1) < 1e-9) {
			t.Errorf("%s sums to %g, and %s is %g", page.Tables[c.table].Title, total, c.figure, figure.Value)
		}
	}
}

func TestBrokenCablesAreAllListed(t *testing.T) {
	study, wind := twoSubstations(t)
	cables := wind.Design.Cables
	cables[0].To, cables[1].To, cables[2].To = cables[1].From, cables[0].From, "nowhere"
	outcome, err := solver.Evaluate(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	page, _ := report.New(outcome).Page(report.CablesPage)
	if rows := page.Tables[0].Rows; len(rows) != len(cables) || !rows[len(rows)-1].Flagged {
		t.Errorf("%d rows for %d cables, the last being %v", len(rows), len(cables), rows[len(rows)-1])
	}
}

func TestSweepOverTurbinesPlotsEnergyAndCost(t *testing.T) {
	study, err := examples.Open("swamp-site")
	if err != nil {
		t.Fatal(err)
	}
	study.Search.Effort, study.Search.Evaluations, study.Case.(*model.Wind).Problem.Costs = model.EffortQuick, new(200), nil
	outcome, err := solver.Sweep(t.Context(), study, "turbines", []float64{2, 8}, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	page, _ := report.New(outcome).Page(report.SweepPage)
	energy, levelised := page.Charts[0].Series[0], page.Charts[1].Series[0]
	// More turbines share the fixed costs.
	if !slices.Equal(levelised.X, []float64{2, 8}) || !(energy.Y[1] > 3*energy.Y[0]) || !(levelised.Y[1] < levelised.Y[0]) || !strings.Contains(page.Intro, "assumed") {
		t.Errorf("%+v", page)
	}
}
