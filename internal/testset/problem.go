// Package testset holds the built-in test problems and draws starting points.
// The 48 of the paper's experiment are Go, in files named after them; the
// suites boxed and hard are formulas, in boxed.yaml and hard.yaml.
package testset

import (
	"fmt"

	"mprpbench/internal/bridge"
	"mprpbench/internal/problem"
)

// Problem is a test problem at one size.
type Problem struct {
	Name, Source string
	// Suite is the selector that takes in a built-in problem, and Aliases are its other names.
	Suite         string
	Aliases, Tags []string
	N, M          int
	// Labels, if not nil, name the M objectives in figures.
	Labels []string
	// Box is where starts are drawn. Bounds, if not nil, constrain the variables, and hold the box.
	Box, Bounds Box
	Scale       bool
	Cone        *problem.Cone
	// Definition identifies the objectives in a manifest.
	Definition string
	// NewObjectives returns an evaluator for one goroutine.
	NewObjectives func() problem.Objectives
	// Program, if not nil, computes the objectives in another process. Until it
	// has been run, NewObjectives is nil and M may be 0.
	Program *bridge.Program
}

// The tags that a problem can have.
const (
	// Scalable says that n may be changed.
	Scalable = "scalable"
	// Unbounded says that F is not bounded below on its level sets, against
	// the paper's Assumption 2.
	Unbounded = "unbounded"
)

// ForSolver returns the problem with an evaluator of its own.
func (p *Problem) ForSolver() problem.Problem {
	return problem.Problem{N: p.N, M: p.M, Objectives: p.NewObjectives(), Cone: p.Cone, Bounds: p.SolverBounds(), Scale: p.Scale, Box: p.Box.Ends(p.N)}
}

// Shape returns the sizes that decide a solver's memory.
func (p *Problem) Shape() problem.Shape {
	shape := problem.Problem{N: p.N, M: p.M, Cone: p.Cone}.Shape()
	shape.Bounded = p.Bounds != nil
	return shape
}

// SolverBounds returns the bounds with an entry for each variable, or nil.
func (p *Problem) SolverBounds() *problem.Bounds {
	if p.Bounds == nil {
		return nil
	}
	return p.Bounds.Ends(p.N)
}

// The largest problems. A worker holds two dense Jacobians and, for the
// direction subproblem, a square of the lesser of m and n.
const (
	MaxObjectives = 10_000
	MaxJacobian   = 20_000_000
)

// CheckSize refuses a size beyond the limits.
func CheckSize(n, m int) error {
	switch {
	case m > MaxObjectives:
		return fmt.Errorf("%d objectives are over the limit of %d", m, MaxObjectives)
	case n > MaxJacobian/max(m, 1):
		return fmt.Errorf("n·m = %d·%d is over the limit of %d", n, m, MaxJacobian)
	}
	return nil
}
