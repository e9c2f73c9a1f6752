package mapdraw

import (
	"image/color"
	"math"
	"slices"

	"gridwright/model"
	"gridwright/ui/mapdraw/pen"
	"gridwright/ui/palette"
)

// The least and greatest radius of a turbine's symbol.
const (
	smallestSymbol = 2.5
	largestSymbol  = 9.5
)

// symbolRadius makes turbines as large as they can be without touching at three rotors apart.
func (p *Painter) symbolRadius() float64 {
	rotor := 0.0
	for _, t := range p.scene.Wind.Problem.TurbineTypes {
		rotor = max(rotor, t.RotorM)
	}
	return math.Round(2*min(largestSymbol, max(smallestSymbol, 2+p.units(0.75*rotor)))) / 2
}

// typeRows finds the row of each turbine type by its name.
func (p *Painter) typeRows() map[string]int {
	rows := map[string]int{}
	for i, t := range p.scene.Wind.Problem.TurbineTypes {
		rows[t.Name] = i
	}
	return rows
}

func (p *Painter) paintCandidates() {
	dot := p.sprite(spriteKey{kind: candidateSprite})
	for _, point := range p.scene.Candidates {
		p.pen.Stamp(dot, p.view.Screen(point))
	}
}

// paintSpacing rings each turbine at half the least spacing: two rings of one size
// overlap just when their turbines are too close.
func (p *Painter) paintSpacing() {
	problem, rows := &p.scene.Wind.Problem, p.typeRows()
	for _, t := range p.scene.Wind.Turbines() {
		if row, ok := rows[t.Type]; ok {
			p.pen.Hoop(p.view.Screen(t.Point), p.units(problem.SpacingRotors*problem.TurbineTypes[row].RotorM/2), 1)
		}
	}
	p.pen.Fill(palette.Fade(p.style.Muted, 0.6))
}

func (p *Painter) feederOf(cable int) int {
	if len(p.scene.Feeders) != len(p.scene.Wind.Cables()) {
		return -1
	}
	return p.scene.Feeders[cable]
}

func (p *Painter) feederColour(feeder int) color.NRGBA {
	if feeder < 0 {
		return p.style.Muted
	}
	return p.style.Series(feeder)
}

func (p *Painter) paintCables() {
	cables, nodes := p.scene.Wind.Cables(), p.scene.Wind.Nodes()
	broken, warned := rowsIn(p.scene.Broken, "design.cables"), rowsIn(p.scene.Warned, "design.cables")
	width := min(2.4, 0.7+p.symbolRadius()/4)
	for i, cable := range cables {
		p.course = Course(p.course[:0], cable, nodes)
		line := p.line(p.course)
		if broken[i] || warned[i] {
			p.pen.Line(pen.Stroke{Width: width + 6}, line...)
			p.pen.Fill(palette.Fade(p.unless(broken[i], p.style.Warning), 0.35))
		}
		p.pen.Line(pen.Stroke{Width: width}, line...)
		if colour := p.unless(broken[i], p.feederColour(p.feederOf(i))); i == len(cables)-1 ||
			broken[i] || broken[i+1] || warned[i+1] || p.feederOf(i+1) != p.feederOf(i) {
			p.pen.Fill(colour)
		}
	}
	for _, crossing := range p.scene.Crossings {
		p.markCrossing(p.view.Screen(crossing))
	}
}

func (p *Painter) markCrossing(at pen.Point) {
	p.pen.Hoop(at, 6, 2)
	p.pen.Fill(p.style.Warning)
}

func (p *Painter) substationRadius() float64 { return max(6, min(9, p.symbolRadius()+1)) }

func (p *Painter) paintSubstations() {
	broken := rowsIn(p.scene.Broken, "problem.substations")
	for i, s := range p.scene.Wind.Problem.Substations {
		at, radius := p.view.Screen(s.Point), p.substationRadius()
		p.pen.Stamp(p.sprite(spriteKey{kind: substationSprite, radius: radius, colour: p.unless(broken[i], p.style.Text)}), at)
		p.labels.claim(at[0]-radius, at[1]-radius, 2*radius, 2*radius)
	}
}

// lossScale returns the ends of the colour scale of wake losses, in whole per cent.
func (p *Painter) lossScale() (low, high float64, shown bool) {
	loss := p.scene.Loss
	if !p.scene.Layers.Has(WakeLoss) || len(loss) == 0 || len(loss) != len(p.scene.Wind.Turbines()) {
		return 0, 0, false
	}
	low = max(0, math.Floor(100*slices.Min(loss)))
	return low, max(low+1, math.Ceil(100*slices.Max(loss))), true
}

