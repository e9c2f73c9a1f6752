// Package activeset solves a convex quadratic programme in a few unknowns with many limits,
//
//	minimise  x'Hx / 2 + g'x  subject to  a(i)'x <= b(i)
//
// by the primal active-set method (Nocedal and Wright, algorithm 16.3).
package activeset

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// Problem keeps all its memory between solves, as a caller may solve thousands.
type Problem struct {
	N        int
	Hessian  []float64 // N x N, positive definite
	Gradient []float64

	X           []float64 // a feasible start, and then the solution
	Active      []int     // the limits that hold with equality
	Multipliers []float64 // of the active limits

	rows     []float64 // the a(i), end to end
	bounds   []float64
	system   []float64
	solution []float64
	pivots   []int
}

// Reset makes the objective 0, in n unknowns.
func (q *Problem) Reset(n int) {
	q.N, q.Hessian, q.Gradient = n, zeros(q.Hessian, n*n), zeros(q.Gradient, n)
}

// ClearLimits removes every limit, and starts X at 0.
func (q *Problem) ClearLimits() {
	q.rows, q.bounds, q.Active, q.X = q.rows[:0], q.bounds[:0], q.Active[:0], zeros(q.X, q.N)
}

func zeros(list []float64, n int) []float64 {
	list = slices.Grow(list[:0], n)[:n]
	clear(list)
	return list
}

// AddLimit returns the number of a new limit, whose Row is to be filled in.
func (q *Problem) AddLimit(bound float64) int {
	q.bounds = append(q.bounds, bound)
	q.rows = append(q.rows, make([]float64, q.N)...)
	return len(q.bounds) - 1
}

// Row returns a(i).
func (q *Problem) Row(i int) []float64 { return q.rows[i*q.N : (i+1)*q.N] }

// Solve improves X, which stays feasible even if the iterations run out.
func (q *Problem) Solve() {
	for range 20 * q.N {
		if !q.solveActive() {
			q.Multipliers = zeros(q.Multipliers, len(q.Active))
			return
		}
		step := q.solution[:q.N]
		q.Multipliers = append(q.Multipliers[:0], q.solution[q.N:]...)
		if len(q.Active) < q.N {
			share, blocking := q.room(step)
			floats.AddScaled(q.X, share, step)
			if blocking >= 0 {
				q.Active, q.Multipliers = append(q.Active, blocking), append(q.Multipliers, 0)
				continue
			}
		}
		if len(q.Active) == 0 || slices.Min(q.Multipliers) > -1e-10 {
			return
		}
		loose := floats.MinIdx(q.Multipliers)
		q.Active, q.Multipliers = slices.Delete(q.Active, loose, loose+1), slices.Delete(q.Multipliers, loose, loose+1)
	}
}

// room returns the share of a step that the limits allow, and the one that stops it.
func (q *Problem) room(step []float64) (share float64, blocking int) {
	share, blocking = 1, -1
	parallel := 1e-10 * floats.Norm(step, 1) // A limit that repeats an active one must not block the step.
	for i, bound := range q.bounds {
		if approach := floats.Dot(q.Row(i), step); approach > parallel && !slices.Contains(q.Active, i) {
			if reach := max(0, bound-floats.Dot(q.Row(i), q.X)) / approach; reach < share {
				share, blocking = reach, i
			}
		}
	}
	return share, blocking
}

// solveActive finds the step to the minimum on the active limits, and their multipliers.
func (q *Problem) solveActive() bool {
	n, size := q.N, q.N+len(q.Active)
	q.system, q.solution = zeros(q.system, size*size), zeros(q.solution, size)
	for i := range n {
		row := q.Hessian[i*n : (i+1)*n]
		copy(q.system[i*size:], row)
		q.solution[i] = -q.Gradient[i] - floats.Dot(row, q.X)
	}
	for k, limit := range q.Active {
		for i, a := range q.Row(limit) {
			q.system[(n+k)*size+i], q.system[i*size+n+k] = a, a
		}
	}
	q.pivots = slices.Grow(q.pivots[:0], size)[:size]
	system := blas64.General{Rows: size, Cols: size, Stride: size, Data: q.system}
	if !lapack64.Getrf(system, q.pivots) {
		return false
	}
	lapack64.Getrs(blas.NoTrans, system, blas64.General{Rows: size, Cols: 1, Stride: 1, Data: q.solution}, q.pivots)
	return true
}

// Convexify adds to the Hessian's diagonal until its Cholesky factors have no small pivot.
func (q *Problem) Convexify() {
	const minPivot = 1e-6
	n := q.N
	definite := func() bool {
		q.system = append(q.system[:0], q.Hessian...)
		_, ok := lapack64.Potrf(blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: q.system})
		for k := range n {
			ok = ok && q.system[k*n+k]*q.system[k*n+k] >= minPivot/2
		}
		return ok
	}
	for shift := minPivot; shift < 1e12 && !definite(); shift *= 4 {
		for i := range n {
			q.Hessian[i*n+i] += shift
		}
	}
}
