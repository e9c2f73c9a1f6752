package report

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/planning/expansion"
)

func init() {
	register(model.KindExpansion, expansionPages)
	registerSweep(model.KindExpansion, expansionSweep)
}

// plannedStudy is an outcome of an expansion study, with its types known.
type plannedStudy struct {
	*model.ExpansionProblem
	*expansion.Result
	added [][]int
}

func plannedStudyOf(o *solver.Outcome) plannedStudy {
	c := o.Study.Case.(*model.Expansion)
	return plannedStudy{&c.Problem, o.Detail.(*expansion.Result), c.Design.AddedUnits}
}

func expansionPages(r *Report, o *solver.Outcome) {
	s := plannedStudyOf(o)
	r.Remarks = append(r.Remarks, s.remarks()...)
	r.Pages = append(r.Pages, s.capacityPage(), s.energyPage())
	if slices.ContainsFunc(s.Plants(), (*model.Plant).Variable) {
		r.Pages = append(r.Pages, s.renewablesPage())
	}
	r.Pages = append(r.Pages, s.reliabilityPage(), s.costPage())
}

func (s plannedStudy) remarks() (remarks []string) {
	if proof := s.Proof; proof != nil {
		states := model.FormatRounded(float64(proof.States), 0)
		if proof.OnRoundedSizes == 0 {
			remarks = append(remarks, "This plan is proven optimal, by dynamic programming over all "+states+" states that could be part of one.")
		} else {
			remarks = append(remarks, fmt.Sprintf("This plan is the best through all %s possible states, with unit sizes shared between steps of %s MW. "+
				"One that all but ties with it, or with the LOLP limit, may have been misjudged.", states, model.FormatNumber(proof.OnRoundedSizes)))
		}
	}
	if rounding := s.Rounding; rounding != nil {
		remarks = append(remarks, fmt.Sprintf("The unit sizes have no large common step, so these figures come from a grid of %s MW. "+
			"That moves the cost by at most %s M$, and an LOLP by at most %s.",
			model.FormatNumber(rounding.StepMW), model.FormatRounded(rounding.CostMUSD, -2), model.FormatRounded(rounding.LOLP, -2)))
	}
	if load := s.HourlyLoad(); load != nil {
		remarks = append(remarks, "The load is the hourly profile, whose "+model.Counted(len(load), "hour")+" stand for each year; the load duration curve is not used.")
	}
	base := "the base year"
	if s.BaseYear != nil {
		base = strconv.Itoa(*s.BaseYear)
	}
	return append(remarks, fmt.Sprintf("Costs are discounted to %s at %s %% a year.", base, model.FormatRounded(100*s.DiscountRate, -6)))
}

// stageLabels returns the axis of the stages and a label for each: its year if there is a base year.
func stageLabels(p *model.ExpansionProblem) (Axis, []string) {
	axis, labels := Axis{Label: "Stage"}, make([]string, len(p.PeaksMW))
	for t := range labels {
		labels[t] = strconv.Itoa(t + 1)
		if year, ok := p.StageYear(t); ok {
			axis.Label, labels[t] = "Year", strconv.Itoa(year)
		}
	}
	return axis, labels
}

// byStage makes a table with a row for each stage.
func (s plannedStudy) byStage(title string, columns []Column, values func(t int, stage *expansion.Stage) []float64) Table {
	table := Table{Title: title, Columns: []Column{{Label: "Stage"}}}
	if s.BaseYear != nil {
		table.Columns = append(table.Columns, Column{Label: "Year", Decimals: -6})
	}
	table.Columns = append(table.Columns, columns...)
	for t := range s.Stages {
		cells := []model.Value{model.Number(t + 1)}
		if year, ok := s.StageYear(t); ok {
			cells = append(cells, model.Number(year))
		}
		for _, value := range values(t, &s.Stages[t]) {
			cells = append(cells, finiteCell(value))
		}
		table.Add(model.RowPath(model.PlanPath, t), cells...)
	}
	return table
}

func (s plannedStudy) flagViolations(table Table) Table {
	for t := range table.Rows {
		table.Rows[t].Flagged = s.Stages[t].Violated
	}
	return table
}

func (s plannedStudy) chart(title string, kind ChartKind, y Axis, series ...Series) Chart {
	x, labels := stageLabels(s.ExpansionProblem)
	return Chart{Title: title, Kind: kind, X: x, Y: y, Categories: labels, Series: series}
}

