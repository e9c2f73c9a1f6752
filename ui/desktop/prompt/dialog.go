// Package prompt asks the user things in modal dialogs that all look alike and obey Enter and Escape.
package prompt

import (
	"slices"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"gridwright/ui/desktop/look"
)

const (
	messageWidth = 460
	margin       = 20
)

// Choice is one of a dialog's buttons.
type Choice struct {
	Label   string
	Primary bool   // Enter presses it
	Stay    bool   // the dialog stays open; Do may call Close
	Do      func() // a choice with nothing to do is the one that Escape presses
}

// Cancel closes a dialog and does nothing.
var Cancel = Choice{Label: "Cancel"}

// Dialog is an open modal dialog.
type Dialog struct {
	popUp   *widget.PopUp
	body    *fyne.Container
	size    fyne.Size
	choices []Choice
	buttons []*button

	keysBefore func(*fyne.KeyEvent)
}

// Show opens a dialog with a title, content and a row of buttons. A zero height fits the content,
// and the dialog is never larger than the window.
func Show(window fyne.Window, title string, content fyne.CanvasObject, size fyne.Size, choices ...Choice) *Dialog {
	d := &Dialog{choices: choices}
	row := look.Row(look.Gap, layout.NewSpacer())
	for _, choice := range choices {
		b := &button{dialog: d}
		b.Text, b.OnTapped = choice.Label, func() { d.choose(choice) }
		if choice.Primary {
			b.Importance = widget.HighImportance
		}
		b.ExtendBaseWidget(b)
		d.buttons = append(d.buttons, b)
		row.Add(look.AtLeast(84, 0, b))
	}
	keys := &keyCatcher{dialog: d}
	keys.ExtendBaseWidget(keys)
	d.body = look.Inset(margin, margin-4, look.Fill(look.Title(title), look.Inset(0, 14, content), look.Column(0, row, keys)))
	d.popUp = widget.NewModalPopUp(container.New(fixedLayout{&d.size}, d.body), window.Canvas())
	d.Fit(size)
	d.popUp.Show()
	window.Canvas().Focus(keys)
	d.takeLooseKeys(window.Canvas())
	return d
}

// takeLooseKeys keeps Enter and Escape working after a click on nothing has taken the focus away.
func (d *Dialog) takeLooseKeys(c fyne.Canvas) {
	overlay := c.Overlays().Top()
	d.keysBefore = c.OnTypedKey()
	c.SetOnTypedKey(func(key *fyne.KeyEvent) {
		if c.Overlays().Top() == overlay {
			d.Key(key.Name)
		} else if d.keysBefore != nil {
			d.keysBefore(key)
		}
	})
}

// Fit gives the dialog another size, as Show does.
func (d *Dialog) Fit(size fyne.Size) {
	room := d.popUp.Canvas.Size().SubtractWidthHeight(2*margin, 2*margin)
	d.body.Resize(size.Min(room))
	d.size = size.Max(d.body.MinSize()).Min(room)
	d.popUp.Resize(d.size)
	d.body.Resize(d.size)
	d.popUp.Refresh()
}

// Ask puts a question.
func Ask(window fyne.Window, title, text string, choices ...Choice) *Dialog {
	return Show(window, title, look.Text(text).Lines(18), fyne.NewSize(messageWidth, 0), choices...)
}

// Tell shows a message.
func Tell(window fyne.Window, title, text string) {
	Ask(window, title, text, Choice{Label: "Close", Primary: true})
}

// Fail says what could not be done, and why.
func Fail(window fyne.Window, title string, err error) { Tell(window, title, Sentence(err.Error())) }

// Sentence gives an error's text a capital and a full stop. A first word that is a name, such as
// a file's, keeps its spelling.
func Sentence(text string) string {
	runes := []rune(text)
	if len(runes) == 0 {
		return ""
	}
	if end := slices.IndexFunc(runes, func(r rune) bool { return !unicode.IsLetter(r) }); end < 0 || runes[end] == ' ' {
		runes[0] = unicode.ToUpper(runes[0])
	}
	if !slices.Contains([]rune(".?!…"), runes[len(runes)-1]) {
		runes = append(runes, '.')
	}
	return string(runes)
}

// Close takes the dialog away.
func (d *Dialog) Close() {
	if d.popUp.Visible() {
		d.popUp.Hide()
		d.popUp.Canvas.SetOnTypedKey(d.keysBefore)
	}
}

// EnablePrimary says whether the primary button can be pressed.
func (d *Dialog) EnablePrimary(enabled bool) {
	for i, choice := range d.choices {
		if choice.Primary {
			look.Enable(d.buttons[i], enabled)
		}
	}
}

// Key presses the button that Enter or Escape stands for. Give it to an entry as its OnKey.
func (d *Dialog) Key(key fyne.KeyName) bool {
	for i, choice := range d.choices {
		enter := (key == fyne.KeyReturn || key == fyne.KeyEnter) && choice.Primary
		escape := key == fyne.KeyEscape && choice.Do == nil
		if (enter || escape) && !d.buttons[i].Disabled() {
			d.choose(choice)
			return true
		}
	}
	return false
}

func (d *Dialog) choose(choice Choice) {
	d.popUp.Canvas.Unfocus() // an entry hands over its text when it loses the focus
	if !choice.Stay {
		d.Close()
	}
	if choice.Do != nil {
		choice.Do()
	}
}

// button is a dialog's button, which Enter presses while it has the focus.
type button struct {
	widget.Button
	dialog *Dialog
}

func (b *button) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape:
		b.dialog.Key(key.Name)
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		b.Tapped(nil)
	}
}

// keyCatcher holds the focus, unseen, until a control of the dialog takes it.
type keyCatcher struct {
	widget.BaseWidget
	dialog *Dialog
}

func (k *keyCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(layout.NewSpacer())
}
func (k *keyCatcher) FocusGained()                {}
func (k *keyCatcher) FocusLost()                  {}
func (k *keyCatcher) TypedRune(rune)              {}
func (k *keyCatcher) TypedKey(key *fyne.KeyEvent) { k.dialog.Key(key.Name) }

// fixedLayout keeps content that grows from pushing the dialog's buttons out of the window.
type fixedLayout struct{ size *fyne.Size }

func (l fixedLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }
func (l fixedLayout) MinSize([]fyne.CanvasObject) fyne.Size              { return *l.size }
