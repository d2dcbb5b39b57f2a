package advice

import (
	"strings"
	"testing"

	"mprpbench/internal/problem"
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

func TestNoAdviceNamesASolverThatRefusesTheProblem(t *testing.T) {
	terms, err := problem.NewL1([]problem.Term{{Weight: []float64{1}}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		problem testset.Problem
		solver  string
		isNamed bool
	}{
		{testset.Problem{}, "SQN", true},
		{testset.Problem{Inequalities: 1}, "SQN", false},
		{testset.Problem{N: 1, L1: terms}, "SQN", false},
		{testset.Problem{N: 1, L1: terms}, "BB", true},
		{testset.Problem{UsesAbs: true}, "PGM", true},
		{testset.Problem{UsesAbs: true, Inequalities: 1}, "PGM", false},
	} {
		var tally Tally
		tally.Add(&c.problem, solver.Result{Status: solver.LineSearchFailed}, solver.UnitsHindered)
		if got := tally.Warnings(); len(got) != 1 || strings.Contains(got[0], c.solver) != c.isNamed {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestOnlyATypedMethodThatMostlyRestartsGetsAWarning(t *testing.T) {
	typed := &solver.Method{Custom: solver.Custom{New: func(solver.Workload) solver.Rules { return solver.Rules{} }}}
	var tally Tally
	for range 2 {
		tally.AddRestarts("Most", typed, solver.Counts{Iterations: 20, Restarts: 11})
		tally.AddRestarts("Half", typed, solver.Counts{Iterations: 20, Restarts: 10})
		tally.AddRestarts("Brief", typed, solver.Counts{Iterations: 3, Restarts: 2})
		tally.AddRestarts("BuiltIn", new(solver.Method), solver.Counts{Iterations: 20, Restarts: 19})
	}
	if got := tally.Warnings(); len(got) != 1 || !strings.HasPrefix(got[0], "Most restarted from v in 22 of its 40 iterations") {
		t.Errorf("%q", got)
	}
}
