package windfarm

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/mapedit"
	"gridwright/ui/desktop/workspace"
)

// tools are in the order of their number keys, 1 to 9 and then 0.
var tools = []struct {
	tool      mapedit.Tool
	name, tip string
	path      string // of its icon
}{
	{mapedit.Select, "Select", "Select, move and reshape", "M6 3v15.5l4.2-3.8 2.8 6.3 2.6-1.2-2.8-6.1H18.5z"},
	{mapedit.DrawArea, "Area", "Draw an area where turbines may stand", "M4 9l7-5 9 3-2 12-12 1z"},
	{mapedit.DrawExclusion, "Swamp", "Draw a swamp or an obstacle", "M12 14V4M8.5 14 6 7.5M15.5 14 18 7.5M3 17q2.2-2 4.5 0t4.5 0t4.5 0t4.5 0M7.5 21q2.2 2 4.5 0t4.5 0"},
	{mapedit.DrawSoil, "Soil", "Draw a zone of soil with one weight", "M3 5h18v15H3zM3 10.5q4.5-3 9 0t9 0M7 15v.1M12 16.5v.1M17 15.5v.1"},
	{mapedit.Brush, "Brush", "Paint soil weight", "M20 3.5 10.5 12l2 2L21 4.5zM10 13.5c-3-.5-4 1.5-4 3.5 0 1.5-1 2.5-2.5 3 4 1.5 8.5 0 7.5-5"},
	{mapedit.PlaceTurbine, "Turbine", "Place turbines", look.IconWind.Path},
	{mapedit.PlaceSubstation, "Substation", "Place a substation", "M4 4h16v16H4zM13 7l-3.5 5.3h5L11 17"},
	{mapedit.Connect, "Connect", "Lead a turbine's cable somewhere else", "M5.5 16a2.5 2.5 0 0 1 0 5a2.5 2.5 0 0 1 0-5M18.5 3a2.5 2.5 0 0 1 0 5a2.5 2.5 0 0 1 0-5M7 16.3 10 9.5l6-3"},
	{mapedit.Ruler, "Ruler", "Measure distances", "M2.5 16.5l14-14 5 5-14 14zM6 13l2 2M9.5 9.5l2.5 2.5M13 6l2 2"},
	{mapedit.PlaceCandidate, "Points", "Place candidate points for turbines", "M5 5v.5M12 4v.5M19 6v.5M4 12v.5M11 11v.5M6 19v.5M17 13v8M13 17h8"},
}