// byFuel sums something of each plant over each fuel, in every stage.
func (s plannedStudy) byFuel(of func(expansion.PlantStage) float64) []Series {
	fuels := s.Fuels()
	series := make([]Series, len(fuels))
	for f, fuel := range fuels {
		series[f] = Series{Name: fuel, Style: Bars, Y: make([]float64, len(s.Stages))}
	}
	for row, plant := range s.Plants() {
		y := series[slices.Index(fuels, plant.Fuel)].Y
		for t, stage := range s.Stages {
			y[t] += of(stage.Plants[row])
		}
	}
	return series
}

func installedMW(p expansion.PlantStage) float64 { return p.CapacityMW }

func generatedGWh(p expansion.PlantStage) float64 { return p.EnergyMWh / 1e3 }

func (s plannedStudy) capacityPage() Page {
	var columns []Column
	var built []Series
	for k, c := range s.Candidates {
		columns = append(columns, Column{Label: c.Name, Unit: "units", Summed: true})
		built = append(built, Series{Name: c.Name, Style: Bars})
		for _, added := range s.added {
			built[k].Y = append(built[k].Y, float64(added[k])*c.CapacityMW)
		}
	}
	columns = append(columns, Column{Label: "Built", Unit: "MW", Summed: true}, Column{Label: "Retired", Unit: "MW", Summed: true})
	plan := s.byStage("Units built", columns, func(t int, stage *expansion.Stage) (values []float64) {
		for _, units := range s.added[t] {
			values = append(values, float64(units))
		}
		return append(values, stage.AddedMW, stage.RetiredMW)
	})
	cumulative := s.byStage("Cumulative new units", seriesColumns(built, Column{Unit: "units"}), func(_ int, stage *expansion.Stage) (values []float64) {
		for _, plant := range stage.Plants[len(s.Existing):] {
			values = append(values, float64(plant.Units))
		}
		return values
	})
	fuels := s.byFuel(installedMW)
	columns = append(seriesColumns(fuels, Column{Unit: "MW"}), Column{Label: "Installed", Unit: "MW"}, Column{Label: "Peak demand", Unit: "MW"})
	capacity := s.byStage("Capacity by fuel", columns, func(t int, stage *expansion.Stage) []float64 {
		return append(seriesAt(fuels, t, 1), stage.CapacityMW, stage.PeakMW)
	})
	shares := s.byStage("Fuel mix", seriesColumns(fuels, Column{Unit: "%", Decimals: 1}), func(t int, stage *expansion.Stage) []float64 {
		return seriesAt(fuels, t, 100/stage.CapacityMW)
	})
	var mix []Series
	for _, fuel := range s.Fuels() {
		mix = append(mix, columnSeries(shares, fuel, Bars))
	}
	mw := Axis{Label: "Capacity", Unit: "MW"}
	return Page{
		Title: "Capacity", Intro: "Units are built at the start of their stage.",
		Tables: []Table{s.flagViolations(plan), cumulative, capacity, shares},
		Charts: []Chart{
			s.chart("Capacity by fuel", Stacked, mw, append(largestBars(fuels), Series{Name: "Peak demand", Style: LinePoints, Y: s.PeaksMW})...),
			s.chart("Capacity built", Stacked, mw, largestBars(built)...),
			s.chart("Fuel mix", Stacked, Axis{Label: "Share of capacity", Unit: "%"}, largestBars(mix)...),
		},
	}
}

func (s plannedStudy) energyPage() Page {
	fuels := s.byFuel(generatedGWh)
	columns := append(seriesColumns(fuels, Column{Unit: "GWh"}), Column{Label: "Unserved", Unit: "GWh", Decimals: 2}, Column{Label: "Emissions", Unit: "Mt", Decimals: 2})
	energy := s.byStage("Energy by fuel", columns, func(t int, stage *expansion.Stage) []float64 {
		return append(seriesAt(fuels, t, 1), stage.UnservedMWh/1e3, stage.EmissionsT/1e6)
	})
	page := Page{
		Title: "Energy", Intro: "Expected values for one year of each stage, with plants loaded in merit order and forced outages counted.",
		Tables: []Table{
			energy,
			s.byPlant("Energy by plant", Column{Unit: "GWh", Summed: true}, generatedGWh),
			s.byPlant("Capacity factor by plant", Column{Unit: "%", Decimals: 1}, func(p expansion.PlantStage) float64 { return p.EnergyMWh / p.CapacityMW / 87.6 }),
		},
		Charts: []Chart{s.chart("Energy by fuel", Stacked, Axis{Label: "Annual energy", Unit: "GWh"}, largestBars(fuels)...)},
	}
	if emissions := columnSeries(energy, "Emissions", Bars); slices.Max(emissions.Y) > 0 {
		chart, limit := s.chart("Emissions", Plain, Axis{Label: "Annual emissions", Unit: "Mt"}, emissions), Series{Name: "Cap", Style: Limit}
		for t := range s.Stages {
			limits, _ := s.LimitsIn(t)
			limit.Y = append(limit.Y, orNaN(limits.MaxEmissionsMt))
		}
		if slices.ContainsFunc(limit.Y, func(y float64) bool { return y >= 0 }) {
			chart.Series = append(chart.Series, limit)
		}
		page.Charts = append(page.Charts, chart)
	}
	return page
}

