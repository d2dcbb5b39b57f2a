package compare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"mprpbench/internal/results/sheet"
	"mprpbench/internal/text/prose"
)

// CSV lists every set's points.
func (c *Comparison) CSV() []byte {
	text := []byte("solver,start,overall")
	for i := range c.Problem.M {
		text = fmt.Append(text, ",f", i+1)
	}
	for j := range c.Problem.N {
		text = fmt.Append(text, ",x", j+1)
	}
	for _, s := range c.Sets {
		name := sheet.Cell(s.Solver)
		for i, p := range s.Points {
			text = fmt.Appendf(text, "\n%s,%d,%t", name, cmp.Or(p.Start, i+1), s.Overall[i])
			text = appendCells(appendCells(text, p.F...), p.X...)
		}
	}
	return append(text, '\n')
}

// appendCells leaves the cell of a NaN empty.
func appendCells(text []byte, values ...float64) []byte {
	for _, value := range values {
		if text = append(text, ','); !math.IsNaN(value) {
			text = strconv.AppendFloat(text, value, 'g', -1, 64)
		}
	}
	return text
}

// MeasuresCSV has a row for each problem and solver.
func MeasuresCSV(comparisons []*Comparison) []byte {
	text := []byte("problem,n,m,solver,evaluations,points,purity,gamma,delta,hypervolume")
	for _, c := range comparisons {
		for _, s := range c.Sets {
			text = fmt.Appendf(text, "\n%s,%d,%d,%s,%d,%d", sheet.Cell(c.Problem.Name), c.Problem.N, c.Problem.M, sheet.Cell(s.Solver), s.evaluations(), len(s.Points))
			text = appendCells(text, s.Purity, s.Gamma, s.Delta, s.Hypervolume.Value)
		}
	}
	return append(text, '\n')
}

// Summary is a table for the terminal, with a letter for each column's alignment, and the lines below it.
type Summary struct {
	Alignment string
	Rows      [][]string
	Notes     []string
}

// Summarise gives one problem's measures, or for several how often each solver is best.
func Summarise(comparisons []*Comparison) Summary {
	if len(comparisons) == 1 {
		return comparisons[0].summary()
	}
	title := []string{"solver"}
	profiles := Profiles(comparisons)
	for _, p := range profiles {
		title = append(title, p.Label)
	}
	summary := Summary{Alignment: "lrrrrrl", Rows: [][]string{append(title, "evaluations", "failures")}}
	for k, first := range comparisons[0].Sets {
		row, evaluations, failures := []string{first.Solver}, 0, map[string]int{}
		for _, p := range profiles {
			row = append(row, prose.Percent(p.Curves[k].At(1)))
		}
		for _, c := range comparisons {
			evaluations += c.Sets[k].evaluations()
			for status, count := range c.Sets[k].Failures {
				failures[status] += count
			}
		}
		summary.Rows = append(summary.Rows, append(row, strconv.Itoa(evaluations), failureText(failures)))
	}
	summary.Notes = []string{fmt.Sprintf("Each share is of the %d problems on which the solver is best or tied.", len(comparisons))}
	for _, c := range comparisons {
		if estimates := c.estimates(); estimates != "" {
			summary.Notes = append(summary.Notes, c.Name+": "+estimates)
		}
	}
	return summary
}

func (c *Comparison) summary() Summary {
	summary := Summary{Alignment: "lrrrrrrrl", Rows: [][]string{
		{"solver", "converged", "nondominated", "purity", "spread Γ", "spread Δ", "hypervolume", "evaluations", "failures"},
	}}
	for _, s := range c.Sets {
		summary.Rows = append(summary.Rows, []string{
			s.Solver, strconv.Itoa(s.Converged), strconv.Itoa(len(s.Points)), prose.Number(s.Purity), prose.Number(s.Gamma), prose.Number(s.Delta),
			fmt.Sprintf("%.6g", s.Hypervolume.Value), strconv.Itoa(s.evaluations()), failureText(s.Failures),
		})
	}
	if c.Reference == nil {
		summary.Notes = []string{"No run converged."}
		return summary
	}
	summary.Notes = []string{"Hypervolume reference point: " + string(appendCells(nil, c.Reference...)[1:])}
	if estimates := c.estimates(); estimates != "" {
		summary.Notes = append(summary.Notes, estimates)
	}
	return summary
}

// failureText puts the commonest status first.
func failureText(failures map[string]int) string {
	statuses := slices.SortedFunc(maps.Keys(failures), func(a, b string) int { return cmp.Or(failures[b]-failures[a], cmp.Compare(a, b)) })
	for i, status := range statuses {
		statuses[i] = fmt.Sprint(failures[status], " ", status)
	}
	return cmp.Or(strings.Join(statuses, ", "), "none")
}

// estimates gives the errors of the hypervolumes that are not exact, if there are any.
func (c *Comparison) estimates() string {
	var estimated []string
	for _, s := range c.Sets {
		if s.Hypervolume.Estimated {
			estimated = append(estimated, fmt.Sprintf("%s ± %.2g", s.Solver, s.Hypervolume.Error))
		}
	}
	if estimated == nil {
		return ""
	}
	return "Estimated hypervolumes, with their standard errors: " + strings.Join(estimated, ", ")
}

// Warnings are the methods' own, each once with its problems.
func Warnings(comparisons []*Comparison) (warnings []string) {
	type warning struct{ solver, text string }
	var order []warning
	problems := map[warning][]string{}
	for _, c := range comparisons {
		for _, s := range c.Sets {
			for _, text := range s.Warnings {
				w := warning{s.Solver, text}
				if problems[w] == nil {
					order = append(order, w)
				}
				problems[w] = slices.Compact(append(problems[w], c.Name))
			}
		}
	}
	for _, w := range order {
		warnings = append(warnings, fmt.Sprintf("%s on %s: %s", w.solver, prose.List(problems[w]), w.text))
	}
	return warnings
}
