package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// enumerate tries every pattern of signs.
func enumerate(differences []int) (p PValues) {
	flipped := func(pattern int) (sum int) {
		for i, d := range differences {
			sum += d * (1 - 2*(pattern>>i&1))
		}
		return sum
	}
	patterns := 1 << len(differences)
	for pattern := range patterns {
		if flipped(pattern) >= flipped(0) {
			p.Ahead += 1 / float64(patterns)
		}
		if flipped(pattern) <= flipped(0) {
			p.Behind += 1 / float64(patterns)
		}
	}
	return p
}

func near(a, b PValues, tolerance float64) bool {
	return math.Abs(a.Ahead-b.Ahead) <= tolerance && math.Abs(a.Behind-b.Behind) <= tolerance
}

func TestSignFlipEqualsAnEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 260 {
		differences := make([]int, trial%13)
		for i := range differences {
			differences[i] = random.IntN(2+trial) - trial/3
		}
		if got, want := SignFlip(differences), enumerate(differences); got != want {
			t.Fatalf("%v: %v, want %v", differences, got, want)
		}
	}
}

func TestSignFlipOfLargeDifferences(t *testing.T) {
	differences := []int{9e8, 7e8 + 1e7, -3e8 - 2e7, 5e8 + 4e7, 2e8 + 8e7, -1e8 - 5e6, 6e8 + 2e6}
	if got, want := SignFlip(differences), enumerate(differences); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestSignFlipOfManyDifferencesIsNearlyBinomial(t *testing.T) {
	differences := slices.Concat(slices.Repeat([]int{3}, 168), slices.Repeat([]int{-3}, 132))
	if got, want := SignFlip(differences), (PValues{atLeast(168, 300), atLeast(132, 300)}); !near(got, want, 1e-4) {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestStratifiedSignWithOneTrialEachIsTheSignTest(t *testing.T) {
	strata := slices.Concat(slices.Repeat([]Stratum{{1, 1, 0}}, 8), slices.Repeat([]Stratum{{1, 0, 1}}, 2), slices.Repeat([]Stratum{{1, 0, 0}}, 5))
	if got, want := StratifiedSign(strata), (PValues{56.0 / 1024, 1013.0 / 1024}); !near(got, want, 1e-12) {
		t.Errorf("%v, want %v", got, want)
	}
}

// The same 260 wins to 240 are certain if each stratum always goes one way, and chance if they are mixed.
func TestStratifiedSignDiscountsWhatTheStrataFix(t *testing.T) {
	fixed := StratifiedSign(slices.Concat(slices.Repeat([]Stratum{{20, 20, 0}}, 13), slices.Repeat([]Stratum{{20, 0, 20}}, 12)))
	mixed := StratifiedSign(slices.Concat(slices.Repeat([]Stratum{{20, 12, 8}}, 13), slices.Repeat([]Stratum{{20, 8, 12}}, 11), []Stratum{{20, 16, 4}}))
	if fixed.Ahead > 0.001 || mixed.Ahead < 0.15 {
		t.Errorf("p = %g when fixed, and %g when mixed", fixed.Ahead, mixed.Ahead)
	}
}
