package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/compensation"
)

// The pages of a compensation study, beside those of every network.
const (
	DevicesPage     = "Devices and indices"
	LoadLevelsPage  = "Load levels"
	UncertaintyPage = "Uncertain load"
)

func init() { register(model.KindCompensation, compensationPages) }

// A compensationView lays out a compensation study.
type compensationView struct {
	*networkView
	problem *model.CompensationProblem
	result  *compensation.Detail
}

func compensationPages(r *Report, o *solver.Outcome) {
	c := o.Study.Case.(*model.Compensation)
	v := compensationView{newNetworkView(o), &c.Problem, o.Detail.(*compensation.Detail)}
	v.before, v.after = "Without devices", "With devices"
	r.Remarks = append(r.Remarks, v.remarks()...)
	r.Pages = append(r.Pages, v.devices(), v.voltages(), v.flows(), v.levels())
	if v.result.Voltages != nil {
		r.Pages = append(r.Pages, v.uncertainty())
	}
	if len(c.Network().Generators) > 1 {
		r.Pages = append(r.Pages, v.generation())
	}
}

func (v compensationView) remarks() []string {
	with, without := v.result.With, v.result.Without
	remarks := []string{"These are the figures without devices. Run the study, or place some by hand."}
	if len(with.Devices) > 0 {
		var places []string
		for _, device := range with.Devices {
			places = append(places, fmt.Sprintf("%s kVAr at bus %d", model.FormatNumber(device.KVAr), device.Bus))
		}
		joined := places[len(places)-1]
		if len(places) > 1 {
			joined = strings.Join(places[:len(places)-1], ", ") + " and " + joined
		}
		remarks[0] = fmt.Sprintf("With %s, the loss goes from %.2f to %.2f kW and the lowest voltage from %.4f to %.4f pu.",
			joined, without.LossKW, with.LossKW, without.VMin, with.VMin)
	}
	if with.TransformerKW > 0 {
		remarks = append(remarks, fmt.Sprintf("The loss includes %.2f kW in the coupling transformers.", with.TransformerKW))
	}
	if v.result.Voltages != nil {
		remarks = append(remarks, "The load is uncertain: loss and indices are (L + 2M + R) / 4 of the lowest, likeliest and highest load, "+
			"the extreme voltages are over all three, and the pages on voltages and flows show the likeliest.")
	}
	if v.result.Ideal == nil && v.problem.Objective == model.ForAllFour {
		remarks = append(remarks, "The satisfaction needs the four ideals, which a run finds.")
	}
	return append(remarks, v.method())
}

func (v compensationView) sizeColumn(label string) Column {
	return Column{Label: label, Unit: "kVAr", Decimals: compensation.SizeDecimals(v.problem), Total: Sum}
}

func (v compensationView) devices() Page {
	page := Page{
		Title: DevicesPage, Tables: []Table{v.indexTable()},
		Intro: "Each index is a value with the devices over the value without, so less is better and 1 is no change.",
	}
	devices, rows := v.result.With.Devices, v.Network.BusRows()
	if len(devices) == 0 {
		return page
	}
	table := Table{Title: "Devices", Columns: []Column{
		idColumn("Device"), idColumn("Bus"), v.sizeColumn("Size"), {Label: "Investment", Unit: "$", Total: Sum},
		{Label: "Voltage without", Unit: "pu", Decimals: 4}, {Label: "Voltage with", Unit: "pu", Decimals: 4},
	}}
	for i, device := range devices {
		v.add(&table, model.DevicesPath, i, model.Number(i+1), model.Number(device.Bus), model.Number(device.KVAr),
			model.Number(device.KVAr*v.problem.Economics.USDPerKVAr),
			model.Number(v.Before.Buses[rows[device.Bus]].V), model.Number(v.Flow.Buses[rows[device.Bus]].V))
	}
	chart := Chart{Title: "The four indices", Y: Axis{Label: "Index"}, Categories: []string{"Loss", "Voltage", "Balance", "Cost"}}
	chart.Series = []Series{{Name: "This design", Style: Bars, Y: v.result.With.Indices[:]}}
	if ideal := v.result.Ideal; ideal != nil {
		chart.Series = append(chart.Series, Series{Name: "Ideal", Style: Bars, Y: ideal[:]})
	}
	chart.Series = append(chart.Series, Series{Name: "Without devices", Style: Limit, Y: []float64{1, 1, 1, 1}})
	page.Charts, page.Tables = []Chart{chart}, []Table{table, page.Tables[0], v.moneyTable()}
	return page
}

