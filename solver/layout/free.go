package layout

import (
	"cmp"
	"math"
	"slices"

	"gridwright/solver/search"
)

// freeWorker searches layouts whose turbines stand anywhere on the ground, or on any candidate points.
type freeWorker struct{ *placer }

// Start makes a layout with a whole turn's work. Lattices win on roomy sites under coarse roses, and annealed greedy
// layouts on ragged ones, so both are tried and the kind that leads then gets most of the starts.
func (w freeWorker) Start(x []float64, turn *search.Turn) {
	w.begin(turn)
	defer w.end()
	tryLattice := turn.Number%2 == 1
	if turn.Best != nil && turn.Number%5 != 0 {
		tryLattice = latticeOf(turn.Best).exists()
	}
	// A lucky lattice is rare and far ahead of the rest, so they keep a fair share even while they trail.
	if turn.Number%4 == 1 {
		tryLattice = true
	}
	if k := knob("kind", -1); k >= 0 {
		tryLattice = k == 1
	}
	var origin lattice
	if tryLattice && w.anywhere() && len(w.current) == 0 {
		origin = w.bestLattice(w.freshLattices(), knob("lat", 130), w.share())
	}
	switch work := w.share(); {
	case origin.exists():
	case len(w.current) > 0:
		w.startFromCurrent(turn.Number, work)
	default:
		if w.clear(); !w.fill(min(max(work/w.budget.perEvaluation/20, 1), 200)) {
			w.load(w.known)
		}
		w.refine(fknob("hot", 0.008), w.share())
	}
	w.store(x, w.at)
	origin.store(x)
}

// startFromCurrent loads the layout on the map. The first start leaves it as it is, so a run cannot end worse.
func (w freeWorker) startFromCurrent(number, work int) {
	places := w.currentPlaces()
	w.mend(places)
	if w.load(places); !w.fill(50) {
		w.load(w.known)
	}
	if number > 0 {
		w.refine(w.warmth(), work)
	}
}

// refine anneals from a temperature, and then takes the layout to the bottom of its valley.
func (s *placer) refine(hot float64, work int) {
	// A layout that is melted needs many sweeps to set again; a sweep takes about 20 evaluations.
	hot *= min(1, max(0.05, float64(work)/float64(30*20*s.budget.perEvaluation)))
	cold := min(hot/3, fknob("cold", 0.0005))
	s.anneal(schedule{hot: hot, cold: cold, shortest: fknob("short", 0.04), longest: fknob("long", 0.5), jumps: fknob("jumps", 0.25)}, work*8/10)
	if s.smooth() && work/5 >= 10*s.budget.perGradient {
		s.polish(work/5, 1e-5)
		return
	}
	s.anneal(schedule{hot: cold, cold: cold / 100, shortest: 0.002, longest: 0.1}, work/5)
}

// warmth draws a temperature between one that only shakes a layout and one that melts parts of it.
func (s *placer) warmth() float64 {
	return fknob("warm0", 0.001) * math.Pow(fknob("warm1", 0.01)/fknob("warm0", 0.001), s.random.Float64())
}

// Assimilate gives a colony a lattice akin to its imperialist's, or else the imperialist's turbines on one side of a line.
func (w freeWorker) Assimilate(colony, imperialist []float64, turn *search.Turn) {
	w.begin(turn)
	defer w.end()
	if l := latticeOf(imperialist); l.exists() && w.random.Float64() < fknob("kin", 0.7) {
		if own := latticeOf(colony); own.exists() && w.random.IntN(2) == 0 {
			l = own // Without this, all would soon share one lattice.
		}
		source := w.kinOf(l)
		if turn.Revolt {
			source = w.freshLattices()
		}
		if l = w.bestLattice(source, knob("kinlat", 30), w.share()); l.exists() {
			w.store(colony, w.at)
			l.store(colony)
		}
		return
	}
	w.splice(colony, imperialist)
}

