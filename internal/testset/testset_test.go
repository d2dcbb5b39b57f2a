package testset_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

func TestValuesMatchReference(t *testing.T) {
	seen := map[string]bool{}
	for _, want := range reference.Values(t) {
		want.Check(t, reference.Problem(t, want.Problem, want.N, want.M).ForSolver())
		seen[want.Problem] = true
	}
	if len(seen) != 48 || len(testset.Builtins()) != 48 {
		t.Errorf("checked %d of %d problems, want 48", len(seen), len(testset.Builtins()))
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	problems := []*testset.Problem{reference.Problem(t, "MGH16", 0, 20), reference.Problem(t, "ZLT1", 20, 8)}
	for _, builtin := range testset.Builtins() {
		for _, n := range []int{0, 1, 2, 3, 9, 23} {
			if p, err := builtin.Sized(n, 0); err == nil {
				problems = append(problems, p)
			}
		}
	}
	for _, p := range problems {
		x, objectives := make([]float64, p.N), p.NewObjectives()
		for start := 1; start <= 3; start++ {
			p.Starts(7).Point(start, x)
			floats.Scale(1/max(1, p.Box[0].High/3), x) // differences lose their digits far out
			_, jacobian, _, _ := solver.Evaluate(p.ForSolver(), x)
			for i, got := range jacobian {
				want := fd.Gradient(nil, func(x []float64) float64 {
					objectives.MoveTo(x)
					return objectives.Value(i)
				}, x, &fd.Settings{Formula: fd.Central})
				if floats.Distance(got, want, 2) > 1e-6*(1+floats.Norm(want, 2)) {
					t.Errorf("%s n=%d objective %d: gradient %v, differences %v", p.Name, p.N, i+1, got, want)
				}
			}
		}
	}
}

func TestSizesAreChecked(t *testing.T) {
	for _, c := range []struct {
		name string
		n, m int
		want string
	}{
		{"AP1", 3, 0, "not scalable"}, {"SLCDT2", 2, 0, "n ≥ 3"}, {"JOS1", 0, 3, "cannot be changed"},
		{"ZLT1", 4, 0, "m ≤ 4"}, {"JOS1", 1 << 40, 0, "limit"}, {"Toi9", 9000, 0, "limit"},
	} {
		i := slices.IndexFunc(testset.Builtins(), func(b *testset.Builtin) bool { return b.Name == c.name })
		if _, err := testset.Builtins()[i].Sized(c.n, c.m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s n=%d m=%d: error %v, want %q", c.name, c.n, c.m, err, c.want)
		}
	}
}

func TestStartsAreUniformAndIndependent(t *testing.T) {
	p := reference.Problem(t, "BK1", 0, 0)
	const count = 4000
	draw := func(p *testset.Problem, seed uint64, coordinate int) []float64 {
		values, x := make([]float64, count), make([]float64, 2)
		for i := range values {
			p.Starts(seed).Point(i+1, x)
			values[i] = x[coordinate]
		}
		return values
	}
	first := draw(p, 1, 0)
	mean, deviation := stat.MeanStdDev(first, nil)
	if floats.Min(first) < -5 || floats.Max(first) > 10 || math.Abs(mean-2.5) > 0.3 || math.Abs(deviation-15/math.Sqrt(12)) > 0.2 {
		t.Errorf("not uniform on [-5, 10]: mean %g, deviation %g", mean, deviation)
	}
	for name, other := range map[string][]float64{
		"coordinate": draw(p, 1, 1), "seed": draw(p, 2, 0), "problem": draw(reference.Problem(t, "SP1", 0, 0), 1, 0),
	} {
		if r := stat.Correlation(first, other, nil); math.Abs(r) > 0.06 {
			t.Errorf("correlation %g with another %s", r, name)
		}
	}
	if !slices.Equal(first, draw(p, 1, 0)) {
		t.Error("the same seed gave other points")
	}
}

// Stored results rely on these points, which are those of 0.1.0.
func TestStartsNeverChange(t *testing.T) {
	typed := &testset.Problem{Name: "Maß Λς:scale=true", N: 2, M: 1, Box: testset.Box{{Low: 0, High: 1}, {Low: -5, High: 10}}}
	first, second := make([]float64, 2), make([]float64, 2)
	sized(t, "BK1", 0).Starts(1).Point(1, first)
	typed.Starts(7).Point(200, second)
	if !slices.Equal(first, []float64{-2.7490019814064954, 9.933090995168413}) || !slices.Equal(second, []float64{0.007080996130420458, 7.683490713472935}) {
		t.Errorf("got %v and %v", first, second)
	}
}