func (v compensationView) indexTable() Table {
	with, without, money, ideal := v.result.With, v.result.Without, v.result.Money, v.result.Ideal
	table := Table{Title: "Indices", Columns: []Column{
		{Label: "Index"}, {Label: "Compares"}, {Label: "Without", Decimals: -6}, {Label: "With", Decimals: -6}, {Label: "Ratio", Decimals: 4},
	}}
	if ideal != nil {
		table.Columns = append(table.Columns, Column{Label: "Ideal", Decimals: 4}, Column{Label: "Grade", Decimals: 4})
	}
	for i, line := range []struct {
		what          string
		without, with float64
	}{
		{"Loss (kW)", without.LossKW, with.LossKW},
		{"Sum of |1 − V| (pu)", without.Deviation, with.Deviation},
		{"Variance of current / rating", without.Variance, with.Variance},
		{"Losses and devices (k$/year)", money.LossesWithout / 1000, (money.LossesWith + money.Annuity) / 1000},
	} {
		row := table.Add("", model.Text(compensation.IndexLabel(i)), model.Text(line.what),
			model.Number(line.without), model.Number(line.with), model.Number(with.Indices[i]))
		if ideal != nil {
			row.Cells = append(row.Cells, model.Number(ideal[i]), model.Number(with.Indices.Grades(*ideal)[i]))
		}
	}
	return table
}

func (v compensationView) moneyTable() Table {
	money, economics := v.result.Money, v.problem.Economics
	table := Table{Title: "Money in a year", Columns: []Column{{Label: "Item"}, {Label: "Amount", Unit: "$/year"}}}
	table.Add("", model.Text("Cost of losses without devices"), model.Number(money.LossesWithout))
	table.Add("", model.Text("Cost of losses with devices"), model.Number(money.LossesWith))
	table.Add("", model.Text(fmt.Sprintf("Annuity of the devices, over %g years at %.4g %%", economics.Years, 100*economics.Rate)), model.Number(money.Annuity))
	table.Add("", model.Text("Net saving"), model.Number(money.Saving()))
	return table
}

func (v compensationView) levels() Page {
	page := Page{
		Title: LoadLevelsPage,
		Intro: "A DSTATCOM can turn its output down but not beyond its size. Resized keeps the sites and finds the best sizes for each load: " +
			"at light load the output to run at, at peak load the size that it would take.",
	}
	tables := []struct {
		title string
		state func(compensation.Level) *compensation.State
	}{
		{"Without devices", func(l compensation.Level) *compensation.State { return l.Without }},
		{"With the devices as designed", func(l compensation.Level) *compensation.State { return l.With }},
		{"Resized for each load", func(l compensation.Level) *compensation.State { return l.Resized }},
	}
	loss := Chart{Title: "Loss at each load", Y: Axis{Label: "Loss", Unit: "kW"}}
	voltage := Chart{Title: "Lowest voltage at each load", Y: Axis{Label: "Voltage", Unit: "pu"}}
	for _, level := range v.result.Levels {
		loss.Categories = append(loss.Categories, fmt.Sprintf("%s (× %g)", level.Name, level.Factor))
	}
	voltage.Categories = loss.Categories
	for i, part := range tables {
		states := make([]*compensation.State, len(v.result.Levels))
		solved := false
		for k, level := range v.result.Levels {
			states[k] = part.state(level)
			solved = solved || states[k] != nil
		}
		if i > 0 && (!solved || len(v.result.With.Devices) == 0) {
			continue
		}
		page.Tables = append(page.Tables, v.levelTable(part.title, states))
		loss.addRows(part.title, Bars, len(states), stateValue(states, func(s *compensation.State) float64 { return s.LossKW }))
		voltage.addRows(part.title, LinePoints, len(states), stateValue(states, func(s *compensation.State) float64 { return s.VMin }))
	}
	page.Charts = []Chart{loss, voltage}
	return page
}

// stateValue leaves a gap for a state without a solution.
func stateValue(states []*compensation.State, value func(*compensation.State) float64) func(int) float64 {
	return func(i int) float64 {
		if states[i] == nil {
			return math.NaN()
		}
		return value(states[i])
	}
}

