package stats

import (
	"math"
	"testing"
)

func TestMedianAndMean(t *testing.T) {
	for _, c := range []struct {
		values       Histogram
		median, mean float64
	}{
		{Histogram{7: 1}, 7, 7},
		{Histogram{1: 1, 2: 1, 9: 1}, 2, 4},
		{Histogram{1: 2, 4: 1, 10: 1}, 2.5, 4},
		{Histogram{0.5: 3, 8.5: 1}, 0.5, 2.5},
	} {
		if median, mean := c.values.Median(), c.values.Mean(); median != c.median || mean != c.mean {
			t.Errorf("%v has median %g and mean %g, want %g and %g", c.values, median, mean, c.median, c.mean)
		}
	}
	if none := (Histogram{}); !math.IsNaN(none.Median()) || !math.IsNaN(none.Mean()) {
		t.Error("no values have an average")
	}
}
