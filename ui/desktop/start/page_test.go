package start

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"gridwright/ui/desktop/look"
)

// BenchmarkFirstLayout is what the page adds to the program's start; run it with -benchtime 1x.
func BenchmarkFirstLayout(b *testing.B) {
	test.NewTempApp(b).Settings().SetTheme(look.Theme{})
	for b.Loop() {
		NewPage(Actions{}, nil).Resize(fyne.NewSize(1280, 690))
	}
}
