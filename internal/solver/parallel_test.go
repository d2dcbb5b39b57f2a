package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

// Each polytope is flat, with many faces through one point, two of them nearly parallel.
// Rounding can still defeat the subproblem in such a wedge, but seldom.
func TestNearlyParallelConstraintsSeldomHideACriticalPoint(t *testing.T) {
	random, failures := rand.New(rand.NewPCG(2, 9)), 0
	for trial := range 400 {
		n := 3 + random.IntN(10)
		gaussian := func() []float64 {
			x := make([]float64, n)
			for j := range x {
				x[j] = random.NormFloat64()
			}
			return x
		}
		corner, first := slices.Repeat([]float64{0.3}, n), gaussian()
		normals := [][]float64{first, floats.ScaleTo(gaussian(), -1, first), floats.AddScaledTo(gaussian(), first, 1e-6, gaussian())}
		for range 2 * n {
			normals = append(normals, gaussian())
		}
		centre := gaussian()
		each := []function{func(x, g []float64) float64 {
			floats.SubTo(g, x, centre)
			return floats.Dot(g, g) / 2
		}}
		for _, normal := range normals {
			each = append(each, func(x, g []float64) float64 {
				copy(g, normal)
				return floats.Dot(normal, x) - floats.Dot(normal, corner)
			})
		}
		p := constrainedBy(len(normals)-1, 1, problemOf(n, each...))
		p.Bounds = &problem.Bounds{Low: make([]float64, n), High: slices.Repeat([]float64{1}, n)}
		if r := solveBySQP(t, p, slices.Repeat([]float64{0.9}, n)...); r.Status != solver.Converged {
			t.Logf("trial %d: %v, with θ = %g", trial, r.Status, r.Theta)
			failures++
		}
	}
	if failures > 2 {
		t.Errorf("%d of 400 solves failed", failures)
	}
}
