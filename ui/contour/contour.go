// Package contour draws a function of two variables as a contour map, with the
// empires of a search on it.
package contour

import (
	"image"
	"image/color"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"

	"gridwright/solver/search"
	"gridwright/solver/testfunc"
	"gridwright/ui/palette"
)

const levels = 14

// Map is the landscape of one function at one size. It is kept between frames,
// since it takes an evaluation for every pixel.
type Map struct {
	function testfunc.Function
	colours  palette.Palette
	ground   *image.RGBA
	frame    *image.RGBA
}

// New paints the landscape on a square of so many pixels. The bands of height
// are set by the area that they cover, least for the lowest, which tells the
// valleys apart however steep the hills are.
func New(function testfunc.Function, side int, colours palette.Palette) *Map {
	side = max(side, 2)
	m := &Map{function: function, colours: colours, ground: image.NewRGBA(image.Rect(0, 0, side, side))}
	m.frame = image.NewRGBA(m.ground.Rect)
	heights, at := make([]float64, side*side), make([]float64, 2)
	var sample []float64
	for i := range heights {
		at[0], at[1] = m.Point((float64(i%side)+0.5)/float64(side), (float64(i/side)+0.5)/float64(side))
		if heights[i] = function.Value(at); i%37 == 0 {
			sample = append(sample, heights[i])
		}
	}
	slices.Sort(sample)
	edges := make([]float64, levels-1)
	for i := range edges {
		edges[i] = sample[(i+1)*(i+1)*len(sample)/(levels*levels)]
	}
	band := func(i int) int {
		level, _ := slices.BinarySearch(edges, heights[min(i, len(heights)-1)])
		return level
	}
	for i := range heights {
		level := band(i)
		shade := palette.Mix(colours.Background, colours.Muted, 0.8*(1-float64(level)/(levels-1)))
		if i%side < side-1 && level != band(i+1) || i+side < len(heights) && level != band(i+side) {
			shade = palette.Mix(shade, colours.Text, 0.13)
		}
		m.ground.SetRGBA(i%side, i/side, color.RGBA(shade))
	}
	return m
}

// Fits reports whether the map was painted for this function, size and theme.
func (m *Map) Fits(function testfunc.Function, side int, colours palette.Palette) bool {
	return m != nil && m.function.Title == function.Title && m.ground.Rect.Dx() == side && m.colours.Dark == colours.Dark
}

// Point returns the variables at shares of the way across and down the map.
func (m *Map) Point(across, down float64) (x, y float64) {
	return m.function.Bound * (2*across - 1), m.function.Bound * (1 - 2*down)
}

func (m *Map) pixel(point []float64) (x, y float64) {
	half := float64(m.ground.Rect.Dx()) / 2
	return half * (1 + point[0]/m.function.Bound), half * (1 - point[1]/m.function.Bound)
}

// Draw returns the map with the known minimum, the empires and the best point,
// which may be nil. The image is reused by the next call.
func (m *Map) Draw(empires []search.Empire, best []float64, scale float64) *image.RGBA {
	copy(m.frame.Pix, m.ground.Pix)
	pen := gg.NewContextForRGBA(m.frame)
	for _, empire := range empires {
		for _, colony := range empire.Colonies {
			x, y := m.pixel(colony)
			pen.DrawCircle(x, y, 4.5*scale)
			m.fillWithRim(pen, m.colours.Series(empire.ID), scale)
		}
	}
	for _, empire := range empires {
		x, y := m.pixel(empire.Imperialist)
		star(pen, x, y, scale*min(22, 8+1.6*math.Sqrt(float64(len(empire.Colonies)))))
		m.fillWithRim(pen, m.colours.Series(empire.ID), scale)
	}
	x, y := m.pixel([]float64{m.function.Optimum, m.function.Optimum})
	pen.DrawLine(x-7*scale, y, x+7*scale, y)
	pen.DrawLine(x, y-7*scale, x, y+7*scale)
	pen.SetColor(m.colours.Text)
	pen.SetLineWidth(1.8 * scale)
	pen.Stroke()
	if len(best) == 2 {
		x, y := m.pixel(best)
		pen.DrawCircle(x, y, 13*scale)
		pen.SetColor(m.colours.Bad)
		pen.SetLineWidth(2.2 * scale)
		pen.Stroke()
	}
	return m.frame
}

func (m *Map) fillWithRim(pen *gg.Context, fill color.Color, scale float64) {
	pen.SetColor(fill)
	pen.FillPreserve()
	pen.SetColor(m.colours.Background)
	pen.SetLineWidth(1.2 * scale)
	pen.Stroke()
}

func star(pen *gg.Context, x, y, radius float64) {
	for i := range 10 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 5)
		reach := radius * (1 - 0.55*float64(i%2))
		pen.LineTo(x+reach*sin, y-reach*cos)
	}
	pen.ClosePath()
}
