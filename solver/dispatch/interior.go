package dispatch

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// programme is a convex dispatch over several hours: a parabola and a range for every output, the
// ramps, and the balance. It is solved by a primal-dual interior-point method.
//
// Every hour has two more variables, its shortage and its surplus, at a high price. So there is
// always a solution, and it shows which demand cannot be met. The Newton matrix is banded: outputs
// meet only their own neighbours in time and, through the losses, those of the same hour.
type programme struct {
	*system
	demand      []float64
	slope, bend []float64 // each variable costs slope × x + bend × x² / 2, in typical prices
	box         []span
	limits      []limit
	x, prices   []float64
}

// limit is x[plus] - x[minus] ≤ most, where an index of -1 stands for zero.
type limit struct {
	plus, minus int
	most        float64
	slack, dual float64
}

func (l *limit) value(x []float64) (v float64) {
	if l.plus >= 0 {
		v += x[l.plus]
	}
	if l.minus >= 0 {
		v -= x[l.minus]
	}
	return v
}

// pull gives the limit's multiplier after a Newton step dx as base + weight × value(dx).
func (l *limit) pull(x []float64, target float64) (base, weight float64) {
	give := l.slack + dualDamping*l.dual
	return l.dual + (target+l.dual*(l.value(x)-l.most))/give, l.dual / give
}

// spread adds a multiple of the limit's gradient to v.
func (l *limit) spread(v []float64, by float64) {
	if l.plus >= 0 {
		v[l.plus] += by
	}
	if l.minus >= 0 {
		v[l.minus] -= by
	}
}

const (
	mismatchPrice = 1e3 // in typical prices
	maxBandCells  = 4_000_000
	// Damping the steps keeps the Newton matrix within the reach of Cholesky's method when a demand
	// leaves no room at all. It does not move the solution.
	primalDamping, dualDamping = 1e-6, 1e-9
)

// newProgramme poses the first hours of a system without its valve points and zones. It returns nil
// if the Newton matrix would be too large.
func newProgramme(s *system, hours int) *programme {
	p := &programme{system: s, demand: append([]float64(nil), s.demand[:hours]...)}
	n, size := len(s.units), hours*(len(s.units)+2)
	if size*(p.bandwidth()+1) > maxBandCells {
		return nil
	}
	p.slope, p.bend, p.box = make([]float64, size), make([]float64, size), make([]span, size)
	scale := s.typicalPrice()
	for t := range hours {
		for i, u := range s.units {
			k := p.at(t, i)
			p.slope[k], p.bend[k], p.box[k] = u.b/scale, 2*max(u.c, 0)/scale, s.reach[t][i]
		}
		for _, k := range []int{p.at(t, n), p.at(t, n+1)} {
			p.slope[k], p.box[k] = mismatchPrice, span{0, math.Inf(1)}
		}
	}
	return p
}

// narrow holds each output to a smooth stretch of its true cost round x, and fits its parabola
// there. An output on a valve point is given one side of it, at random.
func (p *programme) narrow(x []float64, rng *rand.Rand) {
	scale := p.typicalPrice()
	for t := range p.demand {
		for i, now := range p.row(x, t) {
			u, k := &p.units[i], p.at(t, i)
			box := u.stretch(now).within(p.reach[t][i])
			if u.e > 0 && box.lo < now-tiny && box.hi > now+tiny && len(u.kinksNear(now, 0)) > 0 {
				box = []span{{box.lo, now}, {now, box.hi}}[rng.IntN(2)]
			}
			side := 1.0
			if box.hi <= now+tiny {
				side = -1
			}
			p.box[k], p.bend[k] = box, max(0, u.curvature(now))/scale
			p.slope[k] = u.slope(now, side)/scale - p.bend[k]*now
		}
	}
}

