package vecopt_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"mprpbench/vecopt"
)

// squareAbout is (x − centre)² in one variable.
func squareAbout(centre float64) vecopt.Objective {
	return vecopt.Objective{
		Func: func(x []float64) float64 { return (x[0] - centre) * (x[0] - centre) },
		Grad: func(grad, x []float64) { grad[0] = 2 * (x[0] - centre) },
	}
}

func ExampleFront() {
	problem := vecopt.Problem{Objectives: []vecopt.Objective{squareAbout(0), squareAbout(2)}}
	front, err := vecopt.Front(context.Background(), problem, &vecopt.FrontSettings{Box: []vecopt.Bound{{Low: -10, High: 10}}, Budget: 1000})
	if err != nil {
		panic(err)
	}
	first, last := front.Points[0], front.Points[len(front.Points)-1]
	fmt.Printf("from F = %.2f to F = %.2f, in %d evaluations\n", first.F, last.F, front.FuncEvals+front.GradEvals)
	// Output: from F = [0.00 4.00] to F = [4.00 0.00], in 1000 evaluations
}

func TestFrontStartsInTheBoundsByDefault(t *testing.T) {
	problem := vecopt.Problem{Objectives: []vecopt.Objective{squareAbout(0), squareAbout(2)}, Bounds: []vecopt.Bound{{Low: 0.5, High: 1}}}
	front, err := vecopt.Front(t.Context(), problem, nil)
	if err != nil {
		t.Fatal(err)
	}
	if first, last := front.Points[0].X[0], front.Points[len(front.Points)-1].X[0]; first != 0.5 || last != 1 || len(front.Points) < 1000 {
		t.Errorf("%d points from x = %v to %v", len(front.Points), first, last)
	}
}

func TestAnInterruptedFrontKeepsItsPoints(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls, counted := 0, squareAbout(0)
	counted.Func = func(x []float64) float64 {
		if calls++; calls == 500 {
			cancel()
		}
		return x[0] * x[0]
	}
	problem := vecopt.Problem{Objectives: []vecopt.Objective{counted, squareAbout(2)}}
	front, err := vecopt.Front(ctx, problem, &vecopt.FrontSettings{Box: []vecopt.Bound{{Low: -10, High: 10}}})
	if !errors.Is(err, context.Canceled) || calls != 500 || len(front.Points) < 10 {
		t.Errorf("%v after %d calls, with %d points", err, calls, len(front.Points))
	}
}

func TestFrontRefusesBadArguments(t *testing.T) {
	unit := []vecopt.Bound{{Low: 0, High: 1}}
	for want, c := range map[string]struct {
		bounds   []vecopt.Bound
		settings vecopt.FrontSettings
	}{
		"needs a Box":                {},
		"cannot start in [0, +Inf]":  {bounds: []vecopt.Bound{{Low: 0, High: math.Inf(1)}}},
		"cannot start in [2, 3]":     {unit, vecopt.FrontSettings{Box: []vecopt.Bound{{Low: 2, High: 3}}}},
		"cannot start in [NaN, 3]":   {nil, vecopt.FrontSettings{Box: []vecopt.Bound{{Low: math.NaN(), High: 3}}}},
		"1 bounds for 2 variables":   {unit, vecopt.FrontSettings{Box: []vecopt.Bound{unit[0], unit[0]}}},
		"Budget of -1 does not pay ": {unit, vecopt.FrontSettings{Budget: -1}},
	} {
		problem := vecopt.Problem{Objectives: []vecopt.Objective{squareAbout(0), squareAbout(2)}, Bounds: c.bounds}
		if _, err := vecopt.Front(t.Context(), problem, &c.settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFrontMaximisesWithoutGradientsWithinCalls(t *testing.T) {
	calls := 0
	problem := vecopt.Problem{Bounds: []vecopt.Bound{{Low: 0, High: 2}}, Maximize: []int{0}, Objectives: []vecopt.Objective{
		{Func: func(x []float64) float64 { calls++; return x[0] }}, squareAbout(1),
	}}
	front, err := vecopt.Front(t.Context(), problem, &vecopt.FrontSettings{Calls: 200})
	if err != nil {
		t.Fatal(err)
	}
	first, last := front.Points[0].F, front.Points[len(front.Points)-1].F
	if math.Abs(first[0]-1) > 0.01 || math.Abs(last[0]-2) > 0.01 || calls != 200 || front.Calls != 200 || front.GradEvals != 0 {
		t.Errorf("from %v to %v, in %d calls, counted as %d", first, last, calls, front.Calls)
	}
}

// Of the unit square, x₁ + x₂ ≥ least leaves a front on that line, and for least = 3 nothing.
func TestFrontKeepsToConstraintsOrSaysThatItCannot(t *testing.T) {
	find := func(least float64) (*vecopt.FrontResult, error) {
		return vecopt.Front(t.Context(), vecopt.Problem{
			Objectives:   []vecopt.Objective{{Func: func(x []float64) float64 { return x[0] }}, {Func: func(x []float64) float64 { return x[1] }}},
			Inequalities: []vecopt.Constraint{{Func: func(x []float64) float64 { return least - x[0] - x[1] }}},
			Bounds:       []vecopt.Bound{{Low: 0, High: 1}, {Low: 0, High: 1}},
		}, &vecopt.FrontSettings{Calls: 200})
	}
	front, err := find(1)
	if err != nil || len(front.Points) < 10 {
		t.Fatalf("%+v, %v", front, err)
	}
	onLine := 0
	for _, p := range front.Points {
		if slack := p.X[0] + p.X[1] - 1; slack < -2e-8 || math.Abs(p.Constraints[0]+slack) > 1e-15 {
			t.Errorf("%+v", p)
		} else if slack < 1e-3 {
			onLine++
		}
	}
	if 2*onLine < len(front.Points) {
		t.Errorf("%d of %d points are on the line", onLine, len(front.Points))
	}
	if front, err = find(3); !errors.Is(err, vecopt.ErrInfeasible) || len(front.Points) > 0 || front.Closest.Constraints[0] > 1.01 {
		t.Errorf("%+v, %v", front, err)
	}
}
