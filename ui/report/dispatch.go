package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats/scalar"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/planning/dispatch"
)

func init() {
	register(model.KindDispatch, dispatchPages)
	registerSweep(model.KindDispatch, dispatchSweep)
}

func dispatchPages(r *Report, o *solver.Outcome) {
	p, result := &o.Study.Case.(*model.Dispatch).Problem, o.Detail.(*dispatch.Result)
	r.Remarks = append(r.Remarks, boundRemark(result))
	if len(result.Hours) == 1 {
		r.Pages = append(r.Pages, singleHourPage(p, result))
		return
	}
	r.Pages = append(r.Pages, hoursPage(p, result), unitTotalsPage(p, result))
}

func boundRemark(result *dispatch.Result) string {
	money := func(cost float64) string {
		return model.FormatRounded(cost, 2) + " " + dispatch.CostUnit(len(result.Hours))
	}
	feasible, gap := result.Verdict().Feasible(), result.Cost-result.LowerBound
	switch {
	case math.IsInf(result.LowerBound, 0):
		return "No dispatch can meet this demand within the limits. Run the study to see what can be met."
	case result.Proven:
		return "This dispatch is proven optimal: no feasible one costs less."
	case feasible:
		return fmt.Sprintf("No feasible dispatch costs less than %s, so this one is at most %s (%s %%) above the optimum.",
			money(result.LowerBound), money(gap), model.FormatRounded(100*gap/math.Abs(result.Cost), -2))
	case gap < -0.005:
		return fmt.Sprintf("This cost is reached only by violating limits: no feasible dispatch costs less than %s.", money(result.LowerBound))
	}
	return fmt.Sprintf("No feasible dispatch costs less than %s.", money(result.LowerBound))
}

func unitNames(p *model.DispatchProblem) []string {
	names := make([]string, len(p.Units))
	for i, u := range p.Units {
		names[i] = u.Name
	}
	return names
}

func singleHourPage(p *model.DispatchProblem, result *dispatch.Result) Page {
	hour := result.Hours[0]
	units := Table{Title: "Units", Columns: []Column{
		{Label: "Unit"}, {Label: "Output", Unit: "MW", Decimals: 4, Summed: true},
		{Label: "Lower limit", Unit: "MW", Decimals: 1, Summed: true}, {Label: "Upper limit", Unit: "MW", Decimals: 1, Summed: true},
		{Label: "Cost", Unit: "$/h", Decimals: 2, Summed: true}, {Label: "State"},
		{Label: "Incremental cost", Unit: "$/MWh", Decimals: 4},
	}}
	if p.Loss != nil {
		units.Columns = append(units.Columns, Column{Label: "Penalty factor", Decimals: 5}, Column{Label: "Share of losses", Unit: "MW", Decimals: 3, Summed: true})
	}
	for i, u := range hour.Units {
		cells := []model.Value{
			model.Text(p.Units[i].Name), model.Number(u.OutputMW), model.Number(u.LowMW), model.Number(u.HighMW),
			model.Number(u.Cost), model.Text(u.State), model.Number(u.IncrementalCost),
		}
		if p.Loss != nil {
			cells = append(cells, finiteCell(u.PenaltyFactor), model.Number(u.LossMW))
		}
		units.Add(model.RowPath(model.RowPath(model.OutputPath, 0), i), cells...).Flagged = u.Violated
	}
	names := unitNames(p)
	output := columnChart("Output against limits", units, Axis{}, names, "Output", Bars)
	for _, limit := range []string{"Lower limit", "Upper limit"} {
		output.Series = append(output.Series, limitSeries(columnSeries(units, limit, Limit).Y))
	}
	page := Page{
		Title:  "Output by unit",
		Intro:  "The limits are each unit's minimum and maximum, narrowed by its ramp limits from its initial output.",
		Charts: []Chart{output, columnChart("Cost by unit", units, Axis{}, names, "Cost", Bars)},
		Tables: []Table{units, balanceTable(result)},
	}
	if p.Loss != nil {
		page.Charts = append(page.Charts, columnChart("Losses by unit", units, Axis{}, names, "Share of losses", Bars))
	}
	return page
}

func balanceTable(result *dispatch.Result) Table {
	summed := len(result.Hours) > 1
	table := Table{Title: "Balance", Columns: []Column{
		{Label: "Hour"}, {Label: "Demand", Unit: "MW", Decimals: 3, Summed: summed}, {Label: "Losses", Unit: "MW", Decimals: 3, Summed: summed},
		{Label: "Generation", Unit: "MW", Decimals: 3, Summed: summed}, {Label: "Surplus", Unit: "MW", Decimals: 6},
		{Label: "Cost", Unit: "$", Decimals: 2, Summed: summed}, {Label: "Incremental cost", Unit: "$/MWh", Decimals: 3},
	}}
	for t, h := range result.Hours {
		table.Add(model.RowPath(model.OutputPath, t), model.Number(t+1), model.Number(h.DemandMW), model.Number(h.LossMW), model.Number(h.GenerationMW),
			model.Number(scalar.Round(h.GenerationMW-h.LossMW-h.DemandMW, 6)), model.Number(h.Cost), finiteCell(h.Price)).Flagged = !h.Balanced
	}
	return table
}

