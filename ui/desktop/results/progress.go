package results

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"gridwright/ui/desktop/look"
)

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
