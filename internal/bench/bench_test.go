package bench

import (
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

func experiment(t *testing.T, starts int, problems ...string) Experiment {
	e := Experiment{Starts: starts, Seed: 1, MaxIterations: 200, Tolerance: solver.DefaultTolerance, Workers: 2, Shard: 1, Shards: 1}
	for _, name := range problems {
		e.Problems = append(e.Problems, reference.Problem(t, name, 0, 0))
	}
	for _, name := range []string{"MPRP-W", "FR", "SQN"} {
		e.Solvers = append(e.Solvers, Solver{Name: name, Method: *reference.Method(t, name)})
	}
	return e
}

// collect returns the runs without their times, which it checks are positive.
func collect(t *testing.T, e Experiment) []End {
	t.Helper()
	var done atomic.Int64
	ends, err := e.Collect(t.Context(), &done)
	if err != nil || int(done.Load()) != len(ends) {
		t.Fatalf("%d runs, %d counted, %v", len(ends), done.Load(), err)
	}
	for i := range ends {
		if !(ends[i].CPUSeconds > 0) {
			t.Errorf("%v took %g s", ends[i].Instance, ends[i].CPUSeconds)
		}
		ends[i].CPUSeconds = 0
	}
	return ends
}

func TestRunsDoNotDependOnWorkersShardsOrSelection(t *testing.T) {
	e := experiment(t, 53, "AP3", "MOP7", "Toi9")
	whole := collect(t, e)
	if e.Workers = 1; len(whole) != 3*53*3 || !reflect.DeepEqual(collect(t, e), whole) {
		t.Errorf("one worker and two differ, in %d runs", len(whole))
	}
	e = experiment(t, 53, "Toi9", "MOP7", "AP3")
	slices.Reverse(e.Solvers)
	unseen := slices.Clone(whole)
	for e.Shard, e.Shards = 1, 4; e.Shard <= 4; e.Shard++ {
		part := collect(t, e)
		if instances := len(part) / 3; instances != 39 && instances != 40 {
			t.Errorf("shard %d has %d of 159 instances", e.Shard, instances)
		}
		for _, end := range part {
			i := slices.IndexFunc(unseen, func(other End) bool { return other.Row == end.Row && slices.Equal(other.X, end.X) })
			if i < 0 {
				t.Fatalf("shard %d has %+v, which is not in the whole or came twice", e.Shard, end.Row)
			}
			unseen = slices.Delete(unseen, i, i+1)
		}
	}
	if len(unseen) > 0 {
		t.Errorf("%d runs are in no shard", len(unseen))
	}
}

func TestTheLastRunsAreHandedOutSingly(t *testing.T) {
	e := experiment(t, 20, "AP3")
	var sizes []int
	for q, j := newQueue(newPlan(&e)), new(job); q.next(j); {
		sizes = append(sizes, len(j.solvers))
	}
	if want := slices.Concat(slices.Repeat([]int{3}, 12), slices.Repeat([]int{1}, 24)); !slices.Equal(sizes, want) {
		t.Errorf("job sizes %v, want %v", sizes, want)
	}
}

// The clock is simulated: a reading costs 30 ns, and the thread is preempted once.
func TestAShortSolveIsTimedNotTheClock(t *testing.T) {
	for _, solve := range []time.Duration{100, 2000, 50_000} {
		var now time.Duration
		var measured timing
		solves := 0
		for range batches {
			measured.sample(func() time.Duration { now += 30; return now }, func() {
				if now, solves = now+solve, solves+1; solves == 3 {
					now += time.Millisecond
				}
			})
		}
		if got := measured.seconds(); math.Abs(got/solve.Seconds()-1) > 0.01 {
			t.Errorf("a solve of %v was timed at %g s", solve, got)
		}
	}
}

func TestATimeLimitEndsOnlyThatSolve(t *testing.T) {
	e := experiment(t, 2, "JOS1")
	e.Problems[0] = reference.Problem(t, "JOS1", 100000, 0)
	e.Solvers, e.MaxIterations, e.TimeLimit = []Solver{{Name: "A", Method: *reference.Method(t, "MPRP-A")}}, math.MaxInt32, 5*time.Millisecond
	if ends := collect(t, e); len(ends) != 2 || ends[0].Status != "time_limit" || ends[1].Status != "time_limit" {
		t.Errorf("got %d runs, the first %s", len(ends), ends[0].Status)
	}
}

// Both fronts are √(f₁/k) + √(f₂/k) = c. The distance to the Pareto set is ‖v‖ over
// the curvature, which bounds the miss by √n·‖v‖.
func TestRunsEndOnTheAnalyticFronts(t *testing.T) {
	for name, shape := range map[string]struct{ k, c float64 }{"JOS1": {1, 2}, "BK1": {2, 5}} {
		for _, end := range collect(t, experiment(t, 30, name)) {
			if miss := math.Sqrt(end.F[0]/shape.k) + math.Sqrt(end.F[1]/shape.k) - shape.c; end.Status != "converged" || math.Abs(miss) > math.Sqrt(-2*end.Theta*float64(end.N))+1e-9 {
				t.Errorf("%s, %v: F = %v is %g off the front", end.Solver, end.Instance, end.F, miss)
			}
		}
	}
}
