package reference

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"testing"
)

// Run is one run of another author's code: it went from X0 to X.
type Run struct {
	Problem, Method string
	N, Iterations   int
	// Weights, if not nil, give objective i, from 0, that multiple of ‖x − i‖₁.
	Weights, X0, X []float64
}

// ProximalRuns returns zfista's runs of PGM and FISTA.
func ProximalRuns(t testing.TB) []Run { return runs(t, "proximal-runs.csv") }

// NewtonRuns returns newtonMOP's runs, which are on scaled problems.
func NewtonRuns(t testing.TB) []Run { return runs(t, "newton-runs.csv") }

func runs(t testing.TB, name string) (all []Run) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(File(t, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		cell := map[string]string{}
		for k, title := range rows[0] {
			cell[title] = row[k]
		}
		numbers := func(title string) (values []float64) {
			for text := range strings.FieldsSeq(cell[title]) {
				value, err := strconv.ParseFloat(text, 64)
				if err != nil {
					t.Fatal(err)
				}
				values = append(values, value)
			}
			return values
		}
		all = append(all, Run{
			Problem: cell["problem"], Method: cell["method"], N: int(numbers("n")[0]), Iterations: int(numbers("iterations")[0]),
			Weights: numbers("weights"), X0: numbers("x0"), X: numbers("x"),
		})
	}
	return all
}
