package bench

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"mprpbench/internal/results"
	"mprpbench/internal/results/store"
)

// The expected runs come from dealing out the whole grid, one instance after another.
func TestEachShardGetsExactlyItsPendingRuns(t *testing.T) {
	type run struct{ problem, start, solver int }
	random := rand.New(rand.NewPCG(3, 3))
	e := experiment(t, 0, "AP3", "BK1", "MOP7")
	for range 60 {
		e.Starts, e.Shards = 1+random.IntN(1+random.IntN(3000)), 1+random.IntN(1+random.IntN(200))
		e.Shard = 1 + random.IntN(e.Shards)
		e.StartPoints = map[results.Problem][][]float64{Identity(e.Problems[random.IntN(3)]): make([][]float64, 1+random.IntN(99))}
		p, want, pending, dealt := newPlan(&e), map[run]bool{}, make([]int, e.Shards), 0
		for problem := range e.Problems {
			for start := 1; start <= e.StartsOf(e.Problems[problem]); start, dealt = start+1, dealt+1 {
				for s := range e.Solvers {
					if random.IntN(3) == 0 {
						p.done[problem][s][start/64] |= 1 << (start % 64)
					} else if pending[dealt%e.Shards]++; dealt%e.Shards+1 == e.Shard {
						want[run{problem, start, s}] = true
					}
				}
			}
		}
		got := map[run]bool{}
		for q, j := newQueue(p), new(job); q.next(j); {
			for _, s := range j.solvers {
				got[run{j.problem, j.start, s}] = true
			}
		}
		if !maps.Equal(got, want) || !slices.Equal(p.pending(), pending) {
			t.Fatalf("%v: %d runs, want %d; pending %v, want %v", &e, len(got), len(want), p.pending(), pending)
		}
	}
}

// Walking this grid of 9e7 runs for each of its steps would take many minutes.
func TestAShardOfAHugeGridCostsOnlyItsOwnRuns(t *testing.T) {
	e := experiment(t, results.MaxStarts, "BK1", "SP1", "MOP7")
	e.Shard, e.Shards = 7, 1_000_000
	to := Destination{Dir: t.TempDir(), Options: store.Options{Warn: func(warning string) { t.Error(warning) }}}
	for _, want := range []int{90, 0} {
		recording, err := e.Resume(t.Context(), e.Manifest("test", ""), to)
		if err != nil {
			t.Fatal(err)
		}
		var done atomic.Int64
		if err := recording.Run(t.Context(), &done); err != nil || recording.Pending != want || int(done.Load()) != want {
			t.Fatalf("%d runs pending and %d made, want %d: %v", recording.Pending, done.Load(), want, err)
		}
	}
}

func TestEachProblemStartsFromItsOwnPoints(t *testing.T) {
	e := experiment(t, 2, "BK1", "SP1")
	bk1, sp1 := Identity(e.Problems[0]), Identity(e.Problems[1])
	e.Solvers, e.MaxIterations = e.Solvers[:1], 0
	e.StartPoints = map[results.Problem][][]float64{bk1: {{1, 2}}, sp1: {{3, 4}, {5, 6}, {7, 8}}}
	var points []float64
	for _, end := range collect(t, e) {
		points = append(points, end.X...)
	}
	if !slices.Equal(points, []float64{1, 2, 3, 4, 5, 6}) {
		t.Errorf("the runs began at %v", points)
	}

	both := e.Manifest("test", "")
	e.Problems = e.Problems[:1]
	if conflicts := both.Conflicts(e.Manifest("test", "")); conflicts != "" {
		t.Errorf("one of the problems alone conflicts: %s", conflicts)
	}
	if e.StartPoints[bk1] = [][]float64{{2, 1}}; both.Conflicts(e.Manifest("test", "")) == "" {
		t.Error("other points do not conflict")
	}
}
