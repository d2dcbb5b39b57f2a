package testset_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// isSeenConcave looks for two points, in and about the box, between which some objective's slope falls.
func isSeenConcave(p *testset.Problem) bool {
	random, solved := rand.New(rand.NewPCG(1, 2)), p.ForSolver()
	x, y, step := make([]float64, p.N), make([]float64, p.N), make([]float64, p.N)
	for range 400 {
		size := math.Pow(10, -2*random.Float64()) * p.Box.At(0).High
		for j := range x {
			x[j], step[j] = size*random.NormFloat64(), 0.01*size*random.NormFloat64()
		}
		_, before, _, _ := solver.Evaluate(solved, x)
		_, after, _, _ := solver.Evaluate(solved, floats.AddTo(y, x, step))
		for i, gradient := range before {
			if floats.Dot(after[i], step) < floats.Dot(gradient, step)-1e-9*floats.Norm(gradient, 2)*floats.Norm(step, 2) {
				return true
			}
		}
	}
	return false
}

func TestCompositeHasExactlyTheConvexProblems(t *testing.T) {
	convex := 0
	for _, builtin := range testset.Builtins() {
		p := sized(t, builtin.Name, 0)
		if p.N > 10 {
			p = sized(t, builtin.Name, 10)
		}
		isIn := testset.Find(p.Name+"-L1") != nil
		if isIn == isSeenConcave(p) {
			t.Errorf("%s: in the suite and seen concave are both %v", p.Name, isIn)
		}
		if isIn {
			convex++
		}
	}
	if count := len(testset.Suite("composite")); count != convex {
		t.Errorf("the suite has %d problems, and %d are convex", count, convex)
	}
}

func TestCompositeTermsFollowTheSize(t *testing.T) {
	// JOS1 is 5 and 5 here, and the terms are ¼·8 and ½·8.
	if f, _, _, _ := solver.Evaluate(sized(t, "JOS1-L1", 4).ForSolver(), []float64{-1, 3, -1, 3}); !slices.Equal(f, []float64{7, 9}) {
		t.Errorf("F = %v, want [7 9]", f)
	}
}
