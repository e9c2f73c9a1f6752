package layout

import (
	"cmp"
	"math"
	"slices"

	"gridwright/model"
	"gridwright/solver/search"
)

// freeWorker searches layouts whose turbines stand anywhere on the ground, or on any candidate points.
type freeWorker struct{ *placer }

// The kinds of start, as the last number of a vector records them.
const (
	fromGreedy  = 0.0
	fromLattice = 1.0
)

// Start makes a layout with a whole turn's work. Lattices win on roomy sites under coarse roses, and annealed greedy
// layouts on ragged ones, so both are tried and the kind that leads then gets most of the starts.
func (w freeWorker) Start(x []float64, turn *search.Turn) {
	w.begin(turn)
	defer w.end()
	kind := float64(turn.Number % 2)
	if turn.Best != nil && turn.Number%5 != 0 {
		kind = turn.Best[len(x)-1]
	}
	kind = fknob("kind", kind)
	work := w.allowance(w.budget.perTurn)
	switch {
	case len(w.current) > 0:
		w.startFromCurrent(turn.Number, work)
	case kind == fromLattice && w.anywhere() && w.bestLattice(work):
	default:
		kind = fromGreedy
		w.clear()
		if !w.fill(min(max(work/w.budget.perEvaluation/10, 1), 200)) {
			w.load(w.known)
		}
		w.refine(fknob("hot", 0.004), work*9/10)
	}
	w.store(x, w.at)
	x[len(x)-1] = kind
}

// bestLattice loads the best of as many polished lattices as the work allows, and reports whether there was any.
func (w freeWorker) bestLattice(work int) bool {
	each := min(work/2, knob("lat", 200)*w.budget.perEvaluation)
	var best []model.Point
	least := math.Inf(1)
	for began := w.work(); w.work()-began+each < work && w.latticeStart(each); {
		if w.smooth() {
			w.polish(each*knob("latpol", 2), 1e-4)
		} else {
			w.refine(0.0003, each)
		}
		if burden := w.burden(); burden < least {
			best, least = append(best[:0], w.at...), burden
		}
	}
	if best != nil {
		w.load(best)
	}
	return best != nil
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
	cold := min(hot/3, fknob("cold", 0.0002))
	s.anneal(schedule{hot: hot, cold: cold, shortest: fknob("short", 0.02), longest: fknob("long", 0.5), jumps: fknob("jumps", 0.1)}, work*8/10)
	if s.smooth() && work/5 >= 10*s.budget.perGradient {
		s.polish(work/5, 1e-5)
		return
	}
	s.anneal(schedule{hot: cold, cold: cold / 100, shortest: 0.002, longest: 0.1}, work/5)
}

// warmth draws a temperature between one that only shakes a layout and one that melts parts of it.
func (s *placer) warmth() float64 {
	return fknob("warm0", 0.0005) * math.Pow(fknob("warm1", 0.004)/fknob("warm0", 0.0005), s.random.Float64())
}

// Assimilate gives a colony its imperialist's turbines on one side of a random line. A revolution lifts some of the
// rest as well.
func (w freeWorker) Assimilate(colony, imperialist []float64, turn *search.Turn) {
	w.begin(turn)
	defer w.end()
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
		if own[from].Dot(way) < line || turn.Revolt && w.random.IntN(3) == 0 {
			continue
		}
		if i := w.liftedOfType(w.types[from]); i >= 0 && w.fits(i, own[from]) {
			w.put(i, own[from])
		}
	}
	if w.fill(min(max(w.budget.perTurn/w.budget.perEvaluation/10, 1), 100)) {
		w.store(colony, w.at)
		if 2*taken > w.movable {
			colony[len(colony)-1] = imperialist[len(colony)-1]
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
	if turn.Role == search.Newcomer {
		return score // A start has been refined already.
	}
	w.begin(turn)
	defer w.end()
	work := w.allowance(w.budget.perTurn)
	w.scratch = w.places(x, w.scratch)
	w.load(w.scratch)
	if w.smooth() && w.random.Float64() < fknob("reinsert", 0.3) && work > 100*w.budget.perGradient {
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

// reinsert lifts one to three turbines, settles them elsewhere and polishes, again and again, keeping what gains.
func (s *placer) reinsert(work int) {
	best, least := slices.Clone(s.at), s.burden()
	for began := s.work(); s.work()-began < work && !s.turn.Stopped(); {
		for range 1 + s.random.IntN(3) {
			if i := s.random.IntN(s.movable); s.at[i] != lifted {
				s.lift(i)
			}
		}
		if s.fill(knob("redraws", 100)) {
			s.polish(knob("repol", 30)*s.budget.perGradient, 1e-4)
			if burden := s.burden(); burden < least {
				least = burden
				copy(best, s.at)
				continue
			}
		}
		s.load(best)
	}
}

// Repair moves every turbine to a legal place near its own.
func (w freeWorker) Repair(x []float64, turn *search.Turn) {
	w.begin(turn)
	w.scratch = w.places(x, w.scratch)
	if w.mend(w.scratch); !w.scatter(w.scratch) {
		copy(w.scratch, w.known)
	}
	w.store(x, w.scratch)
}
