package windfarm

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"gridwright/data/rose"
	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/report"
)

const binsPath = "problem.climate.bins"

// The ways in which the wind is given.
const (
	weibullWind = iota
	binnedWind
	steadyWind
)

func windKind(c *model.Climate) int {
	switch {
	case c.Bins == nil:
		return weibullWind
	case len(c.Bins.DirectionsDeg) == 1 && len(c.Bins.SpeedsMS) == 1:
		return steadyWind
	}
	return binnedWind
}

func climateOf(study *model.Study) *model.Climate { return &windOf(study).Problem.Climate }

func climateStep(host workspace.Host) workspace.Step {
	kind := workspace.NewFormOf(host, func(study *model.Study) model.Form { return kindForm(climateOf(study)) })
	shear := adaptedForm(host, "wind", func(w *model.Wind, form *model.Form) {
		if c := &w.Problem.Climate; windKind(c) == steadyWind && !c.Bins.Spread {
			without(form, "spread")
		}
	})
	sectors := workspace.NewTable(host, "climate")
	bins := container.NewAppTabs(
		container.NewTabItem("Share of the year by direction and speed", workspace.NewTableOf(host, func(s *model.Study) model.Table { return binTable(climateOf(s).Bins) })),
		container.NewTabItem("Speeds", workspace.NewTableOf(host, func(s *model.Study) model.Table { return speedTable(climateOf(s).Bins) })))
	tables := container.NewStack(
		shownIf(host, sectors, func(w *model.Wind) bool { return w.Problem.Climate.Bins == nil }),
		shownIf(host, bins, func(w *model.Wind) bool { return w.Problem.Climate.Bins != nil }))
	charts := container.NewGridWithColumns(2,
		workspace.NewChart(host, func(state workspace.State) report.Chart { return roseChart(climateOf(state.Study)) }),
		workspace.NewChart(host, func(state workspace.State) report.Chart { return speedChart(climateOf(state.Study)) }))
	return workspace.Step{
		Title: windStep, Help: "map.md#wind", Paths: []string{"problem.climate"},
		Hint: "Type or paste the wind, or import a mast record or a WAsP file. A direction is where the wind comes from.",
		Panel: workspace.Panel(kind, remark(host, climateSummary),
			widget.NewButtonWithIcon("Import wind data…", theme.FolderOpenIcon(), func() { host.Import("climate") }), shear),
		Centre: look.Split(charts, tables, 0.52),
	}
}

func kindForm(c *model.Climate) model.Form {
	choice := switchInput("Given as", "", []string{"Weibull", "Binned rose", "Steady wind"}, windKind(c), func(kind int) { convertClimate(c, kind) })
	form := model.Form{Title: "Wind", Inputs: []model.Input{choice}}
	if windKind(c) == steadyWind {
		form.Inputs = append(form.Inputs,
			model.Bind(model.FieldOf[model.Bins]("directions_deg"), binsPath+".directions_deg[0]", &c.Bins.DirectionsDeg[0]),
			model.Bind(model.FieldOf[model.Bins]("speeds_ms"), binsPath+".speeds_ms[0]", &c.Bins.SpeedsMS[0]))
	}
	return form
}

func climateSummary(state workspace.State) string {
	c := climateOf(state.Study)
	h, ok := histogram(c)
	if !ok || windKind(c) == steadyWind {
		return ""
	}
	from := prevailing(c)
	text := fmt.Sprintf("The mean speed is %.1f m/s at %s m, and the wind is most often from %.0f° (%s).", h.MeanMS(), model.FormatNumber(c.HeightM), from, compassPoint(from))
	if c.Bins != nil && math.Abs(c.Bins.Total()-1) > 0.002 {
		text += fmt.Sprintf(" The shares add up to %.3g, not 1, and are used as they are.", c.Bins.Total())
	}
	return text
}

// convertClimate gives the same wind, as nearly as can be, in another way.
func convertClimate(c *model.Climate, kind int) {
	h, ok := histogram(c)
	if !ok || windKind(c) == steadyWind {
		// There is too little to go by, so the wind of a new study stands in.
		c.Weibull, c.Bins = model.NewWind().Problem.Climate.Weibull, nil
		h, _ = histogram(c)
	}
	switch {
	case kind == steadyWind:
		c.Bins = &model.Bins{DirectionsDeg: []float64{prevailing(c)}, SpeedsMS: []float64{rounded(h.MeanMS(), 1)}, Probability: [][]float64{{1}}}
		c.Weibull = nil
	case kind == binnedWind:
		c.Weibull, c.Bins = nil, h.Bins()
		for _, row := range c.Bins.Probability {
			for i := range row {
				row[i] = rounded(row[i], 6)
			}
		}
	case c.Bins != nil:
		c.Weibull, c.Bins = h.Weibull(), nil
	}
}

// histogram gives a climate by sector and class of speed, if it is sound enough for that.
func histogram(c *model.Climate) (h rose.Histogram, ok bool) {
	const fastestMS = 35
	if b := c.Bins; b != nil {
		if len(b.SpeedsMS) == 0 || !slices.IsSorted(b.SpeedsMS) || b.SpeedsMS[0] < 0 || len(b.Probability) != len(b.DirectionsDeg) ||
			slices.ContainsFunc(b.Probability, func(row []float64) bool { return len(row) != len(b.SpeedsMS) || slices.Min(row) < 0 }) {
			return h, false
		}
		return binHistogram(b), b.Total() > 0 && b.SpeedsMS[len(b.SpeedsMS)-1] > 0
	}
	h = rose.New(len(c.Weibull), fastestMS)
	for i, s := range c.Weibull {
		if !(s.AMS > 0 && s.K > 0 && s.Frequency >= 0) {
			return h, false
		}
		h.DirectionsDeg[i], ok = s.DirectionDeg, ok || s.Frequency > 0
		above := 1.0
		for class, edge := range h.EdgesMS {
			next := math.Exp(-math.Pow(edge/s.AMS, s.K))
			h.Counts[i][class], above = s.Frequency*(above-next), next
		}
	}
	return h, ok && h.MeanMS() > 0
}

// binHistogram gives each speed a narrow class of its own, with empty ones between.
func binHistogram(b *model.Bins) rose.Histogram {
	h := rose.Histogram{DirectionsDeg: b.DirectionsDeg}
	half := 0.5
	for i := 1; i < len(b.SpeedsMS); i++ {
		half = min(half, (b.SpeedsMS[i]-b.SpeedsMS[i-1])/2)
	}
	half = max(1e-6, 0.999*half)
	for _, speed := range b.SpeedsMS {
		h.EdgesMS = append(h.EdgesMS, max(1e-7, speed-half), speed+half)
	}
	for _, row := range b.Probability {
		counts := make([]float64, 0, 2*len(row))
		for _, share := range row {
			counts = append(counts, 0, share)
		}
		h.Counts = append(h.Counts, counts)
	}
	return h
}

func bearing(directionDeg float64) float64 { return math.Mod(math.Mod(directionDeg, 360)+360, 360) }

// prevailing returns the direction that the wind most often comes from.
func prevailing(c *model.Climate) (directionDeg float64) {
	h, _ := histogram(c)
	most := 0.0
	for sector, counts := range h.Counts {
		share := 0.0
		for _, count := range counts {
			share += count
		}
		if share > most {
			most, directionDeg = share, bearing(h.DirectionsDeg[sector])
		}
	}
	return directionDeg
}
