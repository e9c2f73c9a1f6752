package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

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
