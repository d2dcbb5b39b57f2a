package solver_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

func boxedProblems(t testing.TB) (problems []*testset.Problem) {
	for _, builtin := range testset.Suite("boxed") {
		problems = append(problems, reference.Problem(t, builtin.Name, 0, 0))
	}
	return problems
}

func sameBounds(n int, low, high float64) *problem.Bounds {
	return &problem.Bounds{Low: slices.Repeat([]float64{low}, n), High: slices.Repeat([]float64{high}, n)}
}

// fence fails the test at a point outside the bounds.
type fence struct {
	problem.Objectives
	t      *testing.T
	bounds *problem.Bounds
}

func (f fence) MoveTo(x []float64) {
	for j, value := range x {
		if !(f.bounds.Low[j] <= value && value <= f.bounds.High[j]) {
			f.t.Fatalf("variable %d is %v, outside [%v, %v]", j, value, f.bounds.Low[j], f.bounds.High[j])
		}
	}
	f.Objectives.MoveTo(x)
}

func TestEveryStepKeepsToTheBoundsAndLowersEveryObjective(t *testing.T) {
	problems := boxedProblems(t)
	for _, p := range defaultProblems(t, false) {
		if p.Bounds = p.Box; p.N <= 100 {
			problems = append(problems, p)
		}
	}
	steps := 0
	for _, problem := range problems {
		for i, named := range quickBuiltins(problem) {
			p, label := problem.ForSolver(), problem.Name+" "+named.Name
			if p.Scale = false; p.M == 2 && i%4 == 0 {
				p.Cone = mustCone(t, []float64{1, 0}, []float64{0, 1}, []float64{1, 1})
			}
			plain := p
			p.Objectives = fence{p.Objectives, t, p.Bounds}
			a := auditMethod(t, &p, named.Name)
			result, path := trace(p, &named.Method, 25, startOf(problem, 21, i+1)...)
			for k := 1; k < len(path) && isMonotone(&named.Method); k++ {
				for j, value := range path[k].F {
					if steps++; !(value <= path[k-1].F[j]) {
						t.Errorf("%s: f%d rose from %v to %v", label, j+1, path[k-1].F[j], value)
					}
				}
			}
			_, _, _, theta := solver.Evaluate(plain, result.X)
			if (result.Status == solver.Converged) != (theta >= -solver.DefaultTolerance) || result.FuncEvals+result.GradEvals != a.calls {
				t.Errorf("%s: %v with %+v at θ = %g, after %d evaluations", label, result.Status, result.Counts, theta, a.calls)
			}
		}
	}
	if steps < 10000 {
		t.Errorf("only %d values were checked", steps)
	}
}

func TestBoundsThatDoNotBindChangeNothing(t *testing.T) {
	for _, problem := range defaultProblems(t, true) {
		for i, named := range quickBuiltins(problem) {
			x0, bounded := startOf(problem, 22, i+1), problem.ForSolver()
			bounded.Bounds = sameBounds(problem.N, math.Inf(-1), math.Inf(1))
			got, _ := trace(bounded, &named.Method, 10, x0...)
			want, _ := trace(problem.ForSolver(), &named.Method, 10, x0...)
			if got.Counts != want.Counts || got.Theta != want.Theta || !slices.Equal(got.X, want.X) {
				t.Errorf("%s %s: %+v with infinite bounds, %+v without", problem.Name, named.Name, got.Counts, want.Counts)
			}
		}
	}
}

func TestASolveWithinBoundsNeitherAllocatesNorRemembers(t *testing.T) {
	settings := solver.DefaultSettings()
	settings.MaxIterations = 20
	problems := append(boxedProblems(t), reference.Problem(t, "Toi9", 8, 0))
	problems[len(problems)-1].Bounds = testset.Box{{Low: -1, High: 0}}
	problems[len(problems)-1].Box = testset.Box{{Low: -1, High: 0}}
	for _, problem := range problems {
		used := solver.NewWorkspace(problem.ForSolver())
		for i, named := range solver.Builtins() {
			var got solver.Result
			x0 := startOf(problem, 23, i+1)
			allocations := testing.AllocsPerRun(2, func() { got = used.Solve(&named.Method, &settings, x0) })
			want := solver.NewWorkspace(problem.ForSolver()).Solve(&named.Method, &settings, x0)
			if allocations > 0 || got.Counts != want.Counts || !slices.Equal(got.X, want.X) {
				t.Errorf("%s %s: %g allocations and %+v, against %+v in a new workspace", problem.Name, named.Name, allocations, got.Counts, want.Counts)
			}
		}
	}
}

