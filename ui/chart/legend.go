package chart

import (
	"fmt"
	"slices"

	"gridwright/ui/pen"
	"gridwright/ui/report"
)

const lineHeight = 16

// Listed returns the series that a legend names. Those that look alike and share a name appear
// once, and a series that stands alone is named by its axis.
func Listed(c report.Chart) []int {
	var listed []int
	for i, s := range c.Series {
		twin := func(j int) bool { return c.Series[j].Name == s.Name && c.Series[j].Style == s.Style }
		alike := s.Style == report.Limit || s.Style == report.Bands
		if s.Name != "" && len(s.X) > 0 && (!alike || !slices.ContainsFunc(listed, twin)) {
			listed = append(listed, i)
		}
	}
	if len(c.Series) == 1 && c.Y.Label != "" {
		return nil
	}
	return listed
}

// legend flows the names of the series along the foot of an area, and returns the height taken.
func (d drawing) legend(area box) float64 {
	const swatch, gap, moreWidth = 22, 14, 60
	listed, most := Listed(d.Chart), min(4, int(area.height()/4/lineHeight))
	if d.Kind == report.BoxPlot || len(listed) == 0 || most < 1 {
		return 0
	}
	type entry struct {
		series int // or -1 for the count of those left out
		name   string
		x      float64
	}
	rows, widths := [][]entry{nil}, []float64{0}
	for n, i := range listed {
		name := d.fit(d.small, d.Series[i].Name, area.width()-swatch)
		width, row := swatch+d.measure(d.small, name), len(rows)-1
		room := area.width()
		if len(rows) == most && n < len(listed)-1 {
			room -= moreWidth
		}
		if widths[row] > 0 && widths[row]+width > room {
			if len(rows) == most {
				rows[row] = append(rows[row], entry{-1, fmt.Sprintf("%d more", len(listed)-n), widths[row]})
				widths[row] += moreWidth
				break
			}
			rows, widths, row = append(rows, nil), append(widths, 0), row+1
		}
		rows[row] = append(rows[row], entry{i, name, widths[row]})
		widths[row] += width + gap
	}
	left := area.left + max(0, area.width()-slices.Max(widths)+gap)/2
	for row, entries := range rows {
		y := area.bottom - (float64(len(rows)-row)-0.6)*lineHeight
		for _, e := range entries {
			if e.series < 0 {
				d.text(d.small, e.name, point{left + e.x, y}, pen.Left)
				continue
			}
			d.swatch(e.series, point{left + e.x + 9, y})
			d.text(pen.Font{Size: d.small.Size, Colour: d.colours.Text}, e.name, point{left + e.x + swatch, y}, pen.Left)
		}
	}
	return float64(len(rows))*lineHeight + 4
}

func (d drawing) swatch(series int, at point) {
	style, ink := d.Series[series].Style, d.inks[series]
	ends := []point{{at[0] - 8, at[1]}, {at[0] + 8, at[1]}}
	switch {
	case d.Kind == report.Rose || style == report.Bars || style == report.Bands:
		d.rect(box{at[0] - 3, at[1] - 5, at[0] + 7, at[1] + 5}, ink)
	case style == report.Limit:
		d.line(dashed, ink, ends...)
	case style == report.Points:
		d.mark(series, at, 3.5)
	case style == report.LinePoints:
		d.line(solid, ink, ends...)
		d.mark(series, at, 3)
	default:
		d.line(solid, ink, ends...)
	}
}
