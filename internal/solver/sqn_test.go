package solver_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// The cubic through two values and two slopes is the function itself here, so
// the corrected curvature is f″ and the direction is Newton's.
func TestSQNTakesTheCurvatureAtTheStepsEnd(t *testing.T) {
	cubic := func(x, g []float64) float64 {
		g[0] = 0.02*x[0] + 0.003*x[0]*x[0]
		return 0.01*x[0]*x[0] + 0.001*x[0]*x[0]*x[0]
	}
	method := reference.Method(t, "SQN", "line-search=armijo") // a Wolfe search would find the minimum at once
	_, path := trace(problemOf(1, cubic), method, 2, 1.3)
	x := path[1].X[0]
	if want := -(0.02*x + 0.003*x*x) / (0.02 + 0.006*x); math.Abs(path[2].D[0]/want-1) > 1e-9 {
		t.Errorf("d = %v, want %v", path[2].D[0], want)
	}
}

// diagonalQuadratic is ½Σ aⱼ(xⱼ − centre)².
func diagonalQuadratic(centre float64, a ...float64) function {
	return func(x, g []float64) (f float64) {
		for j := range x {
			g[j] = a[j] * (x[j] - centre)
			f += g[j] * (x[j] - centre) / 2
		}
		return f
	}
}

// SQN's second direction is computed here with dense matrices, from its definition.
func TestSQNRebuildsItsMetricFromTheNewWeights(t *testing.T) {
	p := problemOf(3, diagonalQuadratic(0, 1, 9, 30), diagonalQuadratic(2, 25, 1, 4))
	_, path := trace(p, reference.Method(t, "SQN"), 2, 1.5, 0.2, 1.2)
	_, before, _, _ := solver.Evaluate(p, path[0].X)
	_, after, _, _ := solver.Evaluate(p, path[1].X)
	difference := func(a, b []float64) *mat.VecDense { return mat.NewVecDense(3, floats.SubTo(make([]float64, 3), a, b)) }
	s := difference(path[1].X, path[0].X)
	var g, y [2]*mat.VecDense
	for i := range g {
		g[i], y[i] = mat.NewVecDense(3, after[i]), difference(after[i], before[i])
		curvature := mat.Dot(s, y[i]) / mat.Dot(s, s)
		g[i].ScaleVec(1/curvature, g[i])
		y[i].ScaleVec(1/curvature, y[i])
	}
	between := func(ends [2]*mat.VecDense, weight float64) *mat.VecDense {
		var sum mat.VecDense
		sum.ScaleVec(weight, ends[0])
		sum.AddScaledVec(&sum, 1-weight, ends[1])
		return &sum
	}
	identity, gap := mat.NewDiagDense(3, []float64{1, 1, 1}), difference(after[1], after[0])
	metric, d := mat.DenseCopyOf(identity), mat.NewVecDense(3, nil)
	for range 3 { // the Euclidean subproblem, and two in a metric
		weight := min(1, max(0, mat.Inner(gap, metric, g[1])/mat.Inner(gap, metric, gap)))
		d.MulVec(metric, between(g, weight))
		change := between(y, weight)
		sy := mat.Dot(s, change)
		var left mat.Dense
		left.RankOne(identity, -1/sy, s, change)
		metric.Mul(&left, left.T())
		metric.Scale(sy/mat.Dot(change, change), metric)
		metric.RankOne(metric, 1/sy, s, s)
	}
	if d.ScaleVec(-1, d); !floats.EqualApprox(path[2].D, d.RawVector().Data, 1e-9) {
		t.Errorf("d = %v, want %v", path[2].D, d.RawVector().Data)
	}
}

// The wall makes every search after the first fail, along v and the unit gradients too.
func TestFailedScaledSearchesCountRestarts(t *testing.T) {
	for _, name := range []string{"BB", "SQN"} {
		walled, settings := false, solver.DefaultSettings()
		settings.Observe = func(it solver.Iterate) { walled = it.Iterations > 0 }
		p := problemOf(2, func(x, g []float64) float64 {
			if walled {
				return math.NaN()
			}
			return rosenbrock(x, g)
		})
		result := solver.NewWorkspace(p).Solve(reference.Method(t, name), &settings, []float64{-1.2, 1})
		if result.Status != solver.LineSearchFailed || result.Iterations != 1 || result.Restarts != 2 {
			t.Errorf("%s: %v with %+v, want a failed search after one step and two restarts", name, result.Status, result.Counts)
		}
	}
}
