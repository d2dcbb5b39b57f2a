package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// function returns a value and writes its gradient to g.
type function func(x, g []float64) float64

type functions struct {
	each    []function
	x, grad []float64
}

func problemOf(n int, each ...function) problem.Problem {
	return problem.Problem{N: n, M: len(each), Objectives: &functions{each: each, grad: make([]float64, n)}}
}

func (f *functions) MoveTo(x []float64)          { f.x = x }
func (f *functions) Value(i int) float64         { return f.each[i](f.x, f.grad) }
func (f *functions) Gradient(i int, g []float64) { f.each[i](f.x, g) }

// auditor counts evaluations from outside the solver, and fails the test if one
// is repeated or a gradient comes before its value.
type auditor struct {
	problem.Objectives
	t             *testing.T
	at            string
	values, grads map[string]bool
	calls         int
	// mayRepeat is for bounds, whose corners different searches can reach.
	mayRepeat bool
}

func audit(t *testing.T, p *problem.Problem) *auditor {
	a := &auditor{Objectives: p.Objectives, t: t, values: map[string]bool{}, grads: map[string]bool{}, mayRepeat: p.Bounds != nil}
	p.Objectives = a
	return a
}

// auditMethod is audit for a built-in solver. Newton's gradients need no values, as a Recaller's do not.
func auditMethod(t *testing.T, p *problem.Problem, name string) *auditor {
	a := audit(t, p)
	if name == "Newton" {
		p.Objectives = recalling{a}
	}
	return a
}

type recalling struct{ *auditor }

func (r recalling) Recall(x, _ []float64) { r.MoveTo(x) }

func (r recalling) Gradient(i int, g []float64) {
	r.note(r.grads, i)
	r.Objectives.Value(i)
	r.Objectives.Gradient(i, g)
}

// isMonotone reports whether every step of a method must lower every row.
func isMonotone(m *solver.Method) bool { return m.HasSearch() && !m.Applies("eta") }

// neverLengthens reports whether a solver's steps are at most as long as its gradients.
func neverLengthens(name string) bool { return name == "MPRP-A" || name == "PGM" || name == "FISTA" }

func (a *auditor) MoveTo(x []float64) {
	a.at = fmt.Sprintf("%x", x)
	a.Objectives.MoveTo(x)
}

func (a *auditor) note(seen map[string]bool, i int) string {
	key := fmt.Sprint(i, a.at)
	if a.calls++; seen[key] && !a.mayRepeat {
		a.t.Errorf("evaluated twice: %s", key)
	}
	seen[key] = true
	return key
}

func (a *auditor) Value(i int) float64 {
	a.note(a.values, i)
	return a.Objectives.Value(i)
}

func (a *auditor) Gradient(i int, g []float64) {
	if key := a.note(a.grads, i); !a.values[key] {
		a.t.Errorf("gradient before value: %s", key)
	}
	a.Objectives.Gradient(i, g)
}

// trace solves for at most limit iterations and keeps every iterate.
func trace(p problem.Problem, method *solver.Method, limit int, x0 ...float64) (solver.Result, []solver.Iterate) {
	var path []solver.Iterate
	settings := solver.DefaultSettings()
	settings.MaxIterations = limit
	if method.Scope.L1 && !method.HasSearch() { // only under a budget does FISTA count what an auditor sees
		settings.Calls = math.MaxInt32
	}
	settings.Observe = func(it solver.Iterate) {
		it.X, it.F, it.D = slices.Clone(it.X), slices.Clone(it.F), slices.Clone(it.D)
		path = append(path, it)
	}
	return solver.NewWorkspace(p).Solve(method, &settings, x0), path
}

// defaultProblems returns the 48 at their usual sizes, or the bounded 45.
func defaultProblems(t testing.TB, onlyBounded bool) []*testset.Problem {
	t.Helper()
	var problems []*testset.Problem
	for _, builtin := range testset.Builtins() {
		p, err := builtin.Sized(0, 0)
		if err != nil {
			t.Fatal(err)
		}
		if !onlyBounded || !slices.Contains(p.Tags, testset.Unbounded) {
			problems = append(problems, p)
		}
	}
	return problems
}

// quickBuiltins returns the built-in solvers, less Newton where its Hessians would take long.
func quickBuiltins(p *testset.Problem) []solver.Named {
	return slices.DeleteFunc(solver.Builtins(), func(named solver.Named) bool { return named.Name == "Newton" && p.N > 30 })
}

func startOf(p *testset.Problem, seed uint64, start int) []float64 {
	x := make([]float64, p.N)
	p.Starts(seed).Point(start, x)
	return x
}

func solveAll(p *testset.Problem, method *solver.Method, starts [][]float64) []solver.Result {
	workspace, settings := solver.NewWorkspace(p.ForSolver()), solver.DefaultSettings()
	results := make([]solver.Result, len(starts))
	for i, x0 := range starts {
		results[i] = workspace.Solve(method, &settings, x0)
	}
	return results
}

// setting returns a method's numeric setting, or 0 if that does not apply.
func setting(m *solver.Method, name string) float64 {
	value, _ := strconv.ParseFloat(m.Definition()[name], 64)
	return value
}
