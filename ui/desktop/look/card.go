package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
)

// Card is a Box that can be pressed, with the pointer or the keyboard.
type Card struct {
	Box
	Name     string // what it is called, for screen readers and tests
	Tip      string // shown while the pointer rests on it
	OnTapped func()
}

// NewCard returns content that lights up under the pointer and calls tapped when pressed.
func NewCard(name string, content fyne.CanvasObject, tapped func()) *Card {
	c := &Card{Name: name, OnTapped: tapped}
	c.Content, c.Radius = content, cornerRadius
	c.ExtendBaseWidget(c)
	return c
}

// Framed gives the card the background and outline of a frame, and returns it.
func (c *Card) Framed() *Card {
	c.Colour, c.Outline = ColourSurface, theme.ColorNameSeparator
	return c
}

// WithTip gives the card a tooltip, and returns it.
func (c *Card) WithTip(tip string) *Card {
	c.Tip = tip
	return c
}

// SetSelected marks an unframed card as the chosen one of its group.
func (c *Card) SetSelected(selected bool) {
	colour := fyne.ThemeColorName("")
	if selected {
		colour = theme.ColorNameSelection
	}
	if colour != c.Colour {
		c.Colour = colour
		c.Refresh()
	}
}

func (c *Card) light(colour fyne.ThemeColorName) {
	c.overlay = colour
	c.Refresh()
}

// Tapped implements fyne.Tappable.
func (c *Card) Tapped(*fyne.PointEvent) {
	c.MouseOut()
	if c.OnTapped != nil {
		c.OnTapped()
	}
}

// MouseIn implements desktop.Hoverable.
func (c *Card) MouseIn(*desktop.MouseEvent) {
	c.light(theme.ColorNameHover)
	ShowTip(c, c.Tip)
}

// MouseMoved implements desktop.Hoverable.
func (c *Card) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (c *Card) MouseOut() {
	c.light("")
	ShowTip(c, "")
}

// Cursor implements desktop.Cursorable.
func (c *Card) Cursor() desktop.Cursor { return desktop.PointerCursor }

// FocusGained implements fyne.Focusable.
func (c *Card) FocusGained() { c.light(theme.ColorNameFocus) }

// FocusLost implements fyne.Focusable.
func (c *Card) FocusLost() { c.light("") }

// TypedRune implements fyne.Focusable.
func (c *Card) TypedRune(rune) {}

// TypedKey presses the card on Space or Enter.
func (c *Card) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter {
		c.Tapped(nil)
	}
}

// AccessibilityLabel implements fyne.Accessible.
func (c *Card) AccessibilityLabel() string { return c.Name }

// AccessibilityRole implements fyne.Accessible.
func (c *Card) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }
