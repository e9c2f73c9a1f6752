package chart

import (
	"image/color"
	"math"
	"strings"

	"gridwright/ui/pen"
)

type point = pen.Point

type box struct{ left, top, right, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) centre() point   { return point{(b.left + b.right) / 2, (b.top + b.bottom) / 2} }

// surface is what a chart is drawn on. Lengths are in units, and y runs down.
type surface interface {
	rect(b box, c color.NRGBA)
	polygon(c color.NRGBA, points ...point)
	disc(centre point, radius float64, c color.NRGBA)
	line(s pen.Stroke, c color.NRGBA, points ...point)
	// text writes a line centred on the point's height, aligned as for pen.Text.
	text(f pen.Font, text string, at point, align float64)
	measure(f pen.Font, text string) float64
}

// raster draws into an image.
type raster struct {
	pen   *pen.Pen
	scale float64
}

// rect covers whole pixels, so that rules are sharp and stacked bars meet.
func (r raster) rect(b box, c color.NRGBA) {
	snap := func(v float64) float64 { return math.Round(v*r.scale) / r.scale }
	left, top := snap(b.left), snap(b.top)
	right, bottom := max(snap(b.right), left+1/r.scale), max(snap(b.bottom), top+1/r.scale)
	r.polygon(c, point{left, top}, point{right, top}, point{right, bottom}, point{left, bottom})
}

func (r raster) polygon(c color.NRGBA, points ...point) {
	r.pen.Ring(points...)
	r.pen.Fill(c)
}

func (r raster) disc(centre point, radius float64, c color.NRGBA) {
	r.pen.Disc(centre, radius)
	r.pen.Fill(c)
}

// line draws a long line in pieces: the rasteriser slows with each crossing of a row.
func (r raster) line(s pen.Stroke, c color.NRGBA, points ...point) {
	const piece = 64
	for s.Gap == 0 && len(points) > piece {
		r.pen.Line(s, points[:piece]...)
		r.pen.Fill(c)
		points = points[piece-2:]
	}
	r.pen.Line(s, points...)
	r.pen.Fill(c)
}

func (r raster) text(f pen.Font, text string, at point, align float64) {
	r.pen.Text(f, text, at, align)
}

func (r raster) measure(f pen.Font, text string) float64 { return r.pen.Width(f, text) }

// fit puts a text on one line and shortens it to a width.
func (d drawing) fit(f pen.Font, text string, width float64) string {
	const longest = 200
	letters := []rune(strings.Join(strings.Fields(text), " "))
	letters = letters[:min(len(letters), longest)]
	for text = string(letters); len(letters) > 0; text = strings.TrimSpace(string(letters)) + "…" {
		full := d.measure(f, text)
		if full <= width {
			return text
		}
		letters = letters[:min(len(letters)-1, int(float64(len(letters))*max(width, 0)/full))]
	}
	return ""
}
