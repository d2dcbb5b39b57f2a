package bridge

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

func (r *rig) method(program *Program) *solver.Method {
	return &solver.Method{Driver: r.Driver("S", program)}
}

func TestAProgramsSolveIsCountedAndJudgedHere(t *testing.T) {
	x, steps := []float64{2, -1}, 0
	for ; ; steps++ {
		_, _, v, theta := solver.Evaluate(plainProblem(2), x)
		if theta >= -solver.DefaultTolerance {
			break
		}
		floats.AddScaled(x, 1.0/8, v)
	}
	want := solver.Counts{Iterations: steps, Work: problem.Work{FuncEvals: 2 * (steps + 1), GradEvals: 2 * (steps + 1), Calls: 2 * (steps + 1)}}

	r := newRig(t, Options{})
	method := r.method(r.program("none"))
	for range 3 {
		if result := solveOn(plainProblem(2), method, 0, 2, -1); result.Status != solver.Converged || result.Counts != want || !sameBits(result.X, x) {
			t.Errorf("got %+v, want %+v at %v", result, want, x)
		}
	}
	values, _ := quartic(x)
	if len(r.lines("started")) != 1 || len(r.lines(fmt.Sprint("last ", values))) != 3 || len(r.lines("beyond stop")) != 3 {
		t.Errorf("it printed:\n%s", &r.printed)
	}
}

func TestASolverThatReturnsEarlyHasFailed(t *testing.T) {
	r := newRig(t, Options{})
	if result := solveOn(plainProblem(2), r.method(r.program("early")), 0, 0.5, 0.5); result.Status != solver.GaveUp || result.Err != nil {
		t.Errorf("at a critical point, without asking: %+v", result)
	}
}

func TestOnlyRoundingIsForgivenBeyondABound(t *testing.T) {
	start, low := 100.0, 0.1
	d := &drive{session: &solver.Session{Bounds: cube(3, low, 200)}, largest: make([]float64, 3)}
	d.noteIterate([]float64{start, start, start})
	d.noteIterate([]float64{low, low, low})
	x := []float64{start + (low - start), low - 1e-9, 7}
	if x[0] >= low {
		t.Fatal("the step does not round to beyond the bound")
	}
	if d.forgiveRounding(x); !sameBits(x, []float64{low, low - 1e-9, 7}) {
		t.Error(x)
	}
}

func TestAFailingSolverGivesAnError(t *testing.T) {
	check := func(fault, want string) {
		r := newRig(t, Options{})
		err := solveOn(plainProblem(2), r.method(r.program(fault)), 0, 2, -1).Err
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", fault, err)
		}
	}
	for fault, want := range faults {
		check(fault, want)
	}
	check("endless", "goes on asking after it is told to stop")
}

func TestAHangingSolverEndsAtTheTimeLimit(t *testing.T) {
	t.Parallel()
	const limit = 100 * time.Millisecond
	for _, fault := range []string{"hang", "circling"} {
		r := newRig(t, Options{TimeLimit: limit})
		result := solveOn(plainProblem(2), r.method(r.program(fault)), limit, 2, -1)
		if result.Status != solver.Stopped || result.Err != nil || !strings.Contains(r.warnings, "solver S") {
			t.Errorf("%s: %+v\n%s", fault, result, r.warnings)
		}
	}
}