func TestOneStepReachesManyBounds(t *testing.T) {
	problem := reference.Problem(t, "JOS1", 200, 0) // its Pareto set is t·(1, …, 1) with 0 ≤ t ≤ 2
	problem.Box = testset.Box{{Low: 3, High: 4}}
	problem.Bounds = problem.Box
	for _, named := range solver.Builtins() {
		if neverLengthens(named.Name) {
			continue
		}
		result, _ := trace(problem.ForSolver(), &named.Method, 5, startOf(problem, 24, 1)...)
		if result.Status != solver.Converged || slices.Max(result.X) > 3.001 {
			t.Errorf("%s: %v after %d iterations, with a variable at %g", named.Name, result.Status, result.Iterations, slices.Max(result.X))
		}
	}
}

// The steps here are near 1/800, so a variable that follows v closes only that share of its way to a bound.
func TestConjugateMethodsDoNotCreepTowardsABound(t *testing.T) {
	const n = 200
	p := problemOf(n, func(x, g []float64) (f float64) {
		for j := range x {
			miss := x[j] - math.Sin(float64(j)/20)
			f, g[j] = f+miss*miss, 2*miss
			if j > 0 {
				gap := x[j] - x[j-1]
				f, g[j], g[j-1] = f+100*gap*gap, g[j]+200*gap, g[j-1]-200*gap
			}
		}
		return f
	})
	p.Bounds = sameBounds(n, 0, math.Inf(1))
	for _, name := range []string{"MPRP-W", "PRP+"} {
		if result, _ := trace(p, reference.Method(t, name), 800, startOf(reference.Problem(t, "ZDT2", n, 0), 25, 1)...); result.Status != solver.Converged {
			t.Errorf("%s: %v at θ = %g", name, result.Status, result.Theta)
		}
	}
}

func TestInfiniteDerivativesOnABoundAreSolved(t *testing.T) {
	root := func(sign float64) function {
		return func(x, g []float64) float64 {
			g[0], g[1] = sign*0.5/math.Sqrt(x[0]), 2*(x[1]-0.3)
			return sign*math.Sqrt(x[0]) + (x[1]-0.3)*(x[1]-0.3)
		}
	}
	first := func(x, g []float64) float64 { g[0], g[1] = 1, 0; return x[0] }
	zdt1 := reference.Problem(t, "ZDT1", 0, 0).ForSolver()
	for name, p := range map[string]problem.Problem{"least on the bound": problemOf(2, root(1)), "pulled off it": problemOf(2, first, root(-1)), "ZDT1": zdt1} {
		p.Bounds = sameBounds(p.N, 0, 1)
		for _, named := range solver.Builtins() {
			if name == "pulled off it" && slices.Contains([]string{"FR", "CD", "DY"}, named.Name) {
				continue // undamped, they jam in short steps, as on a quarter of the classic instances
			}
			for _, x1 := range []float64{0, 1e-3, 0.1, 0.9} {
				if x1 < 0.9 && (named.Name == "PGM" || named.Name == "FISTA") {
					continue // the step that the curvature there allows is never raised
				}
				x0 := slices.Repeat([]float64{0.7}, p.N)
				x0[0] = x1
				if result, _ := trace(p, &named.Method, 5000, x0...); result.Status != solver.Converged {
					t.Errorf("%s, %s from x1 = %g: %v at θ = %g", name, named.Name, x1, result.Status, result.Theta)
				}
			}
		}
	}
}

func TestEqualBoundsFixAVariableAndAStartMustBeFeasible(t *testing.T) {
	p := problemOf(2, rosenbrock)
	p.Bounds = &problem.Bounds{Low: []float64{2, -10}, High: []float64{2, 10}}
	for _, named := range solver.Builtins() {
		if result, _ := trace(p, &named.Method, 5000, 2, -3); result.Status != solver.Converged || result.X[0] != 2 || math.Abs(result.X[1]-4) > 1e-5 {
			t.Errorf("%s: %v at %v, want (2, 4)", named.Name, result.Status, result.X)
		}
		if result, _ := trace(p, &named.Method, 5000, 1, 0); result.Status != solver.Infeasible || result.FuncEvals > 0 {
			t.Errorf("%s from outside: %v after %d evaluations", named.Name, result.Status, result.FuncEvals)
		}
	}
}

// projectedGradient is SD:line-search=armijo:trial=1.
func projectedGradient(t testing.TB) *solver.Method {
	method := reference.Method(t, "SD", "line-search=armijo")
	method.Custom = solver.Custom{Trial: true, New: func(solver.Workload) solver.Rules {
		return solver.Rules{Trial: func(*solver.State) float64 { return 1 }}
	}}
	return method
}

