package fill

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/solver/vector"
)

// An augment makes a gain in any row count, so that no minimiser is only weakly
// optimal. It moves no other minimiser, but it cuts off the parts of a front
// that are steeper than its inverse. The firm one is for starts that may be far
// from the front, which the slight one would take too long to bring there.
const slightAugment, firmAugment = 1e-5, 1e-3

const (
	// tolerance is the predicted fall, in ranges of the front, at which a solve ends.
	tolerance = 1e-8
	// tiny is a size that counts as zero, though its inverse does not overflow.
	tiny              = 1e-305
	memory, mostSteps = 10, 1000
	// A solve has run away if it goes so many widths of the box, or falls by so many ranges of the front.
	runawayLength, runawayFall = 1e15, 1e20
)

// solution is a sample, and the last steps that led to it or near it. A solve
// that starts there takes its first curvatures from them.
type solution struct {
	*front.Sample
	steps []step // oldest first
}

type step struct{ from, to *front.Sample }

// oracle evaluates for SQP through the run.
type oracle struct {
	run  *front.Run
	last *front.Sample
}

func (o *oracle) Evaluate(x []float64) *problem.Point {
	if o.last = o.run.Evaluate(x); o.last == nil || !o.last.Finite() {
		return nil
	}
	return &o.last.Point
}

func (o *oracle) Differentiate(*problem.Point) bool { return o.run.DifferentiateCentrally(o.last) }
func (o *oracle) Halted() bool                      { return o.run.Done() }

// at returns the sample at x, or nil if it is not finite or cannot be evaluated.
func (s *search) at(x []float64) *front.Sample {
	if p := s.Evaluate(x); p != nil && p.Finite() {
		return p
	}
	return nil
}

// pointCost is the calls for F and its Jacobian together.
func (s *search) pointCost() int {
	if s.HasJacobian() {
		return 2
	}
	return 1 + 2*s.JacobianCost()
}

// allowance is what one solve may spend, so that a hard one leaves some for the rest.
func (s *search) allowance() int { return max(s.Budget()/(4*len(s.allRows)), 10*s.pointCost()) }

// goalAt aims at a target, and gives up where the archive is out of reach.
func (s *search) goalAt(target []float64, augment float64) *solver.Goal {
	return &solver.Goal{Target: target, Scale: s.scale, Augment: augment, Tolerance: tolerance, IsHopeless: s.isDominatedAfter}
}

// solve returns the end of a descent, or nil if that ran away or was stopped.
func (s *search) solve(g *solver.Goal, start solution) *point {
	end, status := s.minimise(g, start, s.allowance())
	if status == solver.Unbounded || status == solver.Stopped {
		return nil
	}
	return newPoint(end, status)
}

// minimise runs SQP from a start with gradients, until it ends or has spent the allowance.
func (s *search) minimise(g *solver.Goal, start solution, allowance int) (solution, solver.Status) {
	s.sqp.Aim(g)
	for _, inherited := range start.steps {
		s.sqp.Learn(&inherited.from.Point, &inherited.to.Point)
	}
	now, o := start, &oracle{run: s.Run}
	began, floor := s.Spent(), -runawayFall*max(1, math.Abs(value(g, start.Value)))
	for range mostSteps {
		if next, status := s.sqp.Step(o, &now.Point); next == nil {
			return now, status
		}
		now = solution{o.last, slices.Concat(now.steps[max(0, len(now.steps)+1-memory):], []step{{now.Sample, o.last}})}
		if value(g, now.Value) < floor || s.distance(start.Sample, now.Sample) > runawayLength {
			return now, solver.Unbounded
		}
		if s.Spent()-began >= allowance {
			break
		}
	}
	return now, solver.MaxIterations
}

// difference is to − from, in widths of the box.
func (s *search) difference(from, to []float64) []float64 {
	d := floats.SubTo(make([]float64, len(to)), to, from)
	floats.Div(d, s.width)
	return d
}

// distance is the length of the difference of two samples' x.
func (s *search) distance(a, b *front.Sample) float64 { return vector.Norm(s.difference(a.X, b.X)) }

// slope is the length of a row's gradient, in widths of the box.
func (s *search) slope(p *front.Sample, row int) float64 {
	return vector.Norm(floats.MulTo(make([]float64, len(p.X)), p.Grad[row], s.width))
}

func midpoint(a, b []float64) []float64 {
	mid := make([]float64, len(a))
	for i := range mid {
		mid[i] = a[i]/2 + b[i]/2
	}
	return mid
}

// value is a goal's largest term where the rows have the given values.
func value(g *solver.Goal, rows []float64) float64 {
	largest, sum := math.Inf(-1), 0.0
	for i, row := range rows {
		e := (row - g.Target[i]) / g.Scale[i]
		if sum += e; g.Over == nil || slices.Contains(g.Over, i) {
			largest = max(largest, e)
		}
	}
	return largest + g.Augment*sum
}
