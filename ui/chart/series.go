package chart

import (
	"math"

	"gridwright/ui/pen"
	"gridwright/ui/report"
)

var (
	solid  = pen.Stroke{Width: 2}
	thin   = pen.Stroke{Width: 1}
	dashed = pen.Stroke{Width: 1.4, Dash: 6, Gap: 4}
)

// series draws bars at the back, then limits, then lines and points.
func (p plot) series() {
	p.bars()
	for i, s := range p.Series {
		if s.Style == report.Limit {
			p.limit(i)
		}
	}
	for i, s := range p.Series {
		crowded := float64(len(s.Y)) > p.width()/5
		stroke := solid
		if crowded && s.Style != report.Steps {
			stroke.Width = 1.3
		}
		switch s.Style {
		case report.Line:
			p.curve(i, s, stroke)
		case report.LinePoints:
			p.curve(i, s, stroke)
			if !crowded {
				p.marks(i, 3)
			}
		case report.Steps:
			p.curve(i, Stepped(s, len(p.Categories) > 0), stroke)
		case report.Points:
			p.marks(i, min(4.5, max(1.5, 30/math.Sqrt(float64(len(s.Y))))))
		default:
		}
	}
}

func (p plot) limit(series int) {
	s := p.Series[series]
	switch {
	case Level(s) && (len(p.Categories) == 0 && len(s.Y) == 1 || len(s.Y) == len(p.Categories)):
		y := p.atY(s.Y[0])
		p.line(dashed, p.inks[series], point{p.left, y}, point{p.right, y})
	case HasBars(p.Chart) && len(s.Y) > 0 && p.slot() >= 3:
		for i, value := range s.Y {
			if isNumber(value) {
				x, y, half := p.atX(s.X[i]), p.atY(value), min(0.45*p.slot(), p.groupWidth()/2+4)
				p.rect(box{x - half, y - 1, x + half, y + 1}, p.inks[series])
			}
		}
	case len(p.Categories) > 0:
		p.curve(series, Stepped(s, true), dashed)
	default:
		p.curve(series, s, dashed)
	}
}

// Stepped returns the corners of a clean series whose values each hold until the next or, among
// categories, across their own.
func Stepped(s report.Series, categories bool) report.Series {
	steps := report.Series{Name: s.Name, Style: report.Line}
	for i, x := range s.X {
		from, to := x, s.X[min(i+1, len(s.X)-1)]
		if categories {
			from, to = x-0.5, x+0.5
		} else if math.IsNaN(to) {
			to = x
		}
		steps.X, steps.Y = append(steps.X, from, to), append(steps.Y, s.Y[i], s.Y[i])
	}
	return steps
}

// curve draws each stretch between gaps. A value that stands alone becomes a dot.
func (p plot) curve(series int, s report.Series, stroke pen.Stroke) {
	var stretch []point
	dotted := map[[2]int]bool{}
	for i := 0; i <= len(s.Y); i++ {
		if i < len(s.Y) && isNumber(s.Y[i]) {
			if at := (point{p.atX(s.X[i]), p.atY(s.Y[i])}); len(stretch) == 0 || apart(at, stretch[len(stretch)-1]) {
				stretch = append(stretch, at)
			}
			continue
		}
		if len(stretch) == 1 && firstAt(dotted, stretch[0]) {
			p.disc(stretch[0], 2.5, p.inks[series])
		} else if len(stretch) > 1 {
			p.line(stroke, p.inks[series], thinned(stretch)...)
		}
		stretch = stretch[:0]
	}
}

// apart is false for points so near that a corner between them would only blot the line.
func apart(a, b point) bool { return math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) > 0.05 }

// thinned keeps, of the points that follow each other in one column, the first, the last and the
// two extremes. The line looks the same, and no spike is lost.
func thinned(points []point) []point {
	var kept []point
	for len(points) > 0 {
		n, low, high := 1, 0, 0
		for ; n < len(points) && math.Floor(points[n][0]) == math.Floor(points[0][0]); n++ {
			if points[n][1] < points[low][1] {
				low = n
			} else if points[n][1] > points[high][1] {
				high = n
			}
		}
		last := -1
		for _, i := range [4]int{0, min(low, high), max(low, high), n - 1} {
			if i > last {
				kept, last = append(kept, points[i]), i
			}
		}
		points = points[n:]
	}
	return kept
}

// firstAt notes a place, and reports whether nothing was yet drawn within a dot of it.
func firstAt(seen map[[2]int]bool, at point) bool {
	cell := [2]int{int(at[0] / 2), int(at[1] / 2)}
	first := !seen[cell]
	seen[cell] = true
	return first
}

func (p plot) marks(series int, radius float64) {
	s, seen := p.Series[series], map[[2]int]bool{}
	for i, y := range s.Y {
		if at := (point{p.atX(s.X[i]), p.atY(y)}); isNumber(y) && firstAt(seen, at) {
			p.mark(series, at, radius)
		}
	}
}

// mark draws a disc, a diamond or a triangle, so that series differ without colour too.
func (d drawing) mark(series int, at point, radius float64) {
	x, y, r := at[0], at[1], 1.3*radius
	switch series % 3 {
	case 0:
		d.disc(at, radius, d.inks[series])
	case 1:
		d.polygon(d.inks[series], point{x - r, y}, point{x, y - r}, point{x + r, y}, point{x, y + r})
	default:
		d.polygon(d.inks[series], point{x - r, y + 0.75*r}, point{x, y - r}, point{x + r, y + 0.75*r})
	}
}
