package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// Every point of a circle is critical for x₁ and −x₁, so a solve ends as soon as it takes itself to be on it.
func TestFeasibilityAtAnySizeOfTheVariables(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, radius := range []float64{1e-9, 1, 1e12} {
		circle := func(x, g []float64) float64 {
			g[0], g[1] = 2*x[0], 2*x[1]
			return x[0]*x[0] + x[1]*x[1] - radius*radius
		}
		p := constrainedBy(0, 1, problemOf(2, plane(1, 0, 0), plane(-1, 0, 0), circle))
		p.Box = &problem.Bounds{Low: []float64{0, 0}, High: []float64{radius, radius}}
		for range 30 {
			r := solveBySQP(t, p, 0.7*radius*random.Float64(), radius*(0.1+random.Float64()))
			if off := math.Hypot(r.X[0], r.X[1])/radius - 1; r.Status != solver.Converged || math.Abs(off) > 1.01e-6 {
				t.Errorf("radius %g: %v at θ = %g, off by a share of %g", radius, r.Status, r.Theta, off)
			}
		}
	}
}

func TestUnitsAreDiagnosedUnderConstraints(t *testing.T) {
	for name, c := range map[string]struct {
		objective, constraint function
		want                  solver.Diagnosis
	}{
		"a tiny gradient":         {plane(1e-6, 0, 1e-6), plane(0, 1, -1e9), solver.UnitsDecided},
		"a wide variable":         {plane(1, 1e-8, 0), plane(-1, 0, 0.5), solver.VariableUnitsDecided},
		"one that a limit blocks": {plane(1, 1e-8, 0), plane(-1, -1e-8, 1.5), solver.NoDiagnosis},
	} {
		p := constrainedBy(1, 0, problemOf(2, c.objective, c.constraint))
		p.Box = &problem.Bounds{Low: []float64{0, 0}, High: []float64{1, 2e8}}
		if r, got := solveBy(solver.StopOnTheta, p, reference.Method(t, "SQP"), 0.5, 1e8); r.Status != solver.Converged || got != c.want {
			t.Errorf("%s: %v with the diagnosis %d, want %d", name, r.Status, got, c.want)
		}
	}
}

// The least of 3x + 4y on a disc is at (−0.6, −0.8) times its radius.
func TestTheRelativeRuleCrossesASmallFeasibleSet(t *testing.T) {
	const radius = 1e-9
	small := func(x, g []float64) float64 {
		g[0], g[1] = 2*x[0], 2*x[1]
		return x[0]*x[0] + x[1]*x[1] - radius*radius
	}
	p := constrainedBy(1, 0, problemOf(2, plane(3, 4, 0), small))
	p.Box = &problem.Bounds{Low: []float64{-radius, -radius}, High: []float64{radius, radius}}
	r, _ := solveBy(solver.StopOnRelative, p, reference.Method(t, "SQP"), -0.3*radius, -0.4*radius)
	if r.Status != solver.Converged || math.Hypot(r.X[0]/radius+0.6, r.X[1]/radius+0.8) > 1e-3 {
		t.Errorf("%v at %v", r.Status, r.X)
	}
}
