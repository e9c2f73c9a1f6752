package desktop

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"gridwright/docs"
	"gridwright/ui/about"
	"gridwright/ui/desktop/help"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/prompt"
	"gridwright/ui/desktop/workspace"
)

const (
	tutorialPage = "tutorial.md"
	windowPage   = "window.md"
)

// pageOrder lists the pages that users want first; the rest follow by name.
var pageOrder = []string{
	tutorialPage, windowPage, "wind.md", "map.md", "cables.md", "dispatch.md", "diagram.md", "powerflow.md",
	"reactive.md", "compensation.md", "expansion.md", "function.md", "search.md", "files.md", "workbook.md",
}

// manual is a window of its own, so that it can stand beside the work.
type manual struct {
	window fyne.Window
	viewer *help.Viewer
}

// showManual opens the first of the places, such as "wind.md#cables", whose page exists.
func (s *Studio) showManual(places ...string) {
	if s.manual == nil {
		s.manual = &manual{window: s.app.NewWindow(about.Name + " help"), viewer: help.NewViewer(docs.Pages, pageOrder)}
		s.manual.window.SetPadded(false)
		s.manual.window.SetContent(s.manual.viewer)
		s.manual.window.Resize(fyne.NewSize(1000, 660))
		s.manual.window.SetOnClosed(func() { s.manual = nil })
		s.manual.window.Canvas().SetOnTypedKey(s.manual.key)
	}
	s.manual.window.Show()
	s.manual.window.RequestFocus()
	for _, place := range places {
		if place != "" && s.manual.viewer.Open(place) {
			return
		}
	}
}

func (m *manual) key(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		m.window.Close()
	} else {
		m.viewer.Scroll(key.Name)
	}
}

func (s *Studio) helpOnStep() {
	if s.open == nil {
		s.showManual(windowPage)
		return
	}
	step := s.open.frame.steps[s.open.frame.current]
	s.showManual(step.Help, fmt.Sprintf("%s.md#%s", s.State().Study.Case.Kind(), step.Title), windowPage)
}

var tableShortcuts = []workspace.Shortcut{
	{Keys: "Type, F2 or double click", Action: "Edit the cell"},
	{Keys: "Enter, Tab", Action: "Store, and move down or right; with Shift, back"},
	{Keys: "Escape", Action: "Drop what was typed"},
	{Keys: "Shift+arrows", Action: "Select a range"},
	{Keys: "Ctrl+arrows", Action: "Go to the table's edge"},
	{Keys: "Ctrl+C, Ctrl+V", Action: "Copy a range, paste a block"},
	{Keys: "Ctrl+D", Action: "Fill down"},
	{Keys: "Delete", Action: "Empty the cells"},
	{Keys: "Insert, Ctrl+Enter", Action: "Add a row above, below"},
	{Keys: "Ctrl+Delete", Action: "Delete the rows"},
}

func (s *Studio) showShortcuts() {
	var general []workspace.Shortcut
	for _, c := range s.menus.commands.all {
		if c.Shortcut != nil {
			general = append(general, workspace.Shortcut{Keys: c.keys(), Action: strings.TrimSuffix(c.Label, "…")})
		}
	}
	general = append(general,
		workspace.Shortcut{Keys: "Ctrl+1 to Ctrl+9", Action: "Go to a step"},
		workspace.Shortcut{Keys: "Ctrl+0", Action: "Show or hide the results panel"})
	particular := look.Column(14)
	if s.open != nil && len(s.open.workspace.Shortcuts) > 0 {
		particular.Add(shortcutList("In this study", s.open.workspace.Shortcuts))
	}
	particular.Add(shortcutList("In tables", tableShortcuts))
	columns := container.NewVScroll(look.Tiles(340, 24, shortcutList("Everywhere", general), particular))
	prompt.Show(s.window, "Keyboard shortcuts", columns, fyne.NewSize(880, 580), prompt.Choice{Label: "Close", Primary: true})
}

func shortcutList(title string, shortcuts []workspace.Shortcut) fyne.CanvasObject {
	list := look.Column(5, look.Heading(title))
	for _, shortcut := range shortcuts {
		keys := look.Text(strings.ReplaceAll(shortcut.Keys, "Ctrl", controlName()))
		keys.Colour = look.ColourMuted
		list.Add(container.NewBorder(nil, nil, look.AtLeast(160, 0, look.Column(0, keys)), nil, look.Column(0, look.Text(shortcut.Action))))
	}
	return list
}

func (s *Studio) showAbout() {
	prompt.Tell(s.window, about.Name+" "+about.Version(),
		"A design studio for wind farms and power systems, built on the imperialist competitive algorithm. "+
			"It is free software under the MIT licence, and works without a network.\n\n"+
			"Settings, drafts and the log are kept in "+s.folder)
}
