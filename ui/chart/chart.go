// Package chart draws the charts of a report, into an image or as SVG. Any chart can be drawn:
// values that an axis cannot show become gaps, and long series are thinned to what can be seen.
package chart

import (
	"image"
	"image/png"
	"io"
	"sync"

	"gridwright/ui/palette"
	"gridwright/ui/pen"
	"gridwright/ui/report"
)

// The size of a chart in a file, in units. A PNG has two pixels to a unit.
const (
	FileWidth  = 800
	FileHeight = 480
)

// pens keep their lettering from one frame of a live chart to the next.
var pens = sync.Pool{New: func() any { return new(pen.Pen) }}

// Draw paints a chart over the whole of an image whose origin is (0, 0). Scale is the number of
// pixels to a unit of the window, and sizes text and lines.
func Draw(img *image.RGBA, c report.Chart, scale float64, colours palette.Palette) {
	if img.Rect.Empty() || !(scale > 0) {
		return
	}
	p := pens.Get().(*pen.Pen)
	defer pens.Put(p)
	p.Reset(img, scale)
	p.Clear(colours.Background)
	draw(raster{p, scale}, box{right: float64(img.Rect.Dx()) / scale, bottom: float64(img.Rect.Dy()) / scale}, c, colours)
}

// Image returns a chart as a new image of the given size in pixels.
func Image(c report.Chart, width, height int, scale float64, colours palette.Palette) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, max(width, 1), max(height, 1)))
	Draw(img, c, scale, colours)
	return img
}

// PNG writes a chart as a picture for a document, in the light colours.
func PNG(w io.Writer, c report.Chart) error {
	return png.Encode(w, Image(c, 2*FileWidth, 2*FileHeight, 2, palette.Light))
}

// SVG writes a chart as a drawing for a document, in the light colours. Its text stays text.
func SVG(w io.Writer, c report.Chart) error {
	s := newSVG(FileWidth, FileHeight, c.Title)
	page := box{right: FileWidth, bottom: FileHeight}
	s.rect(page, palette.Light.Background)
	draw(s, page, c, palette.Light)
	_, err := w.Write(s.finish())
	return err
}

// drawing is a clean chart on its way to a surface.
type drawing struct {
	surface
	report.Chart
	colours palette.Palette
	inks    Inks
	small   pen.Font // for numbers, axis names and the legend
}

func draw(s surface, page box, c report.Chart, colours palette.Palette) {
	c = Clean(c)
	d := drawing{s, c, colours, NewInks(c, colours), pen.Font{Size: 11, Colour: colours.Muted}}
	margin := min(14, page.width()/40)
	area := box{margin, margin, page.right - margin, page.bottom - margin}
	if c.Title != "" && page.height() > 110 {
		font := pen.Font{Size: 13, Bold: true, Colour: colours.Text}
		d.text(font, d.fit(font, c.Title, area.width()), point{area.left, area.top + 8}, pen.Left)
		area.top += 21
	}
	if Empty(c) {
		d.text(d.small, d.fit(d.small, "Nothing to plot", area.width()), area.centre(), pen.Centre)
		return
	}
	area.bottom -= d.legend(area)
	if c.Kind == report.Rose {
		d.rose(area)
		return
	}
	p, ok := d.frame(area)
	switch {
	case !ok:
	case c.Kind == report.BoxPlot:
		p.boxes()
	default:
		p.series()
	}
}
