package layout

import (
	"math"
	"slices"

	"gridwright/model"
)

// lattice is the points origin + i a + j b. Those within marginM of the ground are moved onto its outline.
type lattice struct {
	a, b, origin model.Point
	marginM      float64
}

// onOutlineM is a margin that only lets a lattice's points lie on the outline.
const onOutlineM = model.SitingSlackM / 2

// latticeOf returns the lattice at the end of a vector.
func latticeOf(x []float64) lattice {
	v := x[len(x)-7:]
	return lattice{model.Point{X: v[0], Y: v[1]}, model.Point{X: v[2], Y: v[3]}, model.Point{X: v[4], Y: v[5]}, v[6]}
}

func (l lattice) store(x []float64) {
	copy(x[len(x)-7:], []float64{l.a.X, l.a.Y, l.b.X, l.b.Y, l.origin.X, l.origin.Y, l.marginM})
}

func (l lattice) exists() bool { return l.a != model.Point{} }

func polar(length, angle float64) model.Point {
	sin, cos := math.Sincos(angle)
	return model.Point{X: length * cos, Y: length * sin}
}

// reduced returns the same lattice with its two shortest sides, the shorter first (Lagrange's reduction).
func (l lattice) reduced() lattice {
	for range 40 {
		if l.a.Dot(l.a) > l.b.Dot(l.b) {
			l.a, l.b = l.b, l.a
		}
		times := math.Round(l.a.Dot(l.b) / l.a.Dot(l.a))
		if times == 0 || math.IsNaN(times) {
			break
		}
		l.b = l.b.Sub(l.a.Scale(times))
	}
	return l
}

func (l lattice) scaled(factor float64) lattice {
	l.a, l.b = l.a.Scale(factor), l.b.Scale(factor)
	return l
}

// nodesOf lists a lattice's points on the ground, those that had to be moved last. The list is empty for a lattice
// that is far too dense, and is valid until the next call.
func (s *placer) nodesOf(l lattice) []model.Point {
	l, s.nodes = l.reduced(), s.nodes[:0]
	cell, steps := l.a.Cross(l.b), model.EmptyBox()
	low, high := s.bounds.Min.Sub(model.Point{X: l.marginM, Y: l.marginM}), s.bounds.Max.Add(model.Point{X: l.marginM, Y: l.marginM})
	for _, corner := range []model.Point{low, high, {X: low.X, Y: high.Y}, {X: high.X, Y: low.Y}} {
		p := corner.Sub(l.origin)
		steps = steps.With(model.Point{X: p.Cross(l.b) / cell, Y: l.a.Cross(p) / cell})
	}
	size := steps.Max.Sub(steps.Min)
	if !((size.X+1)*(size.Y+1) < float64(1000*len(s.at)+10_000)) {
		return nil
	}
	inner := 0
	for j := math.Ceil(steps.Min.Y); j <= steps.Max.Y; j++ {
		for i := math.Ceil(steps.Min.X); i <= steps.Max.X; i++ {
			node := l.origin.Add(l.a.Scale(i)).Add(l.b.Scale(j))
			if p, ok := s.ground.NearestWithin(node, l.marginM); ok {
				if s.nodes = append(s.nodes, p); p == node {
					s.nodes[inner], s.nodes[len(s.nodes)-1] = p, s.nodes[inner]
					inner++
				}
			}
		}
	}
	s.chores += 10 + 3*int((size.X+1)*(size.Y+1))
	return s.nodes
}

// occupy puts turbines on the nodes that they fit. Each node that is left over takes the weakest turbine, if that
// gains. It returns the number of turbines that are still lifted.
func (s *placer) occupy(nodes []model.Point) (missing int) {
	s.clear()
	next := 0
	for _, node := range nodes {
		if next < s.movable {
			if s.fits(next, node) {
				s.put(next, node)
				next++
			}
			continue
		}
		weakest, most := 0, math.Inf(-1)
		for i := range s.movable {
			if loss := s.tally.LossOf(i); loss > most {
				weakest, most = i, loss
			}
		}
		s.chores += s.budget.perEvaluation / 50
		at, price := s.lift(weakest)
		if s.fits(weakest, node) && s.price(weakest, node) < price {
			at = node
		}
		s.put(weakest, at)
	}
	return s.movable - next
}

