// Package results is what the window says about the outcome, for any kind of study: the panel on the
// right, and the step that shows the whole report.
package results

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/reportview"
	"gridwright/ui/desktop/runner"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/report"
)

const estimateNote = "estimate"

// Actions is what the user can ask for from the results.
type Actions struct {
	Reveal   func(path string)
	Restore  func(runner.Run)
	ShowPage func(title string)
}

// Panel shows the headline figures, the verdict, the convergence and the runs so far.
type Panel struct {
	widget.BaseWidget
	actions Actions
	state   workspace.State
	runs    []runner.Run
	current int // the number of the run whose design is in the study, or 0

	column       *fyne.Container
	freshness    *look.Label
	figures      *figureTiles
	verdict      banner
	findings     *findingList
	progress     fyne.CanvasObject
	stage, share *look.Label
	best, about  *look.Label
	bar          *progressBar
	chart        *reportview.Chart
	chartFrame   fyne.CanvasObject
	runList      *fyne.Container
}

// NewPanel returns an empty panel.
func NewPanel(actions Actions) *Panel {
	p := &Panel{
		actions: actions, freshness: look.Note("").Lines(1), figures: newFigureTiles(112), verdict: newBanner(),
		findings: &findingList{Container: look.Column(0), most: 6, reveal: actions.Reveal, more: func() { actions.ShowPage(SummaryPage) }},
		stage:    look.Heading(""), best: look.Note(""), share: look.Text("").Lines(1), bar: newProgressBar(),
		about: look.Note("").Lines(24), chart: reportview.NewChart(160), runList: look.Column(2),
	}
	p.ExtendBaseWidget(p)
	p.freshness.Align = fyne.TextAlignTrailing
	stageRow := container.NewBorder(nil, nil, nil, look.AtLeast(40, 0, p.share), p.stage)
	p.share.Align = fyne.TextAlignTrailing
	p.progress = look.NewFrame(look.Inset(10, look.Gap, look.Column(6, stageRow, p.bar.Container, p.best)))
	p.chartFrame = look.NewFrame(look.Inset(3, 3, p.chart))
	heading := container.NewBorder(nil, nil, look.Heading("Results").Unwrapped(), nil, p.freshness)
	p.column = look.Column(look.Gap, heading, p.progress, p.figures.Container, p.verdict.Box, p.findings.Container, p.about, p.chartFrame, p.runList)
	return p
}

// CreateRenderer implements fyne.Widget.
func (p *Panel) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewVScroll(look.Inset(12, 12, p.column)))
}

// Set shows the state of the study and its runs.
func (p *Panel) Set(state workspace.State, runs []runner.Run) {
	if state.Running && !p.state.Running {
		p.SetProgress(solver.Progress{})
	}
	p.state = state
	look.Visible(p.progress, state.Running)
	look.Visible(p.verdict.Box, !state.Running)
	p.setFigures()
	if state.Running {
		p.findings.set(state.Faults, nil)
	} else if !state.Stale || state.Outcome == nil {
		setVerdict(state, p.verdict, p.findings)
		p.setConvergence()
	}
	// Until there are figures, the room is used to say what the study is about.
	info, _ := state.Study.Case.Kind().Info()
	p.about.SetText(cmp.Or(strings.ReplaceAll(strings.TrimSpace(state.Study.Notes), "\n", " "), info.Summary))
	look.Visible(p.about, state.Outcome == nil && !state.Running && len(state.Faults)+len(runs) == 0)
	p.setRuns(runs)
	p.column.Refresh()
}

// SetFigures shows estimates in place of the outcome's figures, or those again if there are none.
func (p *Panel) SetFigures(estimates []model.Figure) {
	if estimates == nil {
		if p.freshness.Text == estimateNote {
			p.Set(p.state, p.runs)
		}
		return
	}
	p.freshness.SetText(estimateNote)
	p.figures.set(estimates, false)
	p.verdict.set(neutral, "Limits are checked on release")
	p.findings.set(nil, nil)
}

func (p *Panel) setFigures() {
	var figures []model.Figure
	note := ""
	if p.state.Outcome != nil {
		figures = p.state.Report.Headline()
		if p.state.Running {
			note = "figures from before this run"
		} else if p.state.Stale {
			note = "out of date, updating…"
		}
	}
	p.freshness.SetText(note)
	p.figures.set(figures, note != "")
}

