package front

import (
	"math"
	"slices"
)

const (
	// feasibility is the share of its range over the box by which a constraint may be missed.
	feasibility = 1e-8
	// finiteProbes are enough for a range's order of magnitude. mostProbes bounds the search for them.
	finiteProbes, mostProbes = 5, 30
)

// probe fixes the constraints' scales and tolerances for the whole run, so that no
// sample's violation ever changes, and every method with the same seed has the same.
//
// The spread of a few random starts is at most the range over the box. Beside a pole
// it is far too large to judge by, so the tolerance is also held to a share of the
// lower quartile of the values' sizes, which a few huge ones do not move.
func (r *Run) probe() {
	if r.Problem.Constraints() == 0 {
		return
	}
	for drawn := 0; len(r.Probes) < finiteProbes && drawn < mostProbes && !r.Done(); {
		var starts [][]float64
		for range finiteProbes - len(r.Probes) {
			drawn++
			starts = append(starts, r.StartNumber(len(r.Given)+drawn))
		}
		for _, s := range r.EvaluateAll(starts) {
			if s != nil && s.Finite() && !slices.Contains(r.Probes, s) {
				r.Probes = append(r.Probes, s)
			}
		}
	}
	r.Scales, r.Tolerances = make([]float64, r.Problem.Constraints()), make([]float64, r.Problem.Constraints())
	for k := range r.Scales {
		var sizes []float64
		low, high := math.Inf(1), math.Inf(-1)
		for _, s := range r.Probes {
			value := s.Constraint[k]
			if low, high = min(low, value), max(high, value); value != 0 {
				sizes = append(sizes, math.Abs(value))
			}
		}
		if slices.Sort(sizes); sizes != nil {
			r.Scales[k], r.Tolerances[k] = sizes[(len(sizes)-1)/2], feasibility*min(high-low, sizes[(len(sizes)-1)/4])
		}
	}
	for _, s := range r.Probes {
		r.judge(s)
	}
}

// excess is by how much a sample misses constraint k beyond its tolerance, if that is positive.
func (r *Run) excess(k int, s *Sample) float64 {
	return r.Problem.Violation(k, s.Constraint[k]) - r.Tolerances[k]
}
