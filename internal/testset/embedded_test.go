package testset_test

import (
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
	"mprpbench/internal/text/caseless"
)

func sized(t testing.TB, name string, n int) *testset.Problem {
	t.Helper()
	p, err := testset.Find(name).Sized(n, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBoxedValuesMatchReference(t *testing.T) {
	seen := map[string]bool{}
	for _, want := range reference.BoxedValues(t) {
		want.Check(t, sized(t, want.Problem, 0).ForSolver())
		seen[want.Problem] = true
	}
	if len(seen) != 30 || len(testset.Suite("boxed")) != 30 {
		t.Errorf("checked %d of %d problems, want 30", len(seen), len(testset.Suite("boxed")))
	}
}

func TestEveryNameFindsItsOwnProblem(t *testing.T) {
	seen := map[caseless.Key]bool{}
	for builtin := range testset.Every {
		for _, name := range append([]string{builtin.Name}, builtin.Aliases...) {
			if seen[caseless.KeyOf(name)] || testset.Find(strings.ToLower(name)) != builtin {
				t.Errorf("%s does not stand for %s alone", name, builtin.Name)
			}
			seen[caseless.KeyOf(name)] = true
		}
	}
	if testset.Find("ZDT5") != nil || testset.Find("QV1").Name != "MMR5" {
		t.Error("ZDT5 should be unknown, and QV1 should be MMR5")
	}
}

func TestShortBoundsReachTheSolverInFull(t *testing.T) {
	bounds := sized(t, "ZDT4", 4).ForSolver().Bounds
	if !slices.Equal(bounds.Low, []float64{1e-6, -5, -5, -5}) || !slices.Equal(bounds.High, []float64{1, 5, 5, 5}) {
		t.Errorf("got %v", bounds)
	}
	if bounds := sized(t, "Wood2", 0).ForSolver().Bounds; bounds != nil {
		t.Errorf("Wood2 has the bounds %v", bounds)
	}
}

func TestBoxedStartsLieWithinTheBounds(t *testing.T) {
	for _, builtin := range testset.Suite("boxed") {
		p := sized(t, builtin.Name, 0)
		x := make([]float64, p.N)
		for start := 1; start <= 200; start++ {
			p.Starts(1).Point(start, x)
			if err := p.CheckPoint(x); err != nil {
				t.Fatal(err)
			}
		}
		if x[p.N-1] = p.Bounds.At(p.N-1).High + 1e-9; p.CheckPoint(x) == nil {
			t.Errorf("%s takes %v", p.Name, x)
		}
	}
}

func TestEmbeddedSizesAreChecked(t *testing.T) {
	for _, c := range []struct {
		name string
		n, m int
		want string
	}{
		{"Lov6", 7, 0, "not scalable"}, {"ZDT1", 1, 0, "n ≥ 2"}, {"DTLZ2", 0, 4, "m is 3, and cannot be changed"},
		{"Wood2", 42, 0, "Wood2 at n = 42: a limit must be a whole number"}, {"ZDT1", 1 << 30, 0, "limit"},
	} {
		if _, err := testset.Find(c.name).Sized(c.n, c.m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s n=%d m=%d: error %v, want %q", c.name, c.n, c.m, err, c.want)
		}
	}
}
