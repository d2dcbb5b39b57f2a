package importer_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/profile"
	"mprpbench/internal/results"
	"mprpbench/internal/results/importer"
)

// TestPublishedResults compares three projects' own tables with counts that pandas gave.
func TestPublishedResults(t *testing.T) {
	const dir = "../../../../shared/inputs"
	expected, err := os.ReadFile(filepath.Join(dir, "expected.csv"))
	if err != nil {
		t.Skip("the published tables are not here")
	}
	var got []string
	for name, options := range map[string]importer.ReadOptions{
		"qpbenchmark.csv": {Where: []importer.Condition{{Column: "settings", Values: []string{"default"}}}},
		"piqp":            {Success: []string{"optimal"}, Metrics: []results.Metric{results.CPUSeconds}},
		"gpu-lp.csv":      {},
	} {
		r, err := importer.Read([]string{filepath.Join(dir, name)}, options)
		if err != nil {
			t.Fatal(err)
		}
		count := func(share float64) float64 { return math.Round(share * float64(len(r.Instances))) }
		for _, curve := range profile.NewCosts(r, r.Metrics[len(r.Metrics)-1]).Performance(r.AllSolvers()) {
			got = append(got, fmt.Sprintf("%s,%s,%d,%d,%v,%v", name, curve.Solver, len(r.Instances), curve.Solved, count(curve.At(1)), count(curve.At(2))))
		}
	}
	want := strings.Fields(string(expected))[1:]
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