// at numbers the variables so that the band is narrowest. Units n and n+1 are shortage and surplus.
func (p *programme) at(hour, unit int) int {
	if p.lossy() {
		return hour*(len(p.units)+2) + unit
	}
	return unit*len(p.demand) + hour
}

func (p *programme) bandwidth() int {
	if p.lossy() {
		return len(p.units) + 2
	}
	return 1
}

// schedule returns the outputs of the solution.
func (p *programme) schedule() []float64 {
	var x []float64
	for t := range p.demand {
		for i := range p.units {
			x = append(x, p.x[p.at(t, i)])
		}
	}
	return x
}

// mismatch returns the demand of an hour that the solution leaves unmet, negative for a surplus.
func (p *programme) mismatch(hour int) float64 {
	return p.x[p.at(hour, len(p.units))] - p.x[p.at(hour, len(p.units)+1)]
}

// rampPrices returns what the ramps add to each output's incremental cost, and the constant that
// goes with them in the Lagrangian.
func (p *programme) rampPrices() (tilt [][]float64, constant float64) {
	scale, all := p.typicalPrice(), make([]float64, len(p.x))
	for _, l := range p.limits {
		if l.plus >= 0 && l.minus >= 0 {
			l.spread(all, scale*l.dual)
			constant -= scale * l.dual * l.most
		}
	}
	tilt = make([][]float64, len(p.demand))
	for t := range tilt {
		for i := range p.units {
			tilt[t] = append(tilt[t], all[p.at(t, i)])
		}
	}
	return tilt, constant
}

func (p *programme) start() {
	p.x, p.prices, p.limits = make([]float64, len(p.box)), make([]float64, len(p.demand)), nil
	add := func(plus, minus int, most float64) {
		if !math.IsInf(most, 1) {
			p.limits = append(p.limits, limit{plus: plus, minus: minus, most: most})
		}
	}
	for k, b := range p.box {
		p.x[k] = b.lo + min((b.hi-b.lo)/2, 1e3)
		if math.IsInf(b.hi, 1) {
			p.x[k] = 1
		}
		add(k, -1, b.hi)
		add(-1, k, -b.lo)
	}
	for t := 1; t < len(p.demand); t++ {
		for i, u := range p.units {
			add(p.at(t, i), p.at(t-1, i), u.up)
			add(p.at(t-1, i), p.at(t, i), u.down)
		}
	}
	for k := range p.limits {
		l := &p.limits[k]
		l.slack = max(l.most-l.value(p.x), 1)
		l.dual = mismatchPrice / l.slack
	}
}

// solve follows the central path until rounding stops it, and reports whether that was near the end.
func (p *programme) solve(ctx context.Context) bool {
	p.start()
	gap, centring := math.Inf(1), 0.3
	for step := 0; step < 120 && gap > 1e-11 && ctx.Err() == nil; step++ {
		gap = 0
		for _, l := range p.limits {
			gap += l.slack * l.dual / float64(len(p.limits))
		}
		dx, dPrices, ok := p.newton(centring * gap)
		if !ok {
			break
		}
		centring = max(0.05, min(0.5, 1-p.advance(dx, dPrices, centring*gap)))
	}
	return gap < 1e-6
}