func hoursPage(p *model.DispatchProblem, result *dispatch.Result) Page {
	outputs := Table{Title: "Outputs", Columns: []Column{{Label: "Hour"}}}
	stack := make([]Series, len(p.Units))
	for i, u := range p.Units {
		outputs.Columns = append(outputs.Columns, Column{Label: u.Name, Unit: "MW", Decimals: 3, Summed: true})
		stack[i] = Series{Name: u.Name, Style: Bars}
	}
	var hours []string
	for t, h := range result.Hours {
		cells := []model.Value{model.Number(t + 1)}
		for i, u := range h.Units {
			cells, stack[i].Y = append(cells, model.Number(u.OutputMW)), append(stack[i].Y, u.OutputMW)
		}
		outputs.Add(model.RowPath(model.OutputPath, t), cells...).Flagged = slices.ContainsFunc(h.Units, func(u dispatch.UnitHour) bool { return u.Violated })
		hours = append(hours, strconv.Itoa(t+1))
	}
	balance, x := balanceTable(result), Axis{Label: "Hour"}
	page := Page{
		Title: "Hour by hour", Tables: []Table{outputs, balance},
		Charts: []Chart{{
			Title: "Generation and demand", Kind: Stacked, X: x, Y: Axis{Label: "Output", Unit: "MW"}, Categories: hours,
			Series: append(largestBars(stack), columnSeries(balance, "Demand", Steps)),
		}, columnChart("Cost by hour", balance, x, hours, "Cost", Bars)},
	}
	if p.Loss != nil {
		page.Intro = "Generation stands above the demand by the losses."
		page.Charts = append(page.Charts, columnChart("Losses by hour", balance, x, hours, "Losses", Bars))
	}
	return page
}

func unitTotalsPage(p *model.DispatchProblem, result *dispatch.Result) Page {
	table := Table{Title: "Units", Columns: []Column{
		{Label: "Unit"}, {Label: "Energy", Unit: "MWh", Decimals: 1, Summed: true}, {Label: "Cost", Unit: "$", Decimals: 2, Summed: true},
		{Label: "Average cost", CSV: "Mean cost ($/MWh)", Unit: "$/MWh", Decimals: 3}, {Label: "Minimum", Unit: "MW", Decimals: 1},
		{Label: "Lowest", Unit: "MW", Decimals: 1}, {Label: "Mean", Unit: "MW", Decimals: 1}, {Label: "Highest", Unit: "MW", Decimals: 1},
		{Label: "Maximum", Unit: "MW", Decimals: 1},
	}}
	for i, m := range p.Units {
		energy, cost, lowest, highest, violated := 0.0, 0.0, math.Inf(1), math.Inf(-1), false
		for _, h := range result.Hours {
			u := h.Units[i]
			energy, cost, violated = energy+u.OutputMW, cost+u.Cost, violated || u.Violated
			lowest, highest = min(lowest, u.OutputMW), max(highest, u.OutputMW)
		}
		table.Add(model.RowPath(model.UnitsPath, i), model.Text(m.Name), model.Number(energy), model.Number(cost), finiteCell(cost/energy),
			model.Number(m.PMinMW), model.Number(lowest), model.Number(energy/float64(len(result.Hours))), model.Number(highest),
			model.Number(m.PMaxMW)).Flagged = violated
	}
	names := unitNames(p)
	output := Chart{Title: "Output against limits", Y: Axis{Label: "Output", Unit: "MW"}, Categories: names, Series: []Series{
		columnSeries(table, "Mean", Bars), columnSeries(table, "Lowest", Points), columnSeries(table, "Highest", Points),
		limitSeries(columnSeries(table, "Minimum", Limit).Y), limitSeries(columnSeries(table, "Maximum", Limit).Y),
	}}
	return Page{Title: "Output by unit", Tables: []Table{table}, Charts: []Chart{output, columnChart("Cost by unit", table, Axis{}, names, "Cost", Bars)}}
}

func dispatchSweep(page *Page, sweep *solver.SweepResult) {
	chart := Chart{Title: "Mean output by unit", Kind: Stacked, X: Axis{Label: sweep.Input.Label, Unit: sweep.Input.Unit}, Y: Axis{Label: "Output", Unit: "MW"}}
	for _, point := range sweep.Points {
		if point.Outcome == nil {
			continue
		}
		hours := point.Outcome.Detail.(*dispatch.Result).Hours
		for i, name := range unitNames(&point.Outcome.Study.Case.(*model.Dispatch).Problem) {
			mean := 0.0
			for _, h := range hours {
				mean += h.Units[i].OutputMW / float64(len(hours))
			}
			chart.Series = extendBars(chart.Series, i, name, mean)
		}
		chart.Categories = append(chart.Categories, model.FormatRounded(point.Value, -6))
	}
	chart.Series = largestBars(chart.Series)
	if len(chart.Series) > 0 {
		page.Charts = append(page.Charts, chart)
	}
}
