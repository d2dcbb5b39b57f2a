package advice

import (
	"strings"
	"testing"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

func TestAWarningNeedsAShareOfAProblemsRuns(t *testing.T) {
	for diagnosed, want := range map[int]string{3: "", 4: "4 of the 10 runs on P met the tolerance far from"} {
		var tally Tally
		p := &testset.Problem{Name: "P", Box: testset.Box{{Low: 0, High: 1}}}
		for run := range 10 {
			diagnosis := solver.NoDiagnosis
			if run < diagnosed {
				diagnosis = solver.UnitsDecided
			}
			tally.Add(p, solver.Result{Status: solver.Converged, X: []float64{1}}, diagnosis)
		}
		if got := strings.Join(tally.Warnings(), "\n"); !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%d diagnoses: %q, want %q", diagnosed, got, want)
		}
	}
}

func TestTheBoxIsExplainedOnlyForAUsersProblemWithoutBounds(t *testing.T) {
	box := testset.Box{{Low: 0, High: 1}}
	outside := solver.Result{Status: solver.Converged, X: []float64{0.5, 2}}
	for name, c := range map[string]struct {
		problem testset.Problem
		end     solver.Result
		want    int
	}{
		"outside":     {testset.Problem{Box: box}, outside, 1},
		"unbounded":   {testset.Problem{Box: box}, solver.Result{Status: solver.Unbounded, X: []float64{0.5}}, 1},
		"on the edge": {testset.Problem{Box: box}, solver.Result{Status: solver.Converged, X: []float64{-1e-5}}, 0},
		"with bounds": {testset.Problem{Box: box, Bounds: testset.Box{{Low: 0, High: 9}}}, outside, 0},
		"built in":    {testset.Problem{Box: box, Suite: "all"}, outside, 0},
	} {
		var tally Tally
		tally.Add(&c.problem, c.end, solver.NoDiagnosis)
		if got := tally.Warnings(); len(got) != c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}
