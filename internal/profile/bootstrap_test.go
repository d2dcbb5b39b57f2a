package profile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/profile"
	"mprpbench/internal/results"
	"mprpbench/internal/testset/reference"
)

// simulated returns results in CPU time and in cost, both of which are cost(problem, start, solver).
// The solvers are A, B and so on.
func simulated(problems, starts, solvers int, cost func(problem, start, solver int) float64) *results.Results {
	r := &results.Results{Metrics: []results.Metric{results.CPUSeconds, results.Cost}, Runs: make([]results.Run, 0, problems*starts*solvers)}
	for s := range solvers {
		r.Solvers = append(r.Solvers, string(rune('A'+s)))
	}
	for p := range problems {
		r.Problems = append(r.Problems, results.Problem{Name: fmt.Sprint(p)})
		for start := range starts {
			for s := range solvers {
				run := results.Run{Instance: int32(len(r.Instances)), Solver: int32(s)}
				run.SetCost(results.Cost, cost(p, start, s))
				run.SetCost(results.CPUSeconds, run.Cost(results.Cost))
				r.Runs = append(r.Runs, run)
			}
			r.Instances = append(r.Instances, results.InstanceRef{Problem: int32(p), Start: int32(start)})
		}
	}
	return r
}

func TestBootstrapCoversTheTruth(t *testing.T) {
	const trials = 600
	random := rand.New(rand.NewPCG(5, 5))
	truths := []float64{math.Exp(0.3), 0.5 * math.Erfc(-0.3/math.Sqrt2)} // the logarithm's deviation is 1
	covered := make([]float64, 2)
	for trial := range uint64(trials) {
		// B costs A's times a factor whose logarithm is normal about 0.3, and varies more between problems than within.
		var effect float64
		r := simulated(30, 10, 2, func(_, start, solver int) float64 {
			if solver == 0 {
				return 1
			}
			if start == 0 {
				effect = 0.3 + 0.8*random.NormFloat64()
			}
			return math.Exp(effect + 0.6*random.NormFloat64())
		})
		b, costs := profile.NewBootstrap(r, trial, 500), profile.NewCosts(r, results.Cost)
		for i, interval := range []profile.Interval{b.Pair(costs, 1, 0).Ratio, b.Rho(costs, 1)[0]} {
			if interval.Low <= truths[i] && truths[i] <= interval.High {
				covered[i] += 1.0 / trials
			}
		}
	}
	t.Logf("coverage of the ratio and of ρ(1): %.3f", covered)
	for _, share := range covered {
		if share < 0.92 || share > 0.98 {
			t.Errorf("coverage %.3f, want about 0.95", share)
		}
	}
}

// With five of ten problems solved, a resample's count is binomial: at most 0, 1 and 2 with chances
// 0.1%, 1.07% and 5.5%. A plain 2.5% tail ends at 2, and Student's, Φ(−2.262·√(10/9)) = 0.86%, at 1.
func TestIntervalsAreWidenedForFewProblems(t *testing.T) {
	r := reference.Results(t, wide("A,B", rows{5, "1,1"}, rows{5, ",1"}))
	got := profile.NewBootstrap(r, 1, 100_000).Solved(profile.NewCosts(r, results.Cost))[0]
	if want := (profile.Interval{Value: 0.5, Low: 0.1, High: 0.9}); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestIntervalsDoNotDependOnTheOrderOfTheRows(t *testing.T) {
	var lines []string
	for p := range 12 {
		lines = append(lines, fmt.Sprintf("p%d,%d,7\n", p, 1+p*p))
	}
	ratio := func() profile.Interval {
		r := reference.Results(t, "problem,A,B\n"+strings.Join(lines, ""))
		return profile.NewBootstrap(r, 1, 200).Pair(profile.NewCosts(r, results.Cost), 0, 1).Ratio
	}
	forward := ratio()
	slices.Reverse(lines)
	if backward := ratio(); forward != backward || !(forward.Low < forward.High) {
		t.Errorf("%v, but from the last row to the first %v", forward, backward)
	}
}
