package windfarm

import (
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
)

var placementHelp = map[string]string{
	model.PlaceFree:       "Turbines go anywhere that the rules allow, which gives the highest AEP.",
	model.PlaceLattice:    "Turbines stand in straight rows and columns, as many permits demand.",
	model.PlaceCandidates: "Turbines go on candidate points: drawn by soil weight, or placed with the Points tool.",
}

func hasTurbines(w *model.Wind) bool { return len(w.Turbines()) > 0 }

func (f *farm) layoutStep() workspace.Step {
	host := f.host
	points := widget.NewButton("Remove my candidate points", func() {
		change(host, "remove the candidate points", func(w *model.Wind) {
			w.Problem.Placement.Points, w.Problem.Placement.Count = nil, model.DefaultCandidates
		})
	})
	return f.mapStep(workspace.Step{
		Title: layoutStep, Help: "map.md#turbines", Paths: []string{"problem.placement", "design.turbines"},
		Hint: "Press Run to place the turbines. Drag one afterwards, and the AEP follows.",
	},
		adaptedForm(host, "layout", adaptLayout),
		shownIf(host, points, func(w *model.Wind) bool { return len(w.Problem.Placement.Points) > 0 }),
		look.Column(look.Gap,
			container.NewGridWithColumns(2,
				runButton(host, "New layout", func(*model.Wind) bool { return true }, func() { f.runLayout(false) }),
				runButton(host, "Improve layout", hasTurbines, func() { f.runLayout(true) })),
			runButton(host, "Clear the layout", hasTurbines, f.clearLayout)),
	)
}

func adaptLayout(w *model.Wind, form *model.Form) {
	form.Help = placementHelp[w.Problem.Placement.Mode]
	if !drawsCandidates(w) {
		without(form, "count")
	}
	if !hasTurbines(w) && !w.Problem.Placement.Improve {
		without(form, "improve")
	}
	// The number of turbines is what is changed most, so it is here as well as with their types.
	if types := w.Problem.TurbineTypes; len(types) <= 3 {
		var counts []model.Input
		for row, t := range types {
			count := cellsOf(w, "turbine-types", row, "count")[0]
			count.Label = "Number of turbines"
			if len(types) > 1 {
				count.Label = "Number of " + t.Name
			}
			counts = append(counts, count)
		}
		form.Inputs = slices.Concat(counts, form.Inputs)
	}
}

// runLayout runs the study, from the layout on the map or afresh.
func (f *farm) runLayout(improve bool) {
	if f.state.Running {
		return
	}
	if f.wind().Problem.Placement.Improve != improve {
		change(f.host, "choose how to start", func(w *model.Wind) { w.Problem.Placement.Improve = improve })
	}
	f.host.Run(solver.Options{})
}

// clearLayout takes away the cables and the turbines that are not locked, but keeps their counts.
func (f *farm) clearLayout() {
	change(f.host, "clear the layout", func(w *model.Wind) {
		locked := slices.DeleteFunc(w.Turbines(), func(t model.Turbine) bool { return !t.Locked })
		w.Design = nil
		if len(locked) > 0 {
			w.Design = &model.WindDesign{Turbines: locked}
		}
	})
}
