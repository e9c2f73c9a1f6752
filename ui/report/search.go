package report

import (
	"fmt"
	"math"
	"slices"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/about"
)

// The titles of the pages that every kind of study can have.
const (
	ConvergencePage = "Convergence"
	TrialsPage      = "Trials"
	SweepPage       = "Sweep"
)

func provenance(o *solver.Outcome) []Fact {
	facts := []Fact{{"Program", model.Text(about.Name + " " + about.Version())}}
	if len(o.Trials) == 0 {
		return append(facts, Fact{"Design", model.Text("Scored as it stands in the study")})
	}
	best := o.Trials[o.Best]
	facts = append(facts,
		Fact{"Method", model.Text(best.Method)},
		Fact{"Effort", model.Text(o.Study.Search.Effort)},
		Fact{"Seed", model.Number(best.Seed)},
		Fact{"Trials", model.Number(len(o.Trials))},
		Fact{"Evaluations", model.Number(best.Evaluations)},
		Fact{"Time (s)", model.Number(math.Round(o.Seconds*100) / 100)},
	)
	if best.Stop != "" {
		facts = append(facts, Fact{"Stopped because", model.Text(best.Stop)})
	}
	return facts
}

func (r *Report) addSearch(o *solver.Outcome) {
	if len(o.Trials) > 1 {
		r.Pages = append(r.Pages, trialsPage(o))
	}
	if len(o.Trials) == 0 || len(o.Trials[o.Best].Curve) < 2 {
		return
	}
	best := o.Trials[o.Best]
	table := Table{Title: "Best design so far", Columns: []Column{{Label: "Evaluations"}, goalColumn(o, o.Goal.Label)}}
	for _, step := range thin(best.Curve, 60) {
		table.Add("", model.Number(step.Evaluations), model.Number(step.Value))
	}
	r.Pages = append(r.Pages, Page{
		Title:  ConvergencePage,
		Intro:  fmt.Sprintf("The search (%s, seed %d) stopped because %s.", best.Method, best.Seed, best.Stop),
		Charts: []Chart{Convergence(o.Goal, CurveSeries(string(best.Method), best.Curve))},
		Tables: []Table{table},
	})
}

// goalColumn shows the goal with two more decimals than its headline, since
// good runs differ little.
func goalColumn(o *solver.Outcome, label string) Column {
	figure, _ := o.Figure(o.Goal.Key)
	column := Column{Label: label, Unit: o.Goal.Unit, Decimals: figure.Decimals}
	if column.Decimals >= 0 {
		column.Decimals += 2
	}
	return column
}

// Convergence draws curves of a goal over each other. Values that fall through
// several powers of ten get a logarithmic axis.
func Convergence(goal solver.Goal, curves ...Series) Chart {
	lowest, highest := math.Inf(1), 0.0
	for _, curve := range curves {
		for _, y := range curve.Y {
			lowest, highest = min(lowest, y), max(highest, y)
		}
	}
	return Chart{
		Title: "Convergence", X: Axis{Label: "Evaluations"},
		Y: Axis{Label: goal.Label, Unit: goal.Unit, Log: lowest > 0 && highest > 1000*lowest}, Series: curves,
	}
}

// CurveSeries turns the convergence of a run into a series.
func CurveSeries(name string, curve []solver.Step) Series {
	series := Series{Name: name, Style: Steps}
	for _, step := range thin(curve, 200) {
		series.X, series.Y = append(series.X, float64(step.Evaluations)), append(series.Y, step.Value)
	}
	return series
}

// thin keeps at most so many steps, the first and the last among them.
func thin(curve []solver.Step, most int) []solver.Step {
	if len(curve) <= most {
		return curve
	}
	kept := make([]solver.Step, most)
	for i := range kept {
		kept[i] = curve[i*(len(curve)-1)/(most-1)]
	}
	return kept
}

func trialsPage(o *solver.Outcome) Page {
	methods := Table{Title: "Methods", Columns: []Column{
		{Label: "Method"}, {Label: "Trials"}, {Label: "Feasible"},
		goalColumn(o, "Best"), goalColumn(o, "Mean"), goalColumn(o, "Worst"), goalColumn(o, "Standard deviation"),
		{Label: "Mean evaluations"}, {Label: "Mean time", Unit: "s", Decimals: 2},
	}}
	box := Chart{Title: "Spread of the results", Kind: BoxPlot, Y: Axis{Label: o.Goal.Label, Unit: o.Goal.Unit}}
	var curves []Series
	for _, s := range o.Summaries() {
		spread := make([]model.Value, 4)
		if len(s.Values) > 0 {
			spread = []model.Value{model.Number(s.Best), model.Number(s.Mean), model.Number(s.Worst), model.Number(s.Deviation)}
			box.Series = append(box.Series, Series{Name: string(s.Method), Y: s.Values})
			if curve := medianTrial(s).Curve; len(curve) > 1 {
				curves = append(curves, CurveSeries(string(s.Method), curve))
			}
		}
		methods.Add("", slices.Concat(
			[]model.Value{model.Text(s.Method), model.Number(len(s.Trials)), model.Number(len(s.Values))}, spread,
			[]model.Value{model.Number(s.MeanEvaluations), model.Number(s.MeanSeconds)})...)
	}
	convergence := Convergence(o.Goal, curves...)
	convergence.Title = "Convergence of each method's median trial"
	return Page{
		Title:  TrialsPage,
		Intro:  "Every method had the same seeds and the same budget of evaluations, local search counted; a method's own stop rule may end it sooner.",
		Charts: []Chart{box, convergence},
		Tables: []Table{methods, trialsTable(o)},
	}
}

func medianTrial(s solver.Summary) solver.Trial {
	median := slices.Sorted(slices.Values(s.Values))[len(s.Values)/2]
	return s.Trials[slices.IndexFunc(s.Trials, func(t solver.Trial) bool { return t.Feasible && t.Value == median })]
}

func trialsTable(o *solver.Outcome) Table {
	table := Table{Title: "Every trial", Columns: []Column{
		{Label: "Method"}, {Label: "Seed"}, goalColumn(o, o.Goal.Label), {Label: "Evaluations"},
		{Label: "Time", Unit: "s", Decimals: 2}, {Label: "Stopped because"},
	}}
	for _, trial := range o.Trials {
		value := model.Text("infeasible")
		if trial.Feasible {
			value = model.Number(trial.Value)
		}
		table.Add("", model.Text(trial.Method), model.Number(trial.Seed), value, model.Number(trial.Evaluations),
			model.Number(trial.Seconds), model.Text(trial.Stop)).Flagged = !trial.Feasible
	}
	return table
}
