package fill

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Any multipliers give a lower bound on the least value, so a step that reaches that bound is the solution.
func TestTheSubproblemClosesItsDualityGap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 500 {
		rows, n := 1+random.IntN(4), 4+random.IntN(5)
		q := subproblem{gradients: newMatrix(rows, n), gamma: 0.1 + random.Float64()}
		for _, g := range q.gradients {
			q.offsets = append(q.offsets, -random.Float64())
			for j := range g {
				g[j] = random.NormFloat64()
			}
		}
		for range n * (trial % 2) {
			q.low, q.high = append(q.low, -float64(random.IntN(3))/4), append(q.high, float64(random.IntN(3))/4)
		}
		lambda := make([]float64, rows)
		lambda[0] = 1
		d := q.solve(lambda)

		best := combine(make([]float64, n), lambda, q.gradients)
		if floats.Scale(-q.gamma, best); q.low != nil && q.clip(d) != nil {
			t.Fatalf("%+v: the step leaves its bounds", q)
		} else if q.low != nil {
			q.clip(best)
		}
		primal := floats.Max(q.linear(d)) + floats.Dot(d, d)/(2*q.gamma)
		dual := floats.Dot(lambda, q.linear(best)) + floats.Dot(best, best)/(2*q.gamma)
		if primal-dual > 1e-6 || floats.Min(lambda) < 0 || !floats.EqualApprox([]float64{floats.Sum(lambda)}, []float64{1}, 1e-12) {
			t.Fatalf("%+v: λ = %v leaves a gap of %g", q, lambda, primal-dual)
		}
	}
}

func TestTheInverseHessianMeetsTheNewestSecant(t *testing.T) {
	secants := []secant{{[]float64{1, 0, 2}, []float64{3, 1, 1}}, {[]float64{0, 1, 1}, []float64{-1, 2, 5}}}
	if got := timesInverseHessian([]float64{-1, 2, 5}, 0.7, secants); !floats.EqualApprox(got, secants[1].s, 1e-14) {
		t.Errorf("Hy = %v, want s = %v", got, secants[1].s)
	}
}
