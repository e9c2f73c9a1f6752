package mapdraw

import (
	"image/color"
	"math"
	"strings"

	"gridwright/model"
	"gridwright/ui/mapdraw/pen"
	"gridwright/ui/palette"
)

// paintGround colours the site by its soil. Soil outside the site is only hinted at.
func (p *Painter) paintGround() {
	soil := p.scene.Wind.Problem.Soil
	if soil == nil || !p.scene.Layers.Has(Soil) {
		soil = &model.Soil{DefaultWeight: 1}
	}
	p.fillSoil(soil, soil.DefaultWeight, p.addAreas)
	painted := model.EmptyBox()
	if soil.Grid != nil {
		p.paintSoilGrid(soil)
		painted = p.view.Box()
	}
	for _, zone := range soil.Zones {
		if box := zone.Bounds(); p.view.Sees(box) {
			painted = painted.Union(box)
			p.fillSoil(soil, zone.Weight, func() { p.pen.Ring(p.outline(zone.Shape)...) })
		}
	}
	if !painted.Empty() {
		p.veilOutside(painted)
	}
}

func (p *Painter) addAreas() {
	for _, area := range p.scene.Wind.Problem.Areas {
		p.pen.Ring(p.outline(area.Shape)...)
	}
}

func (p *Painter) fillSoil(soil *model.Soil, weight float64, add func()) {
	add()
	p.pen.Fill(p.style.soilColour(weight))
	if weight < soil.Threshold {
		add()
		p.pen.FillPattern(p.weakInk(), p.sprite(spriteKey{kind: hatchTile}), p.anchor())
	}
}

// weakInk hatches soil that is too weak; strongly where a picture will be laid over it.
func (p *Painter) weakInk() color.NRGBA {
	if p.photoShown() {
		return p.style.Text
	}
	return palette.Fade(p.style.weak, 0.5)
}

// anchor is a point that moves with the map, for patterns to hold on to.
func (p *Painter) anchor() pen.Point { return p.view.Screen(model.Point{}) }

func (p *Painter) paintSoilGrid(soil *model.Soil) {
	grid := soil.Grid
	if !(grid.CellM > 0) {
		return
	}
	var colours [101]uint32
	for i := range colours {
		colours[i] = pen.Pack(p.style.soilColour(float64(i) / 100))
	}
	cell := func(x, y int) (column, row int) {
		at := p.view.World(pen.Point{(float64(x) + 0.5) / p.scale, (float64(y) + 0.5) / p.scale}).Sub(grid.Point).Scale(1 / grid.CellM)
		return int(math.Floor(at.X)), len(grid.Weights) - 1 - int(math.Floor(at.Y))
	}
	columns := make([]int, p.img.Rect.Dx())
	for x := range columns {
		columns[x], _ = cell(x, 0)
	}
	ink, hatch := p.weakInk(), p.sprite(spriteKey{kind: hatchTile})
	side := hatch.Rect.Dx()
	for y := range p.img.Rect.Dy() {
		_, row := cell(0, y)
		if row < 0 || row >= len(grid.Weights) {
			continue
		}
		weights, pixels := grid.Weights[row], p.img.Pix[y*p.img.Stride:]
		for x, column := range columns {
			if column < 0 || column >= len(weights) || !(weights[column] >= 0) {
				continue
			}
			pen.Blend(pixels[4*x:], colours[int(100*min(1, weights[column]))], 255)
			if weights[column] < soil.Threshold {
				pen.Blend(pixels[4*x:], pen.Pack(ink), uint32(hatch.Pix[hatch.PixOffset(x%side, y%side)+3])*uint32(ink.A)/255)
			}
		}
	}
}

// veilOutside fades all that lies between the spans of the site, in the rows of pixels that a box reaches.
func (p *Painter) veilOutside(box model.Box) {
	const veil = 170
	offset := func(at model.Point, spare float64) int {
		return p.img.Stride * int(max(0, min(float64(p.img.Rect.Dy()), p.view.Screen(at)[1]*p.scale+spare)))
	}
	outside, done, end := pen.Pack(p.style.outside), offset(box.Max, -1), offset(box.Min, 2)
	washTo := func(to int) {
		if to = min(to, end); to > done {
			pen.Wash(p.img.Pix[done:to], outside, veil)
		}
	}
	p.addAreas()
	p.pen.Spans(func(x, y, n int, _ uint32) {
		start := p.img.PixOffset(x, y)
		washTo(start)
		done = max(done, start+4*n)
	})
	washTo(end)
}

// boundaryStroke is dashed, as turbines and so their cables often stand along the boundary.
var boundaryStroke = pen.Stroke{Width: 1.3, Dash: 7, Gap: 3}