// drawLattice draws a lattice of any rotation, aspect and shear, with about the given number of nodes.
func (s *placer) drawLattice(nodes, marginM float64) lattice {
	area := max(s.ground.AreaM2()+s.ground.OutlineM()*marginM, s.pitchM*s.pitchM*float64(len(s.at)))
	side, aspect, angle := math.Sqrt(area/nodes), math.Pow(2, s.random.Float64()), math.Pi*s.random.Float64()
	a := polar(max(side/aspect, slices.Max(s.spacing)), angle)
	b := polar(side*side/a.Norm(), angle+math.Pi/2).Add(a.Scale(s.random.Float64() - 0.5))
	// An origin in the middle lets a lattice turn without sliding.
	return s.shifted(lattice{a, b, s.bounds.Min.Add(s.bounds.Max).Scale(0.5), marginM})
}

// nudged returns a lattice whose farthest nodes have moved by a small random share of the pitch.
func (s *placer) nudged(l lattice) lattice {
	size := s.pitchM * 0.5 * math.Pow(0.01, s.random.Float64())
	step := func(scale float64) model.Point {
		if s.random.IntN(3) == 0 {
			return model.Point{}
		}
		return s.scattered(scale)
	}
	radius := s.bounds.Max.Distance(s.bounds.Min) / 2
	l.a, l.b = l.a.Add(step(size*l.a.Norm()/radius)), l.b.Add(step(size*l.b.Norm()/radius))
	l.origin = l.origin.Add(step(size))
	if l.marginM > onOutlineM {
		l.marginM = max(2*onOutlineM, l.marginM+step(size/2).X)
	}
	return l
}

// climb returns the best lattice that it finds with the given work: the best of some draws, and then of nudges from
// there. Rate gives a lattice's burden, or +Inf.
func (s *placer) climb(draw func() lattice, rate func(lattice) float64, drawing, nudging int) (best lattice, least float64) {
	least = math.Inf(1)
	for began := s.work(); s.work()-began <= drawing+nudging && !s.turn.Stopped(); {
		var l lattice
		if s.work()-began < drawing || math.IsInf(least, 1) {
			l = draw()
		} else {
			l = s.nudged(best)
		}
		s.chores += 20
		if burden := rate(l); burden < least {
			best, least = l, burden
		}
	}
	return best, least
}

// tuned returns the lattice with its sides changed, at the same density, so that a turbine in the middle of a round
// farm loses less. That costs one row a step instead of a whole layout, and finds the few lattices whose rows avoid
// the wind. It lifts every turbine.
func (s *placer) tuned(l lattice, steps int) lattice {
	cell, least, spacing := math.Abs(l.a.Cross(l.b)), math.Inf(1), slices.Max(s.spacing)
	radius := math.Sqrt(cell * float64(len(s.at)) / math.Pi)
	for step, trial := 0, l; step < steps; step++ {
		if trial = trial.reduced(); trial.a.Norm() >= spacing {
			if loss := s.tally.LossAmong(0, s.neighbours(trial, radius)); loss < least {
				l, least = trial, loss
			}
		}
		size := math.Sqrt(cell) * 0.2 * math.Pow(0.05, s.random.Float64())
		trial = l
		trial.a, trial.b = l.a.Add(s.scattered(size)), l.b.Add(s.scattered(size))
		trial = trial.scaled(math.Sqrt(cell / math.Abs(trial.a.Cross(trial.b))))
	}
	return l
}