// newton returns the step towards the point of the path where slack × dual is target.
func (p *programme) newton(target float64) (dx, dPrices []float64, ok bool) {
	size, hours, n := len(p.x), len(p.demand), len(p.units)
	h := mat.NewSymBandDense(size, min(p.bandwidth(), size-1), nil)
	bump := func(i, j int, by float64) { h.SetSymBand(i, j, h.At(i, j)+by) }
	rhs := make([]float64, size)
	for k, x := range p.x {
		rhs[k] = -p.slope[k] - p.bend[k]*x
		bump(k, k, p.bend[k]+primalDamping)
	}
	for _, l := range p.limits {
		base, weight := l.pull(p.x, target)
		l.spread(rhs, -base)
		for _, k := range []int{l.plus, l.minus} {
			if k >= 0 {
				bump(k, k, weight)
			}
		}
		if l.plus >= 0 && l.minus >= 0 {
			bump(l.plus, l.minus, -weight)
		}
	}
	schedule, yields, unmet := p.schedule(), make([][]float64, hours), make([]float64, hours)
	for t := range hours {
		row := p.row(schedule, t)
		unmet[t] = p.demand[t] - p.delivered(row) - p.mismatch(t)
		for i := range row {
			yields[t] = append(yields[t], p.yield(row, i))
			for j := i; p.lossy() && j < n; j++ {
				bump(p.at(t, i), p.at(t, j), 2*math.Abs(p.prices[t])*p.b[i][j])
			}
		}
		yields[t] = append(yields[t], 1, -1)
		p.load(rhs, t, yields[t], p.prices[t])
	}
	return p.eliminate(h, rhs, yields, unmet)
}

// load adds a multiple of one hour's balance gradient to v.
func (p *programme) load(v []float64, hour int, yields []float64, by float64) {
	for i, y := range yields {
		v[p.at(hour, i)] += by * y
	}
}

// eliminate solves H dx - Aᵀ dλ = rhs, A dx = unmet through the Schur complement A H⁻¹ Aᵀ.
func (p *programme) eliminate(h *mat.SymBandDense, rhs []float64, yields [][]float64, unmet []float64) (dx, dPrices []float64, ok bool) {
	var band mat.BandCholesky
	if !band.Factorize(h) {
		return nil, nil, false
	}
	solve := func(v []float64) []float64 {
		out := mat.NewVecDense(len(v), nil)
		_ = band.SolveVecTo(out, mat.NewVecDense(len(v), v)) // only warns of the conditioning, which is always poor here
		return out.RawVector().Data
	}
	effect := func(v []float64, hour int) (sum float64) {
		for i, y := range yields[hour] {
			sum += y * v[p.at(hour, i)]
		}
		return sum
	}
	hours, free := len(unmet), solve(rhs)
	schur, column := mat.NewSymDense(hours, nil), make([]float64, len(rhs))
	for t := range hours {
		unmet[t] -= effect(free, t)
		clear(column)
		p.load(column, t, yields[t], 1)
		response := solve(column)
		for s := t; s < hours; s++ {
			schur.SetSym(t, s, effect(response, s))
		}
		schur.SetSym(t, t, schur.At(t, t)+dualDamping)
	}
	var dense mat.Cholesky
	if !dense.Factorize(schur) {
		return nil, nil, false
	}
	dPrices = make([]float64, hours)
	_ = dense.SolveVecTo(mat.NewVecDense(hours, dPrices), mat.NewVecDense(hours, unmet)) // as above
	for t := range hours {
		p.load(rhs, t, yields[t], dPrices[t])
	}
	dx = solve(rhs)
	return dx, dPrices, !floats.HasNaN(dx)
}

// advance goes as far along a step as keeps slacks and duals positive, and returns that share of it.
func (p *programme) advance(dx, dPrices []float64, target float64) float64 {
	change := func(l *limit) (dSlack, dDual float64) {
		base, weight := l.pull(p.x, target)
		dDual = base + weight*l.value(dx) - l.dual
		return (target - l.slack*(l.dual+dDual)) / l.dual, dDual
	}
	length := 1.0
	for k := range p.limits {
		l := &p.limits[k]
		dSlack, dDual := change(l)
		if dSlack < 0 {
			length = min(length, -0.995*l.slack/dSlack)
		}
		if dDual < 0 {
			length = min(length, -0.995*l.dual/dDual)
		}
	}
	for k := range p.limits {
		l := &p.limits[k]
		dSlack, dDual := change(l)
		l.slack += length * dSlack
		l.dual += length * dDual
	}
	floats.AddScaled(p.x, length, dx)
	floats.AddScaled(p.prices, length, dPrices)
	return length
}
