package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

func TestArmijoFollowsReferencePaths(t *testing.T) {
	for _, want := range reference.ArmijoPaths(t) {
		p := reference.Problem(t, want.Problem, 0, 0).ForSolver()
		_, path := trace(p, reference.Method(t, "MPRP-A"), len(want.Iterates)-1, want.Iterates[0]...)
		if len(path) != len(want.Iterates) {
			t.Fatalf("%s: %d iterates, want %d", want.Problem, len(path), len(want.Iterates))
		}
		for k, x := range want.Iterates {
			if !floats.EqualApprox(path[k].X, x, 1e-10) {
				t.Errorf("%s: iterate %d is %v, want %v", want.Problem, k, path[k].X, x)
			}
		}
	}
}

// checkStep recomputes the conditions on the step from before to after.
func checkStep(t *testing.T, label string, p problem.Problem, m *solver.Method, before, after solver.Iterate) {
	t.Helper()
	conjugate, rho, sigma, mu := m.Applies("damping"), setting(m, "rho"), setting(m, "sigma"), setting(m, "mu")
	f0, j0, v, _ := solver.Evaluate(p, before.X)
	f1, j1, _, _ := solver.Evaluate(p, after.X)
	low0, high0 := reference.SlopeBounds(j0, after.D)
	low1, high1 := reference.SlopeBounds(j1, after.D)
	if !floats.EqualApprox(floats.AddScaledTo(make([]float64, p.N), before.X, after.Step, after.D), after.X, 1e-14) {
		t.Errorf("%s: x is not x₀ + αd", label)
	}
	for i := range f0 {
		bound := f0[i]
		if conjugate {
			bound += rho * after.Step * high0
		}
		if !(f1[i] <= bound) {
			t.Errorf("%s: f%d went from %v to %v, above %v", label, i+1, f0[i], f1[i], bound)
		}
	}
	if !conjugate {
		return
	}
	if m.Search() != solver.Armijo && after.Step < setting(m, "step-max") && high1 < sigma*low0 {
		t.Errorf("%s: (3.5b) fails: %g against %g", label, high1, low0)
	}
	if m.Search() == solver.StrongWolfe && low1 > -sigma*low0 {
		t.Errorf("%s: (5.1b) fails: %g against %g", label, low1, low0)
	}
	if m.Search() == solver.Armijo && high0-low0 < -1e-7*high0 {
		halvings := math.Log2(-low0 / floats.Dot(after.D, after.D) / after.Step)
		if halvings < -1e-6 || math.Abs(halvings-math.Round(halvings)) > 1e-6 {
			t.Errorf("%s: the step is τ·δ^%g", label, halvings)
		}
	}
	if _, hv := reference.SlopeBounds(j0, v); mu != 0 && (!(after.Beta >= 0) || low0 > (1-2/mu)*hv*(1-1e-6)) {
		t.Errorf("%s: β = %g and h(x,d) = %g against h(x,v) = %g break (3.10)", label, after.Beta, low0, hv)
	}
}

func TestEveryStepMeetsItsConditions(t *testing.T) {
	steps := 0
	for _, problem := range defaultProblems(t, false) {
		p := problem.ForSolver()
		p.Scale = false
		for _, named := range quickBuiltins(problem) {
			for start := 1; start <= 4; start++ {
				result, path := trace(p, &named.Method, 30, startOf(problem, 11, start)...)
				label := problem.Name + " " + named.Name
				for k := 1; k < len(path); k++ {
					if isMonotone(&named.Method) {
						checkStep(t, label, p, &named.Method, path[k-1], path[k])
					}
					steps++
				}
				f, _, _, theta := solver.Evaluate(p, result.X)
				if !slices.Equal(f, result.F) || (result.Status == solver.Converged) != (theta >= -solver.DefaultTolerance) {
					t.Errorf("%s: ended %v with F = %v, but there θ = %g and F = %v", label, result.Status, result.F, theta, f)
				}
				// An unbounded problem leads to gradients of 1e40 and more, whose hull is lost in rounding.
				if named.Method.Applies("mu") && result.Restarts > 0 && !slices.Contains(problem.Tags, testset.Unbounded) {
					t.Errorf("%s restarted: %+v", label, result)
				}
			}
		}
	}
	if steps < 10000 {
		t.Errorf("only %d steps were checked", steps)
	}
}