// splice gives a colony its imperialist's turbines on one side of a random line. A revolution moves some of the rest.
func (w freeWorker) splice(colony, imperialist []float64) {
	own, theirs := w.places(colony, nil), w.places(imperialist, nil)
	way := polar(1, 2*math.Pi*w.random.Float64())
	order := make([]int, w.movable)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(theirs[a].Dot(way), theirs[b].Dot(way)) })
	taken := int(float64(w.movable) * (0.25 + 0.5*w.random.Float64()))
	line := theirs[order[taken]].Dot(way) - w.pitchM/3
	w.clear()
	for _, i := range order[:taken] {
		w.put(i, theirs[i])
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(own[b].Dot(way), own[a].Dot(way)) })
	for _, from := range order {
		if own[from].Dot(way) < line || w.turn.Revolt && w.random.IntN(3) == 0 {
			continue
		}
		if i := w.liftedOfType(w.types[from]); i >= 0 && w.fits(i, own[from]) {
			w.put(i, own[from])
		}
	}
	if w.fill(min(max(w.budget.perTurn/w.budget.perEvaluation/10, 1), 100)) {
		w.store(colony, w.at)
		if 2*taken > w.movable {
			latticeOf(imperialist).store(colony)
		}
	}
}

func (s *placer) liftedOfType(row int) int {
	for i, at := range s.at {
		if at == lifted && s.types[i] == row {
			return i
		}
	}
	return -1
}

// Improve anneals a layout again, or reinserts its turbines a few at a time.
func (w freeWorker) Improve(x []float64, score search.Score, turn *search.Turn) search.Score {
	w.begin(turn)
	defer w.end()
	work := w.share()
	if turn.Role == search.Newcomer || work < w.budget.perTurn/4 {
		return score // Its start or its move has refined it already.
	}
	w.scratch = w.places(x, w.scratch)
	w.load(w.scratch)
	// Hopping is the stronger move where a turn affords a hop for most turbines.
	if hops := float64(work) / float64(10*w.budget.perGradient*w.movable); w.smooth() && w.random.Float64() < min(0.7, hops*fknob("reinsert", 0.5)) {
		w.reinsert(work)
	} else {
		w.refine(w.warmth(), work)
	}
	turn.Spend(1)
	if next := w.score(w.at); next.Better(score) {
		w.store(x, w.at)
		return next
	}
	return score
}

// reinsert hops from valley to valley: it lifts one to three turbines, settles them elsewhere and polishes. A hop that
// looks poor is given up early. It leaves the best layout loaded.
func (s *placer) reinsert(work int) {
	unit := s.farm.GrossGWh() / float64(len(s.at))
	held, burden := slices.Clone(s.at), s.burden()
	best, least := slices.Clone(held), burden
	temperature := 0.002 * math.Pow(20, s.random.Float64())
	first, second := 0.07+5*temperature, 0.02+temperature
	draws, many := knob("redraws", 50), knob("many", 5)
	for began := s.work(); s.work()-began < work && !s.turn.Stopped(); s.load(held) {
		s.shunned = s.shunned[:0]
		for range 1 + s.random.IntN(1+s.random.IntN(many)) {
			if i := s.random.IntN(s.movable); s.at[i] != lifted {
				at, _ := s.lift(i)
				s.shunned = append(s.shunned, at)
			}
		}
		allowed := burden + unit*temperature*s.random.ExpFloat64()
		if !s.fill(draws) || s.burden() > allowed+first*unit {
			continue
		}
		if s.polish(10*s.budget.perGradient, 1e-3); s.burden() > allowed+second*unit {
			continue
		}
		if s.polish(30*s.budget.perGradient, 1e-4); s.burden() < allowed {
			burden = s.burden()
			if copy(held, s.at); burden < least {
				least = burden
				copy(best, held)
			}
		}
	}
	s.shunned = s.shunned[:0]
	s.load(best)
}

// Repair moves every turbine to a legal place near its own.
func (w freeWorker) Repair(x []float64, turn *search.Turn) {
	w.begin(turn)
	defer w.end()
	w.scratch = w.places(x, w.scratch)
	if w.mend(w.scratch); !w.scatter(w.scratch) {
		copy(w.scratch, w.known)
	}
	w.store(x, w.scratch)
}
