package reference

import (
	"cmp"
	"slices"
	"testing"
	"time"
)

// SideBySide alternates two functions for the length of a benchmark, and returns
// their nanoseconds in a typical quiet round: of the fastest quarter of the
// rounds, the one with the median ratio. Two times from one round have met the
// same machine, which two separate minima have not.
func SideBySide(b *testing.B, first, second func()) (float64, float64) {
	var rounds [][2]float64
	for b.Loop() {
		var round [2]float64
		for i, run := range [2]func(){first, second} {
			began := time.Now()
			run()
			round[i] = float64(time.Since(began))
		}
		rounds = append(rounds, round)
	}
	b.ReportMetric(0, "ns/op")
	slices.SortFunc(rounds, func(p, q [2]float64) int { return cmp.Compare(p[0]*p[1], q[0]*q[1]) })
	rounds = rounds[:(len(rounds)+3)/4]
	slices.SortFunc(rounds, func(p, q [2]float64) int { return cmp.Compare(p[0]/p[1], q[0]/q[1]) })
	return rounds[len(rounds)/2][0], rounds[len(rounds)/2][1]
}
