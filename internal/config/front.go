package config

import (
	"fmt"
	"os"
	"slices"
	"strings"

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

// SelectsProblems reports whether the files do.
func (c *Config) SelectsProblems() bool { return c.problemSelection != nil }

// FrontFiles returns each problem's file of another program's front: path itself, or one in that folder.
func FrontFiles(path string, problems []*testset.Problem) ([]string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		files, err := startFilesIn(path, problems)
		if err != nil {
			return nil, fmt.Errorf("a folder of fronts is read like one of start files, and %w", err)
		}
		return files, nil
	} else if len(problems) != 1 {
		return nil, fmt.Errorf("a file is for one problem, but %d are selected; give a folder with a PROBLEM.csv for each", len(problems))
	}
	return []string{path}, nil
}

// FrontExperiment is Experiment, but that the selectors may name front methods, which are
// returned apart. Whatever does not take a problem is passed over there, with a note. That is
// an error only if it leaves a problem with no method, or one that the selectors name with no problem.
func (c *Config) FrontExperiment(problems []*testset.Problem, selectors []string) (e *bench.Experiment, fronts []front.Method, notes []string, err error) {
	if err := c.checkExec(); err != nil {
		return nil, nil, nil, err
	}
	selected, err := c.selectSolvers(selectors)
	if err == nil {
		err = c.findFrontPrograms(selected)
	}
	if err == nil && len(selectors) == 0 {
		selected, err = c.withUsualMethods(selected, problems)
	}
	if err != nil {
		return nil, nil, nil, err
	}
	for _, p := range problems {
		if len(selected) > 0 && !slices.ContainsFunc(selected, func(s bench.Solver) bool { return refusal(s, p) == nil }) {
			return nil, nil, nil, fmt.Errorf("%s cannot run on %s: %w", selected[0].Name, p.Name, refusal(selected[0], p))
		}
	}
	var solvers []bench.Solver
	for _, s := range selected {
		refused, reason := refusals(s, problems)
		switch isUseless := len(refused) == len(problems); {
		case isUseless && len(selectors) > 0 && !s.Optional:
			return nil, nil, nil, fmt.Errorf("%s cannot run on %s: %w", s.Name, prose.List(refused), reason)
		case s.Front == nil:
			s.Optional = true // the experiment words its note
			solvers = append(solvers, s)
		case isUseless:
			notes = append(notes, fmt.Sprintf("%s is left out: %v", s.Name, reason))
		default:
			if fronts = append(fronts, *s.Front); refused != nil {
				notes = append(notes, fmt.Sprintf("%s is left out on %s, which a profile will count as its failures: %v", s.Name, strings.Join(refused, ", "), reason))
			}
		}
	}
	e, more, err := c.experiment(problems, solvers)
	return e, fronts, append(notes, more...), err
}

func refusal(s bench.Solver, p *testset.Problem) error {
	if s.Front != nil {
		return methods.Check(s.Front.Scope, p.Shape())
	}
	return s.Takes(p)
}

func refusals(s bench.Solver, problems []*testset.Problem) (refused []string, reason error) {
	for _, p := range problems {
		if err := refusal(s, p); err != nil {
			refused, reason = append(refused, p.Name), err
		}
	}
	return refused, reason
}

// withUsualMethods puts the default front method before the files' solvers, or else before
// those of run. Where even these take no problem, the next front method that does is its rival.
func (c *Config) withUsualMethods(solvers []bench.Solver, problems []*testset.Problem) (_ []bench.Solver, err error) {
	isUseless := func(s bench.Solver) bool {
		refused, _ := refusals(s, problems)
		return len(refused) == len(problems)
	}
	var fronts []bench.Solver
	for _, method := range methods.All() {
		fronts = append(fronts, bench.Solver{Name: method.Name, Summary: method.Summary, Front: &method})
	}
	if c.solverSelection == nil {
		if solvers, err = c.withFallback(solvers, problems); err != nil {
			return nil, err
		}
		solvers = slices.DeleteFunc(solvers, isUseless)
		if rivals := slices.DeleteFunc(slices.Clone(fronts[1:]), isUseless); len(solvers) == 0 && len(rivals) > 0 {
			solvers = rivals[:1]
		}
	}
	_, isHidden := c.findSolver(fronts[0].Name)
	if isHidden || slices.ContainsFunc(solvers, func(s bench.Solver) bool { return s.Name == fronts[0].Name }) {
		return solvers, nil
	}
	return slices.Insert(solvers, 0, fronts[0]), nil
}
