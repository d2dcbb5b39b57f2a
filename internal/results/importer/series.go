package importer

import (
	"cmp"
	"slices"

	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
)

// series is the columns that give one run in each row.
type series struct {
	// label is the solver, or the problem in a table that has the solvers down its side.
	// It is "" in a long table.
	label    string
	costs    [results.MetricCount]*column
	units    [results.MetricCount]string
	status   *statusReader
	restarts *column
	// unit overrides units where it is filled.
	unit *column
	// spare are its columns without a role.
	spare []*column
}

// orient reports whether the columns are in groups of measures. If the header
// has the measures above the solvers, it turns the header over.
func (l *layout) orient(columns []*column) bool {
	grouped := filter(columns, func(c *column) bool { return c.group != "" })
	isMeasure := func(title string) bool { return slices.Contains(measureRoles, l.options.roleOf(title)) }
	if slices.ContainsFunc(grouped, func(c *column) bool { return isMeasure(c.title) }) {
		return true
	}
	if slices.ContainsFunc(grouped, func(c *column) bool { return isMeasure(c.group) || isCostTitle(c.group) && len(c.group) > 1 }) {
		for _, c := range grouped {
			c.group, c.title = c.title, c.group
		}
		return true
	}
	// Titles that recur under each name are measures, if unknown ones.
	_, _, count := repeatingBlocks(grouped)
	return count > 1
}

func (l *layout) addGroups(columns []*column) error {
	var labels []string
	for _, c := range columns {
		if c.group != "" && caseless.Index(labels, c.group) < 0 {
			labels = append(labels, c.group)
		}
	}
	for _, label := range labels {
		group := filter(columns, func(c *column) bool { return caseless.Equal(c.group, label) })
		if isTitled(label, sizeTitles, otherTitles, remarkTitles) {
			continue
		}
		if err := l.addSeries(label, group); err != nil {
			return err
		}
	}
	if l.series == nil {
		return l.lacks(roleSolver)
	}
	return nil
}

// claimCosts gives the costs among some columns their roles. A front's measures count where there is no other cost, or if asked for.
func (l *layout) claimCosts(columns []*column) error {
	l.claimNamed(columns, measureRoles)
	costRoles := effortRoles
	if withRole(columns, roleCost) != nil { // the user has chosen the one cost
		costRoles = nil
		for _, c := range filter(columns, func(c *column) bool { return c.role != roleCost && slices.Contains(results.MetricNames, c.role) }) {
			c.role = ""
		}
	}
	// A letter such as k is a measure under a solver's name, and a parameter elsewhere.
	isMeasure := func(c *column) bool { return c.group != "" || c.parts > 0 || c.values > 0 && len(c.title) > 1 }
	err := cmp.Or(
		l.claimTitled(columns, slices.Concat(costRoles, []string{roleStatus, roleRestarts, roleTheta}), usualTitles, nil),
		l.claimTitled(columns, costRoles, weakTitles, isMeasure),
	)
	if err == nil && costRoles != nil && (!hasRole(columns, effortRoles) || slices.ContainsFunc(l.options.Metrics, results.Metric.IsOfFront)) {
		err = cmp.Or(l.claimTitled(columns, frontRoles, usualTitles, nil), l.claimTitled(columns, frontRoles, weakTitles, nil))
		if err == nil && hasRole(columns, frontRoles) {
			err = l.claimTitled(columns, frontRoles, spreadTitles, nil)
		}
	}
	if err != nil {
		return err
	}
	if !hasRole(columns, results.MetricNames) {
		free := filter(withoutRole(columns), func(c *column) bool { return !c.isText() })
		if len(free) != 1 || l.options.Columns[roleCost] != "" {
			return l.lacks(roleCost)
		}
		free[0].role = roleCost
	}
	return nil
}

// fitsStatus judges a column whose title only might be a status's.
func (l *layout) fitsStatus(c *column) bool {
	isWords, isCodes := c.filled > 0 && c.values == 0, c.isCodes() && c.largest <= largestExitCode
	return isCodes && c.isExitCodes() && !c.isConstant() || (isWords || isCodes) && (c.hasMeaning() || l.options.Success != nil || isTitled(c.title, yesNoTitles))
}

// addSeries finds the status and the costs among some columns.
func (l *layout) addSeries(label string, columns []*column) error {
	if err := l.claimCosts(columns); err != nil {
		return err
	}
	if err := l.claimTitled(columns, []string{roleStatus}, weakTitles, l.fitsStatus); err != nil {
		return err
	}

	if units := filter(withoutRole(columns), (*column).isUnits); len(units) == 1 && hasRole(columns, []string{roleCost, results.CPUSeconds.String()}) {
		units[0].role = roleUnit
	}

	s := &series{label: label, restarts: withRole(columns, roleRestarts), unit: withRole(columns, roleUnit), spare: withoutRole(columns)}
	if status := withRole(columns, roleStatus); status != nil {
		s.status = newStatusReader(status, l.options)
	}
	for metric, name := range results.MetricNames {
		if s.costs[metric] = withRole(columns, name); s.costs[metric] != nil && (name == roleCost || metric == int(results.CPUSeconds)) {
			_, s.units[metric] = splitUnit(s.costs[metric].title)
		}
	}
	l.series = append(l.series, s)
	return nil
}

func hasRole(columns []*column, roles []string) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return slices.Contains(roles, c.role) })
}

// addPlain makes a solver of each column that is nothing else.
func (l *layout) addPlain(columns []*column) error {
	l.isPlain = true
	columns = filter(columns, func(c *column) bool {
		isText := c.isText() && (!c.hasOnlyMarks() || len(c.distinct) > 2)
		return l.isAskedFor(c.title) || !isText && !isTitled(c.title, sizeTitles, otherTitles, remarkTitles) && !isTitled(c.group, sizeTitles)
	})
	if len(columns) == 0 {
		return l.lacks(roleCost)
	}
	hasOneGroup := !slices.ContainsFunc(columns, func(c *column) bool { return c.group != columns[0].group })
	for _, c := range columns {
		s := &series{label: c.label()}
		if hasOneGroup {
			s.label = c.title
		}
		s.costs[results.Cost], c.role = c, roleCost
		l.series = append(l.series, s)
	}
	return nil
}

func (l *layout) isAskedFor(solver string) bool {
	return caseless.Index(l.options.Solvers, solver) >= 0
}

// shareMetrics passes over the costs that some solver lacks.
func (l *layout) shareMetrics() error {
	for metric := range results.MetricCount {
		if !slices.ContainsFunc(l.series, func(s *series) bool { return s.costs[metric] == nil }) {
			l.metrics = append(l.metrics, metric)
			continue
		}
		for _, s := range l.series {
			if c := s.costs[metric]; c != nil {
				c.role, s.costs[metric] = "", nil
			}
		}
	}
	if l.metrics == nil {
		return l.lacks(roleCost)
	}
	return nil
}
