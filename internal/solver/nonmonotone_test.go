package solver_test

import (
	"slices"
	"testing"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// The Armijo search is repeated here against each rule's reference value.
func TestNonmonotoneSearchesCompareWithThePast(t *testing.T) {
	average := func(past []float64) float64 {
		c, q := past[0], 1.0
		for _, f := range past[1:] {
			c, q = (0.6*q*c+f)/(0.6*q+1), 0.6*q+1
		}
		return c
	}
	for _, c := range []struct {
		settings  []string
		reference func(past []float64) float64
	}{
		{[]string{"nonmonotone=max", "window=3"}, func(past []float64) float64 { return slices.Max(past[max(0, len(past)-3):]) }},
		{[]string{"nonmonotone=average", "eta=0.6"}, average},
	} {
		method := reference.Method(t, "SD", append(c.settings, "line-search=armijo")...)
		_, path := trace(problemOf(2, rosenbrock), method, 60, -1.2, 1)
		past, rises, g := []float64{path[0].F[0]}, 0, make([]float64, 2)
		for k, it := range path[1:] {
			x, d, step := path[k].X, it.D, 1.0
			for rosenbrock([]float64{x[0] + step*d[0], x[1] + step*d[1]}, g) > c.reference(past)-1e-4*step*(d[0]*d[0]+d[1]*d[1]) {
				step /= 2
			}
			if it.Step != step {
				t.Fatalf("%v: step %d is %g, want %g", c.settings, k+1, it.Step, step)
			}
			if past = append(past, it.F[0]); it.F[0] > past[k] {
				rises++
			}
		}
		if rises == 0 {
			t.Errorf("%v: the value never rose", c.settings)
		}
	}
}

func TestNewSettingsAtTheirDefaultsLeaveADefinitionAlone(t *testing.T) {
	if definition := reference.Method(t, "SQN", "nonmonotone=none").Definition(); len(definition) != 8 || definition["nonmonotone"] != "" {
		t.Errorf("the definition is %v", definition)
	}
	if definition := reference.Method(t, "SQN", "nonmonotone=max").Definition(); definition["window"] != "10" || definition["eta"] != "" {
		t.Errorf("the definition is %v", definition)
	}
}

func TestWithoutASearchTheTrialIsTheStep(t *testing.T) {
	method := projectedGradient(t)
	if err := method.Set("line-search", "none"); err != nil {
		t.Fatal(err)
	}
	result, _ := trace(problemOf(1, parabola(1.5, 0)), method, 4, 1) // x ← x − 3x
	if result.X[0] != 16 || result.FuncEvals != 5 || result.Status != solver.MaxIterations {
		t.Errorf("%v at %v with %+v", result.Status, result.X, result.Counts)
	}
}
