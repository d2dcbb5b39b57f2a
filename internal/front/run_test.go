package front_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

// model is F = (x₁² + x₂, (x₁ − 1)² + 3x₂) on the unit square, and then any constraints.
type model struct {
	x           []float64
	constraints []func(x []float64) float64
	// visit, if not nil, sees every point.
	visit func(x []float64)
}

func (m *model) MoveTo(x []float64) {
	if m.x = x; m.visit != nil {
		m.visit(x)
	}
}

func (m *model) Recall(x, _ []float64) { m.x = x }

func (m *model) Value(i int) float64 {
	if i >= 2 {
		return m.constraints[i-2](m.x)
	}
	return math.Pow(m.x[0]-float64(i), 2) + float64(1+2*i)*m.x[1]
}

func (m *model) Gradient(i int, grad []float64) {
	if i >= 2 {
		fd.Gradient(grad, m.constraints[i-2], m.x, nil)
		return
	}
	grad[0], grad[1] = 2*(m.x[0]-float64(i)), float64(1+2*i)
}

func taskOf(objectives problem.Objectives, calls int) front.Task {
	square := &problem.Bounds{Low: []float64{0, 0}, High: []float64{1, 1}}
	return front.Task{Problem: problem.Problem{N: 2, M: 2, Objectives: objectives, Bounds: square, Box: square}, Calls: calls, Seed: 1}
}

func constrained(calls int, inequalities ...func([]float64) float64) front.Task {
	task := taskOf(&model{constraints: inequalities}, calls)
	task.Problem.Inequalities = len(inequalities)
	return task
}

// batches evaluates ten starts at a time, and differentiates two of them.
var batches = front.Method{Search: func(r *front.Run) error {
	for !r.Done() {
		var xs [][]float64
		for range 10 {
			xs = append(xs, r.Start())
		}
		r.Differentiate(r.EvaluateAll(xs)[3:5]...)
	}
	return nil
}}

func TestARunSpendsItsBudgetExactly(t *testing.T) {
	for budget := 1; budget < 40; budget++ {
		for _, hide := range []bool{false, true} {
			visits := 0
			task := taskOf(&model{visit: func([]float64) { visits++ }}, budget)
			if task.HideJacobian = hide; budget%2 == 0 {
				task.Calls, task.Evaluations = 0, 2*budget+1
			}
			got, err := batches.Approximate(t.Context(), task)
			if err != nil || got.Calls != budget || got.FuncEvals != 2*visits || got.FuncEvals+got.GradEvals != 2*budget || hide && got.GradEvals > 0 {
				t.Errorf("of %d calls, with the Jacobian hidden: %t: %+v for %d points, %v", budget, hide, got.Work, visits, err)
			}
		}
	}
}

func TestAPointIsSnappedAndEvaluatedOnce(t *testing.T) {
	task := taskOf(&model{}, 100)
	task.Problem.Integer, task.Problem.Bounds = []int{1}, &problem.Bounds{Low: []float64{0, -1}, High: []float64{1, 2.5}}
	r, x := front.NewRun(t.Context(), task), []float64{7, -0.2}
	got := r.EvaluateAll([][]float64{x, {1, 0.4}, {0.5, 9}, {math.NaN(), 0}})
	if fmt.Sprint(got[0].X, got[2].X, x) != "[1 0] [0.5 2] [7 -0.2]" || got[1] != got[0] || got[3] != nil || r.Evaluate([]float64{0.5, 2}) != got[2] || r.Spent() != 2 {
		t.Errorf("%v and %v, in %d calls", got[0].X, got[2].X, r.Spent())
	}
	for !r.Done() { // a search that has run out of points must end
		r.Evaluate(x)
	}
	if r.Err() != nil || r.Spent() != 2 {
		t.Errorf("%v after %d calls", r.Err(), r.Spent())
	}
}

