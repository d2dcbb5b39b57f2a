package fill

import (
	"fmt"
	"math"
	"slices"

	"mprpbench/internal/front"
)

// penalties finds, for each objective, a constant such as 1e12 that a model returns where its simulation fails.
type penalties []penalty

// penalty follows an objective's largest value. That stands for failure if it lies far
// above all the others, and comes again at a point that shares no variable with the first.
type penalty struct {
	first *front.Sample
	// low and high are the extremes of the other values, of which there are others.
	low, high           float64
	others              int
	isRepeated, isFound bool
}

// A penalty is penaltyGap times the range of at least leastOthers values above them.
const penaltyGap, leastOthers = 100, 5

func (all penalties) include(p *front.Sample) bool {
	for i := range all {
		if all[i].isFound && p.F[i] == all[i].first.F[i] {
			return true
		}
	}
	return false
}

// watch looks at a sample, which may be nil, and takes the points with a penalty off the list.
func (s *search) watch(p *front.Sample) {
	if p == nil || !p.Finite() {
		return
	}
	for i := range s.penalties {
		if c := &s.penalties[i]; !c.isFound && c.observe(p, i, s.areUnrelated) {
			s.Warn(fmt.Sprintf("objective %d has the same size, %g, at unrelated points, far beyond its other values; that was taken for a failed evaluation, like NaN", i+1, math.Abs(c.first.F[i])))
			for _, listed := range s.points {
				if !listed.dropped && !s.isUsable(listed.Sample) {
					s.drop(listed)
				}
			}
			s.weak, s.isStale = slices.DeleteFunc(s.weak, func(p *point) bool { return !s.isUsable(p.Sample) }), true
		}
	}
}

// observe takes in objective i of a sample, and reports whether the penalty is found.
func (c *penalty) observe(p *front.Sample, i int, areUnrelated func(a, b []float64) bool) bool {
	switch other := p.F[i]; {
	case c.first == nil:
		c.first, c.low, c.high = p, math.Inf(1), math.Inf(-1)
	case other == c.first.F[i]:
		c.isRepeated = c.isRepeated || areUnrelated(p.X, c.first.X)
	default:
		if other > c.first.F[i] {
			other, c.first, c.isRepeated = c.first.F[i], p, false
		}
		if other != c.low && other != c.high {
			c.low, c.high, c.others = min(c.low, other), max(c.high, other), c.others+1
		}
	}
	c.isFound = c.isRepeated && c.others >= leastOthers && c.first.F[i]-c.high > penaltyGap*(c.high-c.low)
	return c.isFound
}

// areUnrelated reports whether two points differ in every variable that can.
func (s *search) areUnrelated(a, b []float64) bool {
	for j, low := range s.Problem.Box.Low {
		if a[j] == b[j] && low < s.Problem.Box.High[j] {
			return false
		}
	}
	return true
}
