package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// withTerms gives objective i, from 0, its weight times ‖x − i‖₁.
func withTerms(t testing.TB, p problem.Problem, weights ...float64) problem.Problem {
	t.Helper()
	var terms []problem.Term
	for i, weight := range weights {
		terms = append(terms, problem.Term{Weight: slices.Repeat([]float64{weight}, p.N), Centre: slices.Repeat([]float64{float64(i)}, p.N)})
	}
	var err error
	if p.L1, err = problem.NewL1(terms, p.N); err != nil {
		t.Fatal(err)
	}
	return p
}

var proximalSolvers = []string{"PGM", "FISTA", "BB", "SD:line-search=armijo"}

func selected(t testing.TB, selector string) *solver.Method {
	parts := strings.Split(selector, ":")
	return reference.Method(t, parts[0], parts[1:]...)
}

func TestProximalMethodsEndWhereTheirAuthorsCodeDoes(t *testing.T) {
	worst := map[float64]float64{}
	for _, run := range reference.ProximalRuns(t) {
		p := withTerms(t, reference.Problem(t, run.Problem, run.N, 0).ForSolver(), run.Weights...)
		settings := solver.Settings{MaxIterations: run.Iterations}
		result := solver.NewWorkspace(p).Solve(reference.Method(t, run.Method), &settings, run.X0)
		allowed, distance := 5e-3, floats.Distance(result.X, run.X, math.Inf(1))
		if p.L1 == nil || run.N == 5 {
			allowed = 1e-7
		}
		if worst[allowed] = max(worst[allowed], distance); !(distance <= allowed) {
			t.Errorf("%s on %s, n = %d, weights %v: %g away after %d of %d iterations", run.Method, run.Problem, run.N, run.Weights, distance, result.Iterations, run.Iterations)
		}
	}
	t.Log("the largest distances, by those allowed:", worst)
}

// separable is Σ ½cⱼ(xⱼ − aⱼ)².
func separable(c, a []float64) function {
	return func(x, g []float64) (value float64) {
		for j := range x {
			g[j] = c[j] * (x[j] - a[j])
			value += g[j] * (x[j] - a[j]) / 2
		}
		return value
	}
}

func TestSolutionsAreSoftThresholdsWithExactCentres(t *testing.T) {
	c, a := []float64{1, 9, 3, 20, 2, 7}, []float64{3, 0.15, -2, 0.12, 0.3, 0.7}
	centre, third := []float64{0, 0.1, 0, 0.1, 0, 0.7}, 1.0/3
	l1, err := problem.NewL1([]problem.Term{{Weight: slices.Repeat([]float64{1}, 6), Centre: centre}}, 6)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range append(proximalSolvers, "SD:line-search=armijo:step-max=0.7") { // whose own steps never reach a centre
		for trial := range 60 {
			p, want := problemOf(6, separable(c, a)), []float64{2, 0.1, -2 + third, 0.1, 0, 0.7}
			if p.L1, p.Scale = l1, trial%4 >= 2; trial%2 == 1 {
				p.Bounds, want[2] = &problem.Bounds{Low: slices.Repeat([]float64{-1}, 6), High: slices.Repeat([]float64{4}, 6)}, -1
			}
			x0 := make([]float64, 6)
			for j := range x0 {
				x0[j] = 5*random.Float64() - 1
			}
			settings := solver.DefaultSettings()
			settings.Rule = solver.StopRule(trial % 3)
			result := solver.NewWorkspace(p).Solve(selected(t, name), &settings, x0)
			x := result.X
			if result.Status != solver.Converged || !floats.EqualApprox(x, want, 0.03) || x[1] != 0.1 || x[3] != 0.1 || x[4] != 0 || x[5] != 0.7 {
				t.Fatalf("%s, trial %d, by %v: %v at %v, want %v", name, trial, settings.Rule, result.Status, x, want)
			}
		}
	}
}

// Each start meets the tolerance, and v sends x₂ and x₃ to 0. Only x₂ belongs there, and x₁ must then make up for it.
func TestZerosAreExactWhereLandingDisturbsTheOthers(t *testing.T) {
	const w = 1e-3
	p := problemOf(3, func(x, g []float64) float64 {
		sum, stiff := x[0]+x[1]-1, x[2]-1e-4-w/1e4
		g[0], g[1], g[2] = 15*sum, 15*sum, 1e4*stiff
		return (15*sum*sum + 1e4*stiff*stiff) / 2
	})
	var err error
	if p.L1, err = problem.NewL1([]problem.Term{{Weight: []float64{w, 2 * w, w}}}, 3); err != nil {
		t.Fatal(err)
	}
	for _, x3 := range []float64{1e-4, 1e-4 + 2e-8} {
		settings := solver.DefaultSettings()
		got := solver.NewWorkspace(p).Solve(selected(t, "BB"), &settings, []float64{1 - w/15 - 5e-5, 5e-5, x3})
		if got.Status != solver.Converged || got.X[1] != 0 || math.Abs(got.X[2]-1e-4) > 1e-7 {
			t.Errorf("from x₃ = %v: %v at %v", x3, got.Status, got.X)
		}
	}
}

