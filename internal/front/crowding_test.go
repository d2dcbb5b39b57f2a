package front_test

import (
	"math"
	"slices"
	"testing"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

func TestCrowdingAndDominance(t *testing.T) {
	inf := math.Inf(1)
	for _, constant := range [][]float64{nil, {7}} {
		var samples []*front.Sample
		archive := front.NewArchive(2 + len(constant))
		for _, f := range [][]float64{{4, 10}, {0, 80}, {8, 0}, {1, 40}} {
			s := &front.Sample{Point: problem.Point{Value: slices.Concat(constant, f)}}
			samples = append(samples, s)
			archive.Add(s)
		}
		if got, want := front.Crowding(samples), []float64{7.0/8 + 40.0/80, inf, inf, 4.0/8 + 70.0/80}; !slices.Equal(got, want) {
			t.Errorf("crowding %v, want %v", got, want)
		}
		for f, want := range map[[2]float64]bool{{4, 10}: false, {4, 11}: true, {5, 10}: true, {3, 11}: false, {-1, 99}: false} {
			if got := archive.Dominates(slices.Concat(constant, f[:])); got != want {
				t.Errorf("with %v more rows, Dominates(%v) = %v", len(constant), f, got)
			}
		}
	}
}
