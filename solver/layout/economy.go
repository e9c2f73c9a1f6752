package layout

import (
	"math"

	"gridwright/model"
	"gridwright/solver/cost"
)

// economy prices a layout in energy. Near a layout with yearly costs C and energy E, the cost of energy C / E falls
// exactly when the wake loss plus C times E / C does, so a dollar a year weighs as much as E / C of energy.
type economy struct {
	*cost.Model
	types     []int
	cabled    bool
	gwhPerUSD float64
}

func newEconomy(p *Plan) *economy {
	e := &economy{Model: cost.NewModel(p.problem), types: p.types, cabled: len(p.problem.Substations) > 0}
	// The layout that is sought will lie between the known one and one without wakes.
	gwh := (p.farm.NewMeter().NetGWh(p.known) + p.farm.GrossGWh()) / 2
	if price := e.USDPerMWh(p.types, p.known, gwh); price > 0 && !math.IsInf(price, 0) {
		e.gwhPerUSD = 1 / (price * 1000 * e.NetShare)
	}
	return e
}

// cableTree is the spanning tree of the standing turbines, with all substations as its root. A nil tree costs nothing.
type cableTree struct {
	*economy
	grown bool
	// links lists the standing turbines, each after its parent. The first entry is the root.
	links      []link
	bottleneck []float64
	work       int
}

type link struct {
	at      model.Point
	parent  int
	lengthM float64
}

// forget notes that a turbine has moved.
func (t *cableTree) forget() {
	if t != nil {
		t.grown = false
	}
}

// grow is Prim's algorithm, on squared lengths until a link is chosen.
func (t *cableTree) grow(places []model.Point) {
	t.links = append(t.links[:0], link{})
	for _, at := range places {
		if at != lifted {
			gate := t.ToSubstation(at)
			t.links = append(t.links, link{at: at, lengthM: gate * gate})
		}
	}
	for joined := 0; joined < len(t.links)-1; joined++ {
		waiting, next := t.links[joined+1:], 0
		for i := range waiting {
			if gap := waiting[i].at.Sub(t.links[joined].at); joined > 0 && gap.Dot(gap) < waiting[i].lengthM {
				waiting[i].parent, waiting[i].lengthM = joined, gap.Dot(gap)
			}
			if waiting[i].lengthM < waiting[next].lengthM {
				next = i
			}
		}
		waiting[0], waiting[next] = waiting[next], waiting[0]
		waiting[0].lengthM = math.Sqrt(waiting[0].lengthM)
	}
	t.grown = true
	t.work += len(places) + len(places)*len(places)/12
}

// extraM returns how much longer the spanning tree is with a turbine at p. Joining p to every node closes one loop for
// each link; from the leaves inwards, the longest edge of each loop is dropped (Chin and Houck).
func (t *cableTree) extraM(p model.Point) float64 {
	t.bottleneck = append(t.bottleneck[:0], t.ToSubstation(p))
	extra := t.bottleneck[0]
	for _, l := range t.links[1:] {
		distance := l.at.Distance(p)
		t.bottleneck, extra = append(t.bottleneck, distance), extra+distance
	}
	for i := len(t.links) - 1; i > 0; i-- {
		l := t.links[i]
		through, direct := max(l.lengthM, t.bottleneck[i]), t.bottleneck[l.parent]
		extra -= max(through, direct)
		t.bottleneck[l.parent] = min(through, direct)
	}
	t.work += 4 + len(t.links)/2
	return extra
}

// price returns what the foundation and the cable of lifted turbine i would cost at p.
func (t *cableTree) price(places []model.Point, i int, p model.Point) float64 {
	if t == nil {
		return 0
	}
	usd := t.Site(t.types[i], p)
	t.work += 6
	if t.cabled {
		if !t.grown {
			t.grow(places)
		}
		usd += t.CablePerM * (t.extraM(p) + t.Radial*t.ToSubstation(p))
	}
	return usd * t.gwhPerUSD
}

// burden returns what all foundations and cables of a complete layout cost.
func (t *cableTree) burden(places []model.Point) float64 {
	if t == nil {
		return 0
	}
	usd := t.CablePerM * t.CableM(places)
	for i, at := range places {
		usd += t.Site(t.types[i], at)
	}
	t.work += 6*len(places) + len(places)*len(places)/12
	return usd * t.gwhPerUSD
}
