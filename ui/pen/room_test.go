package pen

import (
	"image"
	"testing"
)

func TestLabelsKeepOffWhatIsThere(t *testing.T) {
	var p Pen
	var room Room
	p.Reset(image.NewRGBA(image.Rect(0, 0, 400, 200)), 2)
	room.Reset(&p)
	room.Cross(Point{-1e9, 30}, Point{1e9, 30})
	room.Take(Point{100, 70}, 8)
	right := Point{1, 0}
	for _, c := range []struct {
		what    string
		at      Point
		allowed Use
		want    bool
	}{
		{"over a line", Point{50, 30}, Free, false},
		{"over a line, if it may", Point{50, 30}, Crossed, true},
		{"over the last label", Point{50, 30}, Crossed, false},
		{"over a symbol", Point{85, 70}, Crossed, false},
		{"beside the symbol", Point{106, 70}, Free, true},
		{"past the edge", Point{190, 50}, Crossed, false},
	} {
		if got := room.Label(Font{Size: 10}, "T10", c.at, right, 4, c.allowed); got != c.want {
			t.Errorf("a label %s: written is %v", c.what, got)
		}
	}
}
