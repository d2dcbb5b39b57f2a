package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

// Only Fill gives SQP ℓ₁ terms, but the workspace can judge its steps by the proximal θ.
func TestSQPsStepsSolveProblemsWithL1Terms(t *testing.T) {
	for _, builtin := range testset.Suite("composite") {
		if builtin.Name == "MGH33-L1" {
			continue // its Hessians have rank 1, and the steps can zigzag between cells for thousands of iterations
		}
		sized, err := builtin.Sized(0, 0)
		if err != nil {
			t.Fatal(err)
		}
		p := sized.ForSolver()
		p.Scale = false
		for start := 1; start <= 5; start++ {
			if result, _ := trace(p, reference.Method(t, "SQP"), 1000, startOf(sized, 31, start)...); result.Status != solver.Converged {
				t.Errorf("%s from start %d: %v after %d iterations, at θ = %g", builtin.Name, start, result.Status, result.Iterations, result.Theta)
			}
		}
	}
}

func TestSQPsStepsEndOnCentresUnderAnEquality(t *testing.T) {
	// On Σx = 1 the multiplier is ½, so x is a − ½ moved 1 towards 0.
	a, ones := []float64{3.5, -1.5, 1, 0, 0.5}, slices.Repeat([]float64{1}, 5)
	sum := func(x, g []float64) float64 {
		copy(g, ones)
		return x[0] + x[1] + x[2] + x[3] + x[4] - 1
	}
	p := withTerms(t, problemOf(5, separable(ones, a), sum), 1)
	p.M, p.Equalities, p.Box = 1, 1, &problem.Bounds{Low: make([]float64, 5), High: []float64{1, 2, 3, 4, 5}}
	random := rand.New(rand.NewPCG(7, 8))
	for range 50 {
		x0 := make([]float64, 5)
		for j := range x0 {
			x0[j] = 3 * random.NormFloat64()
		}
		result, _ := trace(p, reference.Method(t, "SQP"), 100, x0...)
		if x := result.X; result.Status != solver.Converged || x[0] < 1.999 || x[0] > 2.001 || !slices.Equal(x[2:], []float64{0, 0, 0}) {
			t.Fatalf("from %v: %v at %v, want [2 -1 0 0 0]", x0, result.Status, x)
		}
	}
}
