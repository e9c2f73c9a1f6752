package chart

import (
	"slices"

	"gridwright/ui/palette"
	"gridwright/ui/pen"
)

// Quartiles returns the least, the three quartiles and the greatest of sorted samples, of which
// there must be some. They are interpolated as by Excel's QUARTILE.INC.
func Quartiles(sorted []float64) (quartiles [5]float64) {
	for i := range quartiles {
		at := i * (len(sorted) - 1)
		low, high := sorted[at/4], sorted[(at+3)/4]
		quartiles[i] = low + (high-low)*float64(at%4)/4
	}
	return quartiles
}

// boxes draws the quartiles of each series with whiskers to its extremes, which are the best and
// the worst trial, and the samples themselves while they are few.
func (p plot) boxes() {
	const fewSamples = 60
	half := min(0.28*p.slot(), 36)
	for i, s := range p.Series {
		if len(s.Y) == 0 {
			continue
		}
		var y [5]float64
		for q, value := range Quartiles(s.Y) {
			y[q] = p.atY(value)
		}
		x, ink, stroke := p.atX(float64(i)), p.inks[i], pen.Stroke{Width: 1.4}
		p.line(stroke, ink, point{x, y[0]}, point{x, y[4]})
		for _, end := range []float64{y[0], y[4]} {
			p.line(stroke, ink, point{x - half/2, end}, point{x + half/2, end})
		}
		corners := []point{{x - half, y[1]}, {x - half, y[3]}, {x + half, y[3]}, {x + half, y[1]}}
		p.polygon(palette.Mix(p.colours.Background, ink, 0.22), corners...)
		p.line(stroke, ink, slices.Concat(corners, corners[:2])...)
		p.line(pen.Stroke{Width: 3}, ink, point{x - half, y[2]}, point{x + half, y[2]})
		for n := 0; n < len(s.Y) && len(s.Y) <= fewSamples; n++ {
			aside := float64((n*3+3)%7-3) / 4.5 // spreads equal samples out
			p.disc(point{x + aside*half, p.atY(s.Y[n])}, 1.8, palette.Fade(p.colours.Text, 0.45))
		}
	}
}
