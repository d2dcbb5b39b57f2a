package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mprpbench/internal/front"
	"mprpbench/internal/front/measure"
)

// What the terminal has room for.
const mostEnds, mostVariables, mostListed = 5, 12, 5

// designs shows the set with the largest hypervolume: each objective's range, and the ends and a balanced point.
func (c *Comparison) designs() []Section {
	var best *Set
	for _, s := range c.Sets {
		if s.hasDesigns() && (best == nil || s.Hypervolume.Value > best.Hypervolume.Value) {
			best = s
		}
	}
	if best == nil {
		return nil
	}
	p := c.Problem
	ideal, nadir := measure.Extremes(valuesOf(best.Points))
	title, chosen := []string{"front of " + best.Solver, "best", "worst"}, []int{}
	if c.Runs > 1 && !best.isIncluded() {
		title[0] += fmt.Sprint(", run ", best.Run)
	}
	for i := 0; i < p.M && p.M <= mostEnds && len(best.Points) > 1; i++ {
		title = append(title, "best "+p.ObjectiveName(i))
		chosen = append(chosen, slices.IndexFunc(best.Points, func(s *front.Sample) bool { return s.F[i] == ideal[i] }))
	}
	title, chosen = append(title, "balanced"), append(chosen, balanced(best.Points, ideal, nadir))

	section := Section{Alignment: "l" + strings.Repeat("r", len(title)-1), Rows: [][]string{title}}
	addRow := func(name, best, worst string, cell func(point int) string) {
		row := []string{"  " + name, best, worst}
		for _, point := range chosen {
			row = append(row, cell(point))
		}
		section.Rows = append(section.Rows, row)
	}
	ideal, nadir = p.SwitchSigns(ideal), p.SwitchSigns(nadir)
	for i := range p.M {
		addRow(p.ObjectiveName(i), short(ideal[i]), short(nadir[i]), func(point int) string { return short(p.SwitchSigns(best.Points[point].F)[i]) })
	}
	for j := range min(p.N, mostVariables) {
		addRow(p.VariableName(j), "", "", func(point int) string { return short(best.Points[point].X[j]) })
	}
	if p.N > mostVariables {
		addRow(fmt.Sprint("and ", p.N-mostVariables, " more"), "", "", func(int) string { return "…" })
	}
	addRow("start in the CSV", "", "", func(point int) string { return strconv.Itoa(best.number(point)) })
	return []Section{section}
}

func short(value float64) string { return fmt.Sprintf("%.6g", value) }

// balanced is the point whose worst objective is nearest to its best, in the front's ranges.
func balanced(points []*front.Sample, ideal, nadir []float64) (chosen int) {
	least := math.Inf(1)
	for k, point := range points {
		worst := 0.0
		for i, value := range point.F {
			if value > ideal[i] {
				worst = max(worst, (value-ideal[i])/(nadir[i]-ideal[i]))
			}
		}
		if worst < least {
			chosen, least = k, worst
		}
	}
	return chosen
}

// closest is the set that came nearest to being feasible, or nil.
func (c *Comparison) closest() (closest *Set) {
	for _, s := range c.Sets {
		if s.Closest != nil && (closest == nil || s.Closest.Violation < closest.Closest.Violation) {
			closest = s
		}
	}
	return closest
}

// IsInfeasible reports whether there is no point because none met the constraints.
func (c *Comparison) IsInfeasible() bool {
	return !c.hasPoints() && c.closest() != nil && !c.closest().Closest.Feasible()
}

// whyEmpty explains a comparison without points.
func (c *Comparison) whyEmpty() []string {
	switch {
	case c.hasPoints():
		return nil
	case c.IsInfeasible():
	case slices.ContainsFunc(c.Sets, func(s *Set) bool { return !s.IsMethod }):
		return []string{"No run converged."}
	default:
		return []string{"No point with finite values was found."}
	}
	closest := c.closest()
	p, point := c.Problem, closest.Closest
	var missed, x []string
	for _, k := range closest.Missed {
		missed = append(missed, fmt.Sprintf("%s by %s", p.ConstraintName(k), short(math.Abs(point.Constraint[k]))))
	}
	for j, value := range point.X {
		x = append(x, p.VariableName(j)+" = "+short(value))
	}
	return []string{
		fmt.Sprintf("No feasible point was found, so there is no front. The least violation, found by %s, misses %s.", closest.Solver, firstOf(missed, mostListed, "; ")),
		"It is at " + firstOf(x, mostVariables, ", ") + ".",
	}
}

func firstOf(items []string, most int, separator string) string {
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprint("and ", len(items)-most, " more"))
	}
	return strings.Join(items, separator)
}
