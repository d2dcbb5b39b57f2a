package solver_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

func mustCone(t *testing.T, generators ...[]float64) *problem.Cone {
	t.Helper()
	cone, err := problem.NewCone(generators, nil, len(generators[0]))
	if err != nil {
		t.Fatal(err)
	}
	return cone
}

func TestIdentityConeIsTheOrthant(t *testing.T) {
	for _, problem := range defaultProblems(t, false) {
		identity := make([][]float64, problem.M)
		for i := range identity {
			identity[i] = make([]float64, problem.M)
			identity[i][i] = float64(i + 1) // any length will do
		}
		coned := problem.ForSolver()
		coned.Cone = mustCone(t, identity...)
		for _, named := range quickBuiltins(problem) {
			x0 := startOf(problem, 15, 1)
			got, _ := trace(coned, &named.Method, 40, x0...)
			want, _ := trace(problem.ForSolver(), &named.Method, 40, x0...)
			if got.Counts != want.Counts || got.Theta != want.Theta || !slices.Equal(got.X, want.X) || !slices.Equal(got.F, want.F) {
				t.Errorf("%s %s: %+v under the identity cone, %+v without", problem.Name, named.Name, got.Counts, want.Counts)
			}
		}
	}
}

// BK1's w₁f₁ + w₂f₂ is least at t·(1,1) with t = 5w₂/(w₁+w₂), so the generators
// (3,1), (1,1) and (1,3) leave the critical set 1.25 ≤ t ≤ 3.75.
func TestRunsEndInTheConesCriticalSet(t *testing.T) {
	problem := reference.Problem(t, "BK1", 0, 0)
	problem.Cone = mustCone(t, []float64{3, 1}, []float64{1, 1}, []float64{1, 3})
	for _, named := range solver.Builtins() {
		var ends []float64
		for start := 1; start <= 50; start++ {
			p := problem.ForSolver()
			a := auditMethod(t, &p, named.Name)
			result, _ := trace(p, &named.Method, 5000, startOf(problem, 16, start)...)
			x := result.X
			if result.Status != solver.Converged || !floats.EqualApprox(x[:1], x[1:], 1e-3) || x[0] < 1.249 || x[0] > 3.751 {
				t.Errorf("%s: %v at %v", named.Name, result.Status, x)
			}
			if result.FuncEvals != len(a.values) || result.GradEvals != len(a.grads) {
				t.Errorf("%s: counted %+v, audited %d and %d", named.Name, result.Counts, len(a.values), len(a.grads))
			}
			ends = append(ends, x[0])
		}
		if floats.Min(ends) > 1.6 || floats.Max(ends) < 3.4 {
			t.Errorf("%s covers only %g to %g", named.Name, floats.Min(ends), floats.Max(ends))
		}
	}
}

func TestChosenEIsInside(t *testing.T) {
	cone := mustCone(t, []float64{1, 0, 0}, []float64{-1, 1, 0}, []float64{0, 0, 5}, []float64{1, 1, 1})
	var reaches []float64
	for _, w := range cone.Generators() {
		reaches = append(reaches, floats.Dot(w, cone.E()))
	}
	if floats.Min(reaches) <= 0 || !floats.EqualApprox([]float64{floats.Max(reaches)}, []float64{1}, 1e-12) {
		t.Errorf("⟨w,e⟩ = %v, want all in (0, 1] and one at 1", reaches)
	}
}

func TestBadConesAreRefused(t *testing.T) {
	for want, c := range map[string]struct {
		generators [][]float64
		e          []float64
	}{
		"no generators":     {},
		"not pointed":       {generators: [][]float64{{1, 1}, {2, 2}}},
		"no interior":       {generators: [][]float64{{1, 0}, {-1, 0}, {0, 1}}},
		"not zero":          {generators: [][]float64{{1, 0}, {0, 0}}},
		"has 3 entries":     {generators: [][]float64{{1, 0, 0}}},
		"not in the cone's": {[][]float64{{1, 0}, {0, 1}}, []float64{1, 0}},
		"too long":          {[][]float64{{1, 0}, {0, 1}}, []float64{1, 2}},
		"e has 1":           {[][]float64{{1, 0}, {0, 1}}, []float64{1}},
	} {
		if _, err := problem.NewCone(c.generators, c.e, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", c, err, want)
		}
	}
}

// From x = 1 the step 1 lowers ax² by 4a²(1 − a), and (3.7) asks for ρ·⟨w,e⟩·4a².
func TestTheDecreaseAskedForFollowsE(t *testing.T) {
	const a = 1 - 0.5e-4
	for e, want := range map[float64]float64{1: 0.5, 0.25: 1} {
		p := problemOf(1, parabola(a, 0))
		var err error
		if p.Cone, err = problem.NewCone([][]float64{{1}}, []float64{e}, 1); err != nil {
			t.Fatal(err)
		}
		if _, path := trace(p, reference.Method(t, "MPRP-A"), 1, 1); path[1].Step != want {
			t.Errorf("e = %g: the step is %g, want %g", e, path[1].Step, want)
		}
	}
}