func TestTheBoxedSuiteIsSolved(t *testing.T) {
	solveSuite := func(method *solver.Method) (results []solver.Result, solved float64) {
		for _, p := range boxedProblems(t) {
			starts := make([][]float64, 20)
			for i := range starts {
				starts[i] = startOf(p, 2718, i+1)
			}
			results = append(results, solveAll(p, method, starts)...)
		}
		failed := slices.DeleteFunc(slices.Clone(results), func(r solver.Result) bool { return r.Status == solver.Converged })
		return results, 1 - float64(len(failed))/float64(len(results))
	}
	for _, name := range []string{"MPRP-W", "PRP+"} {
		if _, solved := solveSuite(reference.Method(t, name)); solved < 0.95 {
			t.Errorf("%s solved %.1f%%, want 95%%", name, 100*solved)
		}
	}
	ours, solved := solveSuite(reference.Method(t, "SQN"))
	theirs, _ := solveSuite(projectedGradient(t))
	var ratios []float64
	for i := range ours {
		if ours[i].Status == solver.Converged && theirs[i].Status == solver.Converged {
			ratios = append(ratios, evaluations(ours[i])/evaluations(theirs[i]))
		}
	}
	if mean := stat.GeometricMean(ratios, nil); solved < 0.995 || !(mean <= 0.25) {
		t.Errorf("SQN solved %.2f%% with %.3f times the projected gradient's evaluations, want 99.5%% and 0.25", 100*solved, mean)
	}
}

// The first variable hardly moves, so the line goes on long after the second has met its bound.
func TestASearchComesBackFromFarPastABend(t *testing.T) {
	wall := func(rate, centre float64) function {
		return func(x, g []float64) float64 {
			g[0], g[1] = -rate*math.Exp(-rate*x[0]), 200*(x[1]-centre)
			return math.Exp(-rate*x[0]) + 100*(x[1]-centre)*(x[1]-centre)
		}
	}
	p := problemOf(2, wall(50, 0.05), wall(60, 0.06))
	p.Bounds = &problem.Bounds{Low: []float64{0, 0}, High: []float64{1, 0.1}}
	for _, named := range solver.Builtins() {
		if result, _ := trace(p, &named.Method, 100, 0.9, 0.09); result.Status != solver.Converged {
			t.Errorf("%s: %v with %+v", named.Name, result.Status, result.Counts)
		}
	}
}

func TestBoundsDoNotExcuseAnAscent(t *testing.T) {
	method := solver.NewDirectionMethod()
	method.Custom.New = func(solver.Workload) solver.Rules {
		return solver.Rules{Direction: func(s *solver.State, d []float64) { floats.ScaleTo(d, -1e9, s.Vector(solver.V)) }}
	}
	if err := method.Set("on-ascent", "fail"); err != nil {
		t.Fatal(err)
	}
	p := problemOf(2, rosenbrock)
	p.Bounds = sameBounds(2, -2, 2)
	if result, _ := trace(p, &method, 100, -1.2, 1); result.Status != solver.NotDescent || result.Iterations != 1 {
		t.Errorf("%v with %+v", result.Status, result.Counts)
	}
}

// The line from 0 along v = (1, 0.01) bends at the step 1, after which it falls a
// ten-thousandth as fast. Nine tenths of the first slope can be asked only up to there.
func TestNoMoreDecreaseIsAskedPastTheBend(t *testing.T) {
	p := problemOf(2, func(x, g []float64) float64 {
		g[0], g[1] = -1, -0.01
		return -x[0] - 0.01*x[1]
	})
	p.Bounds = &problem.Bounds{Low: []float64{0, 0}, High: []float64{1, 100}}
	for _, decrease := range []func(*solver.State, float64) float64{nil, func(_ *solver.State, step float64) float64 { return 0.9 * step }} {
		method := solver.NewMethod(func(*solver.State) float64 { return 0 }, solver.Armijo)
		if err := method.Set("rho", "0.9"); err != nil {
			t.Fatal(err)
		}
		method.Custom = solver.Custom{Trial: true, Decrease: decrease != nil, New: func(solver.Workload) solver.Rules {
			return solver.Rules{Trial: func(*solver.State) float64 { return 10 }, Decrease: decrease}
		}}
		if _, path := trace(p, &method, 1, 0, 0); path[1].Step != 10 {
			t.Errorf("with a typed decrease: %t, the step is %g, want the first trial, 10", decrease != nil, path[1].Step)
		}
	}
}
