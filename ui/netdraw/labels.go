package netdraw

import (
	"image"
	"math"

	"gridwright/ui/mapdraw/pen"
	"gridwright/ui/palette"
)

// The kinds of label, in the order in which they get room.
const (
	deviceLabel = iota
	busLabel
	valueLabel
	flowLabel
	labelKinds
)

// label asks for a text at a gap from a point, on one side if there is room.
type label struct {
	text string
	at   pen.Point
	gap  float64
	side side
}

// What a spot of the picture holds.
const (
	blank uint8 = iota
	lineSpot
	solidSpot // a symbol or a text
)

// spot is the side of a square of the grid on which labels look for room, in units.
const spot = 3

// labels keeps texts off each other, off the symbols and, where it can, off the lines.
type labels struct {
	wanted [labelKinds][]label
	spots  image.Gray
}

func (l *labels) reset(width, height float64) {
	for kind := range l.wanted {
		l.wanted[kind] = l.wanted[kind][:0]
	}
	if size := image.Rect(0, 0, int(width/spot)+1, int(height/spot)+1); size != l.spots.Rect {
		l.spots = *image.NewGray(size)
	}
	clear(l.spots.Pix)
}

func (l *labels) ask(kind int, text string, at pen.Point, gap float64, s side) {
	l.wanted[kind] = append(l.wanted[kind], label{text, at, gap, s})
}

// cover raises the spots under a box to a level, and returns the highest that they had.
func (l *labels) cover(centre pen.Point, halfWidth, halfHeight float64, level uint8) uint8 {
	at := func(v float64) int { return int(math.Round(v / spot)) }
	box := image.Rect(at(centre[0]-halfWidth), at(centre[1]-halfHeight), at(centre[0]+halfWidth), at(centre[1]+halfHeight)).Intersect(l.spots.Rect)
	highest := blank
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := l.spots.Pix[l.spots.PixOffset(box.Min.X, y):][:box.Dx()]
		for i := range row {
			highest, row[i] = max(highest, row[i]), max(row[i], level)
		}
	}
	return highest
}

func (l *labels) block(centre pen.Point, radius float64) {
	l.cover(centre, 0.8*radius, 0.8*radius, solidSpot)
}

// noteLine marks the spots along a branch, as far from a bus in view as matters.
func (p *Painter) noteLine(points []pen.Point) {
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		if !p.sees(a) {
			a, b = b, a
		}
		for step, length := 0.0, distance(a, b); step < length; step += spot {
			at := between(a, b, step/length)
			if !p.sees(at) {
				break
			}
			p.labels.cover(at, spot/2.0, spot/2.0, lineSpot)
		}
	}
}

// write sets each label that finds room. Only names and sizes may lie over a line.
func (p *Painter) write() {
	halo := palette.Fade(p.colours.Background, 0.85)
	fonts := [labelKinds]pen.Font{
		deviceLabel: {Size: 11, Bold: true, Colour: p.deviceColour(), Halo: halo},
		busLabel:    {Size: min(max(math.Floor(6.5+p.spacing/7), 9), 11), Colour: p.colours.Text, Halo: halo},
		valueLabel:  {Size: 10, Colour: p.colours.Muted},
		flowLabel:   {Size: 10, Colour: p.colours.Accent},
	}
	for kind, font := range fonts {
		for _, l := range p.labels.wanted[kind] {
			if !p.set(l, font, blank) && kind <= busLabel {
				p.set(l, font, lineSpot)
			}
		}
	}
}

// set writes a label on its side, or on the nearest where it covers no more than it may.
func (p *Painter) set(l label, font pen.Font, allowed uint8) bool {
	halfWidth, halfHeight := p.pen.Width(font, l.text)/2+1, 0.45*font.Size
	for _, turn := range []side{0, 1, 7, 2, 6, 4, 3, 5} {
		unit := ((l.side + turn) % 8).unit()
		centre := moved(l.at, unit, l.gap+1)
		centre = pen.Point{centre[0] + math.Round(unit[0])*halfWidth, centre[1] + math.Round(unit[1])*halfHeight}
		inside := centre[0] > halfWidth && centre[0] < p.view.Width-halfWidth && centre[1] > halfHeight && centre[1] < p.view.Height
		if inside && p.labels.cover(centre, halfWidth, halfHeight, blank) <= allowed {
			p.labels.cover(centre, halfWidth, halfHeight, solidSpot)
			p.pen.Text(font, l.text, centre, pen.Centre)
			return true
		}
	}
	return false
}