func TestCountsEqualAnAuditors(t *testing.T) {
	for _, problem := range defaultProblems(t, false) {
		for _, named := range quickBuiltins(problem) {
			p := problem.ForSolver()
			a := auditMethod(t, &p, named.Name)
			result, _ := trace(p, &named.Method, 20, startOf(problem, 12, 1)...)
			if result.FuncEvals != len(a.values) || result.GradEvals != len(a.grads) {
				t.Errorf("%s %s: counted %+v, audited %d and %d", problem.Name, named.Name, result.Counts, len(a.values), len(a.grads))
			}
		}
	}
}

func TestExactStepsEndAQuadraticInNSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for n := 1; n <= 8; n++ {
		x0 := make([]float64, n)
		for i := range x0 {
			x0[i] = 5 + 10*random.Float64()
		}
		quadratic := func(x, g []float64) float64 { // tridiagonal, with distinct eigenvalues
			for i := range x {
				g[i] = float64(3+i) * x[i]
				if i > 0 {
					g[i] -= x[i-1]
					g[i-1] -= x[i]
				}
			}
			return floats.Dot(x, g) / 2
		}
		for _, name := range []string{"FR", "PRP"} {
			method := reference.Method(t, name, "rho=1e-12", "sigma=1e-9") // only the exact step passes
			result, _ := trace(problemOf(n, quadratic), method, n, x0...)
			if result.Status != solver.Converged || result.Theta < -1e-15 {
				t.Errorf("%s, n = %d: %v with θ = %g", name, n, result.Status, result.Theta)
			}
		}
	}
}

func TestASolveDoesNotDependOnThoseBefore(t *testing.T) {
	settings := solver.DefaultSettings()
	settings.MaxIterations = 50
	for _, problem := range defaultProblems(t, false) {
		used := solver.NewWorkspace(problem.ForSolver())
		for i, named := range slices.Concat(quickBuiltins(problem), quickBuiltins(problem)) {
			x0 := startOf(problem, 13, i)
			got := used.Solve(&named.Method, &settings, x0)
			want := solver.NewWorkspace(problem.ForSolver()).Solve(&named.Method, &settings, x0)
			if got.Counts != want.Counts || !slices.Equal(got.X, want.X) {
				t.Errorf("%s %s: %+v in a used workspace, %+v in a new one", problem.Name, named.Name, got.Counts, want.Counts)
			}
		}
	}
}

func TestASolveDoesNotAllocate(t *testing.T) {
	settings := solver.DefaultSettings()
	settings.MaxIterations = 20
	for _, problem := range defaultProblems(t, false) {
		workspace, x0 := solver.NewWorkspace(problem.ForSolver()), startOf(problem, 14, 1)
		for _, named := range quickBuiltins(problem) {
			if allocations := testing.AllocsPerRun(3, func() { workspace.Solve(&named.Method, &settings, x0) }); allocations > 0 {
				t.Errorf("%s %s: %g allocations", problem.Name, named.Name, allocations)
			}
		}
	}
}

func TestScalingChangesThetaButNotF(t *testing.T) {
	p := problemOf(1, parabola(50, 0), parabola(0.05, 1))
	p.Scale = true
	result, _ := trace(p, reference.Method(t, "PRP"), 0, 21) // gradients 2100 and 2, scaled to 1 and 1
	if math.Abs(result.Theta+0.5) > 1e-15 || !slices.Equal(result.F, []float64{22050, 20}) {
		t.Errorf("θ = %v and F = %v, want −0.5 and [22050 20]", result.Theta, result.F)
	}
}
