// Package fill approximates a whole Pareto front, evenly, within a budget of
// evaluations. It finds the front's ends (ends.go), and then fills its widest
// gaps (gaps.go), with some fresh starts for the parts not yet seen (explore.go).
// Every solve minimises a Chebyshev scalarisation (goal.go).
//
// All lengths are in ranges of the front or widths of the box, so that nothing
// depends on the units of the objectives or of the variables.
package fill

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

// Name is the method's name in selectors and results.
const Name = "Fill"

// Settings are what Run needs beside the problem.
type Settings struct {
	// Budget caps the function and gradient evaluations together. Zero is DefaultBudget.
	Budget int
	Seed   uint64
	// Box is finite and within the bounds. Its widths are the variables' units.
	Box problem.Bounds
	// Start writes a fresh start to x. Starts are numbered from 1.
	Start func(number int, x []float64)
}

// DefaultBudget is the budget for m objectives if none is given.
func DefaultBudget(m int) int { return 5000 * m }

// Point is a point of the front.
type Point struct{ X, F []float64 }

// Result is a front.
type Result struct {
	// Points are in the order of F.
	Points               []Point
	FuncEvals, GradEvals int
	// Unfinished counts the points whose solve did not converge, and NonFinite the
	// starts at which F or its Jacobian was not finite.
	Unfinished, NonFinite int
	// Open lists the objectives, or the cone's generators, that have no minimum, from 0.
	Open []int
	// IsFull says that the limit on memory ended the search.
	IsFull bool
}

const (
	// mostRows bounds the objectives: a step takes time in their square.
	mostRows = 100
	// mostStored and mostListed bound the numbers in all samples, and in the points' x.
	mostStored, mostListed = 100_000_000, 20_000_000
	// mostNonFinite is how many starts are tried for a first finite one.
	mostNonFinite = 1000
)

// Takes refuses a problem that has too many rows: objectives, or generators of its cone.
func Takes(rows int) error {
	if rows > mostRows {
		return fmt.Errorf("%s takes up to %d objectives or generators of a cone, not %d", Name, mostRows, rows)
	}
	return nil
}

// search is the state of a run.
type search struct {
	*sampler
	archive
	explorer
	settings Settings
	random   *rand.Rand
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

// Run returns the front of a problem that Takes takes. The same settings give
// the same front. If ctx ends or the objectives fail, it returns the front so far with the error.
func Run(ctx context.Context, p problem.Problem, settings Settings) (*Result, error) {
	if settings.Budget == 0 {
		settings.Budget = DefaultBudget(p.M)
	}
	s := &search{
		sampler: newSampler(ctx, p, settings), archive: newArchive(p.Rows()), explorer: explorer{charges: make([]float64, len(scouts))},
		settings: settings, random: rand.New(rand.NewPCG(settings.Seed, 0)), isOpen: make([]bool, p.Rows()),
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
	if errors.Is(s.err, errSpent) || errors.Is(s.err, errFull) {
		return s.result(), nil
	}
	return s.result(), s.err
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
	return max(s.settings.Budget/(4*len(s.allRows)), 10*s.pointCost())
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

func (s *search) result() *Result {
	s.dropWeak()
	r := &Result{FuncEvals: s.funcEvals, GradEvals: s.gradEvals, NonFinite: s.nonFinite, IsFull: errors.Is(s.err, errFull)}
	for _, p := range s.points {
		if r.Points = append(r.Points, Point{p.x, p.f}); p.isUnfinished {
			r.Unfinished++
		}
	}
	slices.SortFunc(r.Points, func(a, b Point) int { return slices.Compare(a.F, b.F) })
	r.Open = slices.DeleteFunc(slices.Clone(s.allRows), func(i int) bool { return !s.isOpen[i] })
	return r
}