func (p *Painter) paintBoundaries() {
	broken := rowsIn(p.scene.Broken, "problem.areas")
	for i, area := range p.scene.Wind.Problem.Areas {
		p.pen.Outline(boundaryStroke, p.outline(area.Shape)...)
		p.pen.Fill(p.unless(broken[i], p.style.boundary))
	}
	zones := p.scene.Wind.Problem.SoilZones()
	for i := range rowsIn(p.scene.Broken, "problem.soil.zones") {
		if i < len(zones) {
			p.pen.Outline(pen.Stroke{Width: 1.8}, p.outline(zones[i].Shape)...)
			p.pen.Fill(p.style.Bad)
		}
	}
}

// unless returns the colour, or red for something that is broken.
func (p *Painter) unless(broken bool, colour color.NRGBA) color.NRGBA {
	if broken {
		return p.style.Bad
	}
	return colour
}

func isSwamp(e model.Exclusion) bool { return strings.EqualFold(e.Kind, "swamp") }

func (p *Painter) exclusionLook(swamp bool) (fill, edge color.NRGBA, tile spriteKey) {
	if swamp {
		return p.style.water, p.style.shore, spriteKey{kind: reedTile}
	}
	return p.style.rock, p.style.rockEdge, spriteKey{kind: meshTile}
}

func (p *Painter) paintExclusions() {
	exclusions := p.scene.Wind.Problem.Exclusions
	for _, e := range exclusions {
		// Beyond this width a setback is a plain tint over all that is seen.
		if reach := min(p.units(e.SetbackM), 1e5); reach > 0.5 {
			_, edge, _ := p.exclusionLook(isSwamp(e))
			p.addSetback(e.Shape, reach)
			p.pen.Fill(palette.Fade(edge, 0.17))
		}
	}
	broken := rowsIn(p.scene.Broken, "problem.exclusions")
	for i, e := range exclusions {
		if p.view.Sees(e.Bounds()) {
			p.paintExclusion(p.outline(e.Shape), isSwamp(e), broken[i], p.anchor())
		}
	}
}

func (p *Painter) addSetback(s model.Shape, reach float64) {
	if c := s.Circle; c != nil {
		p.pen.Disc(p.view.Screen(c.Point), p.units(c.RadiusM)+reach)
		return
	}
	// Points far nearer to each other than the band is wide add work and change nothing.
	outline := p.outline(s)
	kept := outline[:min(1, len(outline))]
	for _, at := range outline {
		if last := kept[len(kept)-1]; math.Hypot(at[0]-last[0], at[1]-last[1]) > reach/30 {
			kept = append(kept, at)
		}
	}
	p.pen.Outline(pen.Stroke{Width: 2 * reach}, kept...)
}

func (p *Painter) paintExclusion(outline []pen.Point, swamp, broken bool, anchor pen.Point) {
	fill, edge, tile := p.exclusionLook(swamp)
	if p.photoShown() {
		fill = palette.Fade(fill, 0.6)
	}
	p.pen.Ring(outline...)
	p.pen.Fill(fill)
	p.pen.Ring(outline...)
	p.pen.FillPattern(palette.Fade(edge, 0.5), p.sprite(tile), anchor)
	p.pen.Outline(pen.Stroke{Width: 1.3}, outline...)
	p.pen.Fill(p.unless(broken, edge))
}

// deepestWake is the loss of speed at which the colour of wakes is full.
const deepestWake = 0.5

// wakeOpacity rises fast at first, so that the far ends of wakes are seen.
func wakeOpacity(deficit float64) float64 {
	share := min(1, max(0, deficit/deepestWake))
	return 0.85 * share * 1.6 / (share + 0.6)
}

func (p *Painter) paintWakes() {
	f := p.scene.Wakes
	if f == nil || f.Columns < 2 || f.Rows < 2 {
		return
	}
	var alphas [257]uint32
	for i := range alphas {
		alphas[i] = uint32(255 * wakeOpacity(float64(i)/256))
	}
	corner := p.view.World(pen.Point{0.5 / p.scale, 0.5 / p.scale}).Sub(f.Origin).Scale(1 / f.CellM)
	step, rgb := p.view.MetresPerUnit/p.scale/f.CellM, pen.Pack(p.style.wake)
	between := make([]float32, f.Columns) // one row of pixels, between two rows of cells
	for y := range p.img.Rect.Dy() {
		north := corner.Y - float64(y)*step
		if north < 0 || north >= float64(f.Rows-1) {
			continue
		}
		row, up := int(north), float32(north-math.Floor(north))
		for i := range between {
			low, high := f.Deficit[row*f.Columns+i], f.Deficit[(row+1)*f.Columns+i]
			between[i] = 256 * min(1, max(0, low+up*(high-low)))
		}
		pixels := p.img.Pix[y*p.img.Stride:]
		for x := range p.img.Rect.Dx() {
			east := corner.X + float64(x)*step
			if east < 0 || east >= float64(f.Columns-1) {
				continue
			}
			i := int(east)
			if alpha := alphas[int(between[i]+float32(east-float64(i))*(between[i+1]-between[i])+0.5)]; alpha != 0 {
				pen.Blend(pixels[4*x:], rgb, alpha)
			}
		}
	}
}
