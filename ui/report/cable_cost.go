package report

import (
	"fmt"
	"math"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/cost"
)

func init() { registerSweep(model.KindWind, windSweep) }

func (f cabledFarm) costRemarks() []string {
	var remarks []string
	if own, assumed := f.Prices(), model.NewWindCosts(); own.TurbineUSDPerKW == assumed.TurbineUSDPerKW || own.RunningUSDPerKWYear == assumed.RunningUSDPerKWYear {
		remarks = append(remarks, "The cost of energy rests on starting prices, which are assumptions for a farm on land and no quotation.")
	}
	switch {
	case len(f.Cables) == 0:
		remarks = append(remarks, "The cost of energy leaves out cables, as there are none.")
	case f.Sizing == nil:
		remarks = append(remarks, "Without an electrical design, cables have one price a metre and no losses.")
	}
	return remarks
}

func (f cabledFarm) costsPage() Page {
	account, prices := f.Account, f.Prices()
	page := Page{Title: CostsPage, Intro: fmt.Sprintf(
		"The investment is spread over %d years at a real discount rate of %s %%. With the running costs, and divided by the net energy, that is the levelised cost. Tax, debt and decommissioning are left out.",
		prices.Years, model.FormatRounded(100*prices.DiscountRate, -3))}
	_, defined := f.Figure(cost.LevelisedKey)
	table := Table{Title: "Cost breakdown", Columns: []Column{
		{Label: "Item"}, {Label: "Investment", Unit: "$", Total: Sum}, {Label: "Yearly cost", Unit: "$", Total: Sum},
	}}
	chart := Chart{Title: "What the energy costs", Y: Axis{Label: "Cost of energy", Unit: "$/MWh"}, Series: []Series{{Name: "Cost of energy", Style: Bars}}}
	for _, item := range account.Items {
		row := table.Add("", model.Text(item.Name), model.Number(item.InvestmentUSD), model.Number(item.YearlyUSD))
		if defined {
			row.Cells = append(row.Cells, model.Number(item.YearlyUSD/account.NetMWh))
			chart.Categories, chart.Series[0].Y = append(chart.Categories, item.Name), append(chart.Series[0].Y, item.YearlyUSD/account.NetMWh)
		}
	}
	if defined {
		table.Columns, page.Charts = append(table.Columns, Column{Label: "Cost of energy", Unit: "$/MWh", Decimals: 2, Total: Sum}), []Chart{chart}
	}
	page.Tables = []Table{table}
	if defined {
		page.Tables = append(page.Tables, netEnergyTable(account))
	}
	if f.Soil != nil {
		page.Tables = append(page.Tables, f.foundationTable())
	}
	return page
}

func netEnergyTable(account *cost.Account) Table {
	table := Table{Title: "Net energy", Columns: []Column{
		{Label: "Item"}, {Label: "Energy a year", Unit: "MWh", Total: Sum}, {Label: "Share", Unit: "%", Decimals: 2, Total: Sum},
	}}
	add := func(name string, mwh float64) {
		table.Add("", model.Text(name), model.Number(mwh), model.Number(100*mwh/account.WakedMWh))
	}
	add("At the turbines, after wakes", account.WakedMWh)
	add("Lost in cables", 0-account.CableLossMWh) // Subtraction gives no negative zero.
	add("Other losses", 0-account.OtherLossMWh)
	return table
}

func (f cabledFarm) foundationTable() Table {
	table := Table{Title: "Foundations", Columns: []Column{
		{Label: "Turbine"}, {Label: "Type"}, {Label: "Soil weight", Decimals: 2}, {Label: "Foundation", Unit: "$", Total: Sum},
	}}
	for i, t := range f.Turbines {
		table.Add(model.RowPath("design.turbines", i), model.Text(t.Name), model.Text(t.Type),
			model.Number(f.Account.Foundations[i].SoilWeight), model.Number(f.Account.Foundations[i].USD))
	}
	return table
}

// windSweep plots energy, its cost and the investment against the swept input.
// A study that states no prices is given the assumed ones.
func windSweep(page *Page, sweep *solver.SweepResult) {
	swept := model.InSentence(sweep.Input.Label)
	table := Table{Title: "Energy and cost", Columns: []Column{
		{Label: sweep.Input.Label, Unit: sweep.Input.Unit, Decimals: -6}, {Label: "Net yearly energy", Unit: "GWh", Decimals: 2},
		{Label: "Investment", Unit: "M$", Decimals: 2}, {Label: "Cost of energy", Unit: "$/MWh", Decimals: 2},
	}}
	var values, levelised, investment []float64
	cheapest, assumed := -1, false
	for i, point := range sweep.Points {
		values, levelised, investment = append(values, point.Value), append(levelised, math.NaN()), append(investment, math.NaN())
		if point.Outcome == nil {
			continue
		}
		wind, detail := point.Outcome.Study.Case.(*model.Wind), point.Outcome.Detail.(*solver.WindDetail)
		account := detail.Appraisal.Price(&wind.Problem, wind.Turbines(), detail.Energy.NetGWh)
		if account.NetMWh <= 0 {
			continue
		}
		levelised[i], investment[i], assumed = account.USDPerMWh(), account.InvestmentUSD/1e6, wind.Problem.Costs == nil
		table.Add("", model.Number(point.Value), model.Number(account.NetMWh/1000), model.Number(investment[i]), model.Number(levelised[i]))
		if cheapest < 0 || levelised[i] < levelised[cheapest] {
			cheapest = i
		}
	}
	if cheapest < 0 {
		return
	}
	against := func(column Column, y []float64) Chart {
		return Chart{
			Title: column.Label + " against " + swept, X: Axis{Label: sweep.Input.Label, Unit: sweep.Input.Unit}, Y: Axis{Label: column.Label, Unit: column.Unit},
			Series: []Series{{Name: column.Label, Style: LinePoints, X: values, Y: y}},
		}
	}
	page.Charts = []Chart{sweepChart(sweep, "aep_gwh"), against(table.Columns[3], levelised), against(table.Columns[2], investment)}
	page.Tables = append(page.Tables, table)
	page.Intro += fmt.Sprintf(" Energy is cheapest, %s $/MWh, with the %s at %s.", model.FormatRounded(levelised[cheapest], 2), swept, model.FormatNumber(values[cheapest]))
	if assumed {
		page.Intro += " The study states no prices, so the assumed ones are used."
	}
}