func TestGradientsComeAtAnyTime(t *testing.T) {
	for _, hide := range []bool{false, true} {
		task := taskOf(&model{}, 100)
		task.HideJacobian = hide
		r := front.NewRun(t.Context(), task)
		s := r.EvaluateAll([][]float64{{0.25, 0.5}, {1, 1}})[0]
		for k := range 2 { // the second time is free
			calls, tolerance := 3, 0.0
			if hide {
				calls, tolerance = 4, 1e-6
			}
			if !r.Differentiate(s) || r.Spent() != calls || floats.Distance(slices.Concat(s.Grad...), []float64{0.5, 1, -1.5, 3}, 1) > tolerance {
				t.Errorf("hidden: %t, step %d: %v after %d calls", hide, k, s.Grad, r.Spent())
			}
		}
	}
}

func TestGivenStartsComeFirst(t *testing.T) {
	task := constrained(100, func(x []float64) float64 { return x[0] - 2 })
	task.Given = [][]float64{{0.1, 0.2}, {0.3, 0.4}}
	r := front.NewRun(t.Context(), task)
	if got := [][]float64{r.Start(), r.Start()}; !reflect.DeepEqual(got, task.Given) || r.Evaluate(r.Start()) != r.Probes[0] || r.Spent() != 5 {
		t.Errorf("%v, and %d calls", got, r.Spent())
	}
}

func TestFeasibilityIgnoresUnitsAndPoles(t *testing.T) {
	for name, constraint := range map[string]func(x []float64) float64{
		"linear": func(x []float64) float64 { return 0.5 - x[0] },
		"pole":   func(x []float64) float64 { return math.Pow(0.5/x[0], 6) - 1 },
	} {
		for seed := range uint64(50) {
			var violations []float64
			for _, unit := range []float64{1, 1e-8, 1e8} {
				task := constrained(100, func(x []float64) float64 { return unit * constraint(x) })
				task.Seed = seed
				r := front.NewRun(t.Context(), task)
				near, far := r.Evaluate([]float64{0.5 - 1e-12, 0}), r.Evaluate([]float64{0.5 - 1e-4, 0})
				if violations = append(violations, far.Violation); !near.Feasible() || far.Feasible() || math.Abs(far.Violation/violations[0]-1) > 1e-9 {
					t.Fatalf("%s times %g, seed %d: violations %g and %g", name, unit, seed, near.Violation, violations)
				}
			}
		}
	}
}

func TestTheLeastViolationIsKept(t *testing.T) {
	least := math.Inf(1)
	got, err := batches.Approximate(t.Context(), constrained(200, func(x []float64) float64 { return x[0] - 2 }, func(x []float64) float64 {
		least = min(least, x[1]+1)
		return x[1] + 1
	}))
	if err != nil || len(got.Points) > 0 || got.Closest.Constraint[1] != least || !slices.Equal(got.Missed, []int{1}) {
		t.Errorf("%+v, %v; the least is %v", got, err, least)
	}
}

func TestPointsThatAreNotFiniteAreFailures(t *testing.T) {
	count := 0
	got, _ := batches.Approximate(t.Context(), constrained(100, func(x []float64) float64 {
		if x[0] < 0.5 {
			count++
		}
		return -math.Sqrt(x[0] - 0.5)
	}))
	if got.Failures["non_finite"] != count || len(got.Points) == 0 || got.Points[0].X[0] < 0.5 {
		t.Errorf("%v, want %d", got.Failures, count)
	}
}

func TestAMethodChoosesItsSetAndMarksIt(t *testing.T) {
	got, _ := front.Method{Search: func(r *front.Run) error {
		s := r.EvaluateAll([][]float64{{0, 0}, {1, 0.5}, {1, 0}, {0.5, 0}})
		s[2].Critical, s[3].Critical = true, true
		r.Keep(s[:3])
		return nil
	}}.Approximate(t.Context(), taskOf(&model{}, 10))
	if len(got.Points) != 2 || got.Points[1].Call != 3 || got.Converged != 1 || len(got.History) != 3 {
		t.Errorf("%+v", got)
	}
}

// program answers after a random delay, and fails where x₁ is beyond a limit.
type program struct {
	model
	limit float64
	err   error
}

