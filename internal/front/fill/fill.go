// Package fill approximates a whole Pareto front, evenly, within a budget of
// evaluations. It finds the front's ends (ends.go), and then fills its widest
// gaps (gaps.go), with some fresh starts for the parts not yet seen (explore.go).
// Every solve minimises a Chebyshev scalarisation (goal.go).
//
// All lengths are in ranges of the front or widths of the box, so that nothing
// depends on the units of the objectives or of the variables.
package fill

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

// Method is Fill.
var Method = front.Method{
	Name: "Fill", Summary: "finds the front's ends, and then fills its widest gaps",
	Scope: problem.Scope{Size: takes}, Search: run,
}

const (
	// mostRows bounds the objectives: a step takes time in their square.
	mostRows = 100
	// mostListed bounds the numbers in the points' x.
	mostListed = 20_000_000
	// mostNonFinite is how many starts are tried for a first finite one.
	mostNonFinite = 1000
)

func takes(shape problem.Shape) error {
	if shape.Rows > mostRows {
		return fmt.Errorf("it takes up to %d objectives or generators of a cone, not %d", mostRows, shape.Rows)
	}
	return nil
}

// search is the state of a run.
type search struct {
	*sampler
	archive
	explorer
	random *rand.Rand
	// allRows are the rows' indices, and isOpen marks those that have no minimum.
	allRows []int
	isOpen  []bool

	gaps gaps
	// listings counts the points that were ever listed.
	listings int
	// outwardWaste is the cost of the outward gaps that were missed.
	outwardWaste int

	// surveyed and surveyedAt are the points and the evaluations at the last
	// survey. isStale says that the front has moved since.
	surveyed, surveyedAt int
	isStale              bool
}

func run(r *front.Run) error {
	p := r.Problem
	s := &search{
		sampler: &sampler{run: r, problem: p, width: p.Units(), known: map[*front.Sample]*sample{}},
		archive: newArchive(p.Rows()), explorer: explorer{charges: make([]float64, len(scouts))},
		random: r.Random, isOpen: make([]bool, p.Rows()),
	}
	for i := range p.Rows() {
		s.allRows = append(s.allRows, i)
	}
	for s.count == 0 && s.err == nil && s.starts < mostNonFinite {
		s.begin()
	}
	for s.count > 0 && s.err == nil && s.advance() {
		if s.count*p.N > mostListed {
			s.err = errFull
		} else if s.count >= 2*s.surveyed || s.isStale && s.spent()-s.surveyedAt >= s.count {
			s.survey()
		}
	}
	s.finish()
	return nil
}

// advance does the most useful thing, and reports false if nothing is left to do.
func (s *search) advance() bool {
	switch {
	case s.shouldExplore():
		s.explore()
	case len(s.gaps) > 0:
		s.fillWidest()
	case s.isStale || s.count != s.surveyed:
		s.survey()
	default:
		return false
	}
	return true
}

// survey fits the scale to the front as it now is, and forgets the misses. It
// takes time in the number of points, and so is done only as that doubles.
func (s *search) survey() {
	s.dropWeak()
	s.rescale(s.samples())
	s.reindex()
	s.remeasure()
	if s.spent() > s.surveyedAt { // or else they would lead to the same known samples for ever
		s.queueHoles()
	}
	s.surveyed, s.surveyedAt, s.isStale = s.count, s.spent(), false
}

// allowance is what one solve may spend, so that a hard one leaves some for the rest.
func (s *search) allowance() int {
	return max(s.budget()/(4*len(s.allRows)), 10*s.pointCost())
}

// goalAt aims at a target, and gives up where the archive is out of reach.
func (s *search) goalAt(target []float64, augment float64) *goal {
	return &goal{
		target: target, scale: s.scale, over: s.allRows, augment: augment,
		bounds: s.problem.Bounds, tolerance: tolerance, isHopeless: s.isDominatedAfter,
	}
}

// solve returns the end of a descent, or nil if that ran away or was stopped.
func (s *search) solve(g *goal, start solution) *point {
	end, status := s.minimise(g, start, s.allowance())
	if status == solver.Unbounded || status == solver.Stopped {
		return nil
	}
	return newPoint(end, status)
}

func (s *search) finish() {
	s.dropWeak()
	for i, isOpen := range s.isOpen {
		if isOpen {
			s.run.Open = append(s.run.Open, i)
			s.run.Warn("an objective seems to have no minimum, so that the front has no end there; it was followed to about the edge of the box")
		}
	}
	var kept []*front.Sample
	for _, p := range s.points {
		if kept, p.Critical = append(kept, p.Sample), !p.isUnfinished; p.isUnfinished {
			s.run.Warn("some points did not converge, and may lie behind the front; a larger budget may help")
		}
	}
	s.run.Keep(kept)
	if errors.Is(s.err, errFull) {
		s.run.Warn("it stopped before its budget was spent, at the limit on memory")
	}
}
