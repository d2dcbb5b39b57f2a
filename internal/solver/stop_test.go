package solver_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

func withFactor(p problem.Problem, objective int, factor float64) problem.Problem {
	factors := slices.Repeat([]float64{1}, p.M)
	factors[objective] = factor
	p.Objectives, p.Scale = reference.Rescaled(p.Objectives, factors), false
	return p
}

func solveBy(rule solver.StopRule, p problem.Problem, method *solver.Method, x0 ...float64) (solver.Result, solver.Diagnosis) {
	settings, workspace := solver.DefaultSettings(), solver.NewWorkspace(p)
	settings.Rule = rule
	result := workspace.Solve(method, &settings, x0)
	return result, workspace.Diagnose(result.Status, x0)
}

// The end is judged in the problem's own units: by θ, or by the angle between the gradients.
func TestTheRelativeRuleIgnoresUnits(t *testing.T) {
	for _, problem := range append(defaultProblems(t, true), boxedProblems(t)...) {
		for start, factor := range []float64{1e-8, 1e8, 1e-8, 1e8} {
			p := withFactor(problem.ForSolver(), start/2, factor)
			result, _ := solveBy(solver.StopOnRelative, p, reference.Method(t, "SQN"), startOf(problem, 31, start+1)...)
			_, jacobian, _, theta := solver.Evaluate(problem.ForSolver(), result.X)
			// In a corner of DTLZ3 a gradient is only the rounding of cos(π/2), which the rule takes for real.
			isNoise := problem.Name == "DTLZ3" && theta > -1e-50
			if result.Status != solver.Converged && !isNoise || theta < -1e-5*max(1, math.Pow(reference.LeastNorm(jacobian), 2)) {
				t.Errorf("%s with f%d times %g: %v at θ = %g", problem.Name, start/2+1, factor, result.Status, theta)
			}
		}
	}
}

func TestTheRelativeRuleAcceptsAMinimiser(t *testing.T) {
	for _, factor := range []float64{1e-8, 1, 1e8} {
		for _, name := range []string{"SQN", "PRP+"} {
			result, _ := solveBy(solver.StopOnRelative, withFactor(problemOf(2, rosenbrock), 0, factor), reference.Method(t, name), -1.2, 1)
			if result.Status != solver.Converged || floats.Distance(result.X, []float64{1, 1}, 2) > 2.5e-3 { // 4e-7 of the way, times the condition 2500
				t.Errorf("%s, times %g: %v at %v", name, factor, result.Status, result.X)
			}
		}
	}
}

// Every step of the projected gradient on 0.05x² is a tenth of x.
func TestTheStepRuleEndsAtTheFirstShortStep(t *testing.T) {
	settings := solver.Settings{Rule: solver.StopOnStep, Tolerance: 1e-3, MaxIterations: 1000}
	result := solver.NewWorkspace(problemOf(1, parabola(0.05, 0))).Solve(projectedGradient(t), &settings, []float64{1})
	if want := 1 + int(math.Ceil(math.Log(1e-2)/math.Log(0.9))); result.Status != solver.Converged || result.Iterations != want {
		t.Errorf("%v after %d iterations, want %d", result.Status, result.Iterations, want)
	}
}

func TestTheDiagnosisNamesUnitsAndRounding(t *testing.T) {
	bowl := func(factor, offset, centre float64) function {
		return func(x, g []float64) float64 {
			f := diagonalQuadratic(centre, 2*factor, 7*factor)(x, g)
			g[0] += factor * math.Sinh(x[0])
			return f + factor*math.Cosh(x[0]) + offset
		}
	}
	wrongSign := func(x, g []float64) float64 { g[0], g[1] = -x[0], -x[1]; return floats.Dot(x, x) / 2 }
	for _, c := range []struct {
		name string
		each []function
		want solver.Diagnosis
	}{
		{"ordinary", []function{bowl(1, 0, 0), bowl(1, 0, 1)}, solver.NoDiagnosis},
		{"one objective", []function{bowl(1, 0, 1)}, solver.NoDiagnosis},
		{"wrong gradient", []function{wrongSign}, solver.NoDiagnosis},
		{"tiny", []function{bowl(1e-6, 0, 0), bowl(1, 0, 1)}, solver.UnitsDecided},
		{"small", []function{bowl(2e-5, 0, 0), bowl(1, 0, 1)}, solver.UnitsDecided},
		{"unequal", []function{bowl(1, 0, 0), bowl(1e6, 0, 1)}, solver.UnitsHindered},
		{"offset", []function{bowl(1e3, 1e9, 1)}, solver.RoundingDecided},
		{"huge", []function{bowl(1e16, 0, 1)}, solver.RoundingDecided},
	} {
		if result, diagnosis := solveBy(solver.StopOnTheta, problemOf(2, c.each...), reference.Method(t, "MPRP-A"), 4, 4); diagnosis != c.want {
			t.Errorf("%s: diagnosis %d after %v at %v, want %d", c.name, diagnosis, result.Status, result.X, c.want)
		}
	}
}

