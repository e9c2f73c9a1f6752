package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const widestTip = 320

// tipLayout lays a window's content under its tooltip. A pop-up would swallow the next click.
type tipLayout struct {
	text *Label
	box  *Box
}

func (l *tipLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }
func (l *tipLayout) MinSize(objects []fyne.CanvasObject) fyne.Size      { return objects[0].MinSize() }

// WithTips wraps the content of a window so that ShowTip works in it.
func WithTips(content fyne.CanvasObject) fyne.CanvasObject {
	l := &tipLayout{text: Note("")}
	l.text.Colour = theme.ColorNameBackground
	l.box = NewBox(theme.ColorNameForeground, Inset(Gap, Gap/2, l.text))
	l.box.Radius = cornerRadius
	l.box.Hide()
	return container.New(l, content, l.box)
}

// ShowTip shows a line of help beside an object; no text hides it.
func ShowTip(object fyne.CanvasObject, text string) {
	driver := fyne.CurrentApp().Driver()
	c := driver.CanvasForObject(object)
	if c == nil {
		return
	}
	root, ok := c.Content().(*fyne.Container)
	if !ok {
		return
	}
	l, ok := root.Layout.(*tipLayout)
	if !ok {
		return
	}
	if text == "" || c.Overlays().Top() != nil {
		Visible(l.box, false)
		return
	}
	l.text.SetText(text)
	width := min(widestTip, fyne.MeasureText(text, theme.CaptionTextSize(), fyne.TextStyle{}).Width+2*Gap+4)
	size := fyne.NewSize(width, heightAt(l.box, width))
	corner := driver.AbsolutePositionForObject(object).Subtract(driver.AbsolutePositionForObject(root))
	at := fyne.NewPos(max(0, min(corner.X, root.Size().Width-width-Gap)), corner.Y+object.Size().Height+Gap/2)
	if at.Y+size.Height > root.Size().Height {
		at.Y = corner.Y - size.Height - Gap/2
	}
	l.box.Resize(size)
	l.box.Move(at)
	l.box.Show()
	canvas.Refresh(root) // the box may never have been drawn, and then cannot ask for a frame
}

// ToolButton is a flat button with an icon and a tooltip.
type ToolButton struct {
	widget.Button
	Tip string
}

// NewToolButton returns a button that shows only its icon until the pointer is on it.
func NewToolButton(icon fyne.Resource, tip string, tapped func()) *ToolButton {
	b := &ToolButton{Tip: tip}
	b.Icon, b.Importance, b.OnTapped = icon, widget.LowImportance, tapped
	b.ExtendBaseWidget(b)
	return b
}

// MouseIn implements desktop.Hoverable.
func (b *ToolButton) MouseIn(event *desktop.MouseEvent) {
	b.Button.MouseIn(event)
	ShowTip(b, b.Tip)
}

// MouseOut implements desktop.Hoverable.
func (b *ToolButton) MouseOut() {
	b.Button.MouseOut()
	ShowTip(b, "")
}

// Tapped implements fyne.Tappable.
func (b *ToolButton) Tapped(event *fyne.PointEvent) {
	ShowTip(b, "")
	b.Button.Tapped(event)
}

// AccessibilityLabel implements fyne.Accessible.
func (b *ToolButton) AccessibilityLabel() string { return b.Tip }

// Enable enables or disables a control.
func Enable(control fyne.Disableable, enabled bool) {
	if enabled && control.Disabled() {
		control.Enable()
	} else if !enabled && !control.Disabled() {
		control.Disable()
	}
}
