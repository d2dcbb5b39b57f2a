package solver_test

import (
	"math"
	"testing"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// parabola is a(x − centre)².
func parabola(a, centre float64) function {
	return func(x, g []float64) float64 {
		g[0] = 2 * a * (x[0] - centre)
		return a * (x[0] - centre) * (x[0] - centre)
	}
}

func line(slope float64) function {
	return func(x, g []float64) float64 {
		g[0] = slope
		return slope * x[0]
	}
}

// barrier is x² − log x, or outside where x ≤ 0.
func barrier(outside float64) function {
	return func(x, g []float64) float64 {
		if g[0] = 2*x[0] - 1/x[0]; x[0] <= 0 {
			return outside
		}
		return x[0]*x[0] - math.Log(x[0])
	}
}

func TestAwkwardProblemsEndInTheRightStatus(t *testing.T) {
	atan := func(x, g []float64) float64 { g[0] = 1 / (1 + x[0]*x[0]); return math.Atan(x[0]) }
	root := func(x, g []float64) float64 { g[0] = 0.5 / math.Sqrt(x[0]); return math.Sqrt(x[0]) }
	wrongSign := func(x, g []float64) float64 { g[0] = -2 * x[0]; return x[0] * x[0] }
	// Linear out here, so that successive gradients are equal.
	huber := func(x, g []float64) float64 {
		g[0] = max(-1, min(1, x[0]))
		return g[0] * (x[0] - g[0]/2)
	}
	holed := func(x, g []float64) float64 {
		if g[0] = 1.4 * x[0]; x[0] < 0 {
			g[0] = math.NaN()
		}
		return 0.7 * x[0] * x[0]
	}
	for _, c := range []struct {
		name  string
		x0    float64
		each  []function
		want  solver.Status
		still bool // no step is taken
	}{
		{"NaN start", math.NaN(), []function{parabola(1, 0)}, solver.NonFinite, true},
		{"infinite start with zero gradient", math.Inf(1), []function{atan}, solver.NonFinite, true},
		{"NaN value at a critical start", -1, []function{parabola(1, -1), barrier(math.NaN())}, solver.NonFinite, true},
		{"infinite gradient at a critical start", 0, []function{parabola(1, 0), root}, solver.NonFinite, true},
		{"critical start", 0.5, []function{parabola(1, 0), parabola(1, 1)}, solver.Converged, true},
		{"wrong gradient", 1, []function{wrongSign}, solver.LineSearchFailed, true},
		{"zero step", 1e40, []function{line(1e-3)}, solver.LineSearchFailed, true},
		{"equal gradients", 30, []function{huber, huber}, solver.Converged, false},
		{"NaN outside the domain", 9, []function{barrier(math.NaN())}, solver.Converged, false},
		{"+Inf outside the domain", 9, []function{barrier(math.Inf(1))}, solver.Converged, false},
		{"−Inf outside the domain", 9, []function{barrier(math.Inf(-1))}, solver.Converged, false},
		{"NaN gradient at a trial", 9, []function{holed}, solver.Converged, false},
		{"huge gradient", 1, []function{parabola(1e30, 0), parabola(1e30, -1)}, solver.Converged, false},
		{"concave", 1, []function{parabola(-1, 0), parabola(-2, 0)}, solver.Unbounded, false},
	} {
		for _, named := range solver.Builtins() {
			if c.name == "wrong gradient" && (named.Name == "PGM" || named.Name == "FISTA") {
				continue // they creep on within their slack of 1e-11
			}
			result, _ := trace(problemOf(1, c.each...), &named.Method, 5000, c.x0)
			if result.Status != c.want || c.still && result.Iterations > 0 {
				t.Errorf("%s, %s: %v after %d iterations, want %v", c.name, named.Name, result.Status, result.Iterations, c.want)
			}
		}
	}
}

func TestLinearObjectivesNeverConverge(t *testing.T) {
	for _, named := range solver.Builtins() {
		want := solver.Unbounded
		if neverLengthens(named.Name) || named.Name == "Newton" { // whose matrix for a line is the identity
			want = solver.MaxIterations
		}
		if result, _ := trace(problemOf(1, line(1), line(2)), &named.Method, 5000, 0); result.Status != want {
			t.Errorf("%s: %v, want %v", named.Name, result.Status, want)
		}
	}
}

func TestABadBetaRestartsOrFails(t *testing.T) {
	for _, beta := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		method := solver.NewMethod(func(*solver.State) float64 { return beta }, solver.Wolfe)
		p := reference.Problem(t, "SP1", 0, 0).ForSolver()
		result, _ := trace(p, &method, 5000, 90, -70)
		if result.Status != solver.Converged || result.Restarts == 0 || result.Restarts != result.Iterations-1 {
			t.Errorf("β = %v: %v with %+v, want a restart at every step but the first", beta, result.Status, result.Counts)
		}
		if err := method.Set("on-ascent", "fail"); err != nil {
			t.Fatal(err)
		}
		if result, _ = trace(p, &method, 5000, 90, -70); result.Status != solver.NotDescent || result.Iterations != 1 {
			t.Errorf("β = %v without restarts: %v after %d iterations", beta, result.Status, result.Iterations)
		}
	}
}

func TestStopEndsASolve(t *testing.T) {
	for _, name := range []string{"MPRP-W", "MPRP-A"} {
		asked, settings := 0, solver.DefaultSettings()
		settings.Stop = func() bool { asked++; return asked > 5 }
		result := solver.NewWorkspace(problemOf(2, rosenbrock)).Solve(reference.Method(t, name), &settings, []float64{-1.2, 1})
		if result.Status != solver.Stopped || result.FuncEvals != 6 {
			t.Errorf("%s: %v after %d evaluations, want stopped after the start and five trials", name, result.Status, result.FuncEvals)
		}
	}
}
