// Package selection picks the solvers and problems that users ask for from a table of results.
package selection

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mprpbench/internal/config"
	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/suggest"
)

const everything = "all"

// Solvers returns the indices of the selected solvers, in the order of the
// selectors. Within all, the default, the built-in solvers come first.
func Solvers(runs *results.Results, selectors []string) (solvers []int, err error) {
	if len(selectors) == 0 {
		selectors = []string{everything}
	}
	for _, selector := range selectors {
		found := false
		for _, name := range solverNames(runs, strings.TrimSpace(selector)) {
			s := runs.SolverIndex(name)
			if found = found || s >= 0; s >= 0 && !slices.Contains(solvers, s) {
				solvers = append(solvers, s)
			}
		}
		if !found {
			return nil, fmt.Errorf("the files have no solver %q%s", selector, suggest.Hint(selector, runs.Solvers))
		}
	}
	return solvers, nil
}

// solverNames lets a solver in the files hide a set of its name.
func solverNames(runs *results.Results, selector string) []string {
	set := caseless.Index(config.SolverSets, selector)
	switch {
	case set < 0 || runs.SolverIndex(selector) >= 0:
		return []string{selector}
	case config.SolverSets[set] == everything:
		return slices.Concat(config.SolverSet(everything), runs.Solvers)
	}
	return config.SolverSet(config.SolverSets[set])
}

// Among returns the results of some solvers, with a warning for each that lacks instances.
func Among(runs *results.Results, solvers []int) (*results.Results, error) {
	if !slices.Equal(solvers, runs.AllSolvers()) {
		runs = runs.Select(solvers, nil)
	}
	if len(runs.Instances) == 0 {
		return nil, errors.New("the selected solvers have no results on the selected problems")
	}
	for s, missing := range runs.Missing() {
		if missing > 0 {
			runs.Warnings = append(runs.Warnings, fmt.Sprintf(
				"%s is missing %d of the %d instances, which count as its failures", runs.Solvers[s], missing, len(runs.Instances)))
		}
	}
	return runs, nil
}

// Problems returns the results on the selected problems, or all of them if none is selected.
func Problems(runs *results.Results, selectors []string) (*results.Results, error) {
	if len(selectors) == 0 {
		return runs, nil
	}
	kept := map[results.Problem]bool{}
	for _, selector := range selectors {
		problems, err := matching(runs.Problems, strings.TrimSpace(selector))
		if err != nil {
			return nil, err
		}
		for _, p := range problems {
			kept[p] = true
		}
	}
	return runs.Select(runs.AllSolvers(), func(p results.Problem) bool { return kept[p] }), nil
}

// matching returns the problems that one selector takes in. A problem in the
// files hides a set of its name, and may have a name that is no valid selector.
func matching(problems []results.Problem, text string) ([]results.Problem, error) {
	if caseless.Equal(text, everything) {
		return problems, nil
	}
	if named := keep(problems, []pattern{{name: caseless.KeyOf(text)}}); len(named) > 0 {
		return named, nil
	}
	patterns, err := patternsOf(problems, text)
	if err != nil {
		return nil, err
	}
	if found := keep(problems, patterns); len(found) > 0 {
		return found, nil
	}
	var names []string
	for _, p := range problems {
		names = append(names, p.Name)
	}
	return nil, fmt.Errorf("the files have no problem %q%s", text, suggest.Hint(text, slices.Compact(names)))
}

// pattern is a problem's name in rows of results, with sizes that are 0 if any will do.
type pattern struct {
	name caseless.Key
	n, m int
}

func keep(problems []results.Problem, patterns []pattern) []results.Problem {
	return slices.DeleteFunc(slices.Clone(problems), func(p results.Problem) bool {
		name := caseless.KeyOf(p.Name)
		return !slices.ContainsFunc(patterns, func(want pattern) bool {
			return want.name == name && (want.n == 0 || want.n == p.N) && (want.m == 0 || want.m == p.M)
		})
	})
}

// patternsOf gives each member of a set the set's settings, as run does.
func patternsOf(problems []results.Problem, text string) (patterns []pattern, err error) {
	whole, err := config.ParseSelector(text)
	if err != nil {
		return nil, err
	}
	members := config.ProblemSet(whole.Name)
	if members == nil || len(keep(problems, []pattern{{name: caseless.KeyOf(whole.Name)}})) > 0 {
		members = []string{whole.Name}
	}
	for _, member := range members {
		s, err := config.ParseSelector(member)
		if err != nil {
			return nil, err
		}
		s.Settings = append(s.Settings, whole.Settings...)
		name, n, m, err := config.ProblemInResults(s)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text, err)
		}
		// A foreign table may use the other name of a built-in problem.
		asTyped := s.Name
		if _, settings, ok := strings.Cut(name, ":"); ok {
			asTyped += ":" + settings
		}
		patterns = append(patterns, pattern{caseless.KeyOf(name), n, m}, pattern{caseless.KeyOf(asTyped), n, m})
	}
	return patterns, nil
}
