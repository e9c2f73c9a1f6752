package compensation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gridwright/solver/search"
)

// A sizer finds the best sizes at given sites, steps aside, by sequential
// quadratic programming in a trust region. Derivatives are differences of
// readings, so the coupling transformer, uncertain loads and meshes need no
// formulas of their own. Sizes are measured in the feeder's usual size, and one
// more unknown, at a high price, takes up what the limits cannot hold.
type sizer struct {
	*judge
	qp quadratic

	now     search.Score // at the present sizes
	present []float64    // the limits' excesses there
	slopes  [][]float64  // by device, then by limit
	ahead   []float64    // by device: the Lagrangian one difference ahead
	source  []int        // the limit behind each row of the programme, or -1
	binding []price
	trial   []device
}

// A price is the multiplier of a limit that binds.
type price struct {
	limit int
	value float64
}

const (
	excessPrice = 1e4
	difference  = 0.005
	// A step that promises less than this in merit is the last.
	negligibleGain = 2e-6
)

// size changes the sizes in place and returns their score. It gives up early
// on sites that clearly cannot beat the rival.
func (s *sizer) size(devices []device, rival search.Score) search.Score {
	const mostModels, leastRadius = 25, 1e-5
	s.binding = s.binding[:0]
	if s.now = s.rank(devices); s.now == search.Worst || len(devices) == 0 || s.sizes.top == 0 {
		return s.now
	}
	s.present = append(s.present[:0], s.limits...)
	score, radius := s.now, 1.0
	for range mostModels {
		if s.spent() || !s.model(devices, min(difference, radius)) {
			break
		}
		gain, promised, moved := 0.0, 0.0, false
		for !moved && radius > leastRadius {
			var length float64
			if gain, promised, length = s.attempt(devices, radius); promised < 1e-10 {
				return s.outlook()
			}
			if moved = gain > 0.01*promised; gain < 0.25*promised {
				radius = length / 4
			} else if gain > 0.75*promised {
				radius = max(radius, 2*length)
			}
		}
		score = s.outlook()
		hope := score
		if hope.Cost -= 2 * promised; !hope.Feasible() {
			hope.Violation = max(0, hope.Violation-2*promised/excessPrice)
		}
		if !moved || promised < negligibleGain || promised < 100*negligibleGain && math.Abs(gain-promised) < negligibleGain || rival.Better(hope) {
			break
		}
	}
	return score
}

// outlook is the present score, with an excess that the next step would remove
// counted at its price instead.
func (s *sizer) outlook() search.Score {
	if s.qp.x[s.qp.n-1] > slack {
		return s.now
	}
	return search.Score{Cost: s.now.Cost + s.penalty()/2*s.now.Violation}
}

// penalty is the price of excess at which a step is judged: just enough to be exact.
func (s *sizer) penalty() float64 {
	sum := 0.0
	for _, p := range s.binding {
		sum += p.value
	}
	return min(2*sum+1e-3, excessPrice)
}

func (s *sizer) lagrangian(merit float64, limits []float64) float64 {
	for _, p := range s.binding {
		merit += p.value * limits[p.limit]
	}
	return merit
}

// model finds the gradients, and the Lagrangian's Hessian, from differences of h.
func (s *sizer) model(devices []device, h float64) bool {
	q, k := &s.qp, len(devices)
	q.n = k + 1
	q.hessian, q.gradient, s.ahead = zeros(q.hessian, q.n*q.n), zeros(q.gradient, q.n), zeros(s.ahead, k)
	for len(s.slopes) < k {
		s.slopes = append(s.slopes, nil)
	}
	solved := true
	probe := func(i, j int, by float64) (merit, lagrangian float64) {
		s.trial = append(s.trial[:0], devices...)
		if s.trial[i].kvar += by * s.usualKVAr; j != i {
			s.trial[j].kvar += by * s.usualKVAr
		}
		score := s.rank(s.trial)
		solved = solved && score != search.Worst
		return score.Cost, s.lagrangian(score.Cost, s.limits)
	}
	centre := s.lagrangian(s.now.Cost, s.present)
	for i := range k {
		meritAhead, ahead := probe(i, i, h)
		s.slopes[i] = append(s.slopes[i][:0], s.limits...)
		meritBehind, behind := probe(i, i, -h)
		floats.Sub(s.slopes[i], s.limits)
		floats.Scale(1/(2*h), s.slopes[i])
		q.gradient[i], q.hessian[i*q.n+i], s.ahead[i] = (meritAhead-meritBehind)/(2*h), (ahead-2*centre+behind)/(h*h), ahead
		for j := range i {
			_, both := probe(i, j, h)
			q.hessian[i*q.n+j] = (both - ahead - s.ahead[j] + centre) / (h * h)
			q.hessian[j*q.n+i] = q.hessian[i*q.n+j]
		}
	}
	q.gradient[k], q.hessian[k*q.n+k] = excessPrice, 1
	if solved {
		q.convexify()
	}
	return solved
}

