package feeder

import (
	"cmp"
	"math"
	"slices"
)

// pool is a collection of different feeders, in the order in which they were met.
type pool struct {
	sets  []set
	known map[uint64]struct{}
}

// mostInPool bounds the memory of a pool; what comes later is not kept.
const mostInPool = 150_000

func (p *pool) has(key uint64) bool {
	_, known := p.known[key]
	return known
}

func (p *pool) add(f *set) {
	if len(f.members) == 0 || len(p.sets) >= mostInPool || p.has(f.key) {
		return
	}
	if p.known == nil {
		p.known = map[uint64]struct{}{}
	}
	p.known[f.key] = struct{}{}
	p.sets = append(p.sets, set{})
	p.sets[len(p.sets)-1].copyFrom(f)
}

func (p *pool) addAll(sets []set) {
	for i := range sets {
		p.add(&sets[i])
	}
}

// column is a feeder that could serve in a region.
type column struct {
	set
	reduced float64 // its cost less the worth of its turbines
}

// market puts a worth on each turbine of a region such that no feeder costs less than its turbines are worth, and the
// good ones hardly more. These are the dual values of choosing feeders so that each turbine is on one, relaxed to
// fractions and smoothed by entropy: a feeder's share is exp(-reduced cost / softness). Scaling the shares of each
// turbine's feeders in turn to a sum of 1 (iterative proportional fitting) converges to them.
type market struct {
	*shaper
	region   []int32
	inRegion []bool
	columns  []column
	worth    []float64 // by turbine
	// The number of feeders is held between least and most by a bounty on each.
	bounty      float64
	least, most int
}

// newMarket starts from the worths that the given feeders, which make up the region, suggest.
func newMarket(s *shaper, current []set, most int) *market {
	m := &market{shaper: s, inRegion: make([]bool, s.Turbines()), worth: make([]float64, s.Turbines()), most: most}
	kw := 0.0
	for _, f := range current {
		kw += f.kw
		for _, v := range f.members {
			m.region, m.inRegion[v], m.worth[v] = append(m.region, v), true, f.cost/float64(len(f.members))
		}
	}
	m.least = max(m.feedersFor(len(m.region)), int(math.Ceil(kw/s.MaxKW)))
	return m
}

// feedersFor returns the fewest feeders that hold so many turbines.
func (m *market) feedersFor(turbines int) int {
	if turbines == 0 {
		return 0
	}
	return 1 + (turbines-1)/m.MaxTurbines
}

func (m *market) reducedCost(f *set) float64 {
	cost := f.cost - m.bounty
	for _, v := range f.members {
		cost -= m.worth[v]
	}
	return cost
}

// offer adds the feeders that lie wholly in the region.
func (m *market) offer(sets []set) {
	for _, f := range sets {
		if !slices.ContainsFunc(f.members, func(v int32) bool { return !m.inRegion[v] }) {
			m.columns = append(m.columns, column{set: f})
		}
	}
}

// clear finds the worths for a softness, given in links between neighbours.
func (m *market) clear(softness float64, fits int) {
	softness *= m.step
	var shares []float64
	users := make([][]int32, len(m.worth))
	for j := range m.columns {
		c := &m.columns[j]
		// Feeders that are far out of the running are left out of the fitting, which is most of the saving.
		if exponent := -m.reducedCost(&c.set) / softness; exponent > -25 {
			for _, v := range c.members {
				users[v] = append(users[v], int32(len(shares)))
			}
			shares = append(shares, math.Exp(min(exponent, 200)))
		}
	}
	for range fits {
		for _, v := range m.region {
			total := 0.0
			for _, j := range users[v] {
				total += shares[j]
			}
			scale := 1 / max(total, 1e-3)
			for _, j := range users[v] {
				shares[j] *= scale
			}
			if total > 0 {
				m.worth[v] += softness * math.Log(scale)
			}
		}
		m.holdCount(shares, softness)
	}
	for j := range m.columns {
		c := &m.columns[j]
		c.reduced = m.reducedCost(&c.set)
	}
}

// holdCount moves the bounty so that the shares sum to an allowed number of feeders, and is zero if they do anyway.
func (m *market) holdCount(shares []float64, softness float64) {
	total := 0.0
	for _, share := range shares {
		total += share
	}
	if total == 0 {
		return
	}
	change := min(max(-m.bounty/softness, math.Log(float64(m.least)/total)), math.Log(float64(m.most)/total))
	scale := math.Exp(change)
	for j := range shares {
		shares[j] *= scale
	}
	m.bounty += softness * change
}

// keepBest drops all but so many feeders, those of least reduced cost, and leaves them in that order.
func (m *market) keepBest(count int) {
	type rank struct {
		reduced float64
		column  int
	}
	ranks := make([]rank, len(m.columns))
	for j := range ranks {
		ranks[j] = rank{m.columns[j].reduced, j}
	}
	slices.SortFunc(ranks, func(a, b rank) int { return cmp.Or(cmp.Compare(a.reduced, b.reduced), a.column-b.column) })
	kept := make([]column, min(count, len(ranks)))
	for j := range kept {
		kept[j] = m.columns[ranks[j].column]
	}
	m.columns = kept
}

// breed adds the feeders that differ from one of the best by a turbine and have a reduced cost below a bound.
// Its work is in proportion to the stock of feeders that is wanted.
func (m *market) breed(stock int, bound float64, all *pool) {
	var child set
	try := func(parent *set, out int, in int32) {
		child.copyFrom(parent)
		if out >= 0 {
			v := child.members[out]
			child.members, child.kw, child.key = slices.Delete(child.members, out, out+1), child.kw-m.KW[v], child.key^m.keys[v]
		}
		if in >= 0 {
			child.members, child.kw, child.key = append(child.members, in), child.kw+m.KW[in], child.key^m.keys[in]
		}
		if len(child.members) == 0 || !m.Fits(len(child.members), child.kw) {
			return
		}
		child.cost = m.price(child.members, child.root, child.key)
		if reduced := m.reducedCost(&child); reduced < bound {
			count := len(all.sets)
			if all.add(&child); len(all.sets) > count {
				m.columns = append(m.columns, column{set: all.sets[count], reduced: reduced})
			}
		}
	}
	var fringe []int32
	m.work = 0
	for j := range min(stock/40+1, len(m.columns)) {
		if m.work > 600*stock {
			return
		}
		parent := m.columns[j].set
		fringe = append(fringe[:0], -1)
		for _, v := range parent.members {
			for _, list := range [...][]int32{m.near[v], m.inLine[v]} {
				for _, u := range list[:min(len(list), 6)] {
					if m.inRegion[u] && !slices.Contains(fringe, u) && !slices.Contains(parent.members, u) {
						fringe = append(fringe, u)
					}
				}
			}
		}
		for out := -1; out < len(parent.members); out++ {
			for _, in := range fringe {
				try(&parent, out, in)
			}
		}
	}
}
