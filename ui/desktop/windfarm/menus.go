package windfarm

import (
	"fyne.io/fyne/v2"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/mapedit"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/mapdraw"
)

var layerNames = []struct {
	layer mapdraw.Layer
	name  string
}{
	{mapdraw.Background, "Background picture"}, {mapdraw.Grid, "Grid"}, {mapdraw.Soil, "Soil weight"},
	{mapdraw.Exclusions, "Swamps and obstacles"}, {mapdraw.Candidates, "Candidate points"}, {mapdraw.Spacing, "Spacing circles"},
	{mapdraw.WakeLoss, "Wake loss by colour"}, {mapdraw.WakeField, "Wake field"}, {mapdraw.Cables, "Cables"},
	{mapdraw.Names, "Names"}, {mapdraw.Legend, "Legend"}, {mapdraw.Compass, "Scale bar and north arrow"},
}

func (b *board) layerItems() (items []*fyne.MenuItem) {
	for _, l := range layerNames {
		shown := b.editor.Layers.Has(l.layer)
		item := fyne.NewMenuItem(l.name, func() { b.setLayer(l.layer, !shown) })
		item.Checked = shown
		items = append(items, item)
	}
	return items
}

// showMenu offers what can be done with the thing at a place. With any other tool
// than Select, a right click just lets go of the tool.
func (b *board) showMenu(at model.Point) {
	e := b.editor
	if e.Tool() != mapedit.Select || b.running != nil {
		e.SetTool(mapedit.Select)
		return
	}
	e.PointAt(at)
	e.Leave()
	var items []*fyne.MenuItem
	add := func(label string, action func()) { items = append(items, fyne.NewMenuItem(label, b.action(action))) }
	s := e.Selection()
	switch s.Kind {
	case mapedit.Turbine:
		add(lockLabel(e.Locked()), e.ToggleLock)
	case mapedit.Substation:
		add(bestPlaceLabel, func() { b.findBestPlace(s.Row) })
	case mapedit.SoilZone:
		add(raiseLabel, e.Raise)
	}
	if s.Vertex >= 0 {
		add("Delete this point", e.Delete)
	}
	if s.Kind != mapedit.None {
		add("Delete "+s.Noun(), e.DeleteWhole)
		items = append(items, fyne.NewMenuItemSeparator())
	}
	add("Show the whole site", b.view.ShowAll)
	corner := b.view.View().Screen(at)
	look.ShowMenu(b.view, fyne.NewPos(float32(corner[0])+2, float32(corner[1])+2), items...)
}

const raiseLabel = "Bring to the top"

func lockLabel(locked bool) string {
	if locked {
		return "Unlock"
	}
	return "Lock"
}

var shortcuts = []workspace.Shortcut{
	{Keys: "1 to 9, 0", Action: "Choose a tool of the map"},
	{Keys: "Wheel, +, -", Action: "Zoom"},
	{Keys: "Middle drag, Space and drag", Action: "Pan, with any tool"},
	{Keys: "F", Action: "Show the whole site"},
	{Keys: "Enter, double click, right click", Action: "Finish the outline"},
	{Keys: "Backspace", Action: "Take back the last vertex"},
	{Keys: "Escape", Action: "Cancel, or let go of the tool or the selection"},
	{Keys: "Delete", Action: "Remove the chosen vertex or thing"},
	{Keys: "Shift and click or drag", Action: "Select several turbines"},
	{Keys: "Arrow keys", Action: "Nudge the selection, or pan"},
	{Keys: "L", Action: "Lock or unlock the chosen turbines"},
	{Keys: "S", Action: "Turn snapping on or off"},
	{Keys: "[, ]", Action: "Change the size of the brush"},
}

func (b *board) typedKey(key fyne.KeyName) {
	const panStep = 60
	e := b.editor
	defer b.update()
	arrows := map[fyne.KeyName]model.Point{fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: 1}, fyne.KeyDown: {Y: -1}}
	if way, ok := arrows[key]; ok && !e.Nudge(way.X, way.Y) {
		b.view.SetView(b.view.View().Panned(-panStep*way.X, panStep*way.Y))
	}
	switch key {
	case fyne.KeyEscape:
		e.Cancel()
	case fyne.KeyReturn, fyne.KeyEnter:
		e.Finish()
	case fyne.KeyBackspace, fyne.KeyDelete:
		e.Back()
	}
}

func (b *board) typedRune(r rune) {
	e := b.editor
	defer b.update()
	switch r {
	case '1', '2', '3', '4', '5', '6', '7', '8', '9', '0':
		b.setTool(tools[(r-'0'+9)%10].tool)
	case '+', '=':
		b.view.Zoom(zoomStep)
	case '-':
		b.view.Zoom(1 / zoomStep)
	case 'f', 'F':
		b.view.ShowAll()
	case 'l', 'L':
		e.ToggleLock()
	case 's', 'S':
		e.Snap = !e.Snap
	case '[':
		e.BrushUnits = max(smallestBrush, e.BrushUnits-4)
	case ']':
		e.BrushUnits = min(largestBrush, e.BrushUnits+4)
	}
}
