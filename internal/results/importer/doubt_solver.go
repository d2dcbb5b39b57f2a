package importer

import (
	"fmt"
	"slices"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/escape"
)

// checkSolvers looks for a solver of a wide table that may be none. --solvers
// settles that either way.
func (l *layout) checkSolvers() error {
	isChosen := len(l.options.Solvers) > 0 && caseless.Index(l.options.Solvers, "all") < 0
	var kept []*series
	for i, s := range l.series {
		c, doubt := s.costs[l.metrics[0]], ""
		switch isFigure := isTitled(s.label, figureTitles) || isAggregateTitle(s.label); {
		case l.solver != nil && isFigure: // a summary of each solver, not a problem in each column
			return l.lacks(roleProblem)
		case isFigure:
			doubt = "some other figure"
		case l.isPlain && s.label == "":
			return fmt.Errorf("column %d has numbers but no title; give it one, or say --columns ignore=%[1]d", c.index+1)
		case l.isPlain && l.solver == nil:
			doubt = l.whatElse(i)
		}
		switch {
		case doubt == "" || l.isAskedFor(s.label):
			kept = append(kept, s)
		case isChosen:
			c.role = ""
		default:
			return fmt.Errorf("the column %q could be a solver or %s; say --columns ignore=%s (or n=%[3]s for a size), or list the solvers with --solvers",
				s.label, doubt, escape.Shell(s.label))
		}
	}
	if l.series = kept; kept == nil {
		return l.lacks(roleSolver)
	}
	return nil
}

// whatElse says what the column of a plain wide table's series could be, other than a solver.
func (l *layout) whatElse(i int) string {
	columns := make([]*column, len(l.series))
	for k, s := range l.series {
		columns[k] = s.costs[results.Cost]
	}
	isBeforeProblem := l.problem != nil && columns[i].index < l.problem.index && l.problem.index < columns[len(columns)-1].index
	switch c := columns[i]; {
	case c.mayBeObjective():
		return "an objective's value"
	case c.isZeroOrOne() && (c.filled >= 4 && len(c.distinct) == 2 || hintsAtStatus(c.title)):
		return "a status"
	case c.isWhole() && c.mayBeSerial(isBeforeProblem, i == 0 && len(columns) > 2):
		return "a serial number"
	case c.isWhole() && l.isAmongFacts(columns, i) || mayBeSize(columns, i):
		return "a size"
	case isTitled(c.title, factTitles) || strings.Contains(c.title, "%"):
		return "a size or another fact about the problems"
	case i == 0 && len(columns) > 2 && standsApart(c, columns[1:]):
		return "a size or a problem's number"
	}
	return ""
}

// isAmongFacts reports whether a fact about the problems stands between a column and the last two solvers.
func (l *layout) isAmongFacts(columns []*column, i int) bool {
	return slices.ContainsFunc(l.columns, func(fact *column) bool {
		isFact := slices.Contains(keyRoles, fact.role) || fact.role == "" && isTitled(fact.title, sizeTitles)
		return isFact && columns[i].index < fact.index && len(columns) > 2 && fact.index < columns[len(columns)-2].index
	})
}

func (c *column) mayBeObjective() bool {
	return c.hasNegativeFraction || strings.HasPrefix(c.title, "f*") || strings.HasPrefix(c.title, "f(")
}

// mayBeSerial asks for less evidence the more a column stands where row numbers do.
func (c *content) mayBeSerial(isBeforeProblem, isBeforeSolvers bool) bool {
	counts := c.steps == c.filled-1
	return isBeforeProblem && c.filled >= 2 && c.rises == c.filled-1 ||
		isBeforeSolvers && c.filled == 3 && counts && c.last <= 3 ||
		c.filled >= 4 && counts
}

// mayBeSize looks among the leading columns of whole numbers for one that is
// round where the solvers' are not, or whole where theirs are times.
func mayBeSize(columns []*column, i int) bool {
	c, others := columns[i], columns[i+1:]
	leading := 0
	for leading < len(columns) && columns[leading].isWhole() {
		leading++
	}
	if i >= leading || c.filled < 3 || len(others) == 0 {
		return false
	}
	if c.round == c.filled && !slices.ContainsFunc(others, func(other *column) bool { return other.round == other.values }) {
		return true
	}
	times := columns[leading:]
	return (c.filled >= 8 || c.largest >= 100) && len(times) > 1 && !slices.ContainsFunc(times, func(other *column) bool { return 2*other.whole > other.values })
}

// standsApart reports whether a column of whole numbers behaves as none of the
// others does: it rises in every row, or lies far below all of them.
func standsApart(c *column, others []*column) bool {
	if !c.isWhole() || c.filled < 5 {
		return false
	}
	alwaysRises := func(c *column) bool { return c.rises == c.whole-1 }
	comesNear := func(other *column) bool { return other.whole < other.values || other.least <= 1.5*c.largest }
	return alwaysRises(c) && !slices.ContainsFunc(others, alwaysRises) || !slices.ContainsFunc(others, comesNear)
}

func (c *content) isZeroOrOne() bool { return c.isWhole() && c.largest <= 1 }

// checkUnreadSolver stops at a column of names in a table whose solver would be named after the file.
func (t *tableReader) checkUnreadSolver() error {
	if t.solver != nil || t.series[0].label != "" {
		return nil
	}
	for _, c := range t.series[0].spare {
		isStatus := c.hasStatusWords() || hintsAtStatus(c.title) && fold(c.title) != "code" // a solver is a code too
		if c.isText() && !isStatus && !isTitled(c.title, otherTitles, remarkTitles, weakTitles[roleStatus]) {
			return t.atHeader(fmt.Errorf("%w, or say --columns ignore=%s to name the solver after the file", t.lacks(roleSolver), escape.Shell(c.name())))
		}
	}
	return nil
}
