package profile_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mprpbench/internal/profile"
	"mprpbench/internal/profile/stats"
	"mprpbench/internal/results"
	"mprpbench/internal/results/importer"
	"mprpbench/internal/testset/reference"
)

func curvesOf(r *results.Results, metric results.Metric) []profile.Curve {
	return profile.NewCosts(r, metric).Performance(r.AllSolvers())
}

func curve(solver string, solved int, tau, rho []float64) profile.Curve {
	return profile.Curve{Solver: solver, Solved: solved, Tau: tau, Rho: rho}
}

// The least positive cost is 2, so the ratios are:
//
//	       A   B   C
//	tie    1   1   2
//	fail   ∞   3   1
//	zero   1   1   4
//	none   ∞   ∞   ∞
//	last   2   ∞   1
const worked = "problem,A,B,C\ntie,4,4,8\nfail,,9,3\nzero,0,2,8\nnone,,,\nlast,10,NaN,5\n"

func TestProfileEqualsOneWorkedOnPaper(t *testing.T) {
	want := []profile.Curve{
		curve("A", 3, []float64{1, 2}, []float64{0.4, 0.6}),
		curve("B", 3, []float64{1, 3}, []float64{0.4, 0.6}),
		curve("C", 4, []float64{1, 2, 4}, []float64{0.4, 0.6, 0.8}),
	}
	got := curvesOf(reference.Results(t, worked), results.Cost)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if got[2].At(1.99) != 0.4 || got[2].At(2) != 0.6 {
		t.Error("ρ is not continuous from the right")
	}
}

func TestHidingASolverRecomputesTheRatios(t *testing.T) {
	got := curvesOf(reference.Results(t, worked).Select([]int{0, 1}, nil), results.Cost)
	want := []profile.Curve{curve("A", 3, []float64{1}, []float64{0.6}), curve("B", 3, []float64{1}, []float64{0.6})}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsOfOtherTools(t *testing.T) {
	for _, c := range []struct{ fault, table, want string }{
		{"NaN poisons the minimum", "problem,A,B,C\np,NaN,2,4\n", "[{A 0 [] []} {B 1 [1] [1]} {C 1 [2] [1]}]"},
		{"a zero time divides by zero", "problem,A,B\np,0,0\n", "[{A 1 [1] [1]} {B 1 [1] [1]}]"},
		{"a huge cost is a failure", "problem,A,B\np,1,1e300\n", "[{A 1 [1] [1]} {B 1 [1e+300] [1]}]"},
		{"a ratio that overflows is a failure", "problem,A,B\np,1e-300,1e300\n", "[{A 1 [1] [1]} {B 1 [1.7976931348623157e+308] [1]}]"},
		{"a missing run shrinks the denominator", "problem,solver,cost\np,A,1\nq,A,1\np,B,1\n", "[{A 2 [1] [1]} {B 1 [1] [0.5]}]"},
		{"a failed run's cost sets the minimum", "problem,solver,status,cost\np,A,failed,1\np,B,ok,5\n", "[{A 0 [] []} {B 1 [1] [1]}]"},
	} {
		if got := fmt.Sprint(curvesOf(reference.Results(t, c.table), results.Cost)); got != c.want {
			t.Errorf("%s: %s, want %s", c.fault, got, c.want)
		}
	}
}

func TestFailuresAreTheSameInEveryMetric(t *testing.T) {
	r := reference.Results(t, "problem,solver,iterations,time\np,A,3,\nq,A,-1,2\nr,A,1,1\n")
	for _, metric := range []results.Metric{results.Iterations, results.CPUSeconds} {
		if solved := curvesOf(r, metric)[0].Solved; solved != 1 {
			t.Errorf("%d solved in %v, want 1", solved, metric)
		}
	}
}

func TestDataProfilesAndMedians(t *testing.T) {
	r := reference.Results(t, "problem,start,solver,nfev,ngev\np,1,A,1,2\np,2,A,4,4\np,3,A,,\np,4,A,2,1\nq,1,A,6,2\nq,2,A,9,9\n")
	want := curve("A", 5, []float64{3, 8, 18}, []float64{2.0 / 6, 4.0 / 6, 5.0 / 6})
	if diff := cmp.Diff(want, profile.Evaluations(r).Data()[0]); diff != "" {
		t.Error(diff)
	}
	costs := profile.NewCosts(r, results.FuncEvals)
	if got := fmt.Sprint(profile.SolvedByProblem(r), costs.AverageByProblem(stats.Histogram.Median)); got != "[[0.75 1]] [[2 7.5]]" {
		t.Errorf("by problem: %s", got)
	}
}

// perprof-py's example tables are not ours to ship, so this needs them beside the checkout.
func TestPerprofExamples(t *testing.T) {
	const dir = "../../../shared/inputs/perprof"
	file, err := os.Open(filepath.Join(dir, "expected.csv"))
	if err != nil {
		t.Skip("perprof-py's examples are not here")
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(rows, err)
	}
	r, err := importer.Read([]string{filepath.Join(dir, "*.table")}, importer.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	curves := curvesOf(r, results.Cost)
	for _, row := range rows[1:] {
		tau, _ := strconv.ParseFloat(row[1], 64)
		within := math.Round(curves[r.SolverIndex(row[0])].At(tau) * float64(len(r.Instances)))
		if got := fmt.Sprint(within, len(r.Instances)); got != row[2]+" "+row[3] {
			t.Errorf("%v: got %s", row, got)
		}
	}
}

func TestASolverThatDidNotRunAProblemHasNoShareOfIt(t *testing.T) {
	table := reference.Results(t, "problem,solver,status,time\np,A,solved,1\np,B,failed,1\nq,A,solved,1\n")
	if got := fmt.Sprint(profile.SolvedByProblem(table)); got != "[[1 1] [0 NaN]]" {
		t.Errorf("got %s", got)
	}
}
