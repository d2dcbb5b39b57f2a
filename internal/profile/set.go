package profile

import (
	"fmt"

	"mprpbench/internal/results"
	"mprpbench/internal/text/prose"
)

// Set is the performance profiles of all the solvers, in each metric of some results.
type Set struct {
	Instances int
	Metrics   []results.Metric
	// Labels and Curves follow Metrics.
	Labels []string
	Curves [][]Curve
	// successes count each solver's solved runs.
	successes []Curve
}

// NewSet computes the profiles.
func NewSet(table *results.Results) Set {
	set := Set{Instances: len(table.Instances), Metrics: table.Metrics, successes: Successes(table).Data()}
	for _, metric := range table.Metrics {
		set.Labels = append(set.Labels, table.Label(metric))
		set.Curves = append(set.Curves, NewCosts(table, metric).Performance(table.AllSolvers()))
	}
	return set
}

// Steps is what profile --json prints: the curves by metric and solver.
type Steps struct {
	Instances int                         `json:"instances"`
	Metrics   map[string]map[string]Curve `json:"metrics"`
}

// Steps returns every step of every curve.
func (s Set) Steps() Steps {
	steps := Steps{s.Instances, map[string]map[string]Curve{}}
	for i, metric := range s.Metrics {
		bySolver := map[string]Curve{}
		for _, curve := range s.Curves[i] {
			bySolver[curve.Solver] = curve
		}
		steps.Metrics[metric.String()] = bySolver
	}
	return steps
}

// Summary returns two rows of titles, and a row for each solver: its name,
// its share solved, and then ρ(1) and ρ(2) in one cell for each metric.
func (s Set) Summary() [][]string {
	rows := [][]string{{prose.Plural(s.Instances, "instance"), ""}, {"solver", "solved"}}
	for _, curve := range s.successes {
		rows = append(rows, []string{curve.Solver, prose.Percent(float64(curve.Solved) / float64(s.Instances))})
	}
	for i, metric := range s.Metrics {
		rows[0] = append(rows[0], "  "+metric.String())
		rows[1] = append(rows[1], "   ρ(1)  ρ(2)")
		for k, curve := range s.Curves[i] {
			rows[2+k] = append(rows[2+k], fmt.Sprintf("%.3f %.3f", curve.At(1), curve.At(2)))
		}
	}
	return rows
}
