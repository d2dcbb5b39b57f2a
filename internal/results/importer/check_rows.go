package importer

import (
	"fmt"
	"math"
	"slices"

	"mprpbench/internal/results"
	"mprpbench/internal/text/escape"
	"mprpbench/internal/text/prose"
)

// checkDuplicates names the column in which two rows for one run differ.
func (t *tableReader) checkDuplicates() error {
	first, second := t.collector.findDuplicate(t.collector.results.Runs[t.source.from:])
	if first == nil {
		return nil
	}
	duplicate := t.collector.duplicate(first, second)
	var rows [][]string
	err := t.eachRun(func(row []string, line int) error {
		if line == int(first.Line) || line == int(second.Line) {
			rows = append(rows, slices.Clone(row))
		}
		return nil
	})
	if err != nil || len(rows) != 2 {
		return duplicate
	}
	differs := func(c *column) bool { return c.cell(rows[0]) != c.cell(rows[1]) }
	suspects := filter(t.columns, func(c *column) bool {
		return differs(c) && c.group == "" && (c.role == "" || c.role == roleFilter || t.isPlain && c == t.series[0].costs[results.Cost])
	})
	if len(suspects) == 0 {
		suspects = filter(t.columns, func(c *column) bool { return differs(c) && c.role == roleIndex })
	}
	if len(suspects) == 0 {
		return duplicate
	}
	// A setting has few values, and stands before the measures.
	c := slices.MinFunc(suspects, func(a, b *column) int { return len(a.distinct) - len(b.distinct) })
	role, before := roleStart, ""
	switch {
	case t.problem == nil:
		role = roleProblem
	case t.solver == nil && t.series[0].label == "":
		role = roleSolver
	case t.solver != nil && c.isText():
		role, before = roleSolver, "solver="+t.solver.name()+","
	}
	if mistyped := t.collector.refuseUnknownColumns(); mistyped != nil {
		return fmt.Errorf("%w, and in this file %w", duplicate, mistyped)
	}
	return fmt.Errorf("%w; they differ in the column %q (%s): keep some rows with --where %s, or give it a role, as in --columns %s",
		duplicate, c.name(), listNames(c.distinct), escape.Shell(c.name()+"="+c.cell(rows[0])), escape.Shell(before+role+"="+c.name()))
}

// warnOfPlaceholders speaks up where a table without statuses seems to print a
// limit, or zeros, in place of a failure.
func (t *tableReader) warnOfPlaceholders() {
	s := t.source
	if s.hasStatus || t.options.Failure != nil || s.maximized[s.metrics[0]] {
		return
	}
	runs := t.collector.results.Runs[s.from:]
	count := func(test func(*results.Run) bool) (count int) {
		for i := range runs {
			if test(&runs[i]) && s.hasCosts(&runs[i]) {
				count++
			}
		}
		return count
	}
	for _, metric := range s.metrics {
		largest := 0.0
		for i := range runs {
			if s.hasCosts(&runs[i]) {
				largest = max(largest, runs[i].Cost(metric))
			}
		}
		isRound := largest >= 100 && slices.Contains([]float64{0, 1, 99}, math.Mod(largest, 100))
		if atLimit := count(func(run *results.Run) bool { return run.Cost(metric) == largest }); isRound && (atLimit > 1 || largest >= 1e10) {
			t.collector.warn(fmt.Sprintf("%s: %s with the largest %s, %v, count as solved; if that is a limit, say --failure %[4]v", s.path, prose.Plural(atLimit, "run"), metric, largest))
			return
		}
	}
	isFree := func(run *results.Run) bool {
		return !slices.ContainsFunc(s.metrics, func(metric results.Metric) bool { return run.Cost(metric) != 0 })
	}
	if free := count(isFree); free > 0 && len(s.metrics) > 1 {
		t.collector.warn(fmt.Sprintf("%s: %s that cost 0 in every metric count as solved; if 0 marks a failure, say --failure 0", s.path, prose.Plural(free, "run")))
	}
}
