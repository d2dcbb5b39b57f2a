package solver_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// driveSteepestDescent is the projected gradient method, written against a Session.
func driveSteepestDescent(s *solver.Session) error {
	for x := s.X0; !s.Done(x); {
		f, v := s.F(x), s.Steepest(x)
		slope, trial := reference.H(s.Jacobian(x), v), make([]float64, s.N)
		falls := func(step float64) bool {
			for i, value := range s.F(floats.AddScaledTo(trial, x, step, v)) {
				if !(value <= f[i]+1e-4*step*slope) {
					return false
				}
			}
			return true
		}
		for step := 1.0; !falls(step) && !s.Over(); {
			step /= 2
		}
		x = trial
	}
	return nil
}

func TestADriverTakesTheStepsOfTheBuiltInMethod(t *testing.T) {
	for _, name := range []string{"AP3", "FDS", "Toi9", "SP1"} {
		problem := reference.Problem(t, name, 0, 0)
		p, x0 := problem.ForSolver(), startOf(problem, 41, 1)
		a := audit(t, &p)
		got, _ := trace(p, &solver.Method{Driver: driveSteepestDescent}, 60, x0...)
		want, _ := trace(problem.ForSolver(), projectedGradient(t), 60, x0...)
		if got.Status != want.Status || got.Iterations != want.Iterations || got.GradEvals != want.GradEvals || !slices.Equal(got.X, want.X) {
			t.Errorf("%s: %v with %+v, want %v with %+v", name, got.Status, got.Counts, want.Status, want.Counts)
		}
		if got.FuncEvals != len(a.values) {
			t.Errorf("%s: counted %d values of %d", name, got.FuncEvals, len(a.values))
		}
	}
}

func TestADriverCannotJudgeItself(t *testing.T) {
	p := problemOf(1, parabola(1, 0))
	p.Bounds = sameBounds(1, -1, 9)
	p.Objectives = fence{p.Objectives, t, p.Bounds}
	visit := func(points ...float64) func(*solver.Session) error {
		return func(s *solver.Session) error {
			for _, x := range points {
				s.Done([]float64{x})
			}
			return nil
		}
	}
	for _, c := range []struct {
		name       string
		driver     func(*solver.Session) error
		want       solver.Status
		iterations int
	}{
		{"returns at once", visit(), solver.GaveUp, 0},
		{"only looks at the answer", func(s *solver.Session) error { s.F([]float64{0}); return nil }, solver.GaveUp, 0},
		{"returns early", visit(5, 2), solver.GaveUp, 1},
		{"arrives and goes on", visit(5, 2, 0, 3), solver.Converged, 2},
		{"stands still", visit(5, 5, 5, 5, 5), solver.MaxIterations, 3},
		{"leaves the bounds", visit(5, -2, 0), solver.Infeasible, 0},
		{"goes to NaN", visit(5, math.NaN(), 0), solver.NonFinite, 0},
		{"fails", func(*solver.Session) error { return errors.New("broken") }, solver.Failed, 0},
	} {
		if result, _ := trace(p, &solver.Method{Driver: c.driver}, 3, 5); result.Status != c.want || result.Iterations != c.iterations {
			t.Errorf("%s: %v after %d iterations, want %v after %d", c.name, result.Status, result.Iterations, c.want, c.iterations)
		}
	}
}
