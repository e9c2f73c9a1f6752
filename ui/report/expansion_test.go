package report_test

import (
	"math"
	"testing"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/report"
)

func TestACarbonSweepShowsCoalGivingWay(t *testing.T) {
	e := model.NewExpansion()
	e.Problem.Candidates[0].CapitalUSDPerKW = 1200
	study := model.NewStudy("", e)
	study.Search.Method = model.MethodExact
	outcome, err := solver.Sweep(t.Context(), study, "carbon_usd_per_t", []float64{0, 100}, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := report.New(outcome)
	if figure, _ := r.Figure("cost_musd"); math.Abs(totalUnder(t, r, "Costs", "Cost")-figure.Value) > 1e-9 {
		t.Errorf("the stages do not add up to %v", figure)
	}
	page, _ := r.Page(report.SweepPage)
	if coal := page.Charts[0].Series[0]; coal.Name != "Coal" || coal.Y[0] == 0 || coal.Y[1] != 0 {
		t.Errorf("the first series is %+v", coal)
	}
}