func TestThetaIsThatOfTheProximalSubproblem(t *testing.T) {
	// At x = ½, f = x²/2 + 2|x| has v = −½, and θ = −¼ − 1 + ⅛.
	p := withTerms(t, problemOf(1, separable([]float64{1}, []float64{0})), 2)
	if f, jacobian, v, theta := solver.Evaluate(p, []float64{0.5}); f[0] != 1.125 || jacobian[0][0] != 0.5 || v[0] != -0.5 || theta != -1.125 {
		t.Errorf("F = %v, J = %v, v = %v, θ = %v", f, jacobian, v, theta)
	}
}

func TestFISTAKeepsToTheBoundsAndRestartsOutsideTheDomain(t *testing.T) {
	// Momentum carries y far below the minimiser at 1.
	slow := func(x, g []float64) float64 {
		g[0] = 0.01 * (1 - 1/x[0])
		return 0.01 * (x[0] - math.Log(x[0]))
	}
	if result, _ := trace(problemOf(1, slow), reference.Method(t, "FISTA"), 5000, 100); result.Status != solver.Converged || result.Restarts == 0 {
		t.Errorf("without bounds: %+v", result)
	}
	p := problemOf(1, func(x, g []float64) float64 {
		if x[0] < 0.5 {
			t.Errorf("evaluated at %v", x)
		}
		return slow(x, g)
	})
	p.Bounds = &problem.Bounds{Low: []float64{0.5}, High: []float64{200}}
	if result, _ := trace(p, reference.Method(t, "FISTA"), 5000, 100); result.Status != solver.Converged || result.Restarts != 0 {
		t.Errorf("within bounds: %+v", result)
	}
}

func TestFISTAPaysForTheJacobiansThatItUses(t *testing.T) {
	// The steps start from x⁰, x¹ and eight points y, and the last iterate is judged too.
	p, settings := problemOf(1, separable([]float64{0.01}, []float64{0})), solver.Settings{MaxIterations: 10}
	for calls, want := range map[int]int{0: 11, 1000: 19} {
		settings.Calls = calls
		if result := solver.NewWorkspace(p).Solve(reference.Method(t, "FISTA"), &settings, []float64{1}); result.GradEvals != want || result.FuncEvals != 19 {
			t.Errorf("under a budget of %d calls: %+v, want %d gradients", calls, result.Work, want)
		}
	}
}

func TestOtherSolversRefuseL1Terms(t *testing.T) {
	shape := withTerms(t, problemOf(2, nil), 1).Shape()
	for _, named := range solver.Builtins() {
		if err := named.Method.Takes(shape); (err == nil) != slices.Contains(proximalSolvers, named.Name) || err != nil && !strings.HasSuffix(err.Error(), "BB") {
			t.Errorf("%s: %v", named.Name, err)
		}
	}
	if selected(t, "SD:line-search=armijo").Takes(shape) != nil || selected(t, "BB:line-search=wolfe").Takes(shape) == nil {
		t.Error("the search must decide for SD and BB")
	}
}

func TestSessionGivesTheProxAndTheWeights(t *testing.T) {
	ones := []float64{1, 1, 1, 1}
	p := withTerms(t, problemOf(4, separable(ones, make([]float64, 4)), separable(ones, ones)), 1, 2)
	trace(p, &solver.Method{Driver: func(s *solver.Session) error {
		// With λ = (½, ½) the slopes are −1.5, −0.5 and 1.5 about the centres 0 and 1.
		if got, want := s.Prox([]float64{-2, -1, 0.25, 2}, []float64{0.5, 0.5}), []float64{-0.5, 0, 0.75, 1}; !slices.Equal(got, want) {
			t.Errorf("prox = %v, want %v", got, want)
		}
		if got := s.Prox(ones, []float64{-1, 2}); !math.IsNaN(got[0]) {
			t.Errorf("a negative weight gives %v", got)
		}
		if got, terms := s.Weights(s.X0), s.Terms(s.X0); !slices.Equal(got, []float64{0, 1}) || !slices.Equal(terms, []float64{40, 72}) {
			t.Errorf("weights %v, terms %v", got, terms)
		}
		return nil
	}}, 1, 10, 10, 10, 10)
}

// compositeSolve returns a solve of at most some iterations, on two badly conditioned quadratics with ℓ₁ terms.
func compositeSolve(t testing.TB, name string, n, iterations int) func() solver.Result {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(low, high float64) (values []float64) {
		for range n {
			values = append(values, low+(high-low)*random.Float64())
		}
		return values
	}
	p := withTerms(t, problemOf(n, separable(draw(0.01, 3), draw(-1, 2)), separable(draw(0.01, 3), draw(-1, 2))), 0.1, 0.2)
	workspace, method, x0, settings := solver.NewWorkspace(p), selected(t, name), draw(-20, 20), solver.Settings{MaxIterations: iterations}
	return func() solver.Result { return workspace.Solve(method, &settings, x0) }
}

func TestProximalIterationsDoNotAllocate(t *testing.T) {
	for _, name := range proximalSolvers {
		solve := compositeSolve(t, name, 50, 10)
		if count := testing.AllocsPerRun(2, func() { solve() }); count > 0 || solve().Iterations != 10 {
			t.Errorf("%s: %v allocations in %d iterations", name, count, solve().Iterations)
		}
	}
}

func BenchmarkL1(b *testing.B) {
	for _, name := range proximalSolvers {
		for _, n := range []int{100, 1000, 10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				solve, iterations := compositeSolve(b, name, n, 10), 0
				solve()
				for b.Loop() {
					iterations += solve().Iterations
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(iterations*n), "ns/iteration/variable")
			})
		}
	}
}
