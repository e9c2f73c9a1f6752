package look

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"pgregory.net/rapid"
)

func TestWrappedLinesFitAndLoseNothing(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(Theme{})
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[ a-zWé/\n]{0,60}`).Draw(t, "text")
		width := float32(rapid.IntRange(20, 200).Draw(t, "width"))
		lines := wrapWords(text, width, 0, 13, fyne.TextStyle{})
		for _, line := range lines {
			if got := fyne.MeasureText(line, 13, fyne.TextStyle{}).Width; got > width+1 {
				t.Fatalf("%q is %v wide", line, got)
			}
		}
		letters := func(text string) string { return strings.Join(strings.Fields(text), "") }
		if letters(strings.Join(lines, "")) != letters(text) {
			t.Fatalf("wrapped as %q", lines)
		}
	})
}

func TestTextBeyondTheLastLineEndsInAnEllipsis(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(Theme{})
	for _, text := range []string{strings.Repeat("turbine ", 100_000), "one\ntwo\nthree"} {
		if lines := wrapWords(text, 100, 2, 13, fyne.TextStyle{}); len(lines) != 2 || !strings.HasSuffix(lines[1], "…") {
			t.Errorf("wrapped as %q", lines)
		}
	}
}