func TestABudgetIsNeverExceeded(t *testing.T) {
	problem := reference.Problem(t, "AP4", 0, 0)
	for _, named := range solver.Builtins() {
		for budget := 1; budget < 60; budget++ {
			settings := solver.Settings{MaxIterations: 100}
			settings.Budget = budget
			result := solver.NewWorkspace(problem.ForSolver()).Solve(&named.Method, &settings, []float64{5, -4, -3})
			if spent := int(evaluations(result)); spent > budget || result.Status == solver.Stopped && spent+2*problem.M <= budget {
				t.Errorf("%s: %v after %d evaluations of %d", named.Name, result.Status, spent, budget)
			}
		}
	}
}

// failing is External objectives whose gradients cost four values, and that fail at their fifth point.
type failing struct {
	problem.Objectives
	cause  error
	points int
}

func (f *failing) Begin(*problem.Limits) { f.points = 0 }
func (f *failing) GradientCost() int     { return 4 }
func (f *failing) Close() error          { return nil }

func (f *failing) MoveTo(x []float64) {
	f.points++
	f.Objectives.MoveTo(x)
}

func (f *failing) Err() error {
	if f.points >= 5 {
		return f.cause
	}
	return nil
}

func TestAFailedEvaluationEndsTheSolve(t *testing.T) {
	broken := errors.New("broken")
	for cause, want := range map[error]solver.Result{broken: {Status: solver.Failed, Err: broken}, problem.ErrStopped: {Status: solver.Stopped}} {
		p := problemOf(2, rosenbrock)
		a := audit(t, &p)
		objectives := &failing{Objectives: p.Objectives, cause: cause}
		p.Objectives = objectives
		result, _ := trace(p, reference.Method(t, "SQN"), 100, -1.2, 1)
		if result.Status != want.Status || !errors.Is(result.Err, want.Err) || objectives.points != 5 {
			t.Errorf("%v: %v with %v after %d points", cause, result.Status, result.Err, objectives.points)
		}
		if result.GradEvals != 0 || result.FuncEvals != len(a.values)+4*len(a.grads) {
			t.Errorf("counted %+v for %d values and %d differenced gradients", result.Counts, len(a.values), len(a.grads))
		}
	}
}

func TestAStartBesideAMinimiserHasNoDiagnosis(t *testing.T) {
	if result, diagnosis := solveBy(solver.StopOnTheta, problemOf(1, parabola(1, 0)), reference.Method(t, "FR"), 1e-4); result.Iterations > 0 || diagnosis != solver.NoDiagnosis {
		t.Errorf("diagnosis %d after %d iterations", diagnosis, result.Iterations)
	}
}

func TestTheRelativeRuleIsNotMisledByAVariablesUnits(t *testing.T) {
	for _, unit := range [][2]float64{{1e6, 1}, {1e-8, 1e-8}} {
		bowl := func(centre float64) function {
			return func(x, g []float64) float64 {
				a, b := x[0]/unit[0]-centre, x[1]/unit[1]-1.5
				g[0], g[1] = 2*a/unit[0], 2*b/unit[1]
				return a*a + b*b
			}
		}
		p := problemOf(2, bowl(1.2), bowl(1.3))
		p.Bounds = &problem.Bounds{Low: unit[:], High: []float64{2 * unit[0], 2 * unit[1]}}
		for k := range 20 {
			result, _ := solveBy(solver.StopOnRelative, p, reference.Method(t, "SQN"), 1.9*unit[0], (1.02+0.05*float64(k))*unit[1])
			if result.Status == solver.Converged && math.Abs(result.X[1]/unit[1]-1.5) > 1e-3 {
				t.Errorf("units %v, start %d: converged at %v", unit, k, result.X)
			}
		}
	}
}

func TestAStopCutsALargeSubproblemShort(t *testing.T) {
	problem := reference.Problem(t, "ZLT1", 200, 200)
	thetas := map[bool]float64{}
	for _, stop := range []bool{false, true} {
		var settings solver.Settings
		settings.Stop = func() bool { return stop }
		thetas[stop] = solver.NewWorkspace(problem.ForSolver()).Solve(reference.Method(t, "SD"), &settings, slices.Repeat([]float64{1}, 200)).Theta
	}
	if !(thetas[true] < thetas[false]) {
		t.Errorf("θ is %g when stopped, which should be a poorer bound than %g", thetas[true], thetas[false])
	}
}