// propose solves the model within the radius.
func (s *sizer) propose(devices []device, radius float64) {
	q, k := &s.qp, len(devices)
	q.rows, q.bounds, q.x, s.source = q.rows[:0], q.bounds[:0], zeros(q.x, q.n), s.source[:0]
	add := func(source int, bound float64) []float64 {
		s.source = append(s.source, source)
		return q.addLimit(bound)
	}
	add(-1, 0)[k] = -1
	q.active = append(q.active[:0], 0)
	for i, d := range devices {
		add(-1, min(radius, (s.sizes.size(s.sizes.top)-d.kvar)/s.usualKVAr))[i] = 1
		add(-1, min(radius, (d.kvar-s.sizes.low)/s.usualKVAr))[i] = -1
	}
	for limit, excess := range s.present {
		reach := 0.0
		for i := range k {
			reach += math.Abs(s.slopes[i][limit]) * radius
		}
		if excess+reach <= slack {
			continue
		}
		row := add(limit, -excess)
		for i := range k {
			row[i] = s.slopes[i][limit]
		}
		if row[k] = -1; excess > q.x[k] {
			q.x[k], q.active[0] = excess, len(q.bounds)-1
		}
	}
	q.solve()
	s.binding = s.binding[:0]
	for i, row := range q.active {
		if s.source[row] >= 0 && q.multipliers[i] > 0 {
			s.binding = append(s.binding, price{s.source[row], q.multipliers[i]})
		}
	}
}

// attempt tries the model's best step, and takes it if it gains.
func (s *sizer) attempt(devices []device, radius float64) (gain, promised, length float64) {
	s.propose(devices, radius)
	q, k, penalty := &s.qp, len(devices), s.penalty()
	step := q.x[:k]
	promised = penalty*(s.now.Violation-q.x[k]) - floats.Dot(q.gradient[:k], step)
	s.trial = append(s.trial[:0], devices...)
	for i, move := range step {
		promised -= move * floats.Dot(q.hessian[i*q.n:][:k], step) / 2
		s.trial[i].kvar = max(s.sizes.low, s.trial[i].kvar+move*s.usualKVAr)
	}
	score := s.rank(s.trial)
	if gain = s.now.Cost - score.Cost + penalty*(s.now.Violation-score.Violation); gain > 0.01*promised && promised > 0 {
		copy(devices, s.trial)
		s.now, s.present = score, append(s.present[:0], s.limits...)
	}
	return gain, promised, floats.Norm(step, math.Inf(1))
}

// settle puts the sizes on their steps and returns their score. Each device in
// turn is moved up to reach steps either way while another makes up for it,
// which follows the edge of a limit to where a step happens to lie close to it.
func (s *sizer) settle(devices []device, reach int) search.Score {
	const mostPasses = 8
	for i := range devices {
		devices[i].kvar = s.sizes.nearest(devices[i].kvar)
	}
	best := s.rank(devices)
	for range mostPasses {
		before := best
		for i := range devices {
			best = s.slide(devices, i, best)
		}
		for i := range devices {
			for j := range devices {
				// Without a limit to follow, each pair is needed one way round only.
				if j > i || j < i && reach > 1 {
					best = s.trade(devices, i, j, +1, reach, best)
					best = s.trade(devices, i, j, -1, reach, best)
				}
			}
		}
		if !clearlyBetter(best, before) {
			break
		}
	}
	return best
}

// clearlyBetter ignores the last digits, in which two readings of one design differ.
func clearlyBetter(a, b search.Score) bool {
	const noise = 1e-9
	if a.Feasible() || b.Feasible() {
		a.Cost += noise
		return a.Better(b)
	}
	return a.Violation < b.Violation-noise
}

func (s *sizer) trade(devices []device, i, j, direction, reach int, best search.Score) search.Score {
	if reach == 0 {
		return best
	}
	trial := slices.Clone(devices)
	for range reach {
		rung := s.sizes.rung(trial[i].kvar) + direction
		if rung < 0 || rung > s.sizes.top || s.spent() {
			break
		}
		trial[i].kvar = s.sizes.size(rung)
		if score := s.slide(trial, j, s.rank(trial)); clearlyBetter(score, best) {
			best = score
			copy(devices, trial)
		}
	}
	return best
}

// slide takes one device to its best step, in strides that grow while they gain.
func (s *sizer) slide(devices []device, i int, best search.Score) search.Score {
	at := s.sizes.rung(devices[i].kvar)
	for stride, failures := 1, 0; failures < 2 && !s.spent(); {
		gained := false
		if rung := at + stride; rung >= 0 && rung <= s.sizes.top {
			devices[i].kvar = s.sizes.size(rung)
			if score := s.rank(devices); clearlyBetter(score, best) {
				at, best, gained = rung, score, true
			}
		}
		switch {
		case gained:
			stride, failures = 2*stride, 0
		case stride == 1 || stride == -1:
			stride, failures = -stride, failures+1
		default:
			stride /= 2
		}
	}
	devices[i].kvar = s.sizes.size(at)
	return best
}
