package prose

import (
	"math"
	"testing"
)

func TestPercentNeverRoundsToAllOrNothing(t *testing.T) {
	for share, want := range map[float64]string{1: "100.0%", 0.99999: "99.99%", 0.9996: "99.96%", 1e-6: "0.01%", 0: "0.0%", math.NaN(): Absent} {
		if got := Percent(share); got != want {
			t.Errorf("Percent(%g) = %s, want %s", share, got, want)
		}
	}
}
