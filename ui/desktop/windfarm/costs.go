package windfarm

import (
	"fyne.io/fyne/v2/container"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/report"
)

func costStep(host workspace.Host) workspace.Step {
	objective := adaptedForm(host, "layout", func(_ *model.Wind, form *model.Form) {
		without(form, "spacing_rotors", "mode", "count", "improve")
		form.Title, form.Help = "Layout objective", "With the LCOE objective, soil, cables and roads move the turbines too."
	})
	costs := adaptedForm(host, "costs", func(w *model.Wind, form *model.Form) {
		if w.Problem.Yield != nil {
			without(form, "other_losses_pct")
		}
	})
	priced := func(w *model.Wind) bool { return w.Problem.Priced() }
	centre := container.NewStack(shownIf(host, workspace.NewPage(host, report.CostsPage), priced),
		shownIf(host, look.Empty("Tick Calculate LCOE, on the left, to see CAPEX, OPEX and the levelised cost of energy."),
			func(w *model.Wind) bool { return !priced(w) }))
	return workspace.Step{
		Title: costsStep, Help: "cables.md", Paths: []string{"problem.costs"},
		Hint:   "Put in your own prices, and the LCOE follows.",
		Panel:  workspace.Panel(costs, objective),
		Centre: centre,
	}
}
