package solver

import (
	"math"

	"mprpbench/internal/solver/vector"
)

// Subproblem finds the direction that minimises maxᵢ ⟨gᵢ,d⟩ + ½‖d‖², (2.12),
// with x + d within the bounds if there are any. It does not allocate, and it
// starts from the rows that mattered in its last solve.
type Subproblem struct {
	bounds *Bounds
	hull   *hull
	// dual is nil without bounds. Its low and high are the room that x leaves d.
	dual *boundedDual
	// weight and slope are λ and ⟨gᵢ,d⟩ of the last solve.
	weight, slope []float64
}

// NewSubproblem returns a subproblem for some rows of n entries. The bounds may
// be nil, and may be for only the first entries.
func NewSubproblem(rows, n int, bounds *Bounds) *Subproblem {
	s := &Subproblem{bounds: bounds.orNil(), hull: newHull(rows, n), slope: make([]float64, rows)}
	s.weight = s.hull.weight
	if s.bounds != nil {
		s.dual = newBoundedDual(s.weight, n)
	}
	return s
}

// newSubproblem returns one for the shape's rows that ends early, with a poorer
// bound on θ, when the solve is stopped. Only many rows make that matter.
func (size shape) newSubproblem(n int, bounds *Bounds) *Subproblem {
	const manyRows = 100
	s := NewSubproblem(size.rows, n, bounds)
	if size.rows > manyRows {
		if s.hull.stop = size.stopRequested; s.dual != nil {
			s.dual.stop = size.stopRequested
		}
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

// Solve sets d and returns θ, the minimum, or a lower bound on it that differs by
// rounding. Both are NaN if a row is not finite. x is read only under bounds.
func (s *Subproblem) Solve(rows [][]float64, x, d []float64) (theta float64) {
	s.placeAt(x)
	return s.solve(rows, d, s.slope)
}

// Weights returns λ of the last solve: d is −Σλᵢgᵢ, clipped to the bounds.
func (s *Subproblem) Weights() []float64 { return s.weight }

func (s *Subproblem) solveAt(p *point) {
	if s.bounds == nil {
		p.theta = thetaOf(s.hull.solve(p.grad, p.v, p.vSlope))
	} else {
		s.placeAt(p.x)
		p.theta = s.solve(p.grad, p.v, p.vSlope)
	}
	p.hv = vector.Max(p.vSlope)
	for i, weight := range s.weight { //nolint:staticcheck // too few for copy to pay
		p.weight[i] = weight
	}
}

// placeAt sets the room that the bounds leave a step from x.
func (s *Subproblem) placeAt(x []float64) {
	if s.bounds == nil {
		return
	}
	for j, value := range x {
		s.dual.low[j], s.dual.high[j] = s.bounds.Low[j]-value, s.bounds.High[j]-value
	}
}

// solve takes the answer without bounds where that is feasible, so that bounds
// which do not bind change nothing.
func (s *Subproblem) solve(rows [][]float64, d, slope []float64) float64 {
	square := s.hull.solve(rows, d, slope)
	if s.dual == nil || !vector.AllFinite(d) || s.dual.admits(d) {
		return thetaOf(square)
	}
	return s.dual.solve(rows, d, slope)
}

// lengthOfV is ‖v‖, which without bounds follows from θ.
func (s *State) lengthOfV() float64 {
	if s.bounds != nil {
		return vector.Norm(s.now.v)
	}
	return math.Sqrt(-2 * s.now.theta)
}
