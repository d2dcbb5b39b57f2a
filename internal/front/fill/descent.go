package fill

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver"
)

// solution is a sample with gradients, and the last steps that led to it. A
// solve that starts nearby takes its first curvatures from them.
type solution struct {
	*sample
	steps []step // oldest first
}

type step struct{ from, to *sample }

const (
	memory     = 10
	mostSteps  = 1000
	mostTrials = 20
	// sufficient is the share of the foreseen fall that a step must bring.
	sufficient = 1e-4
	// firstStep is a step's length where no curvature is known. No step is longer
	// than both longStep and stepGrowth times the last. They are in widths of the box.
	firstStep, longStep, stepGrowth = 0.1, 0.25, 10
	// firstSlack shrinks by slackDecay each time that it is used.
	firstSlack, slackDecay = 0.1, 0.8
	// A whole step that brings straightShare of its linear fall multiplies the stretch by stretchGrowth.
	straightShare, stretchGrowth = 0.9, 3
	// A solve has run away if it goes so many widths of the box, or falls by so many ranges of the front.
	runawayLength, runawayFall = 1e15, 1e20
)

// descent minimises a goal by sequential quadratic programming, with a
// limited-memory BFGS model of the Lagrangian's curvature. The benchmark's
// solvers would not do: they stop at whichever critical point they meet, and
// cannot be aimed at a gap.
type descent struct {
	*sampler
	goal *goal
	now  solution
	// lambda has the terms' multipliers, and gamma is the inverse of the latest curvature.
	lambda []float64
	gamma  float64
	// longest bounds the next step, and slack how far it may raise the goal.
	longest, slack float64
	// stretch divides the curvatures while whole steps fall as if there were none.
	// Where the Lagrangian is a saddle, its secants would keep the steps short.
	stretch float64
}

// minimise descends from start until no step is worth taking or it has spent the allowance.
func (s *sampler) minimise(g *goal, start solution, allowance int) (solution, solver.Status) {
	d := descent{sampler: s, goal: g, now: start, lambda: make([]float64, len(g.over)), longest: longStep, slack: firstSlack, stretch: 1}
	floats.AddConst(1/float64(len(g.over)), d.lambda)
	began, floor := s.spent(), -runawayFall*max(1, math.Abs(g.value(start.sample)))
	for range mostSteps {
		moved := d.advance()
		switch {
		case s.err != nil:
			return d.now, solver.Stopped
		case !moved:
			return d.now, solver.Converged
		case g.value(d.now.sample) < floor || s.distance(start.sample, d.now.sample) > runawayLength:
			return d.now, solver.Unbounded
		case s.spent()-began >= allowance:
			return d.now, solver.MaxIterations
		}
	}
	return d.now, solver.MaxIterations
}

// advance takes a step, unless none is worth taking or can be found.
func (d *descent) advance() bool {
	q := d.model()
	move := q.solve(d.lambda)
	fall := q.fall(move)
	if !(fall > d.goal.negligible(d.now.sample, d.lambda)) {
		return false
	}
	if isHopeless := d.goal.isHopeless; isHopeless != nil && isHopeless(d.now.rows, fall+q.potential(d.lambda)) {
		return false
	}
	next := d.search(q, move)
	if next == nil {
		if len(d.now.steps) == 0 || d.err != nil {
			return false
		}
		d.now.steps, d.gamma, d.stretch = nil, 0, 1 // they may have misled the model
		return d.advance()
	}
	kept := d.now.steps[max(0, len(d.now.steps)+1-memory):]
	d.longest = max(longStep, stepGrowth*d.distance(d.now.sample, next))
	d.now = solution{next, slices.Concat(kept, []step{{d.now.sample, next}})}
	return true
}

