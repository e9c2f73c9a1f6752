package desktop

import (
	"context"
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/desktop/form"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/prompt"
	"gridwright/ui/desktop/workspace"
)

const dialogWidth = 480

// runLimits belong to this machine and this sitting, and so not to the study.
type runLimits struct {
	Seconds *float64 `json:"seconds,omitempty" label:"Time limit" unit:"s" range:"(0,1e6]" help:"Ends a run as Stop would. It is not saved with the study."`
	Threads *int     `json:"threads,omitempty" label:"Threads" range:"[1,1024]" help:"If empty, all cores are used. The design does not depend on it."`
}

func (l runLimits) apply(options *solver.Options) {
	if l.Seconds != nil {
		options.TimeLimit = time.Duration(*l.Seconds * float64(time.Second))
	}
	if l.Threads != nil {
		options.Threads = *l.Threads
	}
}

// searchSettings is the content of their dialog. It is made once, as its forms watch the study.
type searchSettings struct {
	limits   runLimits
	content  fyne.CanvasObject
	forms    []*workspace.Form
	advanced *look.Fold
}

func newSearchSettings(host workspace.Host) *searchSettings {
	untitled := func(bind func(*model.Study) model.Form) *workspace.Form {
		return workspace.NewFormOf(host, func(study *model.Study) model.Form { return model.Form{Inputs: bind(study).Inputs} })
	}
	settings := &searchSettings{forms: []*workspace.Form{untitled((*model.Study).SearchForm), untitled((*model.Study).AdvancedForm)}}
	settings.advanced = look.NewFold("Advanced", look.Column(6, settings.forms[1], form.NewChecked(model.Inputs("", &settings.limits), nil)))
	settings.content = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(1, 1, 0, 10), look.Column(10, settings.forms[0],
		look.Note(model.FieldOf[model.Search]("method").Help+" The same study and seed always give the same design."),
		settings.advanced)))
	return settings
}

// showSearchSettings opens their dialog, at a place if one is given.
func (s *Studio) showSearchSettings(path string) {
	if s.open.settings == nil {
		s.open.settings = newSearchSettings(s)
	}
	settings := s.open.settings
	size := func() fyne.Size {
		if settings.advanced.Content.Visible() {
			return fyne.NewSize(dialogWidth, 760)
		}
		return fyne.NewSize(dialogWidth, 370)
	}
	d := prompt.Show(s.window, "Search settings", settings.content, size(),
		prompt.Choice{Label: "Close", Primary: true}, prompt.Choice{Label: "Run", Do: func() { s.Run(solver.Options{}) }})
	settings.advanced.OnToggled = func() { d.Fit(size()) }
	for _, f := range settings.forms {
		f.SetOnKey(d.Key)
	}
	if reveal := workspace.Locate(settings.content, path); reveal != nil {
		reveal()
	}
}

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

func (s *Studio) showTitleAndNotes() {
	study := s.State().Study
	title, notes := look.NewEntry(), look.NewEntry()
	notes.MultiLine, notes.Wrapping = true, fyne.TextWrapWord
	title.SetText(study.Title)
	notes.SetText(study.Notes)
	top := look.Column(4, look.Text("Title, which heads the report"), title, look.Inset(0, 4, look.Text("Notes: sources and assumptions")))
	d := prompt.Show(s.window, "Title and notes", look.Fill(top, notes, nil), fyne.NewSize(640, 460),
		prompt.Cancel, prompt.Choice{Label: "Apply", Primary: true, Do: func() {
			s.mustEdit("change the title and notes", func(study *model.Study) { study.Title, study.Notes = title.Text, notes.Text })
		}})
	title.OnKey = d.Key
	s.window.Canvas().Focus(title)
	title.SelectAll()
}
