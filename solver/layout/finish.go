package layout

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gridwright/model"
	"gridwright/solver/search"
)

// Finish polishes the best layout on the full rose, and then tries single moves on the farm's exact model, whose thrust
// curves the estimator only approximates. A change is kept only if the exact figure gains.
func (w freeWorker) Finish(x []float64, score search.Score, turn *search.Turn) search.Score {
	w.begin(turn)
	defer w.end()
	work, began := turn.Left()*w.budget.perEvaluation, w.work()
	if work < 2*w.budget.perExact || turn.Stopped() {
		return score
	}
	places := w.places(x, nil)
	first := w.exactCost(places)
	least := first
	if evaluations := work / (3 * w.budget.perGradient); w.smooth() && evaluations >= 10 {
		trial := slices.Clone(places)
		if w.slide(trial, w.fine().NewGradient(), evaluations, 1e-8) {
			if cost := w.exactCost(trial); cost < least {
				places, least = trial, cost
			}
		}
	}
	for tries := 0; w.work()-began < work && !turn.Stopped(); tries++ {
		i := tries % w.movable
		at := places[i]
		to := w.snap(at.Add(w.offset(w.pitchM/5000, w.pitchM/2)))
		places[i], w.chores = lifted, w.chores+10
		if to != at && w.fitsAmong(places, i, to) {
			places[i] = to
			if cost := w.exactCost(places); cost < least {
				at, least = to, cost
			}
		}
		places[i] = at
	}
	w.store(x, places)
	return search.Score{Cost: score.Cost + least - first}
}

func (s *placer) exactCost(places []model.Point) float64 {
	return s.scoreOf(places, s.meter.NetGWh(places)).Cost
}

// Turbines returns the layout of a vector: the locked turbines as they were, and the others from north to south with
// names that nothing else has. A layout that was improved keeps its names and order.
func (p *Plan) Turbines(x []float64) []model.Turbine {
	if p.movable == 0 {
		return slices.Clone(p.locked)
	}
	places := p.places(x, nil)
	placed := make([]model.Turbine, p.movable)
	for i := range placed {
		placed[i] = model.Turbine{Type: p.problem.TurbineTypes[p.types[i]].Name, Point: places[i]}
	}
	row := p.rowsOf(latticeOf(x))
	slices.SortStableFunc(placed, func(a, b model.Turbine) int {
		return cmp.Or(cmp.Compare(row(a.Point), row(b.Point)), cmp.Compare(a.X, b.X))
	})
	p.inheritNames(placed)
	turbines := slices.Concat(p.locked, placed)
	taken := map[string]bool{}
	for _, t := range turbines {
		taken[t.Name] = true
	}
	for _, s := range p.problem.Substations {
		taken[s.Name] = true
	}
	for i, number := 0, 1; i < len(turbines); i++ {
		for ; turbines[i].Name == ""; number++ {
			if name := "T" + strconv.Itoa(number); !taken[name] {
				turbines[i].Name = name
			}
		}
	}
	slices.SortStableFunc(turbines, func(a, b model.Turbine) int {
		return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), cmp.Compare(a.Name, b.Name))
	})
	return turbines
}

// rowsOf returns a numbering of rows from north to south: those of the lattice in lattice mode, and else bands.
func (p *Plan) rowsOf(l lattice) func(model.Point) float64 {
	if !p.onLattice() || !l.exists() {
		return func(at model.Point) float64 { return math.Floor((p.bounds.Max.Y - at.Y) / p.pitchM) }
	}
	if l = l.reduced(); math.Abs(l.a.X)*l.b.Norm() < math.Abs(l.b.X)*l.a.Norm() {
		l.a, l.b = l.b, l.a // Rows run along the side that is nearer to east and west.
	}
	southwards := -math.Copysign(l.a.Cross(l.b), l.a.X)
	return func(at model.Point) float64 { return math.Round(l.a.Cross(at.Sub(l.origin)) / southwards) }
}

// inheritNames gives the names of the layout on the map to new turbines of the same types, those that stand near first.
func (p *Plan) inheritNames(placed []model.Turbine) {
	waiting := slices.Clone(p.current)
	for _, reach := range []float64{p.pitchM / 4, p.pitchM, math.Inf(1)} {
		waiting = slices.DeleteFunc(waiting, func(old model.Turbine) bool {
			heir, least := -1, reach
			for i := range placed {
				if t := &placed[i]; t.Name == "" && t.Distance(old.Point) < least && t.Type == old.Type {
					heir, least = i, t.Distance(old.Point)
				}
			}
			if heir >= 0 {
				placed[heir].Name = old.Name
			}
			return heir >= 0
		})
	}
}

// rounded returns a vector with its turbines moved to whole millimetres, as far as the rules allow. It returns the
// vector itself if that would lose energy, as it can at the edge of a top-hat wake.
func (p *Plan) rounded(x []float64) []float64 {
	if p.points != nil {
		return x
	}
	exact := p.places(x, nil)
	places := slices.Clone(exact)
	for i, at := range exact[:p.movable] {
		places[i] = lifted
		to := model.Point{X: math.Round(at.X*1000) / 1000, Y: math.Round(at.Y*1000) / 1000}
		if p.rules.Allows(to) && p.fits(places, i, to) && p.rules.SoilWeight(to) >= p.rules.FootingWeight(at) {
			at = to
		}
		places[i] = at
	}
	if meter := p.farm.NewMeter(); p.budget.exact && meter.NetGWh(places) < meter.NetGWh(exact)*(1-1e-7) {
		return x
	}
	rounded := slices.Clone(x)
	p.store(rounded, places)
	return rounded
}
