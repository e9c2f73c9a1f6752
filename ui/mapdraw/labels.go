package mapdraw

import (
	"math"
	"slices"

	"gridwright/model"
	"gridwright/ui/mapdraw/pen"
	"gridwright/ui/palette"
)

// hasRoomForNames reports whether the turbines in view are few and far apart enough to be named.
func (p *Painter) hasRoomForNames() bool {
	const roomForOne = 75 * 75
	seen, box := 0, p.view.Box()
	for _, t := range p.scene.Wind.Turbines() {
		if box.With(t.Point) == box {
			seen++
		}
	}
	return p.scene.Layers.Has(Names) && p.symbolRadius() >= 5 && float64(seen)*roomForOne <= p.view.Width*p.view.Height
}

// paintNames writes the names for which there is room.
func (p *Painter) paintNames() {
	wind := p.scene.Wind
	font := p.style.onMap(p.style.Text)
	font.Bold = true
	for _, s := range wind.Problem.Substations {
		p.labelBeside(font, s.Name, s.Point, p.substationRadius())
	}
	if radius := p.symbolRadius(); p.namesTurbines {
		font.Bold, font.Size = false, 10
		for _, t := range wind.Turbines() {
			p.labelBeside(font, t.Name, t.Point, radius)
		}
	}
	if !p.scene.Layers.Has(Exclusions) {
		return
	}
	for _, e := range wind.Problem.Exclusions {
		_, edge, _ := p.exclusionLook(isSwamp(e))
		box, font := e.Bounds(), p.style.onMap(palette.Mix(edge, p.style.Text, 0.4))
		middle := box.Min.Add(box.Max).Scale(0.5)
		if p.view.Sees(box) && p.units(box.Max.X-box.Min.X) > 40 && p.units(e.Depth(middle)) > 8 {
			p.label(font, e.Name, p.view.Screen(middle), pen.Centre, crossed)
		}
	}
}

// labelBeside tries the sides of a symbol in turn, and writes over a cable only if it must.
func (p *Painter) labelBeside(font pen.Font, text string, place model.Point, radius float64) {
	if !p.view.Sees(model.Box{Min: place, Max: place}) {
		return
	}
	at, gap := p.view.Screen(place), radius+5
	sides := []struct{ right, down, align float64 }{{gap, 0, pen.Left}, {0, gap + 5, pen.Centre}, {-gap, 0, pen.Right}, {0, -gap - 5, pen.Centre}}
	for _, over := range []use{clean, crossed} {
		for _, side := range sides {
			if p.label(font, text, shift(at, side.right, side.down), side.align, over) {
				return
			}
		}
	}
}

// label writes a text unless the ground under it is in more use than over.
func (p *Painter) label(font pen.Font, text string, at pen.Point, align float64, over use) bool {
	text = shorten(text)
	width := p.pen.Width(font, text)
	left, top := at[0]-align*width, at[1]-font.Size/2
	if p.labels.useOf(left, top, width, font.Size) > over {
		return false
	}
	p.labels.claim(left, top, width, font.Size)
	p.pen.Text(font, text, at, align)
	return true
}

// shorten cuts a name to what a label can hold.
func shorten(name string) string {
	const longest = 24
	if letters := []rune(name); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return name
}

// use is what a square of the view holds.
type use uint8

const (
	clean   use = iota
	crossed     // by a cable
	taken       // by a symbol or a text
)

// labels notes the use of each small square of the view, so that names overlap nothing.
type labels struct {
	columns, rows int
	squares       []use
}

const labelSquare = 3

func (l *labels) reset(v View) {
	l.columns, l.rows = int(v.Width/labelSquare)+1, int(v.Height/labelSquare)+1
	l.squares = slices.Grow(l.squares[:0], l.columns*l.rows)[:l.columns*l.rows]
	clear(l.squares)
}

// under returns the squares under a rectangle, and whether it is all in view.
func (l *labels) under(left, top, width, height float64) (x0, y0, x1, y1 int, inside bool) {
	inside = left >= 0 && top >= 0 && left+width < float64(l.columns*labelSquare) && top+height < float64(l.rows*labelSquare)
	return int(left / labelSquare), int(top / labelSquare), int((left + width) / labelSquare), int((top + height) / labelSquare), inside
}

func (l *labels) useOf(left, top, width, height float64) (most use) {
	x0, y0, x1, y1, inside := l.under(left, top, width, height)
	if !inside {
		return taken
	}
	for y := y0; y <= y1; y++ {
		most = max(most, slices.Max(l.squares[y*l.columns+x0:y*l.columns+x1+1]))
	}
	return most
}

func (l *labels) claim(left, top, width, height float64) {
	x0, y0, x1, y1, inside := l.under(left, top, width, height)
	for y := y0; inside && y <= y1; y++ {
		for x := x0; x <= x1; x++ {
			l.squares[y*l.columns+x] = taken
		}
	}
}

// cross notes a cable, which is painted before anything is claimed.
func (l *labels) cross(line []pen.Point) {
	const mostSteps = 1000 // A longer piece is mostly out of view.
	for i := 1; i < len(line); i++ {
		a, dx, dy := line[i-1], line[i][0]-line[i-1][0], line[i][1]-line[i-1][1]
		steps := min(mostSteps, math.Ceil(math.Hypot(dx, dy)/labelSquare))
		for step := 0.0; step < steps; step++ {
			if x, y, _, _, inside := l.under(a[0]+dx*step/steps, a[1]+dy*step/steps, 0, 0); inside {
				l.squares[y*l.columns+x] = crossed
			}
		}
	}
}
