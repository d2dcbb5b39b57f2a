package config

import (
	"fmt"
	"slices"

	"mprpbench/internal/bench"
	"mprpbench/internal/front/fill"
	"mprpbench/internal/testset"
)

// fillSolver stands for Fill in a selection. It has no method, and no experiment runs it.
func fillSolver(s Selector) (bench.Solver, error) {
	if len(s.Settings) > 0 {
		return bench.Solver{}, fmt.Errorf("solver %s has no settings; its budget is the flag --budget", fill.Name)
	}
	return bench.Solver{Name: fill.Name}, nil
}

// isFill tells Fill from a file's own solver of that name, which hides it.
func isFill(s bench.Solver) bool { return s.Name == fill.Name && s.Definition == nil }

var errFillNeedsFront = fmt.Errorf("solver %s makes a whole front and not single runs; use it with mprpbench front", fill.Name)

// ParseBudget reads a number of evaluations.
func ParseBudget(text string) (int, error) { return parseSize(text) }

// FrontExperiment is Experiment, but that the selectors may name Fill, which
// is then reported and left out. Without selectors Fill joins the usual solvers.
func (c *Config) FrontExperiment(problems []*testset.Problem, selectors []string) (e *bench.Experiment, withFill bool, notes []string, err error) {
	if err := c.checkExec(); err != nil {
		return nil, false, nil, err
	}
	solvers, err := c.selectSolvers(selectors)
	if err != nil {
		return nil, false, nil, err
	}
	_, isHidden := c.findSolver(fill.Name)
	isNamed := slices.ContainsFunc(solvers, isFill)
	withFill = isNamed || len(selectors) == 0 && !isHidden
	var leftOut []string
	for _, p := range problems {
		if err := fill.Takes(p.Shape().Rows); err != nil && isNamed {
			return nil, false, nil, err
		} else if err != nil && withFill {
			withFill, leftOut = false, []string{err.Error() + ", and is left out"}
		}
	}
	e, notes, err = c.experiment(problems, slices.DeleteFunc(solvers, isFill))
	return e, withFill, append(leftOut, notes...), err
}