var (
	iconPolygon   = look.LineIcon{ID: "polygon", Path: "M4 9l7-5 9 3-2 12-12 1z"}
	iconRectangle = look.LineIcon{ID: "rectangle", Path: "M4 6h16v12H4z"}
	iconCircle    = look.LineIcon{ID: "circle", Path: "M12 4a8 8 0 0 1 0 16a8 8 0 0 1 0-16"}
	iconLayers    = look.LineIcon{ID: "layers", Path: "M12 4l9 5-9 5-9-5zM3.5 14.5 12 19.5l8.5-5"}
	iconFit       = look.LineIcon{ID: "fit", Path: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M9 9h6v6H9z"}
	iconZoomIn    = look.LineIcon{ID: "zoom-in", Path: "M5 12h14M12 5v14"}
	iconZoomOut   = look.LineIcon{ID: "zoom-out", Path: "M5 12h14"}
	iconMagnet    = look.LineIcon{ID: "magnet", Path: "M5 4v9a7 7 0 0 0 14 0V4h-4.5v9a2.5 2.5 0 0 1-5 0V4zM5 8h4.5M14.5 8H19"}
	iconLock      = look.LineIcon{ID: "lock", Path: "M5.5 11h13v9.5h-13zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11"}
)

const zoomStep = 1.5

// toolCard is an icon over its name.
func toolCard(name, tip string, icon fyne.Resource, tapped func()) *look.Card {
	caption := look.Note(name).Unwrapped()
	caption.Colour, caption.Align = theme.ColorNameForeground, fyne.TextAlignCenter
	card := look.NewCard(name+" tool", look.AtLeast(46, 0, look.Inset(4, 3, look.Column(0, look.AtLeast(22, 22, widget.NewIcon(icon)), caption))), tapped)
	card.Tip = tip
	return card
}

func iconCard(name, tip string, icon fyne.Resource, tapped func()) *look.Card {
	card := look.NewCard(name, look.Inset(5, 4, widget.NewIcon(icon)), tapped)
	card.Tip = tip
	return card
}

// toolbar returns the row of tools and, under it, the options of the one in use.
func (b *board) toolbar(tables *drawer) fyne.CanvasObject {
	row := look.Row(1)
	for i, t := range tools {
		card := toolCard(t.name, fmt.Sprintf("%s (%d)", t.tip, (i+1)%10), look.LineIcon{ID: "tool-" + t.name, Path: t.path}, func() { b.setTool(t.tool) })
		b.watch(func() { card.SetSelected(b.editor.Tool() == t.tool) })
		row.Add(card)
	}
	var layers *look.Card
	layers = toolCard("Layers", "Show and hide layers", iconLayers, func() {
		look.ShowMenu(layers, fyne.NewPos(0, layers.Size().Height), b.layerItems()...)
	})
	row.Objects = append(row.Objects, layout.NewSpacer(), layers, tables.button)

	snap := iconCard("Snap", "Snap to vertices and outlines (S)", iconMagnet, b.action(func() { b.editor.Snap = !b.editor.Snap }))
	b.watch(func() { snap.SetSelected(b.editor.Snap) })
	options := b.toolOptions()
	options.Objects = append(options.Objects, layout.NewSpacer(), look.Row(1, snap,
		iconCard("Zoom out", "Zoom out (-)", iconZoomOut, func() { b.view.Zoom(1 / zoomStep) }),
		iconCard("Zoom in", "Zoom in (+)", iconZoomIn, func() { b.view.Zoom(zoomStep) }),
		iconCard("Fit", "Show the whole site (F)", iconFit, b.view.ShowAll)))
	// The second row keeps its height, so that the map does not jump with the tool.
	rows := look.Inset(6, 3, look.Column(2, row, look.AtLeast(0, 30, options)))
	return look.Column(0, container.NewHScroll(rows), widget.NewSeparator())
}

func (b *board) toolOptions() *fyne.Container {
	e, row := b.editor, look.Row(12)
	add := func(object fyne.CanvasObject, with ...mapedit.Tool) {
		row.Add(object)
		b.watch(func() {
			look.Visible(object, slices.Contains(with, e.Tool()))
			row.Refresh()
		})
	}
	add(b.formChoice(), mapedit.DrawArea, mapedit.DrawExclusion, mapedit.DrawSoil)
	add(b.exclusionChoice(), mapedit.DrawExclusion)
	add(b.optionSlider("Size", &e.BrushUnits, smallestBrush, largestBrush, 1, func() string { return "" }), mapedit.Brush)
	add(b.optionSlider("Weight", &e.Weight, 0, 1, 0.05, b.weightCaption), mapedit.DrawSoil, mapedit.Brush)
	add(b.typeChoice(), mapedit.PlaceTurbine)
	add(b.nextAdvice(), mapedit.Select)
	return row
}

const smallestBrush, largestBrush = 6, 90

// choices returns a row of cards of which one is chosen.
func (b *board) choices(names []string, icons []fyne.Resource, chosen func() int, choose func(int)) fyne.CanvasObject {
	row := look.Row(1)
	for i, name := range names {
		content := look.Row(4, look.Text(name).Unwrapped())
		if icons != nil {
			content.Objects = slices.Insert(content.Objects, 0, fyne.CanvasObject(widget.NewIcon(icons[i])))
		}
		card := look.NewCard(name, look.Inset(6, 0, content), b.action(func() { choose(i) }))
		b.watch(func() { card.SetSelected(chosen() == i) })
		row.Add(card)
	}
	return row
}

func (b *board) formChoice() fyne.CanvasObject {
	return b.choices([]string{"Polygon", "Rectangle", "Circle"}, []fyne.Resource{iconPolygon, iconRectangle, iconCircle},
		func() int { return int(b.editor.Form) }, func(i int) { b.editor.SetForm(mapedit.Form(i)) })
}

func (b *board) exclusionChoice() fyne.CanvasObject {
	kinds := b.choices([]string{"Swamp", "Obstacle"}, nil,
		func() int { return slices.Index([]bool{true, false}, b.editor.Swamp) }, func(i int) { b.editor.Swamp = i == 0 })
	return look.Row(12, widget.NewSeparator(), kinds)
}

func (b *board) weightCaption() string {
	threshold := model.Default[model.Soil]().Threshold
	if soil := b.wind().Problem.Soil; soil != nil {
		threshold = soil.Threshold
	}
	if b.editor.Weight < threshold {
		return fmt.Sprintf("%.2f, too weak", b.editor.Weight)
	}
	return fmt.Sprintf("%.2f", b.editor.Weight)
}

func (b *board) optionSlider(title string, value *float64, low, high, step float64, caption func() string) fyne.CanvasObject {
	slider, name, label := widget.NewSlider(low, high), look.Inset(4, 0, look.Text(title).Unwrapped()), look.Text("").Unwrapped()
	slider.Step, slider.Value = step, *value
	slider.OnChanged = func(v float64) { b.do(func() { *value = rounded(v, 2) }) }
	slider.OnChangeEnded = func(float64) { b.host.Window().Canvas().Unfocus() } // The keys belong to the map.
	b.watch(func() {
		label.SetText(caption())
		slider.Value = *value
		slider.Refresh()
	})
	return look.Row(0, name, look.AtLeast(130, 0, withTrack(slider)), label)
}

func (b *board) typeChoice() fyne.CanvasObject {
	choice := widget.NewSelect(nil, func(name string) {
		b.editor.TurbineType = name
		b.host.Window().Canvas().Unfocus()
	})
	b.host.Watch(func(state workspace.State) {
		if names := typeNames(windOf(state.Study)); !slices.Equal(names, choice.Options) {
			if choice.Options = names; !slices.Contains(names, choice.Selected) && len(names) > 0 {
				choice.Selected, b.editor.TurbineType = names[0], names[0]
			}
			choice.Refresh()
		}
	})
	return look.Row(look.Gap, look.Text("Type").Unwrapped(), look.AtLeast(170, 0, choice))
}

// nextAdvice tells a newcomer what the map is waiting for.
func (b *board) nextAdvice() fyne.CanvasObject {
	advice := look.Note("").Unwrapped()
	b.host.Watch(func(state workspace.State) {
		switch w := windOf(state.Study); {
		case state.Running:
			advice.SetText("The map shows the best design so far.")
		case w.Design == nil && mapedit.HasStarterSite(w):
			advice.SetText("Draw your own site with the Area tool, or press Run to try this one.")
		case w.Design == nil:
			advice.SetText("Add swamps and weak soil if there are any, then press Run.")
		case len(w.Problem.Substations) == 0:
			advice.SetText("Drag a turbine to see what it does. Place a substation to get cables.")
		default:
			advice.SetText("Drag a turbine, a substation or a cable's bend to see what it does.")
		}
	})
	return look.Inset(4, 0, advice)
}
