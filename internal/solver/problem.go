// Package solver finds Pareto critical points with descent methods: Algorithm
// 3.1 of Bai, Chen and Liu (arXiv:2404.08503) and its relatives. Equation
// numbers refer to that paper. The package does no I/O and reads no clock.
//
// The loop in descent.go drives four parts, each with its own state:
//
//   - the evaluator gives counted values and gradients;
//   - the subproblem gives v and θ, with or without bounds;
//   - the direction gives d and its first trial step;
//   - the search gives a step that meets its conditions.
//
// All see the problem as rows ⟨w, F⟩, one for each generator w of the ordering
// cone's polar; under the usual order the rows are the objectives themselves.
package solver

import (
	"errors"
	"io"

	"mprpbench/internal/solver/qp"
	"mprpbench/internal/solver/vector"
)

// Objectives evaluates F one objective at a time, so that a trial step can
// stop at the first that fails. An implementation may keep work from one call
// for the next, and so belongs to one goroutine.
type Objectives interface {
	// MoveTo sets the point. x stays unchanged until the next MoveTo.
	MoveTo(x []float64)
	// Value returns objective i, from 0.
	Value(i int) float64
	// Gradient overwrites grad with the gradient of objective i. It is called
	// only after Value(i) at the same point.
	Gradient(i int, grad []float64)
}

// External is Objectives that another program evaluates, and that can fail.
type External interface {
	Objectives
	// Begin starts a solve, and forgets the error of the one before.
	Begin(*Settings)
	// Err returns the solve's first error. Values are NaN from then on.
	Err() error
	// GradientCost is the number of function evaluations that one objective's
	// gradient costs if it comes from differences, and otherwise 0.
	GradientCost() int
	io.Closer
}

// ErrStopped is the error of an evaluation or a driver that heeded Settings.Stop.
var ErrStopped = errors.New("stopped")

// Problem is the minimisation (1.5) of M objectives of N variables.
type Problem struct {
	N, M       int
	Objectives Objectives
	// Cone is the ordering cone; nil is the nonnegative orthant.
	Cone *Cone
	// Bounds constrain the variables; nil is none.
	Bounds *Bounds
	// Scale multiplies each row by max(1e-8, 1/max(1, ‖its gradient at x⁰‖∞)).
	Scale bool
	// Width, if not nil, gives the range of variable j's starts, which only Doubt reads.
	Width func(j int) float64
}

// Rows is the number of the cone's generators.
func (p Problem) Rows() int {
	if p.Cone != nil {
		return len(p.Cone.generators)
	}
	return p.M
}

// Shape returns the problem's sizes.
func (p Problem) Shape() Shape { return Shape{p.N, p.M, p.Rows(), p.Bounds != nil} }

// Counts is the work of a solve. Evaluations are per objective: all of F costs
// M FuncEvals and a Jacobian M GradEvals.
type Counts struct {
	Iterations, FuncEvals, GradEvals, Restarts int
}

// Result is the end of a solve. X and F are valid until the workspace's next solve.
type Result struct {
	Status Status
	// Err is the cause of the status Failed.
	Err error
	Counts
	// Theta is θ(X) of (2.13), scaled if the problem is; NaN where it does not exist.
	Theta float64
	X, F  []float64
}

// Iterate is the state after Iterations steps. Beta, Step and D describe the
// step that led to it, and are zero at the start. The slices are borrowed.
type Iterate struct {
	Counts
	Theta, Beta, Step float64
	X, F, D           []float64
}

// Evaluate returns F and its Jacobian at x, unscaled, and v and θ under the
// problem's cone and bounds. v and θ are NaN where the Jacobian is not finite.
func Evaluate(p Problem, x []float64) (f []float64, jacobian [][]float64, v []float64, theta float64) {
	f, jacobian = make([]float64, p.M), vector.NewMatrix(p.M, p.N)
	rows := vector.NewMatrix(p.Rows(), p.N)
	p.Objectives.MoveTo(x)
	for i := range f {
		f[i] = p.Objectives.Value(i)
		p.Objectives.Gradient(i, jacobian[i])
	}
	for i, row := range rows {
		if p.Cone != nil {
			vector.Combine(row, p.Cone.generators[i], jacobian)
		} else {
			copy(row, jacobian[i])
		}
		if p.Bounds != nil {
			p.Bounds.limitDerivatives(row, x, true)
		}
	}
	v = make([]float64, p.N)
	q := qp.New(qp.Size{Rows: len(rows), N: p.N, Bounded: p.Bounds != nil})
	p.Bounds.Room(q, x)
	theta = q.Solve(rows, v)
	for i := range v {
		v[i] += 0 // −0 would show in print
	}
	return f, jacobian, v, theta
}