// model is the subproblem at the iterate.
func (d *descent) model() *subproblem {
	p := d.now.sample
	q := &subproblem{offsets: d.goal.terms(p), gradients: d.goal.gradients(p)}
	floats.AddConst(-floats.Max(q.offsets), q.offsets)
	if bounds := d.goal.bounds; bounds != nil {
		q.low, q.high = d.difference(p.x, bounds.Low), d.difference(p.x, bounds.High)
	}
	if d.gamma == 0 {
		steepest := tiny
		for _, g := range q.gradients {
			steepest = max(steepest, floats.Norm(g, 2))
		}
		q.gamma = firstStep / steepest
		q.solve(d.lambda) // for the multipliers that weigh the inherited steps
	} else {
		q.gamma = d.gamma * stepGrowth // unless the last step shows some curvature
	}
	weights := d.goal.weights(d.lambda)
	floats.Scale(1/d.stretch, weights)
	for i, s := range d.now.steps {
		if pair := d.secantOf(s, weights); pair.curvesUp() {
			if q.secants = append(q.secants, pair); i == len(d.now.steps)-1 {
				q.gamma = floats.Dot(pair.s, pair.y) / floats.Dot(pair.y, pair.y)
			}
		}
	}
	d.gamma = q.gamma
	return q
}

// secantOf is a step's secant for the weighted sum of the rows.
func (d *descent) secantOf(s step, weights []float64) secant {
	pair := secant{s: d.difference(s.from.x, s.to.x), y: combine(make([]float64, len(s.to.x)), weights, s.to.grad)}
	for i, weight := range weights {
		floats.AddScaled(pair.y, -weight, s.from.grad[i])
	}
	for j, length := range pair.s {
		if length == 0 && d.goal.bounds != nil { // a variable that a bound held says nothing of the curvature
			pair.y[j] = 0
		}
	}
	return pair
}

// search backtracks along move to a point that falls enough and has finite
// gradients, and returns nil if there is none. A step that lowers the Lagrangian
// may unbalance the terms a little, which the next one mends: otherwise a
// curved valley allows only short steps (the Maratos effect).
func (d *descent) search(q *subproblem, move []float64) *sample {
	before, negligible := d.goal.terms(d.now.sample), d.goal.negligible(d.now.sample, d.lambda)
	fall := q.fall(move)
	lagrangianFall := floats.Dot(d.lambda, q.offsets) - floats.Dot(d.lambda, q.linear(move))
	t := min(1, d.longest/floats.Norm(move, 2))
	for trial := 0; trial < mostTrials && t*fall > negligible && d.err == nil; trial++ {
		p := d.try(t, move)
		if p == nil {
			t /= 4
			continue
		}
		after := d.goal.terms(p)
		rise := floats.Max(after) - floats.Max(before)
		lagrangianRise := floats.Dot(d.lambda, after) - floats.Dot(d.lambda, before)
		falls := rise <= -sufficient*t*fall
		switch {
		case !falls && !(rise < d.slack && lagrangianRise < -sufficient*t*lagrangianFall):
			// The least of the parabola through the two values and the slope.
			t *= min(max(t*fall/(2*(rise+t*fall)), 0.05), 0.5)
		case !d.differentiate(p):
			t *= 0.999 // just short of it, as of a bound where a square root ends
		default:
			if !falls {
				d.slack *= slackDecay
			}
			if d.stretch *= stretchGrowth; t < 1 || lagrangianRise > -straightShare*lagrangianFall {
				d.stretch = 1
			}
			return p
		}
	}
	return nil
}

func (d *descent) try(t float64, move []float64) *sample {
	x := slices.Clone(d.now.x)
	for j, length := range move {
		x[j] += t * length * d.width[j]
		// Rounding must not leave a step just short of the bound that it aims at.
		if bounds := d.goal.bounds; bounds != nil {
			for _, bound := range [...]float64{bounds.Low[j], bounds.High[j]} {
				if math.Abs(x[j]-bound) <= 1e-14*math.Abs(x[j]-d.now.x[j]) {
					x[j] = bound
				}
			}
		}
	}
	return d.at(x)
}
