package layout

import (
	"math"
	"slices"

	"gridwright/model"
)

// schedule is one annealing. Temperatures are shares of one turbine's energy, and steps are shares of the pitch.
type schedule struct {
	hot, cold         float64
	shortest, longest float64
	jumps             float64 // the share of tries that go anywhere on the site
}

// triesPerVisit spreads the cost of lifting a turbine and putting it down over several tries.
var triesPerVisit = knob("tries", 8)

// anneal moves one turbine at a time until it has done the given work.
func (s *placer) anneal(plan schedule, work int) {
	began, unit := s.work(), s.farm.GrossGWh()/float64(len(s.at))
	if s.choices != nil {
		// A step must reach the next point.
		plan.shortest = max(plan.shortest, math.Sqrt(float64(len(s.at))/float64(len(s.choices.List)))/2)
		plan.longest, plan.jumps = max(plan.longest, 4*plan.shortest), max(plan.jumps, 0.4)
	}
	for visit := 0; s.work()-began < work && (visit%64 != 0 || !s.turn.Stopped()); visit++ {
		temperature := unit * plan.hot * math.Pow(plan.cold/plan.hot, float64(s.work()-began)/float64(work))
		if i := visit % s.movable; s.mixed && s.random.IntN(8) == 0 {
			s.trade(i, s.random.IntN(s.movable), temperature)
		} else {
			s.visit(i, &plan, temperature)
		}
	}
}

// visit lifts a turbine, lets it wander by Metropolis's rule, and puts it down.
func (s *placer) visit(i int, plan *schedule, temperature float64) {
	at, price := s.lift(i)
	for range triesPerVisit {
		var to model.Point
		if s.random.Float64() < plan.jumps {
			to = s.anyPoint()
		} else {
			to = s.snap(at.Add(s.offset(plan.shortest*s.pitchM, plan.longest*s.pitchM)))
		}
		if to == at || !s.fits(i, to) {
			continue
		}
		if there := s.price(i, to); there < price+temperature*s.random.ExpFloat64() {
			at, price = to, there
		}
	}
	s.put(i, at)
}

// trade lets two turbines of different types change places.
func (s *placer) trade(i, j int, temperature float64) {
	if s.types[i] == s.types[j] {
		return
	}
	a, first := s.lift(i)
	b, second := s.lift(j)
	if s.fits(i, b) && s.fits(j, a) {
		price := s.price(i, b)
		s.put(i, b)
		if price+s.price(j, a) < first+second+temperature*s.random.ExpFloat64() {
			s.put(j, a)
			return
		}
		s.lift(i)
	}
	s.put(i, a)
	s.put(j, b)
}

// settle puts a lifted turbine at the best of some points, and then of a few steps from there. It reports whether it
// found any room.
func (s *placer) settle(i, draws int) bool {
	const patience = 20 // draws for each one that must fit
	best, least := lifted, math.Inf(1)
	try := func(p model.Point) bool {
		if !s.fits(i, p) || slices.ContainsFunc(s.shunned, func(old model.Point) bool { return old.Distance(p) < s.pitchM/4 }) {
			return false
		}
		if price := s.price(i, p); price < least {
			best, least = p, price
		}
		return true
	}
	for fitted, drawn := 0, 0; fitted < draws && drawn < patience*(draws+10); drawn++ {
		if try(s.anyPoint()) {
			fitted++
		}
	}
	if best == lifted {
		return false
	}
	for range min(draws/4, 16) {
		try(s.snap(best.Add(s.offset(s.pitchM/50, s.pitchM/3))))
	}
	s.put(i, best)
	return true
}

// fill settles every lifted turbine, and reports whether all found room.
func (s *placer) fill(draws int) bool {
	for i := range s.movable {
		if s.at[i] == lifted && (s.turn.Stopped() || !s.settle(i, draws)) {
			return false
		}
	}
	return true
}
