// Package fill approximates a whole Pareto front, evenly, within a budget of
// evaluations. It finds the front's ends (ends.go), and then fills its widest
// gaps (gaps.go), with some fresh starts for the parts not yet seen (explore.go).
// Every solve minimises a Chebyshev scalarisation (solve.go).
//
// All lengths are in ranges of the front or widths of the box, so that nothing
// depends on the units of the objectives or of the variables.
package fill

import (
	"fmt"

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
	*front.Run
	archive
	explorer
	sqp *solver.SQP
	// width is each variable's unit.
	width []float64
	// allRows are the rows' indices, and isOpen marks those that have no minimum.
	allRows []int
	isOpen  []bool

	gaps gaps
	// listings counts the points that were ever listed.
	listings int
	// outwardWaste is the cost of the outward gaps that were missed.
	outwardWaste int

	// rebuilt and rebuiltAt are the points and the evaluations at the last
	// rebuild. isStale says that the front has moved since.
	rebuilt, rebuiltAt int
	isStale            bool
}

func run(r *front.Run) error {
	p := r.Problem
	s := &search{
		Run: r, sqp: solver.NewSQP(p), width: p.Units(),
		archive: newArchive(p.Rows()), explorer: explorer{charges: make([]float64, len(explorations))},
		isOpen: make([]bool, p.Rows()),
	}
	for i := range p.Rows() {
		s.allRows = append(s.allRows, i)
	}
	for s.count == 0 && !s.Done() && s.starts < mostNonFinite {
		s.begin()
	}
	for s.count > 0 && !s.Done() && s.advance() {
		if s.count*p.N > mostListed {
			s.Warn("it stopped before its budget was spent, at the limit on memory")
			break
		}
		if s.count >= 2*s.rebuilt || s.isStale && s.Spent()-s.rebuiltAt >= s.count {
			s.rebuild()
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
	case s.isStale || s.count != s.rebuilt:
		s.rebuild()
	default:
		return false
	}
	return true
}

// rebuild fits the scale to the front as it now is, and forgets the misses. It
// takes time in the number of points, and so is done only as that doubles.
func (s *search) rebuild() {
	s.dropWeak()
	s.rescale(s.samples())
	s.reindex()
	s.remeasure()
	if s.Spent() > s.rebuiltAt { // or else they would lead to the same known samples for ever
		s.queueHoles()
	}
	s.rebuilt, s.rebuiltAt, s.isStale = s.count, s.Spent(), false
}

func (s *search) finish() {
	s.dropWeak()
	for i, isOpen := range s.isOpen {
		if isOpen {
			s.Open = append(s.Open, i)
			s.Warn("an objective seems to have no minimum, so that the front has no end there; it was followed to about the edge of the box")
		}
	}
	var kept []*front.Sample
	for _, p := range s.points {
		if kept, p.Critical = append(kept, p.Sample), !p.isUnfinished; p.isUnfinished {
			s.Warn("some points did not converge, and may lie behind the front; a larger budget may help")
		}
	}
	s.Keep(kept)
}
