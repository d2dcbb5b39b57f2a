// Package solver finds Pareto critical points with descent methods: Algorithm
// 3.1 of Bai, Chen and Liu (arXiv:2404.08503) and its relatives. Equation
// numbers refer to that paper. The package does no I/O and reads no clock.
//
// The loop in descent.go drives four parts, each with its own state:
//
//   - the evaluator (package problem) gives counted values and gradients;
//   - the subproblem (package qp) gives v and θ;
//   - the direction gives d and its first trial step;
//   - the search gives a step that meets its conditions.
package solver

import "mprpbench/internal/problem"

// Counts is the work of a solve.
type Counts struct {
	Iterations, Restarts int
	problem.Work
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
	// Constraint has the constraints' values at X.
	Constraint []float64
}

// Iterate is the state after Iterations steps. Beta, Step and D describe the
// step that led to it, and are zero at the start. The slices are borrowed.
type Iterate struct {
	Counts
	Theta, Beta, Step float64
	X, F, D           []float64
}
