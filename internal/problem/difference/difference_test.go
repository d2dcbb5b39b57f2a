package difference_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"mprpbench/internal/problem"
	"mprpbench/internal/problem/difference"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

func TestDifferencesKeepToTheBounds(t *testing.T) {
	// Free, on the lower bound, just under the upper, in a narrow interval, fixed.
	low, high := []float64{math.Inf(-1), 1, 0, 1e-7, 2}, []float64{math.Inf(1), 3, 1, 3e-7, 2}
	x := []float64{0.5, 1, 1 - 1e-9, 1e-7, 2}
	calls := 0
	f := difference.Function{Bounds: &problem.Bounds{Low: low, High: high}, At: func(x []float64) []float64 {
		calls++
		for j := range x {
			if x[j] < low[j] || x[j] > high[j] {
				t.Errorf("evaluated at %v", x)
			}
		}
		return []float64{math.Exp(x[0]) + math.Exp(x[1]) + math.Exp(x[2]) + x[4], math.Log(x[3])}
	}}
	values, got := f.At(x), [][]float64{make([]float64, 5), make([]float64, 5)}
	f.Jacobian(got, x, values)
	want := [][]float64{{math.Exp(x[0]), math.E, math.Exp(x[2]), 0, 0}, {0, 0, 0, 1e7, 0}}
	for i := range want {
		for j := range want[i] {
			if math.Abs(got[i][j]-want[i][j]) > 1e-8*math.Abs(want[i][j]) {
				t.Errorf("entry %d, %d is %v, want %v", i, j, got[i][j], want[i][j])
			}
		}
	}
	if calls != 1+2*4 || f.Cost(5) != 2*4 {
		t.Errorf("%d evaluations", calls)
	}
	if mismatch := f.Check(x, values, want, []int{0, 1, 2, 3, 4}); mismatch != nil {
		t.Errorf("the right Jacobian: %+v", mismatch)
	}
	want[0][1] *= 1.01
	if mismatch := f.Check(x, values, want, []int{0, 1, 2, 3, 4}); mismatch == nil || !mismatch.Wrong || mismatch.Variable != 1 {
		t.Errorf("a wrong entry on a bound: %+v", mismatch)
	}
}

func verdict(f func(float64) float64, x, slope float64) string {
	function := difference.Function{At: func(x []float64) []float64 { return []float64{f(x[0])} }}
	switch mismatch := function.Check([]float64{x}, []float64{f(x)}, [][]float64{{slope}}, []int{0}); {
	case mismatch == nil:
		return "right"
	case mismatch.Wrong:
		return "wrong"
	}
	return "undecided"
}

func TestCheckOnAwkwardFunctions(t *testing.T) {
	peak := func(x float64) float64 { return math.Exp(-1e8 * x * x) }
	for _, c := range []struct {
		name     string
		f        func(float64) float64
		x, slope float64
		want     string
	}{
		{"a minimum", func(x float64) float64 { return 100*(1-x*x)*(1-x*x) + (1-x)*(1-x) }, 1, 0, "right"},
		{"an inflection", func(x float64) float64 { return x * x * x }, 0, 0, "right"},
		{"near a pole", math.Log, 5e-4, 2000, "right"},
		{"very near a pole", math.Log, 1e-30, 1e30, "right"},
		{"near a pole, 0.1% off", math.Log, 5e-4, 2002, "wrong"},
		{"a large constant", func(x float64) float64 { return x*x + 1e10 }, 1, 2, "right"},
		{"a large constant, wrong sign", func(x float64) float64 { return x*x + 1e10 }, 1, -2, "wrong"},
		{"a large constant, no slope", func(x float64) float64 { return x*x + 1e10 }, 1, 0, "wrong"},
		{"a constant that hides all", func(x float64) float64 { return x*x + 1e20 }, 1, -2, "undecided"},
		{"tiny values, wrong sign", func(x float64) float64 { return 1e-15 * x * x }, 1, -2e-15, "wrong"},
		{"a constant", func(float64) float64 { return 3 }, 1, 0, "right"},
		{"a constant with a slope", func(float64) float64 { return 3 }, 1, 1e-3, "wrong"},
		{"beside a kink", func(x float64) float64 { return max(0, x) }, -1e-7, 0, "right"},
		{"a narrow peak", peak, 1e-4, -2e4 / math.E, "right"},
		{"a narrow peak, no slope", peak, 1e-4, 0, "wrong"},
		{"fast waves", func(x float64) float64 { return math.Sin(1e5 * x) }, 1, 1e5 * math.Cos(1e5), "right"},
		{"NaN for a slope", math.Sin, 1, math.NaN(), "wrong"},
		{"an infinite slope", math.Sin, 1, math.Inf(1), "wrong"},
		{"outside the domain", math.Log, -1, -1, "undecided"},
	} {
		if got := verdict(c.f, c.x, c.slope); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

func TestCheckOnValuesWithFewDigits(t *testing.T) {
	var random *rand.Rand
	for name, f := range map[string]func(float64) float64{
		"single precision": func(x float64) float64 { return float64(float32(math.Exp(x))) },
		"cancellation":     func(x float64) float64 { return (math.Exp(x) + 1e9) - 1e9 },
		"noise":            func(x float64) float64 { return math.Exp(x) + 1e-8*random.NormFloat64() },
	} {
		random = rand.New(rand.NewPCG(1, 2)) // for each, since the map's order is random
		const points = 5000
		undecided := 0
		for range points {
			x := 3 * random.Float64()
			right, wrong := verdict(f, x, math.Exp(x)), verdict(f, x, 1.1*math.Exp(x))
			if right == "wrong" || wrong == "right" {
				t.Errorf("%s at %v: the derivative is %s, and 1.1 times it is %s", name, x, right, wrong)
			} else if right != "right" || wrong != "wrong" {
				undecided++
			}
		}
		if undecided > points/200 {
			t.Errorf("%s: %d of %d points are undecided", name, undecided, points)
		}
	}
}

func TestCheckOnTheTestSet(t *testing.T) {
	for _, builtin := range testset.Builtins() {
		p, err := builtin.Sized(0, 0)
		if err != nil {
			t.Fatal(err)
		}
		f := difference.Function{At: func(x []float64) []float64 {
			values, _, _, _ := solver.Evaluate(p.ForSolver(), x)
			return values
		}}
		x, variables := make([]float64, p.N), []int{0, p.N - 1}
		for start := 1; start <= 10; start++ {
			p.Starts(1).Point(start, x)
			values, jacobian, _, _ := solver.Evaluate(p.ForSolver(), x)
			if mismatch := f.Check(x, values, jacobian, variables); mismatch != nil {
				t.Errorf("%s, start %d: %+v", p.Name, start, mismatch)
			}
		}
	}
}
