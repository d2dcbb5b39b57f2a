package importer

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
	"mprpbench/internal/text/escape"
)

// readRow adds a run for each series.
func (t *tableReader) readRow(row []string, line int) error {
	at, err := t.instance(row, line)
	if err != nil {
		return err
	}
	for _, s := range t.series {
		run, status, err := t.readRun(s, row, line)
		if err != nil {
			return err
		}
		solver := cmp.Or(s.label, t.source.stem)
		if t.solver != nil {
			solver, at.Name = t.solver.cell(row), cmp.Or(s.label, at.Name)
		}
		if err := t.collector.add(run, at, solver, status, line); err != nil {
			return err
		}
	}
	return nil
}

func (t *tableReader) instance(row []string, line int) (at results.Instance, err error) {
	switch {
	case t.problem != nil:
		at.Name = t.problem.cell(row)
	case t.options.Columns[roleProblem] == rowNumbers:
		at.Name = strconv.Itoa((len(t.collector.results.Runs)-t.source.from)/len(t.series) + 1)
	default:
		at.Name = t.subject
	}
	if at.N, err = t.wholeNumber(t.n, row, line); err != nil {
		return at, err
	}
	if at.M, err = t.wholeNumber(t.m, row, line); err != nil {
		return at, err
	}
	if at.Start, err = t.wholeNumber(t.start, row, line); err != nil && !t.isOurs {
		at.Start, err = t.collector.startNumber(t.start.cell(row))
	}
	return at, err
}

var thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{3})+$`)

// wholeNumber reads a size, a start or a count of restarts, which is Unknown without a column.
func (t *tableReader) wholeNumber(c *column, row []string, line int) (int, error) {
	if c == nil {
		return results.Unknown, nil
	}
	cell := c.cell(row)
	if value, err := strconv.ParseUint(cell, 10, 31); err == nil {
		return int(value), nil
	}
	if thousands.MatchString(cell) {
		cell = strings.ReplaceAll(cell, ",", "")
	}
	numbers := t.costs.counts
	if c == t.start {
		numbers = new(sheet.Numbers) // it may be a label, such as 0,5
	}
	value, ok := numbers.Parse(cell, line)
	switch {
	case ok && value == math.Trunc(value) && value >= 0 && value <= math.MaxInt32:
		if c != t.start {
			t.costs.fractions.note(cell, value, line)
		}
		return int(value), nil
	case c.role == roleRestarts && (cell == "" || isFailureMark(cell)):
		return results.Unknown, nil
	}
	return 0, fmt.Errorf("%s is %.40q, which is not a whole number from 0 to %d; if the column is something else, say --columns ignore=%s or start=%[4]s",
		c.name(), cell, math.MaxInt32, escape.Shell(c.name()))
}

func (t *tableReader) readRun(s *series, row []string, line int) (run results.Run, status string, err error) {
	status = results.Converged
	if s.status != nil {
		if status, err = s.status.verdict(row); err != nil {
			return run, "", err
		}
	}
	restarts, err := t.wholeNumber(s.restarts, row, line)
	if err != nil {
		return run, "", err
	}
	run.Restarts = int32(restarts)
	for _, metric := range t.metrics {
		c := s.costs[metric]
		cell := c.cell(row)
		t.filled[metric] = t.filled[metric] || cell != ""
		unit := s.units[metric]
		if s.unit != nil && (metric == results.Cost || metric == results.CPUSeconds) {
			unit, t.costs.hasUnit = cmp.Or(s.unit.cell(row), unit), true
		}
		cost, err := t.costs.read(cell, metric, unit, line)
		if err != nil {
			cost = math.NaN()
		}
		run.SetCost(metric, cost)
		if c.parts > 0 && len(splitCell(row[c.index])) != c.parts && (err != nil || !math.IsNaN(cost)) {
			err = fmt.Errorf("which does not have the %d values of the other cells; see --cells", c.parts)
		}
		if err != nil && status == results.Converged {
			return run, "", t.badCost(c, cell, err)
		}
	}
	return run, status, nil
}

func (t *tableReader) badCost(c *column, cell string, cause error) error {
	err := fmt.Errorf("%s is %.40q, %w", c.label(), cell, cause)
	if t.isPlain && !isPacked(cell) && cell != sheet.Uncalculated {
		return fmt.Errorf("%w; if the column is no solver, say --columns ignore=%s", err, escape.Shell(c.name()))
	}
	return err
}
