package store

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/prose"
)

// announce says what the plan deletes and what it keeps, taking the shards together.
func (p overwritePlan) announce(warn func(string)) {
	announceDeletions(p[:1], p[0].dir, warn)
	announceDeletions(p[1:], filepath.Join(p[0].dir, ShardsFolder), warn)
	var kept []string
	for _, c := range p {
		for _, solver := range c.kept.Solvers {
			if caseless.Index(kept, solver.Name) < 0 {
				kept = append(kept, solver.Name)
			}
		}
	}
	if kept != nil {
		warn(fmt.Sprintf("kept the results of %s, which this run does not replace", strings.Join(kept, ", ")))
	}
}

// announceDeletions gives a line to each reason for deleting.
func announceDeletions(plans []folderPlan, place string, warn func(string)) {
	type group struct{ conflict, solver string }
	var conflicts []string
	solvers, rows := map[string][]string{}, map[group]int{}
	for _, c := range plans {
		for _, d := range c.deletions {
			if !slices.Contains(conflicts, d.conflict) {
				conflicts = append(conflicts, d.conflict)
			}
			if !slices.Contains(solvers[d.conflict], d.solver.Name) {
				solvers[d.conflict] = append(solvers[d.conflict], d.solver.Name)
			}
			rows[group{d.conflict, d.solver.Name}] += d.rows
		}
	}
	slices.Sort(conflicts)
	for _, conflict := range conflicts {
		var counted []string
		for _, solver := range solvers[conflict] {
			counted = append(counted, fmt.Sprintf("%s (%s)", solver, prose.Plural(rows[group{conflict, solver}], "row")))
		}
		reason := "which this run replaces"
		if conflict != "" {
			reason = fmt.Sprintf("which could not be compared with the new ones (%s)", conflict)
		}
		warn(fmt.Sprintf("--overwrite deletes from %s the results of %s, %s", place, strings.Join(counted, ", "), reason))
	}
}
