package desktop

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/desktop/form"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/prompt"
)

// trialPlan is what the dialog for comparing methods asks, beside the methods.
type trialPlan struct {
	Seeds  int          `json:"seeds" label:"Seeds for each method" range:"[1,10000]" help:"Every method runs once on each seed."`
	First  int64        `json:"first" label:"First seed" range:"[0,)"`
	Effort model.Effort `json:"effort" label:"Effort" choices:"quick,standard,thorough" help:"Sets the number of evaluations that every trial gets."`
}

// showTrials asks which methods to compare on how many seeds. The study's own settings stay as they are.
func (s *Studio) showTrials() {
	search := s.State().Study.Search
	plan := trialPlan{Seeds: max(search.Trials, 10), First: search.Seed, Effort: search.Effort}
	methods := []model.Method{model.MethodICA, model.MethodClassic, model.MethodPSO, model.MethodGA, model.MethodExact}
	descriptions := []string{
		"improved imperialist competitive algorithm", "the algorithm as published",
		"particle swarm", "genetic algorithm", "proven optimum, where the study allows it",
	}
	var d *prompt.Dialog
	var chosen []model.Method
	checks, boxes := look.Column(0), make([]*widget.Check, len(methods))
	for i, method := range methods {
		boxes[i] = widget.NewCheck(fmt.Sprintf("%s: %s", method, descriptions[i]), nil)
		boxes[i].Checked = method != model.MethodExact
		checks.Add(boxes[i])
	}
	choose := func(bool) {
		chosen = slices.DeleteFunc(slices.Clone(methods), func(m model.Method) bool { return !boxes[slices.Index(methods, m)].Checked })
		d.EnablePrimary(len(chosen) > 0)
	}
	inputs := form.NewChecked(model.Inputs("", &plan), nil)
	note := look.Note("Every trial gets the same number of evaluations. The best design is kept, and the report gains a page that compares the methods.")
	d = prompt.Show(s.window, "Compare methods", look.Column(10, checks, inputs, note), fyne.NewSize(dialogWidth, 440),
		prompt.Cancel, prompt.Choice{Label: "Run trials", Primary: true, Stay: true, Do: func() {
			if inputs.Refused() {
				return
			}
			d.Close()
			study := *s.State().Study
			study.Search.Trials, study.Search.Seed, study.Search.Effort = plan.Seeds, plan.First, plan.Effort
			s.start(solver.Options{Methods: chosen}, func(ctx context.Context, options solver.Options) (*solver.Outcome, error) {
				return solver.Run(ctx, &study, options)
			})
		}})
	inputs.OnKey = d.Key
	for _, box := range boxes {
		box.OnChanged = choose
	}
	choose(true)
}