// SetProgress shows how far the run has come.
func (p *Panel) SetProgress(progress solver.Progress) {
	stage, best := "Searching", "Stop keeps the best design so far."
	if progress.Stage != "" {
		stage = progress.Stage
	}
	if len(progress.Curve) > 0 {
		figure := model.Figure{Value: progress.Curve[len(progress.Curve)-1].Value, Unit: progress.Goal.Unit, Decimals: -7}
		best = fmt.Sprintf("%s so far: %s", progress.Goal.Label, figure)
		p.plot(progress.Goal, progress.Curve)
	} else if progress.Fraction == 0 {
		look.Visible(p.chartFrame, false)
	}
	p.stage.SetText(stage)
	p.best.SetText(best)
	p.share.SetText(fmt.Sprintf("%.0f %%", 100*progress.Fraction))
	p.bar.set(progress.Fraction)
}

func setVerdict(state workspace.State, verdict banner, findings *findingList) {
	infeasible, unsolvable := errors.AsType[model.Infeasible](state.Failure)
	faults, faulty := errors.AsType[model.Faults](state.Failure)
	if len(state.Faults) > 0 {
		faults, faulty = state.Faults, true
	}
	switch {
	case faulty && len(faults) == 1:
		verdict.set(bad, "The input has a fault")
		findings.set(faults, nil)
	case faulty:
		verdict.set(bad, fmt.Sprintf("The input has %d faults", len(faults)))
		findings.set(faults, nil)
	case unsolvable:
		verdict.set(bad, "There is no solution")
		findings.set([]model.Finding{model.Finding(infeasible)}, nil)
	case state.Report == nil:
		verdict.set(neutral, state.Advice())
		findings.set(nil, nil)
	case state.Report.Feasible():
		verdict.set(good, state.Report.Limits())
		findings.set(nil, state.Report.Warnings)
	default:
		verdict.set(bad, state.Report.Limits())
		findings.set(state.Report.Violations, state.Report.Warnings)
	}
}

func (p *Panel) setConvergence() {
	if o := p.state.Outcome; o != nil && len(o.Trials) > 0 && len(o.Trials[o.Best].Curve) > 1 {
		p.plot(o.Goal, o.Trials[o.Best].Curve)
	} else {
		look.Visible(p.chartFrame, false)
	}
}

func (p *Panel) plot(goal solver.Goal, curve []solver.Step) {
	p.chart.Set(report.Convergence(goal, report.CurveSeries("", curve)))
	look.Visible(p.chartFrame, true)
}

func (p *Panel) setRuns(runs []runner.Run) {
	current := p.current
	if !p.state.Stale {
		current = 0
		if at := slices.IndexFunc(runs, func(run runner.Run) bool { return run.Made(p.state.Study) }); at >= 0 {
			current = runs[at].Number
		}
	}
	if slices.Equal(runs, p.runs) && current == p.current {
		return
	}
	p.runs, p.current = runs, current
	compare := widget.NewButton("Compare", func() { p.actions.ShowPage(RunsPage) })
	compare.Importance = widget.LowImportance
	look.Visible(compare, len(runs) > 1)
	p.runList.Objects = []fyne.CanvasObject{look.AtLeast(0, 30, container.NewBorder(nil, nil, nil, compare, look.Heading("Runs so far")))}
	for _, run := range runs {
		p.runList.Objects = append(p.runList.Objects, p.runCard(run))
	}
}

func (p *Panel) runCard(run runner.Run) fyne.CanvasObject {
	name, value := fmt.Sprintf("Run %d", run.Number), look.Heading("").Lines(1)
	value.Align = fyne.TextAlignTrailing
	if figure, ok := run.Outcome.Figure(run.Outcome.Goal.Key); !run.Outcome.Feasible() {
		value.Set("breaks limits", theme.ColorNameError)
	} else if ok {
		value.SetText(figure.String())
	}
	details := look.Note(run.Settings() + " · " + run.Time()).Lines(2)
	content := look.Column(0, container.NewBorder(nil, nil, look.Text(name).Unwrapped(), nil, value), details)
	card := look.NewCard(name, look.Inset(look.Gap, 4, content), func() { p.actions.Restore(run) })
	card.Tip = "Restore this run's input and design. Undo takes it back."
	card.SetSelected(run.Number == p.current)
	return card
}
