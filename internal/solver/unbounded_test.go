package solver_test

import (
	"math"
	"testing"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

func TestABoundedFunctionIsNeverUnbounded(t *testing.T) {
	tilted := func(a, b float64) function {
		return func(x, g []float64) float64 {
			g[0], g[1] = 2*a*x[0]-b, 20*a*x[1]-b
			return a*x[0]*x[0] - b*x[0] + 10*a*x[1]*x[1] - b*x[1]
		}
	}
	well := func(x, g []float64) float64 { // concave and 1e30 deep on the way in
		f := -1e30 * math.Exp(-(x[0]-9)*(x[0]-9))
		g[0], g[1] = -2*(x[0]-9)*f, 0
		return f
	}
	for name, f := range map[string]function{"deep": tilted(1, 4e10), "far": tilted(1e-12, 2e-3), "linear to rounding": tilted(1e-60, 1), "well": well} {
		for _, named := range solver.Builtins() {
			if result, _ := trace(problemOf(2, f), &named.Method, 200, 0, 0); result.Status == solver.Unbounded {
				t.Errorf("%s, %s: unbounded at %v", name, named.Name, result.X)
			}
		}
	}
}

func TestStepMaxCapsAStep(t *testing.T) {
	result, path := trace(problemOf(1, parabola(1e-3, 1e5)), reference.Method(t, "MPRP-W", "step-max=100"), 5000, 0)
	if result.Status != solver.Converged || path[1].Step != 100 {
		t.Errorf("%v, with a first step of %g", result.Status, path[1].Step)
	}
}

func TestADeepFallIsProbedAtOnceAndAShallowOneIsNot(t *testing.T) {
	// On −x² the Armijo step triples x at one evaluation, and passes −1e20 at step 21.
	result, path := trace(problemOf(1, parabola(-1, 0)), reference.Method(t, "MPRP-A"), 5000, 1)
	if last := path[len(path)-1]; result.Status != solver.Unbounded || last.Iterations != 21 || last.FuncEvals != 22 || result.FuncEvals <= 22 {
		t.Errorf("%v with %+v, after %+v at the last iterate", result.Status, result.Counts, last.Counts)
	}
}

func TestAnglesDoNotHideAnUnboundedProblem(t *testing.T) {
	for _, name := range []string{"LTDZ", "DTLZ2.2"} {
		problem := reference.Problem(t, name, 0, 0)
		for start := 1; start <= 10; start++ {
			if result, _ := trace(problem.ForSolver(), reference.Method(t, "MPRP-W"), 5000, startOf(problem, 5, start)...); result.Status != solver.Unbounded && result.Status != solver.Converged {
				t.Errorf("%s, start %d: %v", name, start, result.Status)
			}
		}
	}
}
