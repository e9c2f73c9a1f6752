package results

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"gridwright/model"
	"gridwright/ui/desktop/look"
)

// tone is how a verdict or a finding looks. Each has a shape as well as a colour.
type tone struct {
	icon look.LineIcon
	wash fyne.ThemeColorName
}

var (
	good    = tone{look.IconHolds.In(theme.ColorNameSuccess), look.ColourSuccessWash}
	bad     = tone{look.IconBroken.In(theme.ColorNameError), look.ColourErrorWash}
	wary    = tone{look.IconWarning.In(theme.ColorNameWarning), look.ColourWarningWash}
	neutral = tone{look.IconNote.In(theme.ColorNamePrimary), theme.ColorNameSelection}
)

// withIcon sets an icon before the first line of a text.
func withIcon(icon fyne.CanvasObject, text fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, look.Column(0, icon), nil, look.Inset(2, 0, text))
}

// banner is the verdict, or what stands in for one.
type banner struct {
	*look.Box
	icon *widget.Icon
	text *look.Label
}

func newBanner() banner {
	b := banner{icon: widget.NewIcon(nil), text: look.Text("")}
	b.Box = look.NewBox("", look.Inset(10, look.Gap, withIcon(b.icon, b.text)))
	b.Radius = theme.InputRadiusSize()
	return b
}

func (b banner) set(t tone, text string) {
	if b.text.Text != text || b.Colour != t.wash {
		b.Colour, b.text.Text, b.text.Bold, b.icon.Resource = t.wash, text, t != neutral, t.icon
		b.Refresh()
	}
}

// findingList is a list of sentences, each of which can be clicked to see its place.
type findingList struct {
	*fyne.Container
	most           int
	reveal         func(path string)
	more           func() // shows those beyond the most; may be nil
	broken, warned []model.Finding
}

func (l *findingList) set(broken, warned []model.Finding) {
	look.Visible(l.Container, len(broken)+len(warned) > 0)
	if slices.Equal(broken, l.broken) && slices.Equal(warned, l.warned) {
		return
	}
	l.broken, l.warned, l.Objects = broken, warned, nil
	all := slices.Concat(broken, warned)
	for i, finding := range all[:min(len(all), l.most)] {
		icon := bad.icon
		if i >= len(broken) {
			icon = wary.icon
		}
		var line fyne.CanvasObject = look.Inset(4, 4, withIcon(widget.NewIcon(icon), look.Text(finding.Text).Lines(8)))
		if finding.Path != "" {
			line = look.NewCard(finding.Text, line, func() { l.reveal(finding.Path) })
		}
		l.Objects = append(l.Objects, line)
	}
	if rest := len(all) - l.most; rest > 0 {
		text := fmt.Sprintf("and %d more", rest)
		l.Objects = append(l.Objects, look.NewCard(text, look.Inset(28, 4, look.Note(text)), l.more))
	}
	l.Refresh()
}

// figureTiles shows each figure as a large number with its unit, under its label.
type figureTiles struct {
	*fyne.Container
	figures []model.Figure
	faded   bool
}

func newFigureTiles(width float32) *figureTiles {
	return &figureTiles{Container: look.Tiles(width, 6)}
}

func (t *figureTiles) set(figures []model.Figure, faded bool) {
	look.Visible(t.Container, len(figures) > 0)
	if slices.Equal(figures, t.figures) && faded == t.faded {
		return
	}
	t.figures, t.faded, t.Objects = figures, faded, t.Objects[:min(len(t.Objects), len(figures))]
	for i, figure := range figures {
		if i == len(t.Objects) {
			t.Objects = append(t.Objects, newTile())
		}
		t.Objects[i].(*tile).set(figure, faded)
	}
	t.Refresh()
}

type tile struct {
	look.Box
	label *look.Label
	value *quantity
}

func newTile() *tile {
	t := &tile{label: look.Note("").Lines(2), value: &quantity{}}
	t.value.ExtendBaseWidget(t.value)
	t.Content = look.Inset(10, 7, look.Fill(t.label, container.NewStack(), t.value))
	t.Colour, t.Outline, t.Radius = look.ColourSurface, theme.ColorNameSeparator, theme.InputRadiusSize()
	t.ExtendBaseWidget(t)
	return t
}

func (t *tile) set(figure model.Figure, faded bool) {
	t.label.Text, t.value.unit, t.value.faded = figure.Label, figure.Unit, faded
	t.value.number = model.FormatRounded(figure.Value, figure.Decimals)
}

// quantity is a number and its unit on one line. It shrinks to fit, as no digit may be cut off.
type quantity struct {
	widget.BaseWidget
	number, unit string
	faded        bool
}

func (q *quantity) CreateRenderer() fyne.WidgetRenderer {
	return &quantityRenderer{q, &canvas.Text{TextStyle: fyne.TextStyle{Bold: true}}, &canvas.Text{}}
}

type quantityRenderer struct {
	*quantity
	numberText, unitText *canvas.Text
}

func (r *quantityRenderer) Layout(size fyne.Size) {
	const gap, largest, smallest = 4, 19, 9
	number, unit := r.numberText, r.unitText
	number.Text, number.Color = r.number, theme.Color(theme.ColorNameForeground)
	unit.Text, unit.Color, unit.TextSize = r.unit, theme.Color(look.ColourMuted), theme.CaptionTextSize()
	if r.faded {
		number.Color = theme.Color(theme.ColorNameDisabled)
	}
	number.TextSize = largest
	for number.TextSize > smallest && number.MinSize().Width+gap+unit.MinSize().Width > size.Width {
		number.TextSize--
	}
	driver := fyne.CurrentApp().Driver()
	var x float32
	for _, text := range []*canvas.Text{number, unit} {
		extent, baseline := driver.RenderedTextSize(text.Text, text.TextSize, text.TextStyle, nil)
		text.Resize(extent)
		text.Move(fyne.NewPos(x, size.Height-5-baseline))
		x += extent.Width + gap
	}
}

func (r *quantityRenderer) Refresh() {
	r.Layout(r.Size())
	canvas.Refresh(r.quantity)
}

func (r *quantityRenderer) MinSize() fyne.Size { return fyne.NewSize(0, 25) }
func (r *quantityRenderer) Destroy()           {}
func (r *quantityRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.numberText, r.unitText}
}

// progressBar is a slim bar without a text of its own.
type progressBar struct {
	*fyne.Container
	share float32
}

const barHeight = 6

func newProgressBar() *progressBar {
	b := &progressBar{}
	track, done := look.NewBox(theme.ColorNameSeparator, container.NewStack()), look.NewBox(theme.ColorNamePrimary, container.NewStack())
	track.Radius, done.Radius = barHeight/2, barHeight/2
	b.Container = container.New(barLayout{&b.share}, track, done)
	return b
}

func (b *progressBar) set(share float64) {
	b.share = float32(share)
	b.Refresh()
}

type barLayout struct{ share *float32 }

func (barLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, barHeight) }

func (l barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	objects[1].Resize(fyne.NewSize(max(barHeight, *l.share*size.Width), size.Height))
}
