package vecopt_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/vecopt"
)

func twoDistances() vecopt.Problem {
	return vecopt.Problem{Objectives: []vecopt.Objective{distanceTo(0, 0), distanceTo(4, 4)}}
}

func TestEveryMethodReachesTheParetoSet(t *testing.T) {
	for _, name := range vecopt.Methods() {
		x0, seen := []float64{-3, 7}, 0
		settings := &vecopt.Settings{Observe: func(vecopt.Iterate) { seen++ }}
		result, err := vecopt.Minimize(t.Context(), twoDistances(), x0, settings, &vecopt.Method{Name: strings.ToLower(name)})
		if err != nil || result.Status != vecopt.Converged || math.Hypot(result.X[0]-2, result.X[1]-2) > 1e-3 {
			t.Fatalf("%s: %+v, %v", name, result, err)
		}
		if seen != result.Iterations+1 || !slices.Equal(x0, []float64{-3, 7}) {
			t.Errorf("%s: saw %d of %d iterates, and left x0 at %v", name, seen, result.Iterations+1, x0)
		}
	}
}

func TestAnEndedContextKeepsTheLastIterate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := vecopt.Minimize(ctx, twoDistances(), []float64{-3, 4}, nil, nil)
	if !errors.Is(err, context.Canceled) || result.Status != vecopt.Stopped || !slices.Equal(result.F, []float64{25, 49}) {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	within := func(bounds ...vecopt.Bound) vecopt.Problem {
		return vecopt.Problem{Objectives: twoDistances().Objectives, Bounds: bounds}
	}
	flat := twoDistances()
	flat.Cone = &vecopt.Cone{Generators: [][]float64{{1, 1}}}
	for want, c := range map[string]struct {
		problem  vecopt.Problem
		settings vecopt.Settings
		method   vecopt.Method
	}{
		"mu has no effect":    {problem: twoDistances(), method: vecopt.Method{Options: map[string]string{"mu": "3"}}},
		"both a field":        {problem: twoDistances(), method: vecopt.Method{Rho: 0.01, Options: map[string]string{"rho": "0.02"}}},
		"Maximize is [2]":     {problem: vecopt.Problem{Objectives: flat.Objectives, Maximize: []int{2}}},
		"Maximize and Cone":   {problem: vecopt.Problem{Objectives: flat.Objectives, Maximize: []int{1}, Cone: flat.Cone}},
		"Integer is [-1]":     {problem: vecopt.Problem{Objectives: flat.Objectives, Integer: []int{-1}}},
		"use Front":           {problem: vecopt.Problem{Objectives: flat.Objectives, Integer: []int{1}}},
		"equality 0 needs":    {problem: vecopt.Problem{Objectives: flat.Objectives, Equalities: []vecopt.Constraint{{Func: floats.Sum}}}},
		"no constraints but":  {problem: vecopt.Problem{Objectives: flat.Objectives, Inequalities: flat.Objectives}, method: vecopt.Method{Name: "SQN"}},
		"did you mean memory": {problem: twoDistances(), method: vecopt.Method{Options: map[string]string{"memroy": "3"}}},
		"trial is missing":    {problem: twoDistances(), method: vecopt.Method{LineSearch: vecopt.NoSearch}},
		"1 bounds for 2":      {problem: within(vecopt.Bound{High: 9})},
		"reversed":            {problem: within(vecopt.Bound{High: 9}, vecopt.Bound{Low: 9})},
		"outside its bounds":  {problem: within(vecopt.Bound{High: 9}, vecopt.Bound{High: 1})},
		"one objective":       {},
		"Func and Grad":       {problem: vecopt.Problem{Objectives: make([]vecopt.Objective, 1)}},
		"not pointed":         {problem: flat},
		"unknown method":      {problem: twoDistances(), method: vecopt.Method{Name: "Simplex"}},
		"not both":            {problem: twoDistances(), method: vecopt.Method{Name: "FR", Beta: (*vecopt.History).Step}},
		"sigma":               {problem: twoDistances(), method: vecopt.Method{Sigma: 2}},
		"line search":         {problem: twoDistances(), method: vecopt.Method{LineSearch: 9}},
		"negative":            {problem: twoDistances(), settings: vecopt.Settings{Tolerance: -1}},
	} {
		if _, err := vecopt.Minimize(t.Context(), c.problem, []float64{1, 2}, &c.settings, &c.method); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestAnUnknownStatusPrints(t *testing.T) {
	if got := vecopt.Status(99).String() + vecopt.Status(-1).String(); got != "Status(99)Status(-1)" {
		t.Errorf("got %s", got)
	}
}

func TestBoundsAreKept(t *testing.T) {
	p := twoDistances()
	p.Bounds = []vecopt.Bound{{Low: 5, High: math.Inf(1)}, {Low: 7, High: 7}}
	for _, name := range vecopt.Methods() {
		result, err := vecopt.Minimize(t.Context(), p, []float64{9, 7}, nil, &vecopt.Method{Name: name})
		if err != nil || result.Status != vecopt.Converged || !slices.Equal(result.X, []float64{5, 7}) {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
	}
}

// With d = v and a fixed step of a quarter, each step halves the way to (2, 2).
func TestADirectionAndAStepOfTheUsersOwn(t *testing.T) {
	calls := 0
	method := &vecopt.Method{
		Direction: func(d []float64, s *vecopt.History) {
			calls++
			for i, grad := range s.Gradients(vecopt.X) {
				floats.AddScaled(d, -s.Weights(vecopt.X)[i], grad)
			}
		},
		Trial:      func(*vecopt.History) float64 { return 0.25 },
		LineSearch: vecopt.NoSearch,
	}
	settings := &vecopt.Settings{Stop: vecopt.StopOnStep, Tolerance: 1}
	result, err := vecopt.Minimize(t.Context(), twoDistances(), []float64{-6, 10}, settings, method)
	if err != nil || result.Status != vecopt.Converged || calls != 2 || result.Restarts > 0 || !floats.EqualApprox(result.X, []float64{1, 3}, 1e-14) {
		t.Errorf("%+v, %v after %d calls", result, err, calls)
	}
}

func TestANumberWithoutEffectIsIgnored(t *testing.T) {
	solve := func(method vecopt.Method) string {
		result, err := vecopt.Minimize(t.Context(), twoDistances(), []float64{-3, 9}, nil, &method)
		if err != nil {
			t.Errorf("%+v: %v", method, err)
		}
		return fmt.Sprint(result)
	}
	for _, pair := range [][2]vecopt.Method{
		{{Mu: 3, Damping: 0.5, Delta: 0.3}, {}},
		{{Name: "FR", Mu: 3, Delta: 0.3}, {Name: "FR"}},
		{{Name: "FR", LineSearch: vecopt.Armijo, Sigma: 7}, {Name: "FR", LineSearch: vecopt.Armijo}},
		{{Name: "FR", LineSearch: vecopt.Armijo, Delta: 0.3}, {Name: "FR", Options: map[string]string{"line-search": "armijo", "delta": "0.3"}}},
	} {
		if got, want := solve(pair[0]), solve(pair[1]); got != want {
			t.Errorf("%+v: %s, want %s", pair[0], got, want)
		}
	}
}

func TestAMaximisedObjectiveKeepsItsSign(t *testing.T) {
	p, far := twoDistances(), distanceTo(4, 4)
	p.Maximize, p.Objectives[1] = []int{1}, vecopt.Objective{
		Func: func(x []float64) float64 { return 100 - far.Func(x) },
		Grad: func(grad, x []float64) { far.Grad(grad, x); floats.Scale(-1, grad) },
	}
	var first []float64
	result, err := vecopt.Minimize(t.Context(), p, []float64{-3, 7}, &vecopt.Settings{Observe: func(it vecopt.Iterate) {
		if it.Iterations == 0 {
			first = slices.Clone(it.F)
		}
	}}, nil)
	if err != nil || !floats.EqualApprox(result.F, []float64{8, 92}, 1e-3) || !slices.Equal(first, []float64{58, 42}) {
		t.Errorf("%+v from %v, %v", result, first, err)
	}
}

// The first step goes from (−6, 10) along v = (16, −16) to (−2, 6).
func TestARuleSeesTheLastTwoIterates(t *testing.T) {
	var seen string
	method := &vecopt.Method{
		Direction: func(d []float64, s *vecopt.History) {
			seen = fmt.Sprint(s.Iterations(), s.Point(vecopt.Xp), s.Point(vecopt.X), s.Direction(vecopt.Dp),
				s.Values(vecopt.Xp), s.Values(vecopt.X), s.Slope(vecopt.X, []float64{1, 0}))
			copy(d, s.Direction(vecopt.V))
		},
		Trial:      func(*vecopt.History) float64 { return 0.25 },
		LineSearch: vecopt.NoSearch,
	}
	if _, err := vecopt.Minimize(t.Context(), twoDistances(), []float64{-6, 10}, &vecopt.Settings{MaxIterations: 2}, method); err != nil {
		t.Fatal(err)
	}
	if want := "1 [-6 10] [-2 6] [16 -16] [136 136] [40 40] -4"; seen != want {
		t.Errorf("the rule saw %s, want %s", seen, want)
	}
}

// On the line x₂ = 0 both distances grow with x₁ from 4 on, so x₁ ≥ 5 leaves one critical point.
func TestConstraintsAreMet(t *testing.T) {
	linear := func(a, b, c float64) vecopt.Constraint {
		return vecopt.Constraint{
			Func: func(x []float64) float64 { return a*x[0] + b*x[1] + c },
			Grad: func(grad, _ []float64) { grad[0], grad[1] = a, b },
		}
	}
	p := twoDistances()
	p.Inequalities, p.Equalities = []vecopt.Constraint{linear(1, 0, -9), linear(-1, 0, 5)}, []vecopt.Constraint{linear(0, 1, 0)}
	result, err := vecopt.Minimize(t.Context(), p, []float64{-3, 7}, nil, nil)
	if err != nil || result.Status != vecopt.Converged || !floats.EqualApprox(slices.Concat(result.X, result.Constraints), []float64{5, 0, -4, 0, 0}, 1e-6) {
		t.Errorf("%+v, %v", result, err)
	}
	p.Inequalities[0] = linear(1, 0, -2)
	if result, err = vecopt.Minimize(t.Context(), p, []float64{-3, 7}, nil, nil); err != nil || result.Status != vecopt.Infeasible {
		t.Errorf("%+v, %v", result, err)
	}
	p.Equalities[0].Grad = linear(0, 2, 0).Grad
	if err := vecopt.CheckGradients(p, []float64{1, 2}); err == nil || !strings.Contains(err.Error(), "equality 0, variable 1") {
		t.Errorf("got %v", err)
	}
}
