package feeder

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gridwright/solver/search"
)

// recombine looks for better networks among the pool's feeders, region by region if the farm is large.
// The pool is left with the feeders that were worth considering.
func (s *searcher) recombine(ctx context.Context) {
	var worthy pool
	regions := 1
	if turbines := s.shapers[0].Turbines(); turbines > mostInRegion {
		regions = min(1+3*turbines/(2*mostInRegion), 8)
	}
	for range regions {
		inside, outside := s.region()
		if len(inside) < 2 || ctx.Err() != nil {
			break
		}
		m := s.market(ctx, inside, outside)
		s.sweep(ctx, m, inside, outside)
		for i := range m.columns {
			worthy.add(&m.columns[i].set)
		}
	}
	s.pool = worthy
}

// region splits the best network into as many neighbouring feeders as a sweep can take, and the rest.
func (s *searcher) region() (inside, outside []set) {
	shared := s.shapers[0].survey
	dist := shared.Atlas.From(s.random.IntN(shared.Turbines()))
	away := func(f set) float64 {
		total := 0.0
		for _, v := range f.members {
			total += dist[v]
		}
		return total / float64(len(f.members))
	}
	sets := slices.Clone(s.found[0].sets)
	slices.SortStableFunc(sets, func(a, b set) int { return cmp.Compare(away(a), away(b)) })
	count := 0
	for turbines := 0; count < len(sets) && turbines+len(sets[count].members) <= mostInRegion; count++ {
		turbines += len(sets[count].members)
	}
	return sets[:count], sets[count:]
}

// market prices the pool's feeders for a region ever more sharply, adding on the way those that the prices suggest.
// How sharp it ends is drawn, so that rounds differ.
func (s *searcher) market(ctx context.Context, inside, outside []set) *market {
	const stages, fits, softest = 7, 30, 0.5
	shaper, most := s.shapers[0], math.MaxInt32
	if shaper.MaxFeeders > 0 {
		most = max(shaper.MaxFeeders*(len(shaper.keys)-shaper.Turbines())-len(outside), len(inside))
	}
	m := newMarket(shaper, inside, most)
	s.pool.addAll(inside)
	m.offer(s.pool.sets)
	stock, sharpest := s.Stock*len(m.region), 0.02+0.03*s.random.Float64()
	for stage := 0; stage < stages && ctx.Err() == nil; stage++ {
		m.clear(softest*math.Pow(sharpest/softest, float64(stage)/(stages-1)), fits)
		m.keepBest(max(stock, len(m.columns)*2/3))
		if stage >= 2 {
			m.breed(stock, m.columns[min(len(m.columns)-1, stock/2)].reduced, &s.pool)
		}
	}
	m.clear(sharpest, 3*fits)
	m.keepBest(stock)
	return m
}

// sweep covers a market's region from several directions, and keeps the networks that come of it.
func (s *searcher) sweep(ctx context.Context, m *market, inside, outside []set) {
	// Networks a little dearer than the best are welcome: they give the next chains other places to start.
	bound := 5*m.step + m.bounty*float64(len(inside)-m.countPaid())
	for i := range inside {
		bound += m.reducedCost(&inside[i])
	}
	results, angle := make([]network, s.Chains), s.random.Float64()
	search.Parallel(s.Threads, s.Chains, func(_, i int) {
		from, hand := 2*math.Pi*(angle+float64(i)/float64(s.Chains)), float64(1-2*(i%2))
		if sets := m.cover(ctx, s.shapers[i], from, hand, s.Width, bound); sets != nil {
			newChain(s.shapers[i], search.Stream(0, 0), slices.Concat(sets, outside)).store(&results[i])
		}
	})
	s.fresh = slices.DeleteFunc(results, func(n network) bool { return n.sets == nil })
	slices.SortStableFunc(s.fresh, cheaper)
	s.keep(s.fresh)
}
