package windfarm

import (
	"context"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"gridwright/model"
	"gridwright/model/geo"
	"gridwright/solver/wind/wake"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/mapdraw"
)

// wakeCell is the side, in units of the window, of the cells in which the wind is worked out.
const wakeCell = 2

// wakes keeps the wake field in step with the turbines, the view and the chosen direction.
type wakes struct {
	board        *board
	worker       workspace.Newest
	directionDeg float64
	field        *mapdraw.Field
	asked        wakeQuestion
	caption      *look.Label

	// The farm of a study, which only the worker touches.
	farmOf  *model.Wind
	farm    *wake.Farm
	speedMS float64
}

type wakeQuestion struct {
	wind         *model.Wind
	view         mapdraw.View
	directionDeg float64
}

func newWakes(b *board) *wakes {
	return &wakes{board: b, worker: workspace.Newest{Host: b.host}, directionDeg: prevailing(&b.wind().Problem.Climate), caption: look.Text("").Lines(1)}
}

func (k *wakes) update() {
	b := k.board
	shown := b.editor.Shown()
	q := wakeQuestion{b.wind(), b.editor.View, k.directionDeg}
	if !b.editor.Layers.Has(mapdraw.WakeField) || len(shown.Turbines()) == 0 || len(b.state.InputErrors) > 0 || q.view.Width <= 0 {
		k.field, k.asked = nil, wakeQuestion{}
		k.caption.SetText("Wakes show once there are turbines")
		return
	}
	if q == k.asked && !b.editor.Dragging() {
		return
	}
	k.asked = q
	if b.editor.Dragging() {
		k.asked.view = mapdraw.View{} // to be asked again after the drag
	}
	places := model.Places(shown.Turbines())
	k.worker.Run(func(context.Context) func() {
		field, speed := k.solve(q, places)
		return func() {
			if k.asked.wind != nil {
				k.field = field
				k.caption.SetText(fmt.Sprintf("Wind from %.0f° (%s) at %.3g m/s", q.directionDeg, compassPoint(q.directionDeg), speed))
				b.view.Redraw()
			}
		}
	})
}

func (k *wakes) solve(q wakeQuestion, places []geo.Point) (*mapdraw.Field, float64) {
	if q.wind != k.farmOf {
		k.farm, _ = wake.FarmOf(&q.wind.Problem, q.wind.Turbines())
		k.farmOf, k.speedMS = q.wind, k.farm.TypicalSpeedMS()
	}
	f := &mapdraw.Field{
		DirectionDeg: q.directionDeg, Origin: q.view.Box().Min, CellM: wakeCell * q.view.MetresPerUnit,
		Columns: int(q.view.Width/wakeCell) + 2, Rows: int(q.view.Height/wakeCell) + 2,
	}
	grid := wake.Grid{Origin: f.Origin, Across: geo.Point{X: f.CellM}, Down: geo.Point{Y: f.CellM}, Columns: f.Columns, Rows: f.Rows}
	f.Deficit = k.farm.Field(places, q.directionDeg, k.speedMS, grid)
	return f, k.speedMS
}

func compassPoint(directionDeg float64) string {
	points := []string{"N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"}
	return points[int(math.Round(bearing(directionDeg)/22.5))%len(points)]
}

// bar returns the slider for the direction, which is seen while the wake field is.
func (k *wakes) bar() fyne.CanvasObject {
	slider := look.NewSlider(0, 360)
	slider.Value = k.directionDeg
	slider.OnChanged = func(directionDeg float64) {
		k.directionDeg = directionDeg
		k.update()
	}
	// A new climate brings its own prevailing wind.
	usual := k.directionDeg
	k.board.host.Watch(func(state workspace.State) {
		if now := prevailing(&windOf(state.Study).Problem.Climate); now != usual {
			usual = now
			slider.SetValue(now)
		}
	})
	bar := look.Inset(look.Gap, 2, container.NewBorder(nil, nil, look.AtLeast(230, 0, k.caption), nil, withTrack(slider)))
	k.board.watch(func() { look.Visible(bar, k.board.editor.Layers.Has(mapdraw.WakeField)) })
	return bar
}

// adaptWake explains the chosen wake model, and shows only the parameter that it uses.
func adaptWake(w *model.Wind, form *model.Form) {
	form.Help = w.Problem.Wake.Described().Help
	if w.Problem.Wake.UsesTurbulence() {
		without(form, "expansion", "roughness_m")
	} else {
		without(form, "turbulence")
	}
}

func (f *farm) wakeStep() workspace.Step {
	return f.mapStep(workspace.Step{
		Title: wakeStep, Help: "map.md#wakes", Paths: []string{"problem.wake"},
		Hint: "Choose how wakes are modelled. The slider under the map turns the wind.",
	},
		adaptedForm(f.host, "wake", adaptWake),
		remark(f.host, func(state workspace.State) string {
			wake := windOf(state.Study).Problem.Wake
			if detail := detailOf(state); detail != nil && wake.Expansion == nil && !wake.UsesTurbulence() {
				return fmt.Sprintf("That roughness gives k = %.4f.", detail.Farm.Expansion())
			}
			return ""
		}),
	)
}
