package vecopt_test

import (
	"math"
	"testing"

	"mprpbench/vecopt"
)

// In micrometres and gigapascals, the least of a + b with ab ≥ 4 is at a = b = 2.
func TestMinimizeTakesVariablesInUnlikeUnits(t *testing.T) {
	const micro, giga = 1e-6, 1e9
	p := vecopt.Problem{
		Objectives: []vecopt.Objective{{
			Func: func(x []float64) float64 { return x[0]/micro + x[1]/giga },
			Grad: func(g, _ []float64) { g[0], g[1] = 1/micro, 1/giga },
		}},
		Inequalities: []vecopt.Constraint{{
			Func: func(x []float64) float64 { return 4*micro*giga - x[0]*x[1] },
			Grad: func(g, x []float64) { g[0], g[1] = -x[1], -x[0] },
		}},
		Bounds: []vecopt.Bound{{Low: micro, High: 3 * micro}, {Low: giga, High: math.Inf(1)}},
	}
	r, err := vecopt.Minimize(t.Context(), p, []float64{1.5 * micro, 1.1 * giga}, &vecopt.Settings{Tolerance: 1e-30}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if math.Hypot(r.X[0]/micro-2, r.X[1]/giga-2) > 1e-4 {
		t.Errorf("%v at %v", r.Status, r.X)
	}
}
