package report

import (
	"math"
	"slices"
	"testing"

	"gridwright/data/examples"
	"gridwright/model"
	"gridwright/solver"
)

func networkReport(t *testing.T, example string, change func(model.Case)) *Report {
	t.Helper()
	study, err := examples.Open(example)
	if err != nil {
		t.Fatal(err)
	}
	change(study.Case)
	outcome, err := solver.Evaluate(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	r := New(outcome)
	for _, page := range r.Pages {
		for _, table := range page.Tables {
			for _, row := range table.Rows {
				if len(row.Cells) != len(table.Columns) || slices.ContainsFunc(row.Cells, func(v model.Value) bool { return math.IsNaN(v.Number) }) {
					t.Fatalf("%s has the row %v", table.Title, row.Cells)
				}
			}
		}
	}
	return r
}

func TestBranchLossesAddUpAndViolationsAreFlagged(t *testing.T) {
	r := networkReport(t, "flow-14", func(model.Case) {})
	flows, _ := r.Page(FlowsPage)
	table := flows.Tables[0]
	column := slices.IndexFunc(table.Columns, func(c Column) bool { return c.Header() == "Loss (MW)" })
	if total := table.Totals()[column].Number; math.Abs(total-13.393272) > 1e-6 {
		t.Errorf("the losses add up to %g MW", total)
	}
	voltages, _ := r.Page(VoltagesPage)
	for i, row := range voltages.Tables[0].Rows {
		if row.Flagged != slices.Contains([]int{6, 7, 8}, i+1) {
			t.Errorf("bus %d: flagged is %v", i+1, row.Flagged)
		}
	}
}

func TestProfileShowsBeforeAndAfter(t *testing.T) {
	r := networkReport(t, "reactive-14", func(c model.Case) {
		dispatch := c.(*model.Reactive)
		dispatch.Design = dispatch.Problem.Present()
		dispatch.Design.GeneratorV[0] = 1.08
	})
	page, _ := r.Page(VoltagesPage)
	for i, want := range []float64{1.06, 1.08, 0.95, 1.1} {
		if series := page.Charts[0].Series[i]; math.Abs(series.Y[0]-want) > 1e-12 {
			t.Errorf("%s is %g at the slack, want %g", series.Name, series.Y[0], want)
		}
	}
}

func TestLevelWithoutASolutionShowsNoFigures(t *testing.T) {
	r := networkReport(t, "dstatcom-33-uncertain", func(c model.Case) {
		c.(*model.Compensation).Place(30, 1000)
		c.(*model.Compensation).Problem.LoadLevels.Peak = 9
	})
	page, _ := r.Page(LoadLevelsPage)
	rows := page.Tables[0].Rows
	if _, ok := r.Page(UncertaintyPage); !ok || len(rows) != 9 {
		t.Fatalf("%d rows of levels; a page on uncertainty: %v", len(rows), ok)
	}
	for i, row := range rows {
		if peak := i >= 6; peak != (row.Cells[3].Text == "no solution") || peak != (row.Cells[4].Type == model.NoValue) {
			t.Errorf("row %d: %v", i+1, row.Cells)
		}
	}
}
