package config

import (
	"fmt"
	"slices"

	"mprpbench/internal/bench"
	"mprpbench/internal/front"
	"mprpbench/internal/front/methods"
	"mprpbench/internal/testset"
	"mprpbench/internal/text/prose"
)

// frontSolver stands for a front method in a selection.
func frontSolver(method front.Method, settings []Setting) (_ bench.Solver, err error) {
	name := Selector{method.Name, settings}.String()
	for _, setting := range settings {
		if method, err = method.With(setting.Key, setting.Value); err != nil {
			return bench.Solver{}, fmt.Errorf("solver %s: %w", name, err)
		}
	}
	method.Name = name
	return bench.Solver{Name: name, Summary: method.Summary, Front: &method}, nil
}

func isFrontMethod(s bench.Solver) bool { return s.Front != nil }

// refuseFrontMethods is for the commands that make single runs.
func refuseFrontMethods(solvers []bench.Solver) error {
	if i := slices.IndexFunc(solvers, isFrontMethod); i >= 0 {
		return fmt.Errorf("solver %s makes a whole front and not single runs; use it with mprpbench front", solvers[i].Name)
	}
	return nil
}

// ParseBudget reads a number of evaluations, calls or runs.
func ParseBudget(text string) (int, error) { return parseSize(text) }

// FrontExperiment is Experiment, but that the selectors may name front methods, which
// are returned apart. Without selectors the default one joins the usual solvers.
func (c *Config) FrontExperiment(problems []*testset.Problem, selectors []string) (e *bench.Experiment, fronts []front.Method, notes []string, err error) {
	if err := c.checkExec(); err != nil {
		return nil, nil, nil, err
	}
	solvers, err := c.selectSolvers(selectors)
	if err != nil {
		return nil, nil, nil, err
	}
	usual := methods.Default()
	_, isHidden := c.findSolver(usual.Name)
	if len(selectors) == 0 && !isHidden && !slices.ContainsFunc(solvers, func(s bench.Solver) bool { return s.Name == usual.Name }) {
		solvers = slices.Insert(solvers, 0, bench.Solver{Name: usual.Name, Front: &usual})
	}
	for _, s := range solvers {
		if s.Front == nil {
			continue
		}
		var refused []string
		var reason error
		for _, p := range problems {
			if err := methods.Check(s.Front.Scope, p.Shape()); err != nil {
				refused, reason = append(refused, p.Name), err
			}
		}
		switch {
		case len(refused) == len(problems) && len(selectors) > 0:
			return nil, nil, nil, fmt.Errorf("%s cannot run on %s: %w", s.Name, prose.List(refused), reason)
		case len(refused) == len(problems):
			notes = append(notes, fmt.Sprintf("%s is left out: %v", s.Name, reason))
			continue
		case refused != nil:
			notes = append(notes, fmt.Sprintf("%s is left out on %s: %v", s.Name, prose.List(refused), reason))
		}
		fronts = append(fronts, *s.Front)
	}
	e, more, err := c.experiment(problems, slices.DeleteFunc(solvers, isFrontMethod))
	return e, fronts, append(notes, more...), err
}
