package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/text/escape"
)

var statusStems = wordList(`status flag code exit succe solved converg termin result outcome fail err timeout timed limit
	ok reason stop valid feasib optimal finish done complete correct abort crash info retval return ier istat rc term`)

func hintsAtStatus(title string) bool {
	return slices.ContainsFunc(wordsOf(title), func(word string) bool {
		return slices.ContainsFunc(statusStems, func(stem string) bool {
			return strings.HasPrefix(word, stem) || len(stem) > 3 && strings.Contains(word, stem)
		})
	})
}

func (c *content) hasMeaning() bool {
	return slices.ContainsFunc(c.distinct, func(cell string) bool { return len(cell) > 1 && meaningOf(cell) != unclear })
}

func (c *content) hasStatusWords() bool { return c.values == 0 && c.hasMeaning() }

// checkUnreadStatus looks for a column that may mark failures which the table would otherwise count as solved.
// It stops where that is likely and would favour a solver, and else warns.
func (t *tableReader) checkUnreadStatus() error {
	for _, c := range withoutRole(t.columns) {
		s := t.series[max(0, slices.IndexFunc(t.series, func(s *series) bool { return slices.Contains(s.spare, c) }))]
		judge := t.mayBeStatus
		if s.status != nil {
			judge = func(c *column) (bool, error) { return t.contradicts(c, s) }
		}
		if isPossible, err := judge(c); err != nil {
			return err
		} else if !isPossible {
			continue
		}
		advice := fmt.Sprintf("--columns status=%s if it is, or --columns ignore=%[1]s", escape.Shell(c.name()))
		if s.label != "" && !slices.Contains(s.spare, c) {
			advice = fmt.Sprintf("--columns ignore=%s, or keep some rows with --where %[1]s=VALUE", escape.Shell(c.name()))
		}
		question := t.atHeader(fmt.Errorf("the column %q (%s) could be the status that tells failed runs from solved ones; say %s", c.name(), listNames(c.distinct), advice))
		if isLikely, err := t.isLikelyStatus(c); err != nil || isLikely {
			return cmp.Or(err, question)
		}
		t.collector.warn(question.Error())
	}
	return nil
}

// isLikelyStatus wants words that say a run failed, or both a title and values like a status's.
// Codes that are the same for all solvers are taken for a fact about the problems.
func (t *tableReader) isLikelyStatus(c *column) (bool, error) {
	runs := t.collector.results.Runs[t.source.from:]
	hasRivals := t.solver != nil && slices.ContainsFunc(runs, func(run results.Run) bool { return run.Solver != runs[0].Solver })
	namesFailure := func(cell string) bool {
		_, isYesOrNo := truthOf(cell)
		return !isYesOrNo && len(cell) > 1 && meaningOf(cell) == unsolved
	}
	switch isNamedSo := hintsAtStatus(c.title); {
	case c.isConstant() && (hasRivals || meaningUnder(c.title, c.distinct[0]) == solved):
		return false, nil
	case c.values == 0 && slices.ContainsFunc(c.distinct, namesFailure), isNamedSo && (c.isFlag() || c.hasStatusWords()):
		return true, nil
	case !isRateTitle(c.title) && (!isNamedSo || !c.isExitCodes()):
		return false, nil
	}
	isFact, err := t.follows(c, t.problem)
	return !isFact || !hasRivals, err
}

// isFlag reports whether a column is zeros and ones, or signs such as * and F.
func (c *content) isFlag() bool { return c.isZeroOrOne() || c.values == 0 && c.hasOnlyMarks() }

// mayBeStatus judges a column of a table that has no status.
func (t *tableReader) mayBeStatus(c *column) (bool, error) {
	isWords := c.filled > 0 && c.values == 0
	switch {
	case isRateTitle(c.title):
		return c.zeros > 0, nil
	case !isWords && !c.isCodes() || c.parts > 0 && !isWords:
		return false, nil
	case isTitled(c.title, remarkTitles) && (t.solver == nil || t.problem == nil):
		return c.hasStatusWords() && !t.isPlain, nil
	case isTitled(c.title, remarkTitles): // a note on one solver's run may say in any words that it failed
		isOfProblems, err := t.follows(c, t.problem)
		return c.hasStatusWords() || !isOfProblems, err
	case isTitled(c.title, otherTitles, sizeTitles), isCostTitle(c.title):
		return false, nil
	case hintsAtStatus(c.title), c.hasStatusWords(), isTitled(c.title, weakTitles[roleStatus]):
		return true, nil
	case t.isPlain, len(c.distinct) > maxDistinct/2:
		return false, nil
	}
	return t.variesLikeStatus(c)
}

// variesLikeStatus looks for a flag, or a few codes or words that recur, that
// are no fact about the problems or the solvers.
func (t *tableReader) variesLikeStatus(c *column) (bool, error) {
	isFlag := c.isFlag()
	recurs := len(c.distinct) > 1 && len(c.distinct) <= max(2, c.filled/2) && (c.values == 0 || isListed(c.distinct, "0") || isListed(c.distinct, "1"))
	if t.solver == nil || !isFlag && !recurs {
		return isFlag || recurs, nil
	}
	follows, err := t.follows(c, t.problem)
	if err == nil && !follows && !isFlag { // one solver may well fail every time
		follows, err = t.follows(c, t.solver)
	}
	return !follows, err
}

// follows reports whether a column has one value for each value of a key.
func (t *tableReader) follows(c, key *column) (bool, error) {
	if key == nil {
		return false, nil
	}
	seen, follows := map[string]string{}, true
	err := t.eachRun(func(row []string, _ int) error {
		if before, ok := seen[key.cell(row)]; ok && before != c.cell(row) {
			follows = false
			return errEnough
		} else if !ok {
			seen[key.cell(row)] = c.cell(row)
		}
		return nil
	})
	return follows, err
}

// contradicts reports whether a second column of statuses fails a run that the first calls solved.
func (t *tableReader) contradicts(c *column, s *series) (contradicts bool, err error) {
	isStatus := isTitled(c.title, usualTitles[roleStatus], weakTitles[roleStatus]) || meaningOf(c.title) == unsolved
	failures := slices.DeleteFunc(slices.Clone(c.distinct), func(cell string) bool { return meaningUnder(c.title, cell) != unsolved })
	if !isStatus || len(failures) == 0 || t.options.Columns[roleStatus] != "" {
		return false, nil
	}
	err = t.eachRun(func(row []string, _ int) error {
		status, err := s.status.verdict(row)
		contradicts = contradicts || status == results.Converged && slices.Contains(failures, c.cell(row))
		return err
	})
	return contradicts, err
}

// warnOfPartialRates speaks up where a success rate lets a problem count as solved from only some of its starts.
func (t *tableReader) warnOfPartialRates() {
	for _, s := range t.series {
		if s.status == nil || !isRateTitle(s.status.title) || t.options.Success != nil {
			continue
		}
		partial := slices.DeleteFunc(slices.Clone(s.status.distinct), func(cell string) bool {
			rate := rateOf(cell)
			return !(rate > 0) || rate == 100 || rate == 1 && s.status.largest <= 1
		})
		if len(partial) > 0 {
			t.collector.warn(fmt.Sprintf("%s: a success rate of %s counts as solved; list the rates that should with --success", t.source.path, listNames(partial)))
			return
		}
	}
}