var errBroken = errors.New("broken")

func (p *program) Begin(*problem.Limits) {}
func (p *program) Err() error            { return p.err }
func (p *program) GradientCost() int     { return 4 }
func (p *program) Close() error          { return nil }

func (p *program) MoveTo(x []float64) {
	time.Sleep(rand.N(100 * time.Microsecond))
	if p.model.MoveTo(x); x[0] > p.limit {
		p.err = errBroken
	}
}

func programTask(limit float64, workers int, visit func([]float64)) front.Task {
	newProgram := func() problem.Objectives { return &program{model: model{visit: visit}, limit: limit} }
	task := taskOf(newProgram(), 100)
	task.NewObjectives, task.Workers = newProgram, workers
	return task
}

func TestWorkersShareABatchAndChangeNothing(t *testing.T) {
	// No call returns until four are under way.
	var arrivals sync.WaitGroup
	arrivals.Add(4)
	front.NewRun(t.Context(), programTask(1, 4, func([]float64) { arrivals.Done(); arrivals.Wait() })).EvaluateAll([][]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}})

	one, _ := batches.Approximate(t.Context(), programTask(1, 1, nil))
	if several, err := batches.Approximate(t.Context(), programTask(1, 4, nil)); err != nil || !reflect.DeepEqual(one, several) || one.GradEvals > 0 {
		t.Errorf("%+v on one worker, and %+v on four; %v", one, several, err)
	}
}

func TestAFailureOrAnInterruptionKeepsTheFrontSoFar(t *testing.T) {
	for _, workers := range []int{1, 4} {
		got, err := batches.Approximate(t.Context(), programTask(0.97, workers, nil))
		if !errors.Is(err, errBroken) || len(got.Points) == 0 || slices.ContainsFunc(got.History, func(s *front.Sample) bool { return s.X[0] > 0.97 }) {
			t.Errorf("%d workers: %d points after %d calls, %v", workers, len(got.Points), got.Calls, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	visits := 0
	got, err := batches.Approximate(ctx, taskOf(&model{visit: func([]float64) {
		if visits++; visits == 7 {
			cancel()
		}
	}}, 100))
	if !errors.Is(err, context.Canceled) || got.Calls != 7 || len(got.Points) == 0 {
		t.Errorf("%d points after %d calls, %v", len(got.Points), got.Calls, err)
	}
}

func TestOnlyASearchThatReturnsEndsEarly(t *testing.T) {
	for _, failure := range []error{nil, errors.New("a mistake"), context.DeadlineExceeded} {
		method := front.Method{Search: func(*front.Run) error { return failure }}
		if result, _ := method.Approximate(t.Context(), taskOf(&model{}, 10)); result.EndedEarly != (failure == nil) {
			t.Errorf("after %v it ended early: %t", failure, result.EndedEarly)
		}
	}
}

func TestASettingChangesOnlyACopy(t *testing.T) {
	m := front.Method{Settings: []front.Setting{{Name: "population", Value: 100, Least: 4}}}
	if changed, err := m.With("population", "2e1"); err != nil || changed.Settings[0].Value != 20 || m.Settings[0].Value != 100 {
		t.Errorf("%v from %v, %v", changed.Settings, m.Settings, err)
	}
	for _, bad := range [][2]string{{"population", "3"}, {"population", "4.5"}, {"population", "inf"}, {"population", "nan"}, {"size", "5"}} {
		if _, err := m.With(bad[0], bad[1]); err == nil {
			t.Errorf("%v is taken", bad)
		}
	}
}

// BenchmarkEvaluate is the run's own cost for a call, since the model's is a few nanoseconds.
func BenchmarkEvaluate(b *testing.B) {
	const calls = 10_000
	for b.Loop() {
		for r := front.NewRun(b.Context(), taskOf(&model{}, calls)); !r.Done(); {
			r.Evaluate([]float64{r.Random.Float64(), r.Random.Float64()})
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*calls), "ns/call")
}
