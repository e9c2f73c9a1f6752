package chart

import (
	"math"
	"slices"
	"strings"

	"gridwright/ui/palette"
	"gridwright/ui/pen"
	"gridwright/ui/report"
)

// plot is the part of a drawing inside its axes.
type plot struct {
	drawing
	box
	x, y Scale
}

func (p plot) atX(x float64) float64 { return p.left + p.x.share(x)*p.width() }
func (p plot) atY(y float64) float64 { return p.bottom - p.y.share(y)*p.height() }

// slot is the width of one category.
func (p plot) slot() float64 { return p.width() / float64(len(p.Categories)) }

// frame draws bands, grid and axes in an area, and reports whether any room is left for the series.
// The y axis is named above it, where the name reads level and takes no width.
func (d drawing) frame(area box) (plot, bool) {
	p := plot{drawing: d, box: area}
	roomy := area.height() > 90
	if name := d.Y.Header(); name != "" && roomy {
		d.text(d.small, d.fit(d.small, name, area.width()), point{area.left, area.top + 5}, pen.Left)
		p.top += lineHeight
	}
	if name := d.X.Header(); name != "" && roomy {
		p.bottom -= lineHeight
	}
	nameY := (p.bottom+area.bottom)/2 + 2
	p.top, p.bottom = p.top+7, p.bottom-lineHeight-2

	p.y = snugYScale(d.Chart, min(7, int(p.height()/32)))
	for _, tick := range p.y.ticks() {
		p.left = max(p.left, area.left+d.measure(d.small, p.y.label(tick))+7)
	}
	p.x = XScale(d.Chart, min(10, int(p.width()/70)))
	if len(d.Categories) == 0 {
		p.right -= d.measure(d.small, p.x.label(slices.Max(p.x.ticks()))) / 2
	}
	if p.width() < 10 || p.height() < 10 {
		return p, false
	}
	if roomy {
		d.text(d.small, d.fit(d.small, d.X.Header(), p.width()), point{p.centre()[0], nameY}, pen.Centre)
	}
	if len(d.Categories) > 0 {
		p.bottom -= p.nameCategories()
	}
	p.bands()
	if len(d.Categories) == 0 {
		p.numberX()
	}
	p.numberY()
	return p, true
}

func (p plot) rule(y float64, strength float64) {
	p.rect(box{p.left, y - 0.5, p.right, y + 0.5}, palette.Mix(p.colours.Grid, p.colours.Muted, strength))
}

func (p plot) numberY() {
	free := math.Inf(1)
	for _, tick := range p.y.ticks() {
		y := p.atY(tick)
		p.rule(y, 0)
		if y < free {
			p.text(p.small, p.y.label(tick), point{p.left - 6, y}, pen.Right)
			free = y - p.small.Size
		}
	}
	p.rule(p.atY(min(max(0, p.y.Low), p.y.High)), 0.6)
}

func (p plot) numberX() {
	ticks, widest := p.x.ticks(), 0.0
	for _, tick := range ticks {
		widest = max(widest, p.measure(p.small, p.x.label(tick)))
	}
	free := math.Inf(-1)
	for _, tick := range ticks {
		x := p.atX(tick)
		p.rect(box{x - 0.5, p.top, x + 0.5, p.bottom + 3}, palette.Fade(p.colours.Grid, 0.6))
		if x > free {
			p.text(p.small, p.x.label(tick), point{x, p.bottom + 12}, pen.Centre)
			free = x + widest + 6
		}
	}
}

// nameCategories writes the names under the plot and returns the extra height that they took.
// A few long names are broken over two lines; of many, only every so many are written.
func (p plot) nameCategories() float64 {
	const few, sampled, secondLine = 12, 40, 13
	n, widest := len(p.Categories), 0.0
	for i := n - 1; i >= 0; i -= 1 + n/sampled {
		widest = max(widest, p.measure(p.small, p.fit(p.small, p.Categories[i], 110)))
	}
	every, extra := 1, 0.0
	if need := (widest + 7) / p.slot(); need > 1 && (n > few || p.slot() < 28) {
		every = int(math.Ceil(need))
	}
	room := float64(every)*p.slot() - 3
	var lines [][2]string
	for i := 0; i < n; i += every {
		lines = append(lines, p.twoLines(p.Categories[i], room))
		if lines[len(lines)-1][1] != "" && p.height() > 3*secondLine {
			extra = secondLine
		}
	}
	for i, name := range lines {
		x, y := p.atX(float64(i*every)), p.bottom-extra+12
		if every > 1 {
			p.rect(box{x - 0.5, y - 12, x + 0.5, y - 8}, p.colours.Muted)
		}
		if x+p.measure(p.small, name[0])/2 > p.right+6 {
			continue
		}
		p.text(p.small, name[0], point{x, y}, pen.Centre)
		if extra > 0 {
			p.text(p.small, name[1], point{x, y + extra}, pen.Centre)
		}
	}
	return extra
}

func (p plot) twoLines(name string, width float64) [2]string {
	words := strings.Fields(name)
	words = words[:min(len(words), 20)]
	cut := len(words)
	for cut > 1 && strings.HasSuffix(p.fit(p.small, strings.Join(words[:cut], " "), width), "…") {
		cut--
	}
	return [2]string{p.fit(p.small, strings.Join(words[:cut], " "), width), p.fit(p.small, strings.Join(words[cut:], " "), width)}
}

func (p plot) bands() {
	for i, s := range p.Series {
		for j := 0; s.Style == report.Bands && j < len(s.X); j += 2 {
			a, b := p.atX(s.X[j]), p.atX(s.X[j+1])
			if from, to := max(min(a, b), p.left), min(max(a, b), p.right); from <= to {
				p.rect(box{from, p.top, to, p.bottom}, p.inks[i])
			}
		}
	}
}