// neighbours lists the nodes of a reduced lattice within a radius of one of them, as offsets from that.
func (s *placer) neighbours(l lattice, radius float64) []model.Point {
	s.nodes = s.nodes[:0]
	cell := math.Abs(l.a.Cross(l.b))
	rows, columns := math.Floor(radius*l.a.Norm()/cell), math.Floor(radius*l.b.Norm()/cell)
	for j := 0.0; j <= rows; j++ {
		for i := -columns; i <= columns; i++ {
			if p := l.a.Scale(i).Add(l.b.Scale(j)); p.Dot(p) < radius*radius && (j > 0 || i > 0) {
				s.nodes = append(s.nodes, p, p.Scale(-1))
			}
		}
	}
	s.chores += 10 + len(s.nodes)/4
	return s.nodes
}

func (s *placer) scattered(deviation float64) model.Point {
	return model.Point{X: s.random.NormFloat64(), Y: s.random.NormFloat64()}.Scale(deviation)
}

// shifted returns the lattice with its origin anywhere in a cell.
func (s *placer) shifted(l lattice) lattice {
	l.origin = l.origin.Add(l.a.Scale(s.random.Float64() - 0.5)).Add(l.b.Scale(s.random.Float64() - 0.5))
	return l
}

// rateLattice loads a lattice whose outer nodes are drawn onto the outline, and returns its burden, or +Inf if it has
// too few nodes or far too many.
func (s *placer) rateLattice(l lattice) float64 {
	nodes := s.nodesOf(l)
	if len(nodes) < s.movable || float64(len(nodes)) > 1.3*float64(len(s.at))+2 || s.occupy(nodes) > 0 {
		return math.Inf(1)
	}
	return s.burden()
}

// tuningSteps keeps tuning to the work of a few layouts.
func (s *placer) tuningSteps() int { return min(knob("tune", 100), 6*len(s.at)) }

// freshLattices returns a source of tuned lattices, which offers each at a few origins.
func (s *placer) freshLattices() func() lattice {
	var shape lattice
	draws, origins := 0, knob("shifts", 4)
	return func() lattice {
		if draws++; draws%origins == 1 {
			nodes, marginM := float64(len(s.at))*(1+fknob("dens", 0.15)*s.random.Float64()), s.pitchM*fknob("margin", 0.9)*s.random.Float64()
			shape = s.tuned(s.drawLattice(nodes, marginM), s.tuningSteps())
		}
		return s.shifted(shape)
	}
}

// kinOf returns a source of lattices with about the sides of one, at other origins and margins.
func (s *placer) kinOf(l lattice) func() lattice {
	return func() lattice {
		kin := s.nudged(l.scaled(1 + 0.02*s.random.NormFloat64()))
		if s.random.IntN(3) > 0 {
			kin.origin = s.bounds.Min.Add(s.bounds.Max).Scale(0.5)
			kin = s.shifted(kin)
		}
		kin.marginM = max(2*onOutlineM, kin.marginM+0.1*s.pitchM*s.random.NormFloat64())
		return kin
	}
}

// bestLattice loads the best of as many polished lattices as the work allows, each the best of a short climb from a
// source, and returns that lattice if there was any.
func (s *placer) bestLattice(source func() lattice, each, work int) (origin lattice) {
	each = min(each*s.budget.perEvaluation, work/2)
	var best []model.Point
	least := math.Inf(1)
	for began := s.work(); s.work()-began+each < work && !s.turn.Stopped(); {
		l, burden := s.climb(source, s.rateLattice, each*6/10, each*4/10)
		if math.IsInf(burden, 1) {
			continue
		}
		if s.rateLattice(l); !s.smooth() {
			s.refine(0.0003, each)
		} else if s.polish(min(12*s.budget.perGradient, work/2), 1e-3); s.burden() < least*1.02 {
			s.polish(min(40*s.budget.perGradient, work/4), 1e-5)
		}
		if burden := s.burden(); burden < least {
			origin, best, least = l, append(best[:0], s.at...), burden
		}
	}
	if best != nil {
		s.load(best)
	}
	return origin
}
