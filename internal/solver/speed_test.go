package solver_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

// call is one use of an Objectives: a move if x is set, else a value or a gradient.
type call struct {
	x        []float64
	i        int
	gradient bool
}

// recorder notes a solve's calls, so that they can be timed without the solver.
type recorder struct {
	problem.Objectives
	calls  []call
	points [][]float64
}

func (r *recorder) MoveTo(x []float64) {
	// A few real points are reused, or the replay would time the memory bus.
	if len(r.points) < max(2, min(64, 4000/len(x))) {
		r.points = append(r.points, append([]float64(nil), x...))
	}
	r.points = append(r.points[1:], r.points[0])
	r.calls = append(r.calls, call{x: r.points[0]})
	r.Objectives.MoveTo(x)
}

func (r *recorder) Value(i int) float64 {
	r.calls = append(r.calls, call{i: i})
	return r.Objectives.Value(i)
}

func (r *recorder) Gradient(i int, g []float64) {
	r.calls = append(r.calls, call{i: i, gradient: true})
	r.Objectives.Gradient(i, g)
}

func (r *recorder) replay(g []float64) {
	for _, c := range r.calls {
		switch {
		case c.x != nil:
			r.Objectives.MoveTo(c.x)
		case c.gradient:
			r.Objectives.Gradient(c.i, g)
		default:
			r.Objectives.Value(c.i)
		}
	}
}

// BenchmarkOverFloor times MPRP-W beside the floor: the same evaluations of F
// and its gradients with no solver between them.
func BenchmarkOverFloor(b *testing.B) {
	type size struct {
		name         string
		n, m, starts int
	}
	var sizes []size
	for _, p := range defaultProblems(b, true) {
		if p.N == 2 && p.M == 2 {
			sizes = append(sizes, size{p.Name, 2, 2, 100})
		}
	}
	for _, c := range append(sizes, []size{
		{"FDS", 50, 0, 20}, {"FDS", 500, 0, 2}, {"FDS", 5000, 0, 1},
		{"MMR5", 100, 0, 5}, {"MMR5", 500, 0, 1}, {"MMR5", 5000, 0, 1},
		{"JOS1", 1000, 0, 20}, {"JOS1", 10000, 0, 2}, {"JOS1", 100000, 0, 2},
		{"SLC2", 100, 0, 20}, {"SLC2", 10000, 0, 2}, {"SLC2", 100000, 0, 2},
		{"Toi9", 300, 0, 1}, {"Toi10", 50, 0, 1}, {"MGH16", 4, 100, 10},
	}...) {
		problem := reference.Problem(b, c.name, c.n, c.m)
		b.Run(fmt.Sprintf("%s/n=%d/m=%d", c.name, problem.N, problem.M), func(b *testing.B) {
			method, settings := reference.Method(b, "MPRP-W"), solver.DefaultSettings()
			settings.MaxIterations = 300
			var starts [][]float64
			for start := 1; start <= c.starts; start++ {
				starts = append(starts, startOf(problem, 1, start))
			}
			solveStarts := func(w *solver.Workspace) (iterations int) {
				for _, x0 := range starts {
					iterations += w.Solve(method, &settings, x0).Iterations
				}
				return iterations
			}
			recorded := problem.ForSolver()
			tape := &recorder{Objectives: recorded.Objectives}
			recorded.Objectives = tape
			iterations := solveStarts(solver.NewWorkspace(recorded))

			workspace, g := solver.NewWorkspace(problem.ForSolver()), make([]float64, problem.N)
			whole, floor := reference.SideBySide(b, func() { solveStarts(workspace) }, func() { tape.replay(g) })
			b.ReportMetric(whole/floor, "x-floor")
			b.ReportMetric(whole/float64(iterations), "ns/iter")
			b.ReportMetric((whole-floor)/float64(iterations), "solver-ns/iter")
		})
	}
}