func (v compensationView) levelTable(title string, states []*compensation.State) Table {
	levels := v.result.Levels
	s := &columnSet{table: Table{Title: title}}
	add := func(column Column, value func(*compensation.State) float64) {
		s.add(true, column, func(i int) model.Value { return numberIf(states[i] != nil, stateValue(states, value)(i)) })
	}
	s.add(true, Column{Label: "Load"}, func(i int) model.Value { return model.Text(levels[i].Name) })
	s.add(true, Column{Label: "Factor", Decimals: -6}, func(i int) model.Value { return model.Number(levels[i].Factor) })
	placed := slices.ContainsFunc(states, func(s *compensation.State) bool { return s != nil && len(s.Devices) > 0 })
	if placed {
		for k, device := range v.result.With.Devices {
			column := Column{Label: fmt.Sprintf("Bus %d", device.Bus), Unit: "kVAr", Decimals: compensation.SizeDecimals(v.problem)}
			add(column, func(s *compensation.State) float64 { return s.Devices[k].KVAr })
		}
	}
	add(Column{Label: "Loss", Unit: "kW", Decimals: 2}, func(s *compensation.State) float64 { return s.LossKW })
	add(Column{Label: "Lowest voltage", Unit: "pu", Decimals: 4}, func(s *compensation.State) float64 { return s.VMin })
	add(Column{Label: "Highest loading", Unit: "%", Decimals: 1}, func(s *compensation.State) float64 { return s.LoadingPct })
	for i := range model.IndexNames {
		if placed {
			add(Column{Label: compensation.IndexLabel(i), Decimals: 4}, func(s *compensation.State) float64 { return s.Indices[i] })
		}
	}
	s.add(true, Column{Label: "Limits"}, func(i int) model.Value {
		switch {
		case states[i] == nil:
			return model.Text("no solution")
		case states[i].Feasible:
			return model.Text("hold")
		}
		return model.Text("broken")
	})
	table := v.fill(s, "", len(states))
	for i := range table.Rows {
		table.Rows[i].Path, table.Rows[i].Flagged = "", states[i] == nil || !states[i].Feasible
	}
	return table
}

func (v compensationView) uncertainty() Page {
	buses, branches, voltages, loadings := v.Network.Buses, v.Network.Branches, v.result.Voltages, v.result.Loadings
	chart := v.busChart("Possible voltages", Axis{Label: "Voltage", Unit: "pu"})
	chart.addRows("Highest", Line, len(buses), func(i int) float64 { return voltages[i].High })
	chart.addRows("Likeliest", LinePoints, len(buses), func(i int) float64 { return voltages[i].Peak })
	chart.addRows("Lowest", Line, len(buses), func(i int) float64 { return voltages[i].Low })
	v.addVoltageLimits(&chart)

	columns := func(unit string, decimals int) []Column {
		return []Column{
			{Label: "Lowest", Unit: unit, Decimals: decimals}, {Label: "Likeliest", Unit: unit, Decimals: decimals},
			{Label: "Highest", Unit: unit, Decimals: decimals}, {Label: "Possibility of a violation", Decimals: 4},
		}
	}
	volts := Table{Title: "Possible voltages", Columns: append([]Column{idColumn("Bus")}, columns("pu", 4)...)}
	for i, t := range voltages {
		v.add(&volts, model.BusesPath, i, model.Number(buses[i].ID), model.Number(t.Low), model.Number(t.Peak), model.Number(t.High),
			model.Number(compensation.VoltagePossibility(t, buses[i])))
	}
	currents := Table{Title: "Possible currents", Columns: append([]Column{{Label: "Branch"}, {Label: "Rating", Unit: "A"}}, columns("A", 1)...)}
	for i, t := range loadings {
		if rating := branches[i].RatingA; branches[i].InService {
			v.add(&currents, model.BranchesPath, i, model.Text(branches[i].Ends()), model.Number(rating),
				model.Number(t.Low*rating), model.Number(t.Peak*rating), model.Number(t.High*rating), model.Number(compensation.CurrentPossibility(t)))
		}
	}
	return Page{
		Title: UncertaintyPage, Charts: []Chart{chart}, Tables: []Table{volts, currents},
		Intro: fmt.Sprintf("Each voltage and current is a triangular fuzzy number. The possibility of a violation is the share of the "+
			"triangle's area beyond the limits; %g is allowed.", v.problem.AllowedPossibility),
	}
}
