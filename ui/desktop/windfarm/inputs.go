package windfarm

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
)

// without drops the inputs with some keys from a form, as they do not apply.
func without(form *model.Form, keys ...string) {
	form.Inputs = slices.DeleteFunc(slices.Clone(form.Inputs), func(in model.Input) bool { return slices.Contains(keys, in.Key) })
}

// adaptedForm returns the editor of one of the case's forms, as adapt changes it.
func adaptedForm(host workspace.Host, key string, adapt func(*model.Wind, *model.Form)) *workspace.Form {
	return workspace.NewFormOf(host, func(study *model.Study) model.Form {
		form, ok := model.FormOf(study.Case, key)
		if ok {
			adapt(windOf(study), &form)
		}
		return form
	})
}

// switchInput is a choice that is not a field of the study, but changes its make-up.
func switchInput(label, path string, choices []string, chosen int, choose func(int)) model.Input {
	return model.Input{
		Field: model.Field{Label: label, Type: model.ChoiceField, Choices: choices}, Path: path,
		Get: func() model.Value { return model.Text(choices[chosen]) },
		Set: func(v model.Value) error {
			if i := slices.Index(choices, v.Text); i >= 0 && i != chosen {
				choose(i)
			}
			return nil
		},
	}
}

// shownIf shows an object only while the study meets a condition.
func shownIf(host workspace.Host, object fyne.CanvasObject, holds func(*model.Wind) bool) fyne.CanvasObject {
	host.Watch(func(state workspace.State) { look.Visible(object, holds(windOf(state.Study))) })
	return object
}

// remark returns a note that follows the study, and is hidden while it is empty.
func remark(host workspace.Host, say func(workspace.State) string) *look.Label {
	note := look.Note("")
	host.Watch(func(state workspace.State) {
		note.SetText(say(state))
		look.Visible(note, note.Text != "")
	})
	return note
}

// runButton returns a button that works while no run is going and the study meets a condition.
func runButton(host workspace.Host, label string, holds func(*model.Wind) bool, tapped func()) *widget.Button {
	button := widget.NewButton(label, tapped)
	host.Watch(func(state workspace.State) { look.Enable(button, !state.Running && holds(windOf(state.Study))) })
	return button
}

// change makes an edit from a button, and says so if it fails.
func change(host workspace.Host, label string, apply func(*model.Wind)) {
	workspace.Change(host, label, func(study *model.Study) { apply(windOf(study)) })
}

// cellsOf binds some cells of a row, which keep the rest of the study in step as the table's do.
func cellsOf(w *model.Wind, key string, row int, columns ...string) (inputs []model.Input) {
	table, _ := model.TableOf(w, key)
	for _, column := range columns {
		inputs = append(inputs, table.Cell(row, slices.IndexFunc(table.Columns, func(f model.Field) bool { return f.Key == column })))
	}
	return inputs
}

// refusingTaken keeps a name from being given twice, which would muddle what refers to it.
func refusingTaken(name model.Input, taken func(string) bool) model.Input {
	set := name.Set
	name.Set = func(v model.Value) error {
		if v != name.Get() && taken(v.Text) {
			return errors.New("that name is taken")
		}
		return set(v)
	}
	return name
}