// BenchmarkMemory reports a solve's memory at n and 10n.
func BenchmarkMemory(b *testing.B) {
	settings := solver.DefaultSettings()
	for _, name := range []string{"MPRP-W", "SQN"} {
		for _, n := range []int{10000, 100000} {
			b.Run(fmt.Sprintf("%s/JOS1/n=%d", name, n), func(b *testing.B) {
				problem, method := reference.Problem(b, "JOS1", n, 0), reference.Method(b, name)
				x0 := startOf(problem, 1, 1)
				b.ReportAllocs()
				for b.Loop() {
					solver.NewWorkspace(problem.ForSolver()).Solve(method, &settings, x0)
				}
			})
		}
	}
}

// BenchmarkAgainstGonum minimises Rosenbrock's function with PRP+ here and with
// gonum's CG, whose Polak-Ribière-Polyak rule also takes the positive part.
// Both stop on the Euclidean norm of the gradient.
func BenchmarkAgainstGonum(b *testing.B) {
	for _, n := range []int{2, 100} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			x0, scratch := make([]float64, n), make([]float64, n)
			for i := range x0 {
				x0[i] = -1.2 + 2.2*float64(i%2)
			}
			method, settings := reference.Method(b, "PRP+"), solver.DefaultSettings()
			theirs := optimize.Problem{
				Func: func(x []float64) float64 { return rosenbrock(x, scratch) },
				Grad: func(g, x []float64) { rosenbrock(x, g) },
			}
			ours, gonum := reference.SideBySide(b, func() {
				if result := solver.NewWorkspace(problemOf(n, rosenbrock)).Solve(method, &settings, x0); result.Status != solver.Converged {
					b.Fatal(result.Status)
				}
			}, func() {
				cg := &optimize.CG{Variant: &optimize.PolakRibierePolyak{}}
				if result, err := optimize.Minimize(theirs, x0, &optimize.Settings{Converger: thetaTest{}}, cg); err != nil || result.Status != optimize.GradientThreshold {
					b.Fatal(result.Status, err)
				}
			})
			b.ReportMetric(ours, "ours-ns")
			b.ReportMetric(gonum, "gonum-ns")
			b.ReportMetric(ours/gonum, "x-gonum")
		})
	}
}

// thetaTest is the paper's stopping test as a gonum Converger.
type thetaTest struct{}

func (thetaTest) Init(int) {}

func (thetaTest) Converged(at *optimize.Location) optimize.Status {
	var square float64
	for _, g := range at.Gradient {
		square += g * g
	}
	if square/2 <= solver.DefaultTolerance {
		return optimize.GradientThreshold
	}
	return optimize.NotTerminated
}

// BenchmarkWithinBounds shows that SQN's iterations do not grow with n, and that their time is linear in it.
func BenchmarkWithinBounds(b *testing.B) {
	for _, name := range []string{"ZDT1", "JOS1"} {
		for _, n := range []int{100, 1000, 10000, 100000} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				problem := reference.Problem(b, name, n, 0)
				if name == "JOS1" {
					problem.Box = testset.Box{{Low: 0.5, High: 1.5}}
					problem.Bounds = problem.Box
				}
				starts := make([][]float64, 10)
				for i := range starts {
					starts[i] = startOf(problem, 1, i+1)
				}
				workspace, method, settings := solver.NewWorkspace(problem.ForSolver()), reference.Method(b, "SQN"), solver.DefaultSettings()
				workspace.Solve(method, &settings, starts[0])
				solves, iterations := 0, 0
				for b.Loop() {
					for _, x0 := range starts {
						result := workspace.Solve(method, &settings, x0)
						if solves, iterations = solves+1, iterations+result.Iterations; result.Status != solver.Converged {
							b.Fatal(result.Status)
						}
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(iterations)/float64(solves), "iterations")
				b.ReportMetric(float64(b.Elapsed())/float64(iterations*n), "ns/iter/variable")
			})
		}
	}
}
