package vecopt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"mprpbench/internal/front"
	"mprpbench/internal/front/methods"
	"mprpbench/internal/problem"
)

// FrontSettings say where [Front] starts and what it may spend. A zero field has its default.
type FrontSettings struct {
	// Box has a finite range for each variable, from which starts are drawn. Its
	// widths are taken as the variables' units. It is no constraint, and is the
	// problem's Bounds by default.
	Box []Bound
	// Budget caps the calls of Func and Grad together. The default is 5000 for each objective.
	Budget int
	// Seed chooses the starts. The same seed gives the same front.
	Seed uint64
}

// FrontPoint is a point with its objectives' values.
type FrontPoint struct{ X, F []float64 }

// FrontResult is an approximation of a Pareto front.
type FrontResult struct {
	// Points are distinct, none dominates another, and they are in the order of F.
	Points               []FrontPoint
	FuncEvals, GradEvals int
	// Unfinished counts the points whose solve did not converge, and which may lie behind the front.
	Unfinished int
	// Open lists the objectives that seem to have no minimum, from 0; under a cone it
	// lists generators. The front has no end there, and was followed to about the box's edge.
	Open []int
}

// Front approximates the whole Pareto front, evenly, by the method Fill. It
// finds each objective's own minimum and then fills the widest gaps, whatever
// the objectives' units, so that Problem.Scale has no effect. It calls the
// functions from one goroutine, and never twice at one point.
//
// If ctx ends, Front returns the points so far with ctx's error. Any other error
// is in the arguments, and comes without a result.
func Front(ctx context.Context, p Problem, settings *FrontSettings) (*FrontResult, error) {
	settings = cmp.Or(settings, &FrontSettings{})
	ranges := settings.Box
	if ranges == nil {
		ranges = p.Bounds
	}
	if len(ranges) == 0 {
		return nil, errors.New("vecopt: Front needs a Box, or a problem with finite Bounds")
	}
	problem, err := p.forSolver(len(ranges))
	if err != nil {
		return nil, err
	}
	method := methods.Default()
	if err := method.Scope.Check(problem.Shape()); err != nil {
		return nil, fmt.Errorf("vecopt: %s cannot run: %w", method.Name, err)
	}
	if least := 2 * problem.M; settings.Budget != 0 && settings.Budget < least {
		return nil, fmt.Errorf("vecopt: a Budget of %d does not pay for one point, whose values and gradients cost %d", settings.Budget, least)
	}
	box, err := p.startBox(ranges)
	if err != nil {
		return nil, err
	}
	problem.Box = &box
	found, err := method.Approximate(ctx, front.Task{Problem: problem, Evaluations: settings.Budget, Seed: settings.Seed})
	result := &FrontResult{FuncEvals: found.FuncEvals, GradEvals: found.GradEvals, Unfinished: len(found.Points) - found.Converged, Open: found.Open}
	for _, point := range found.Points {
		result.Points = append(result.Points, FrontPoint{point.X, point.F})
	}
	return result, err
}

// startBox is the part of the ranges that is within the bounds.
func (p Problem) startBox(ranges []Bound) (box problem.Bounds, err error) {
	for j, r := range ranges {
		within := r
		if p.Bounds != nil {
			within = Bound{max(r.Low, p.Bounds[j].Low), min(r.High, p.Bounds[j].High)}
		}
		if width := within.High - within.Low; !(width >= 0 && width <= math.MaxFloat64) {
			return box, fmt.Errorf("vecopt: variable %d cannot start in [%g, %g]: Box must give it a finite range that meets its bounds", j, r.Low, r.High)
		}
		box.Low, box.High = append(box.Low, within.Low), append(box.High, within.High)
	}
	return box, nil
}
