// Package vecopt minimises several smooth objectives at once, by the descent
// methods of the mprpbench command.
//
// [Minimize] finds one Pareto critical point: a point from which no direction
// decreases every objective. Different starts give different points of the
// front. The variables may have bounds.
//
// In the notation of Bai, Chen and Liu (arXiv:2404.08503), h(x,d) is the largest
// slope of an objective along d, v(x) is the direction that minimises
// h(x,d) + ½‖d‖², and that minimum, θ(x), is zero exactly at a critical point.
package vecopt

import (
	"errors"
	"fmt"
	"slices"

	"mprpbench/internal/problem"
)

// Objective is one of the functions to minimise. Neither function may change or keep x.
type Objective struct {
	// Func returns the value at x. Outside its domain it may return NaN or an
	// infinity, and the step is then shortened.
	Func func(x []float64) float64
	// Grad stores the gradient at x in grad, which arrives zeroed.
	Grad func(grad, x []float64)
}

// Problem is a vector optimization problem.
type Problem struct {
	Objectives []Objective
	// Cone orders the objectives' values; nil is the usual order, entry by entry.
	Cone *Cone
	// Scale divides each objective by its largest partial derivative at the
	// start, where that is above 1. It changes θ, but not the reported values.
	Scale bool
	// Bounds, if not nil, has an entry for each variable. No function is called outside them.
	Bounds []Bound
}

// Bound is the constraint Low ≤ x ≤ High on a variable. An end may be infinite,
// and equal ends fix the variable.
type Bound struct{ Low, High float64 }

// Cone is a finitely generated ordering cone.
type Cone struct {
	// Generators are those of the polar cone: y is no worse than z if
	// ⟨w,y⟩ ≤ ⟨w,z⟩ for each of them. They are scaled to unit length.
	Generators [][]float64
	// E is the vector e of the line searches, with 0 < ⟨w,e⟩ ≤ 1 for each unit
	// generator. If it is nil, one is chosen.
	E []float64
}

// objectives adapts a user's functions to the solver.
type objectives struct {
	each []Objective
	x    []float64
}

func (o *objectives) MoveTo(x []float64)    { o.x = x }
func (o *objectives) Recall(x, _ []float64) { o.x = x }
func (o *objectives) Value(i int) float64   { return o.each[i].Func(o.x) }

func (o *objectives) Gradient(i int, grad []float64) {
	clear(grad)
	o.each[i].Grad(grad, o.x)
}

func (p Problem) forSolver(n int) (solved problem.Problem, err error) {
	solved = problem.Problem{N: n, M: len(p.Objectives), Objectives: &objectives{each: p.Objectives}, Scale: p.Scale}
	if n == 0 || solved.M == 0 {
		return solved, errors.New("vecopt: a problem needs at least one variable and one objective")
	}
	if i := slices.IndexFunc(p.Objectives, func(o Objective) bool { return o.Func == nil || o.Grad == nil }); i >= 0 {
		return solved, fmt.Errorf("vecopt: objective %d needs both Func and Grad", i)
	}
	if p.Cone != nil {
		if solved.Cone, err = problem.NewCone(p.Cone.Generators, p.Cone.E, solved.M); err != nil {
			return solved, fmt.Errorf("vecopt: %w", err)
		}
	}
	solved.Bounds, err = p.solverBounds(n)
	return solved, err
}

func (p Problem) solverBounds(n int) (*problem.Bounds, error) {
	if p.Bounds == nil {
		return nil, nil
	}
	if len(p.Bounds) != n {
		return nil, fmt.Errorf("vecopt: there are %d bounds for %d variables", len(p.Bounds), n)
	}
	bounds := &problem.Bounds{}
	for j, bound := range p.Bounds {
		if !(bound.Low <= bound.High) {
			return nil, fmt.Errorf("vecopt: the bounds [%g, %g] of variable %d are reversed or NaN", bound.Low, bound.High, j)
		}
		bounds.Low, bounds.High = append(bounds.Low, bound.Low), append(bounds.High, bound.High)
	}
	return bounds, nil
}

func (p Problem) checkStart(x0 []float64) error {
	for j, bound := range p.Bounds {
		if x0[j] < bound.Low || x0[j] > bound.High {
			return fmt.Errorf("vecopt: variable %d starts at %g, outside its bounds [%g, %g]", j, x0[j], bound.Low, bound.High)
		}
	}
	return nil
}
