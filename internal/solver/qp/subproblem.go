// Package qp solves the direction subproblem of every method:
//
//	minimise maxᵢ ⟨gᵢ,d⟩ + ½‖d‖², with Low ≤ d ≤ High.
//
// Without bounds this is (2.12), and d is minus the least-norm point of the rows'
// convex hull (segment.go, triangle.go, hull.go). With them it is solved through
// its dual (dual.go). A caller that wants a metric H = LLᵀ in place of the
// identity passes the rows Lᵀg, and multiplies the answer by L.
package qp

import "mprpbench/internal/solver/vector"

// Size is what a subproblem allocates for.
type Size struct {
	Rows, N int
	Bounded bool
	// Stop, if not nil, can end a long solve early, with a poorer bound on the minimum.
	Stop func() bool
}

// Subproblem does not allocate, and starts from the rows that mattered in its last solve.
type Subproblem struct {
	// Low and High are the room for d. They are nil unless the size is Bounded,
	// and infinite until the caller sets their entries.
	Low, High []float64
	// Weight and Slope are λ and ⟨gᵢ,d⟩ of the last solve: d is −Σλᵢgᵢ, clipped to the room.
	Weight, Slope []float64

	hull *hull
	dual *boundedDual
}

// manyRows is the number above which a solve can take long enough to heed Stop.
const manyRows = 100

// New returns a subproblem.
func New(size Size) *Subproblem {
	if size.Rows <= manyRows {
		size.Stop = nil
	}
	s := &Subproblem{hull: newHull(size.Rows, size.N), Slope: make([]float64, size.Rows)}
	s.Weight, s.hull.stop = s.hull.weight, size.Stop
	if size.Bounded {
		s.dual = newBoundedDual(s.Weight, size.N)
		s.Low, s.High, s.dual.stop = s.dual.low, s.dual.high, size.Stop
	}
	return s
}

// Reset forgets the last solve, on which the rounding of the next depends.
func (s *Subproblem) Reset() {
	s.hull.reset()
	if s.dual != nil {
		s.dual.reset()
	}
}

// Solve sets d and returns the minimum, or a lower bound on it that differs by
// rounding. Both are NaN if a row is not finite. It takes the answer without bounds
// where that is feasible, so that bounds which do not bind change nothing.
func (s *Subproblem) Solve(rows [][]float64, d []float64) (theta float64) {
	square := s.hull.solve(rows, d, s.Slope)
	if s.dual == nil || !vector.AllFinite(d) || s.dual.admits(d) {
		return thetaOf(square)
	}
	return s.dual.solve(rows, d, s.Slope)
}

// SteepestDescent returns v of (2.12) and θ of (2.13) for the given gradients.
// Both are NaN if a gradient is not finite.
func SteepestDescent(gradients [][]float64) (v []float64, theta float64) {
	v = make([]float64, len(gradients[0]))
	theta = New(Size{Rows: len(gradients), N: len(v)}).Solve(gradients, v)
	for i := range v {
		v[i] += 0 // −0 would show in print
	}
	return v, theta
}
