package report

import (
	"fmt"
	"slices"

	"mprpbench/internal/profile"
	"mprpbench/internal/text/prose"
)

// mostStatuses is the number of statuses with a column of their own.
const mostStatuses = 10

func (b *builder) outcomes() Section {
	r := b.Results
	outcomes, missing := profile.BySolver(r), r.Missing()
	statuses := Table{Caption: "Runs by the status with which they ended.", Header: []string{"Solver"}, TextColumns: 1}
	restarts := Table{
		Caption: "Restarts: steps along v(x) in place of a direction that failed.",
		Header:  []string{"Solver", "Runs that restarted", "Share of runs", "Restarts in all"}, TextColumns: 1,
	}
	var shown []int
	for status := range r.Statuses {
		if len(shown) < mostStatuses && slices.ContainsFunc(outcomes, func(o profile.Outcomes) bool { return o.ByStatus[status] > 0 }) {
			shown = append(shown, status)
		}
	}
	counts := make([][]int, len(outcomes))
	for s, o := range outcomes {
		other := len(r.Instances) - missing[s]
		for _, status := range shown {
			counts[s], other = append(counts[s], o.ByStatus[status]), other-o.ByStatus[status]
		}
		counts[s] = append(counts[s], other, missing[s])
		statuses.Rows = append(statuses.Rows, texts(r.Solvers[s]))
		if o.Reported > 0 {
			restarts.Rows = append(restarts.Rows, texts(r.Solvers[s], fmt.Sprint(o.Restarted), prose.Percent(float64(o.Restarted)/float64(o.Reported)), fmt.Sprint(o.Restarts)))
		}
	}
	var titles []string
	for _, status := range shown {
		titles = append(titles, r.Statuses[status])
	}
	for column, title := range append(titles, "other", "missing") {
		if slices.ContainsFunc(counts, func(row []int) bool { return row[column] > 0 }) {
			statuses.Header = append(statuses.Header, title)
			for s, row := range counts {
				statuses.Rows[s] = append(statuses.Rows[s], Cell{Text: fmt.Sprint(row[column])})
			}
		}
	}
	if len(restarts.Rows) == 0 {
		return Section{Title: "Failures", Tables: []Table{statuses}}
	}
	return Section{Title: "Failures and restarts", Tables: []Table{statuses, restarts}}
}
