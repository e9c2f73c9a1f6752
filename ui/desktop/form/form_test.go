package form

import (
	"testing"

	"fyne.io/fyne/v2/test"

	"gridwright/model"
)

func TestControlsOutliveTheInputsAroundThem(t *testing.T) {
	test.NewTempApp(t)
	search, view := model.Default[model.Search](), NewView(nil)
	isSeed := func(in model.Input) bool { return in.Key == "seed" }
	view.Set(model.Form{Inputs: model.Inputs("", &search, "method", "seed")}, nil)
	seed := view.Control(isSeed)
	for _, keys := range [][]string{{"method", "effort", "seed"}, {"seed", "trials", "method"}, {"seed"}} {
		view.Set(model.Form{Inputs: model.Inputs("", &search, keys...)}, nil)
		if len(view.rows) != len(keys) || view.Control(isSeed) != seed {
			t.Errorf("with %q there are %d rows, or the seed has another control", keys, len(view.rows))
		}
	}
}
