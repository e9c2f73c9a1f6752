package windfarm

import (
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/mapedit"
	"gridwright/ui/desktop/workspace"
)

const (
	layCablesLabel      = "Lay cables only"
	bestPlaceLabel      = "Find its best place"
	bestSubstationLabel = "Find the best place for the substation"
)

var cablingHelp = map[string]string{
	model.CableRouted: "Cables that can be built: none cross, and they bend round swamps and obstacles.",
	model.CableKMeans: "The paper's feeders, of straight links that may cross.",
	model.CableMST:    "Straight links, whatever the limits: a lower bound.",
}

func hasSubstation(w *model.Wind) bool { return len(w.Problem.Substations) > 0 }
func canCable(w *model.Wind) bool      { return hasSubstation(w) && hasTurbines(w) }

func (f *farm) cablesStep() workspace.Step {
	host := f.host
	first := look.Column(look.Gap, look.Text("Cables need a substation."),
		widget.NewButton("Place a substation", func() { f.setTool(mapedit.PlaceSubstation) }))
	actions := look.Column(look.Gap,
		runButton(host, layCablesLabel, canCable, f.layCables),
		runButton(host, bestSubstationLabel, canCable, f.findBestPlaceOfChosen))
	catalogue := widget.NewButtonWithIcon("Edit the cable catalogue", look.IconSheet, f.tables.showCatalogue)
	return f.mapStep(workspace.Step{
		Title: cablesStep, Help: "map.md#cables", Paths: []string{"problem.cabling", "problem.substations", "design.cables"},
		Hint: "Run lays the cables. Drag a bend, or reconnect a turbine with the Connect tool, and the figures follow.",
	},
		shownIf(host, first, func(w *model.Wind) bool { return !hasSubstation(w) }),
		shownIf(host, actions, hasSubstation),
		adaptedForm(host, "cabling", adaptCabling),
		workspace.NewForm(host, "electrical"),
		shownIf(host, catalogue, func(w *model.Wind) bool { return w.Problem.Cabling != nil && w.Problem.Cabling.Electrical != nil }),
	)
}

func adaptCabling(w *model.Wind, form *model.Form) {
	form.Help = cablingHelp[w.Problem.Cabling.Method]
	if !w.Problem.Cabling.Routed() {
		without(form, "max_feeders", "topology", "objective", "clearance_m", "stay_inside")
	}
	if w.Problem.Cabling.Method == model.CableMST {
		without(form, "max_per_feeder")
	}
}

func (b *board) layCables() { b.host.Run(solver.Options{Only: solver.OnlyCables}) }
