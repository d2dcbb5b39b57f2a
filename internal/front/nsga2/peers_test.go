package nsga2

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"mprpbench/internal/front"
	"mprpbench/internal/front/measure"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

// peer is a row of testdata/peers.csv.
type peer struct {
	problem      *testset.Problem
	ideal, nadir []float64
	best         float64
	// shares are pagmo's and pymoo's, by calls.
	shares map[int][]float64
}

func readPeers(t testing.TB) map[string][]peer {
	t.Helper()
	data, err := os.ReadFile("testdata/peers.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	suites := map[string][]peer{}
	for _, row := range rows[1:] {
		var v []float64
		for word := range strings.FieldsSeq(strings.Join(row[1:], " ")) {
			value, err := strconv.ParseFloat(word, 64)
			if err != nil {
				t.Fatal(err)
			}
			v = append(v, value)
		}
		p := reference.Problem(t, row[0], 0, 0)
		rest := v[2*p.M:]
		suites[p.Suite] = append(suites[p.Suite], peer{p, v[:p.M], v[p.M : 2*p.M], rest[0], map[int][]float64{1000: rest[1:3], 10_000: rest[3:]}})
	}
	return suites
}

// run returns the share of the best hypervolume that each seed reaches, in rising order.
func (p peer) run(t testing.TB, population, calls, seeds int) (shares []float64) {
	t.Helper()
	for seed := range uint64(seeds) {
		var points [][]float64
		for _, s := range approximate(t, population, front.Task{Problem: p.problem.ForSolver(), Calls: calls, Seed: seed + 1}).Points {
			point := make([]float64, len(s.F))
			for i, f := range s.F {
				point[i] = (f - p.ideal[i]) / (p.nadir[i] - p.ideal[i])
			}
			points = append(points, point)
		}
		shares = append(shares, measure.Hypervolume(points, slices.Repeat([]float64{1.1}, p.problem.M)).Value/p.best)
	}
	slices.Sort(shares)
	return shares
}

// matchPeers checks that each suite's mean of the median shares is no more than 0.02 below either peer's.
//
// In 1,000 calls DTLZ4 ends near 0.14, 0.46 or 0.6 by the luck of the seed, so three seeds
// say little of a peer. There it is held to pagmo's mean over 401 instead.
func matchPeers(t testing.TB, population, calls, seeds int) {
	t.Helper()
	suites := readPeers(t)
	for _, suite := range []string{"engineering", "constrained", "rugged"} {
		var ours, pagmo, pymoo, count float64
		for _, p := range suites[suite] {
			if p.problem.Name == "DTLZ4" && calls == 1000 {
				const pagmosMean = 0.430
				shares := p.run(t, population, calls, 10*seeds)
				mean := stat.Mean(shares, nil)
				if t.Logf("DTLZ4, apart: median %.3f, mean %.3f", shares[5*seeds], mean); mean < pagmosMean-0.02 {
					t.Error("NSGA-II is behind on DTLZ4")
				}
				continue
			}
			ours, pagmo, pymoo, count = ours+p.run(t, population, calls, seeds)[seeds/2], pagmo+p.shares[calls][0], pymoo+p.shares[calls][1], count+1
		}
		ours, pagmo, pymoo = ours/count, pagmo/count, pymoo/count
		t.Logf("%s, %d calls: %.3f, pagmo %.3f, pymoo %.3f", suite, calls, ours, pagmo, pymoo)
		if count == 0 || ours < max(pagmo, pymoo)-0.02 {
			t.Errorf("NSGA-II is behind on the %g problems of %s", count, suite)
		}
	}
}

func TestMatchesPagmoAndPymoo(t *testing.T) { matchPeers(t, 40, 1000, 7) }

// BenchmarkPeers is too slow for a test. Its log has the figures.
func BenchmarkPeers(b *testing.B) {
	for b.Loop() {
		matchPeers(b, 40, 1000, 21)
		matchPeers(b, 100, 10_000, 5)
	}
}
