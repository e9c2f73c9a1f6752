package windfarm

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/cable"
	"gridwright/solver/wake"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/mapedit"
	"gridwright/ui/desktop/prompt"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/mapdraw"
	"gridwright/ui/report"
)

const (
	layCablesLabel      = "Lay cables only"
	bestPlaceLabel      = "Find its best place"
	bestSubstationLabel = "Find the best place for the substation"
)

var (
	cablingMethods = []wording{
		{model.CableRouted, "Routed", "Cables that can be built: none cross, and they bend round swamps and obstacles."},
		{model.CableKMeans, "K-means", "The paper's feeders, of straight links that may cross."},
		{model.CableMST, "Shortest tree", "The minimum spanning tree of straight links, whatever the limits: a lower bound."},
	}
	topologies      = []wording{{value: model.TopologyBranched, name: "Branched"}, {value: model.TopologyStrings, name: "Plain strings"}}
	cableObjectives = []wording{{value: model.CableLength, name: "Length"}, {value: model.CableCost, name: "Lifetime cost"}}
)

func hasSubstation(w *model.Wind) bool { return len(w.Problem.Substations) > 0 }
func canCable(w *model.Wind) bool      { return hasSubstation(w) && hasTurbines(w) }

func (f *farm) cablesStep() workspace.Step {
	host := f.host
	first := look.Column(look.Gap, look.Text("Cables need a substation to lead to."),
		widget.NewButton("Place a substation", func() { f.setTool(mapedit.PlaceSubstation) }))
	actions := look.Column(look.Gap,
		runButton(host, layCablesLabel, canCable, f.layCables),
		runButton(host, bestSubstationLabel, canCable, f.findBestPlaceOfChosen))
	catalogue := widget.NewButtonWithIcon("Edit the cable catalogue", look.IconSheet, f.tables.showCatalogue)
	return f.mapStep(workspace.Step{
		Title: cablesStep, Help: "map.md#cables", Paths: []string{"problem.cabling", "problem.substations", "design.cables"},
		Hint: "Run lays the cables. Drag a bend, or lead a turbine elsewhere with the Connect tool, to see what it does.",
	},
		shownIf(host, first, func(w *model.Wind) bool { return !hasSubstation(w) }),
		shownIf(host, actions, hasSubstation),
		adaptedForm(host, "cabling", adaptCabling),
		workspace.NewForm(host, "electrical"),
		shownIf(host, catalogue, func(w *model.Wind) bool { return w.Problem.Cabling != nil && w.Problem.Cabling.Electrical != nil }),
	)
}

func adaptCabling(w *model.Wind, form *model.Form) {
	worded(form, "topology", topologies)
	worded(form, "objective", cableObjectives)
	worded(form, "method", cablingMethods)
	if !w.Problem.Cabling.Routed() {
		without(form, "max_feeders", "topology", "objective", "clearance_m", "stay_inside")
	}
	if w.Problem.Cabling.Method == model.CableMST {
		without(form, "max_per_feeder")
	}
}

func (b *board) layCables() { b.host.Run(solver.Options{Only: solver.OnlyCables}) }

func (b *board) findBestPlaceOfChosen() {
	switch s := b.editor.Selection(); {
	case s.Kind == mapedit.Substation:
		b.findBestPlace(s.Row)
	case len(b.wind().Problem.Substations) > 1:
		prompt.Tell(b.host.Window(), "Which substation?", "Click the substation on the map first. The others stay where they are.")
	default:
		b.findBestPlace(0)
	}
}

// findBestPlace moves a substation to where its cables are shortest or cheapest, and lays them.
func (b *board) findBestPlace(row int) {
	const failed = "The substation was not moved"
	host, study := b.host, b.state.Study
	if b.state.Running || len(b.state.Faults) > 0 {
		prompt.Tell(host.Window(), failed, b.state.Advice())
		return
	}
	bar, cancel := widget.NewProgressBar(), func() {}
	dialog := prompt.Show(host.Window(), "Finding the best place for the substation", bar, fyne.NewSize(440, 0),
		prompt.Choice{Label: "Cancel", Do: func() { cancel() }})
	options := cable.Options{Seed: study.Search.Seed, Effort: study.Search.Effort}
	options.Progress = func(p cable.Progress) { host.Do(func() { bar.SetValue(p.Fraction) }) }
	cancel = host.Background(func(ctx context.Context) func() {
		w := windOf(study)
		if hasTurbines(w) {
			farm, places := wake.FarmOf(&w.Problem, w.Turbines())
			options.States = farm.Flows(places)
		}
		siting, err := cable.BestSubstation(ctx, &w.Problem, w.Turbines(), row, options)
		return func() {
			dialog.Close()
			if err == nil {
				err = b.moveSubstation(study, row, siting)
			}
			if faults, ok := errors.AsType[model.Faults](err); ok {
				err = errors.New(faults[0].Text)
			}
			if err != nil {
				prompt.Fail(host.Window(), failed, err)
				return
			}
			prompt.Tell(host.Window(), "The best place for "+w.Problem.Substations[row].Name, sitingSummary(w, row, siting))
		}
	})
}

func (b *board) moveSubstation(from *model.Study, row int, siting cable.Siting) error {
	if b.state.Study != from {
		return errors.New("the study was changed meanwhile")
	}
	return b.edit("move the substation to its best place", func(w *model.Wind) error {
		w.Problem.Substations[row].Point, w.Design.Cables = siting.At, siting.Cables
		return nil
	})
}

func sitingSummary(before *model.Wind, row int, siting cable.Siting) string {
	moved := before.Problem.Substations[row].Distance(siting.At)
	if moved == 0 {
		return "No better place was found than where it stands. The cables have been laid again."
	}
	measure, format := "length", mapdraw.FormatLength
	if before.Problem.Cabling.MinimisesCost() {
		measure, format = "lifetime cost", func(usd float64) string { return "$" + model.FormatRounded(usd, 0) }
	}
	text := fmt.Sprintf("It has moved %s, and the cables' %s is %s", mapdraw.FormatLength(moved), measure, format(siting.After))
	if siting.Before > 0 {
		text += fmt.Sprintf(", %.1f %% less than the %s to its old place", 100*(1-siting.After/siting.Before), format(siting.Before))
	}
	return text + ". Undo puts it back."
}

func pricesStep(host workspace.Host) workspace.Step {
	objective := adaptedForm(host, "layout", func(_ *model.Wind, form *model.Form) {
		worded(form, "objective", objectives)
		without(form, "spacing_rotors", "mode", "count", "improve")
		form.Title, form.Help = "What a run seeks", "For the cheapest energy, soil and cable length move the turbines too."
	})
	priced := func(w *model.Wind) bool { return w.Problem.Costs != nil || w.Problem.Placement.Objective == "cost" }
	centre := container.NewStack(shownIf(host, workspace.NewPage(host, report.CostsPage), priced),
		shownIf(host, look.Empty("Tick Work out the cost of energy, on the left, to see the investment and what a megawatt-hour costs."),
			func(w *model.Wind) bool { return !priced(w) }))
	return workspace.Step{
		Title: costsStep, Help: "cables.md", Paths: []string{"problem.costs"},
		Hint:   "Put in your own prices, and the cost of energy follows.",
		Panel:  workspace.Panel(workspace.NewForm(host, "costs"), objective),
		Centre: centre,
	}
}
