package mapdraw

import (
	"image/color"
	"math"
	"slices"

	"gridwright/ui/palette"
	"gridwright/ui/pen"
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
	width := min(2.8, 0.6+p.symbolRadius()/4)
	if width > 2.5 { // A pale casing lifts them off the ground, where there is room for it.
		for _, cable := range cables {
			p.course = Course(p.course[:0], cable, nodes)
			p.pen.Line(pen.Stroke{Width: width + 2.2}, p.line(p.course)...)
		}
		p.pen.Fill(palette.Fade(p.style.Background, 0.85))
	}
	for i, cable := range cables {
		p.course = Course(p.course[:0], cable, nodes)
		line := p.line(p.course)
		if p.namesTurbines {
			p.room.Cross(line...)
		}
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
		p.room.Take(at, radius)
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
		if known {
			if swept := p.units(types[row].RotorM / 2); swept > radius+3 {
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
		p.room.Take(at, radius)
	}
}