func (p *Painter) paintTurbines() {
	const shades = 24
	types, rows, radius := p.scene.Wind.Problem.TurbineTypes, p.typeRows(), p.symbolRadius()
	broken := rowsIn(p.scene.Broken, "design.turbines")
	low, high, byLoss := p.lossScale()
	for i, t := range p.scene.Wind.Turbines() {
		at := p.view.Screen(t.Point)
		row, known := rows[t.Type]
		if swept := 0.0; known {
			if swept = p.units(types[row].RotorM / 2); swept > radius+3 {
				p.pen.Disc(at, swept)
				p.pen.Fill(palette.Fade(p.style.Text, 0.09))
			}
		}
		key := spriteKey{kind: turbineSprite, radius: radius, form: row, colour: white}
		switch {
		case broken[i]:
			key.colour = palette.Light.Bad
			p.pen.Disc(at, radius+6) // Not by colour alone.
			p.pen.Fill(palette.Fade(p.style.Bad, 0.3))
		case byLoss:
			key.colour = lossColour(math.Round(shades*(100*p.scene.Loss[i]-low)/(high-low)) / shades)
		}
		p.pen.Stamp(p.sprite(key), at)
		if t.Locked {
			p.pen.Stamp(p.sprite(spriteKey{kind: lockSprite}), shift(at, radius, -radius))
		}
		p.labels.claim(at[0]-radius, at[1]-radius, 2*radius, 2*radius)
	}
}

// paintNames writes the names for which there is room.
func (p *Painter) paintNames() {
	wind := p.scene.Wind
	font := p.style.onMap(p.style.Text)
	font.Bold = true
	for _, s := range wind.Problem.Substations {
		p.labelBeside(font, s.Name, s.Point, p.substationRadius())
	}
	if radius := p.symbolRadius(); radius >= 6 {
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
			p.label(font, e.Name, p.view.Screen(middle), pen.Centre)
		}
	}
}

func (p *Painter) labelBeside(font pen.Font, text string, place model.Point, radius float64) {
	if !p.view.Sees(model.Box{Min: place, Max: place}) {
		return
	}
	at, gap := p.view.Screen(place), radius+5
	_ = p.label(font, text, shift(at, gap, 0), pen.Left) || p.label(font, text, shift(at, -gap, 0), pen.Right) ||
		p.label(font, text, shift(at, 0, gap+5), pen.Centre) || p.label(font, text, shift(at, 0, -gap-5), pen.Centre)
}

func (p *Painter) label(font pen.Font, text string, at pen.Point, align float64) bool {
	text = shorten(text)
	width := p.pen.Width(font, text)
	left, top := at[0]-align*width, at[1]-font.Size/2
	if !p.labels.free(left, top, width, font.Size) {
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

// labels notes which squares of the view are taken, so that names overlap nothing.
type labels struct {
	columns, rows int
	taken         []bool
}

const labelSquare = 3

func (l *labels) reset(v View) {
	l.columns, l.rows = int(v.Width/labelSquare)+1, int(v.Height/labelSquare)+1
	l.taken = slices.Grow(l.taken[:0], l.columns*l.rows)[:l.columns*l.rows]
	clear(l.taken)
}

// squares returns the squares under a rectangle, and whether it is all in view.
func (l *labels) squares(left, top, width, height float64) (x0, y0, x1, y1 int, inside bool) {
	x0, y0, x1, y1 = int(left/labelSquare), int(top/labelSquare), int((left+width)/labelSquare), int((top+height)/labelSquare)
	return x0, y0, x1, y1, left >= 0 && top >= 0 && x0 >= 0 && y0 >= 0 && x0 <= x1 && y0 <= y1 && x1 < l.columns && y1 < l.rows
}

func (l *labels) free(left, top, width, height float64) bool {
	x0, y0, x1, y1, free := l.squares(left, top, width, height)
	for y := y0; free && y <= y1; y++ {
		free = !slices.Contains(l.taken[y*l.columns+x0:y*l.columns+x1+1], true)
	}
	return free
}

func (l *labels) claim(left, top, width, height float64) {
	x0, y0, x1, y1, inside := l.squares(left, top, width, height)
	for y := y0; inside && y <= y1; y++ {
		for x := x0; x <= x1; x++ {
			l.taken[y*l.columns+x] = true
		}
	}
}