// byPlant makes a table with a row for each plant and a column for each stage.
func (s plannedStudy) byPlant(title string, like Column, of func(expansion.PlantStage) float64) Table {
	table := Table{Title: title, Columns: []Column{{Label: "Plant"}, {Label: "Fuel"}}}
	_, labels := stageLabels(s.ExpansionProblem)
	for _, label := range labels {
		like.Label = label
		if s.BaseYear == nil {
			like.Label = "Stage " + label
		}
		table.Columns = append(table.Columns, like)
	}
	for row, plant := range s.Plants() {
		name := plant.Name
		if row >= len(s.Existing) {
			name += " (new)"
		}
		cells := []model.Value{model.Text(name), model.Text(plant.Fuel)}
		for _, stage := range s.Stages {
			cells = append(cells, finiteCell(of(stage.Plants[row])))
		}
		table.Add(s.PlantPath(row), cells...)
	}
	return table
}

func (s plannedStudy) reliabilityPage() Page {
	table := s.byStage("Reliability", []Column{
		{Label: "Peak demand", Unit: "MW"}, {Label: "Installed", Unit: "MW"}, {Label: "Reserve margin", CSV: "Reserve (%)", Unit: "%", Decimals: 2},
		{Label: "LOLP", Decimals: 6}, {Label: "LOLE", CSV: "Loss of load (h/year)", Unit: "h/year", Decimals: 2}, {Label: "EENS", CSV: "Unserved energy (MWh/year)", Unit: "MWh/year"},
	}, func(_ int, stage *expansion.Stage) []float64 {
		return []float64{stage.PeakMW, stage.CapacityMW, 100 * stage.Reserve, stage.LOLP, model.HoursInYear * stage.LOLP, stage.UnservedMWh}
	})
	if slices.ContainsFunc(s.Stages, func(stage expansion.Stage) bool { return stage.FirmMW != stage.CapacityMW }) {
		table.Columns = append(table.Columns, Column{Label: "Firm capacity", Unit: "MW"})
		for t, stage := range s.Stages {
			table.Rows[t].Cells = append(table.Rows[t].Cells, model.Number(stage.FirmMW))
		}
	}
	lolp := columnSeries(table, "LOLP", Bars)
	floats.Scale(100, lolp.Y)
	level := func(y float64) Series { return limitSeries(slices.Repeat([]float64{y}, len(s.Stages))) }
	return Page{
		Title: "Reliability", Intro: "The loss-of-load probability (LOLP) is the share of the year in which the load exceeds the available capacity. " +
			"LOLE is the same in hours, and EENS the expected energy not served.",
		Tables: []Table{s.flagViolations(table)},
		Charts: []Chart{
			s.chart("Reserve", Plain, Axis{Label: "Reserve margin", Unit: "%"}, columnSeries(table, "Reserve margin", Bars), level(100*s.Reserve[0]), level(100*s.Reserve[1])),
			s.chart("LOLP", Plain, Axis{Label: "Share of the year", Unit: "%"}, lolp, level(100*s.LOLPMax)),
		},
	}
}

func (s plannedStudy) costPage() Page {
	parts := []string{"CAPEX", "Variable OPEX", "Fixed OPEX", "Carbon", "Unserved energy", "Salvage"}
	var columns []Column
	for _, label := range append(slices.Clone(parts), "Cost") {
		columns = append(columns, Column{Label: label, Unit: "M$", Decimals: 1, Summed: true})
	}
	columns[0].CSV, columns[1].CSV, columns[2].CSV = "Capital (M$)", "Running (M$)", "Fixed (M$)"
	table := s.byStage("Present cost", columns, func(_ int, stage *expansion.Stage) []float64 {
		return []float64{stage.Capital, stage.Running, stage.Fixed, stage.Carbon, stage.Unserved, 0 - stage.Salvage, stage.Cost()}
	})
	var series []Series
	for _, part := range parts {
		if bars := columnSeries(table, part, Bars); slices.ContainsFunc(bars.Y, func(y float64) bool { return y != 0 }) {
			series = append(series, bars)
		}
	}
	return Page{
		Title: "Costs", Intro: "Each stage's costs over all its years, discounted. Salvage stands under the stage that builds the unit.",
		Tables: []Table{table},
		Charts: []Chart{s.chart("Cost by part", Stacked, Axis{Label: "Present cost", Unit: "M$"}, series...)},
	}
}
