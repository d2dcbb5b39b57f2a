package front_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

func sampleAt(rows ...float64) *front.Sample {
	return &front.Sample{Point: problem.Point{F: rows, Value: rows}}
}

func TestTheArchiveEqualsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		m := 1 + random.IntN(4)
		archive := front.NewArchive(m)
		var want []*front.Sample
		isAsGood := func(a, b *front.Sample) bool {
			for i := range m {
				if a.Value[i] > b.Value[i] {
					return false
				}
			}
			return true
		}
		for range 150 {
			// Whole numbers near a plane, so that many tie and many are nondominated.
			s := sampleAt(make([]float64, m)...)
			for i := 1; i < m; i++ {
				s.Value[i] = float64(random.IntN(60 / m))
				s.Value[0] -= s.Value[i]
			}
			s.Value[0], s.Violation = s.Value[0]+float64(random.IntN(4)), float64(random.IntN(5)/4)
			enters := s.Violation == 0 && !slices.ContainsFunc(want, func(old *front.Sample) bool { return isAsGood(old, s) })
			if enters {
				want = append(slices.DeleteFunc(want, func(old *front.Sample) bool { return isAsGood(s, old) }), s)
			}
			if archive.Add(s) != enters || archive.Len() != len(want) {
				t.Fatalf("m = %d: %v should enter: %t; the size is %d, not %d", m, s.Value, enters, archive.Len(), len(want))
			}
		}
		if slices.SortFunc(want, func(a, b *front.Sample) int { return slices.Compare(a.F, b.F) }); !slices.Equal(archive.Samples(), want) {
			t.Fatalf("m = %d: the archive holds other samples", m)
		}
	}
}

// BenchmarkArchive is the cost of a point that displaces one of a front in two objectives.
func BenchmarkArchive(b *testing.B) {
	for _, size := range []int{100, 10_000, 1_000_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			archive, random, gain := front.NewArchive(2), rand.New(rand.NewPCG(1, 2)), 0.0
			for i := range size {
				archive.Add(sampleAt(float64(i), -float64(i)))
			}
			for b.Loop() {
				i := float64(random.IntN(size))
				gain += 1e-9
				archive.Add(sampleAt(i-gain, -i-gain))
			}
		})
	}
}
