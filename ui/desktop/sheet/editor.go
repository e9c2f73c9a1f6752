package sheet

import (
	"strings"

	"fyne.io/fyne/v2"

	"gridwright/ui/desktop/look"
)

// editor is the one entry that floats over the cell being edited.
type editor struct {
	grid    *Grid
	entry   *look.Entry
	cell    Cell
	active  bool
	replace bool // begun by typing: the arrow keys then move on, as in a spreadsheet
}

func newEditor(grid *Grid) *editor {
	e := &editor{grid: grid, entry: look.NewEntry()}
	e.entry.TakesTab = true
	e.entry.OnKey, e.entry.OnPaste = e.key, e.paste
	e.entry.OnFocus = func(focused bool) {
		if !focused && e.active && !e.store() {
			e.close() // the refusal stays under the table
		} else if focused && !e.active {
			look.Focus(grid) // the user has come back from another window
		}
	}
	e.entry.Hide()
	return e
}

func (e *editor) open(text string, replace bool) {
	e.cell, e.active, e.replace = e.grid.cursor, true, replace
	e.grid.moveTo(e.cell, false)
	e.entry.SetText(text)
	e.entry.CursorColumn = len([]rune(text))
	e.entry.Show()
	e.grid.surface.Refresh()
	// The entry may never have been drawn, and then it does not know its canvas.
	if c := fyne.CurrentApp().Driver().CanvasForObject(e.grid); c != nil {
		c.Focus(e.entry)
	}
}

func (e *editor) close() {
	e.active = false
	e.entry.Hide()
}

// cancel drops what was typed and hands the keyboard back to the table.
func (e *editor) cancel() {
	if e.active {
		e.close()
		look.Focus(e.grid)
	}
}

// store writes the text into the cell and closes the editor, unless the text is refused.
func (e *editor) store() bool {
	e.active = false // the owner's SetData must not cancel this edit
	if e.entry.Text != e.grid.exact(e.cell) && !e.grid.accepted(e.grid.OnWrite(e.cell, [][]string{{e.entry.Text}})) {
		e.active = true
		return false
	}
	e.close()
	return true
}

func (e *editor) key(key fyne.KeyName) bool {
	switch key {
	case fyne.KeyEscape:
		e.cancel()
		e.grid.accepted(nil)
		return true
	case fyne.KeyLeft, fyne.KeyRight:
		if !e.replace {
			return false
		}
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyTab, fyne.KeyUp, fyne.KeyDown:
	default:
		return false
	}
	if e.store() {
		look.Focus(e.grid)
		e.grid.TypedKey(&fyne.KeyEvent{Name: key})
	}
	return true
}

// paste hands a block of cells to the table, and leaves a single text to the entry.
func (e *editor) paste(text string) bool {
	if !strings.ContainsAny(text, "\t\n") {
		return false
	}
	e.cancel()
	e.grid.paste(text)
	return true
}
