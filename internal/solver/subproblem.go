package solver

import (
	"math"

	"mprpbench/internal/solver/qp"
	"mprpbench/internal/solver/vector"
)

// newSubproblem returns one for the shape's rows, of n entries and within its bounds.
func (size shape) newSubproblem(n int) *qp.Subproblem {
	return qp.New(qp.Size{Rows: size.rows, N: n, Bounded: size.bounds != nil, Stop: size.stopRequested})
}

// unbounded is the shape without its bounds.
func (size shape) unbounded() shape {
	size.bounds = nil
	return size
}

// findSteepest sets v and θ at a point.
func (w *Workspace) findSteepest(p *point) {
	q := w.subproblem
	w.shape.bounds.Room(q, p.X)
	p.theta = q.Solve(p.Grad, p.v)
	for i, weight := range q.Weight { // too few for copy to pay
		p.weight[i], p.vSlope[i] = weight, q.Slope[i]
	}
	p.hv = vector.Max(p.vSlope)
}

// lengthOfV is ‖v‖, which without bounds follows from θ.
func (s *State) lengthOfV() float64 {
	if s.bounds != nil {
		return vector.Norm(s.now.v)
	}
	return math.Sqrt(-2 * s.now.theta)
}
