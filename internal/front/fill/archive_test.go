package fill

import (
	"slices"
	"testing"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

func TestOnlyProperlyOptimalPointsStay(t *testing.T) {
	a := newArchive(2)
	a.scale = []float64{1e-7, 1e6}
	// In these units the first leads the second by a billionth and lags it by a half.
	// The third is steep but proper, the fourth is dominated, and the fifth repeats the third.
	for _, rows := range [][]float64{{0, 1.5}, {1e-9, 1}, {1e-4, 0.5}, {1, 0.6}, {1e-4, 0.5}, {1, 0}} {
		a.add(&point{Sample: &front.Sample{Point: problem.Point{Value: []float64{rows[0] * 1e-7, rows[1] * 1e6}}}}, narrowest)
	}
	a.dropWeak()
	var got []float64
	for _, p := range a.listed() {
		got = append(got, p.Value[1]/1e6)
	}
	if want := []float64{1, 0.5, 0}; !slices.Equal(got, want) || a.count != len(want) {
		t.Errorf("%d points with f2 = %v, want %v", a.count, got, want)
	}
}
