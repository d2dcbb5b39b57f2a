package descent

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mprpbench/internal/front"
	"mprpbench/internal/front/measure"
	"mprpbench/internal/problem"
	"mprpbench/internal/testset/reference"
)

func records(t *testing.T, name string) [][]string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has %d rows: %v", name, len(rows), err)
	}
	return rows[1:]
}

func numbers(t *testing.T, cell string) (values []float64) {
	t.Helper()
	for word := range strings.FieldsSeq(cell) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

func hypervolume(samples []*front.Sample, corner ...float64) float64 {
	var points [][]float64
	for _, s := range samples {
		points = append(points, s.F)
	}
	return measure.Hypervolume(points, corner).Value
}

func approximate(t testing.TB, m front.Method, task front.Task) *front.Result {
	t.Helper()
	result, err := m.Approximate(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSweepsFollowTheAuthorsCode(t *testing.T) {
	starts := records(t, "front-descent-starts.csv")
	for _, row := range records(t, "front-descent-runs.csv") {
		name, size, method := row[0], row[1], row[2]
		want := numbers(t, strings.Join(row[3:], " "))
		sweeps, points, volume, corner := int(want[0]), want[1], want[3], want[4:]
		task := front.Task{Problem: reference.Problem(t, name, int(numbers(t, size)[0]), 0).ForSolver(), Calls: 1e6}
		for _, start := range starts {
			if start[0] == name && start[1] == size {
				task.Given = append(task.Given, numbers(t, start[2]))
			}
		}
		run := front.NewRun(t.Context(), task)
		f := newFrontDescent(run, method == FDBB.Name)
		for range sweeps {
			f.sweep()
		}
		got := hypervolume(f.list.Samples(), corner...)
		text := fmt.Sprintf("%s on %s, n = %s, after %d sweeps: %d points of hypervolume %.9g in %d calls, the authors' %g of %.9g",
			method, name, size, sweeps, f.list.Len(), got, run.Spent(), points, volume)
		if t.Log(text); math.Abs(got/volume-1) > 0.001 || math.Abs(float64(f.list.Len())/points-1) > 0.1 {
			t.Error(text)
		}
	}
}

// squares are ‖x − centreᵢ‖², and NaN where x₁ is below a limit.
type squares struct {
	centres   [][]float64
	limit     float64
	x         []float64
	onVisited func(x []float64)
}

func (s *squares) MoveTo(x []float64) {
	if s.x = x; s.onVisited != nil {
		s.onVisited(x)
	}
}

func (s *squares) Value(i int) (sum float64) {
	if s.x[0] < s.limit {
		return math.NaN()
	}
	for j, centre := range s.centres[i] {
		sum += (s.x[j] - centre) * (s.x[j] - centre)
	}
	return sum
}

func (s *squares) Gradient(i int, grad []float64) {
	for j, centre := range s.centres[i] {
		grad[j] = 2 * (s.x[j] - centre)
	}
}

func (s *squares) problem() problem.Problem {
	box := &problem.Bounds{Low: []float64{-3, -3}, High: []float64{3, 3}}
	return problem.Problem{N: 2, M: len(s.centres), Objectives: s, Box: box}
}

// With x₂ ≥ 1 the Pareto set is (t, 1) for t in [0, 1], and F is (t² + 1, (1 − t)² + 1), which dominates 5/6 below (2, 2).
func TestFrontOnABound(t *testing.T) {
	for _, m := range []front.Method{FD, FDBB} {
		for _, hidden := range []bool{false, true} {
			s := &squares{centres: [][]float64{{0, 0}, {1, 0}}, limit: -9}
			p := s.problem()
			p.Box.Low[1], p.Bounds = 1, p.Box
			s.onVisited = func(x []float64) {
				if !p.Bounds.Contains(x) {
					t.Fatalf("%s evaluates %v", m.Name, x)
				}
			}
			result := approximate(t, m, front.Task{Problem: p, Calls: 2000, Seed: 1, HideJacobian: hidden})
			if got := hypervolume(result.Points, 2, 2); math.Abs(got-5.0/6) > 0.003 || result.Calls != 2000 || result.Converged < len(result.Points)/3 {
				t.Errorf("%s, Jacobian hidden %v: hypervolume %v in %d calls; %d of %d points are critical",
					m.Name, hidden, got, result.Calls, result.Converged, len(result.Points))
			}
		}
	}
}

func TestStartsAreDrawnUntilOneIsFinite(t *testing.T) {
	s := &squares{centres: [][]float64{{2.95, 0}, {2.95, 1}}, limit: 2.9}
	result := approximate(t, FD, front.Task{Problem: s.problem(), Calls: 2000, Given: [][]float64{{0, 0}}})
	if got := hypervolume(result.Points, 1, 1); got < 0.82 {
		t.Errorf("hypervolume %v, want nearly 5/6", got)
	}
}

func TestEndsWhenNothingIsLeftToDo(t *testing.T) {
	// All 2⁴⁰ subsets are critical at the common minimum.
	s := &squares{centres: slices.Repeat([][]float64{{1, 1}}, 40), limit: -9}
	result := approximate(t, FD, front.Task{Problem: s.problem(), Calls: 1e6, Given: [][]float64{{0, 2}}})
	if len(result.Points) != 1 || result.Points[0].F[0] > 1e-12 || result.Calls > 100 {
		t.Errorf("%d points in %d calls, the first at %v", len(result.Points), result.Calls, result.Points[0].X)
	}
}

func TestAStalledListLeavesNoBudgetUnspent(t *testing.T) {
	result := approximate(t, FD, front.Task{Problem: reference.Problem(t, "DGO2", 0, 0).ForSolver(), Calls: 300})
	if result.Calls != 300 || len(result.Warnings) != 1 {
		t.Errorf("%d calls, with the warnings %q", result.Calls, result.Warnings)
	}
}

// Pairs of objectives reach the sides of the triangle of centres, which is the Pareto set.
func TestExploresEverySubset(t *testing.T) {
	s := &squares{centres: [][]float64{{0, 0}, {4, 0}, {0, 4}}, limit: -9}
	f := newFrontDescent(front.NewRun(t.Context(), front.Task{Problem: s.problem(), Given: [][]float64{{1, 1}}}), false)
	f.sweep()
	// A whole step mirrors (1, 1) in a corner or a side, to a point that it covers. Half a step lands on them.
	want := [][]float64{{1, 1}, {0, 0}, {4, 0}, {0, 4}, {1, 0}, {0, 1}, {2, 2}}
	for k, p := range f.points {
		if len(f.points) != len(want) || math.Hypot(p.X[0]-want[k][0], p.X[1]-want[k][1]) > 1e-12 {
			t.Errorf("point %d of %d is %v, want %v", k+1, len(f.points), p.X, want)
		}
	}
}

func BenchmarkFrontDescent(b *testing.B) {
	for _, c := range []struct {
		name        string
		n, m, calls int
	}{{"JOS1", 10, 2, 200_000}, {"FDS", 10, 3, 100_000}, {"ZLT1", 20, 8, 20_000}, {"ZLT1", 20, 20, 20_000}} {
		p := reference.Problem(b, c.name, c.n, c.m)
		b.Run(fmt.Sprintf("%s/m=%d", c.name, c.m), func(b *testing.B) {
			calls := 0
			for b.Loop() {
				calls += approximate(b, FDBB, front.Task{Problem: p.ForSolver(), Calls: c.calls, Seed: 1}).Calls
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(calls), "µs/call")
			b.ReportMetric(float64(calls/b.N), "calls")
		})
	}
}
