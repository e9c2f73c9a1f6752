package oneline

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/netdraw"
)

// tool says what a press on a bus does.
type tool int

const (
	selectTool tool = iota
	branchTool
	deviceTool // only for compensation
)

var tools = [...]struct{ name, hint, icon string }{
	selectTool: {"Select", "Click a bus or a branch to select it; drag a bus to move it", "M6 3l12 9-5.5 1L15 19l-2.5 1-2.5-6L6 18z"},
	branchTool: {"Branch", "Drag from a bus to another to join them, or to a free place for a new bus", "M5.5 16a2.5 2.5 0 0 1 0 5a2.5 2.5 0 0 1 0-5M18.5 3a2.5 2.5 0 0 1 0 5a2.5 2.5 0 0 1 0-5M7.5 16.5l9-9"},
	deviceTool: {"DSTATCOM", "Click a bus to place a DSTATCOM there", "M5 3h14v13H5zM19 3 5 16M8 6.5h3M13 12.5h3M12 16v5M8 21h8"},
}

const zoomStep = 1.5

var shortcuts = []workspace.Shortcut{
	{Keys: "1, 2, 3", Action: "Choose a tool of the diagram"},
	{Keys: "Wheel, +, -", Action: "Zoom"},
	{Keys: "Drag the background, middle drag, arrow keys", Action: "Pan"},
	{Keys: "F", Action: "Show the whole network"},
	{Keys: "Escape", Action: "Cancel a drag, or let go of the tool or the selection"},
	{Keys: "Delete", Action: "Remove the selected bus's DSTATCOM, or else what is selected"},
}

func (b *board) toolCount() tool {
	if b.host.State().Study.Case.Kind() == model.KindCompensation {
		return deviceTool + 1
	}
	return deviceTool
}

func (b *board) setTool(t tool) {
	b.tool = t
	if t == branchTool {
		b.host.Hint(tools[t].hint + ".")
	} else {
		b.host.Hint(b.hint)
	}
	b.changed()
}

func (b *board) toolbar() fyne.CanvasObject {
	card := func(name, tip string, content fyne.CanvasObject, tapped func()) *look.Card {
		c := look.NewCard(name, look.Inset(6, 4, content), tapped)
		c.Tip = tip
		return c
	}
	icon := func(name, path string) fyne.CanvasObject {
		return widget.NewIcon(look.LineIcon{ID: "diagram-" + name, Path: path})
	}
	row := look.Row(1)
	for t := range b.toolCount() {
		name := tools[t].name
		content := look.Row(4, icon(name, tools[t].icon), look.Text(name).Unwrapped())
		button := card(name+" tool", fmt.Sprintf("%s (%d)", tools[t].hint, t+1), content, func() { b.setTool(t) })
		b.onChange = append(b.onChange, func() { button.SetSelected(b.tool == t) })
		row.Add(button)
	}
	row.Objects = append(row.Objects, layout.NewSpacer(),
		card("Zoom out", "Zoom out (-)", icon("out", "M5 12h14"), func() { b.view.Zoom(1 / zoomStep) }),
		card("Zoom in", "Zoom in (+)", icon("in", "M5 12h14M12 5v14"), func() { b.view.Zoom(zoomStep) }),
		card("Fit", "Show the whole network (F)", icon("fit", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M9 9h6v6H9z"), b.view.ShowAll))
	return look.Column(0, look.Inset(6, 3, row), widget.NewSeparator())
}

func (b *board) viewMenu() []*fyne.MenuItem {
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Show the whole network", b.view.ShowAll),
		fyne.NewMenuItem("Arrange the diagram again", b.arrangeAgain),
	}
}

func (b *board) holdSpace(key *fyne.KeyEvent, down bool) {
	if key.Name == fyne.KeySpace {
		b.view.HoldSpace(down)
	}
}

func (b *board) typedRune(letter rune) {
	switch t := tool(letter - '1'); {
	case t >= 0 && t < b.toolCount():
		b.setTool(t)
	case letter == '+' || letter == '=':
		b.view.Zoom(zoomStep)
	case letter == '-':
		b.view.Zoom(1 / zoomStep)
	case letter == 'f' || letter == 'F':
		b.view.ShowAll()
	}
}

func (b *board) typedKey(key *fyne.KeyEvent) {
	const step = 60
	pans := map[fyne.KeyName][2]float64{fyne.KeyLeft: {step, 0}, fyne.KeyRight: {-step, 0}, fyne.KeyUp: {0, step}, fyne.KeyDown: {0, -step}}
	switch pan, isArrow := pans[key.Name]; {
	case isArrow:
		b.view.SetView(b.view.View().Panned(pan[0], pan[1]))
	case key.Name == fyne.KeyDelete:
		b.deleteSelected()
	case key.Name != fyne.KeyEscape:
	case b.grip != nil:
		b.letGo()
	case b.tool != selectTool:
		b.setTool(selectTool)
	default:
		b.choose(netdraw.Item{})
	}
}
