package fill

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// subproblem is the minimisation over d of maxₖ(offsetₖ + ⟨gradientₖ,d⟩) + ½dᵀH⁻¹d,
// with low ≤ d ≤ high if those are not nil. H is the limited-memory BFGS update
// of gamma·I by the secants, oldest first.
type subproblem struct {
	offsets   []float64
	gradients [][]float64
	low, high []float64
	gamma     float64
	secants   []secant
}

// secant is a step s and the change y of the Lagrangian's gradient over it.
type secant struct{ s, y []float64 }

func (p secant) curvesUp() bool {
	return floats.Dot(p.s, p.y) > 1e-8*floats.Norm(p.s, 2)*floats.Norm(p.y, 2)
}

// boundRounds is the most changes of the set of variables that are at a bound.
const boundRounds = 10

// solve returns d, and moves lambda to the terms' multipliers.
// As in L-BFGS-B, the step without secants tells which bounds hold, and the
// secants then improve it in the other variables.
func (q *subproblem) solve(lambda []float64) []float64 {
	if q.low == nil {
		return q.onFace(lambda, make([]float64, len(q.gradients[0])), nil, q.secants)
	}
	plain, held := q.withoutSecants(lambda)
	if len(q.secants) == 0 {
		return plain
	}
	d, improved := plain, slices.Clone(lambda)
	for range boundRounds {
		d = q.onFace(improved, d, held, q.secants)
		crossed := q.clip(d)
		if held = append(held, crossed...); len(crossed) == 0 {
			break
		}
	}
	if !(q.fall(d) > q.fall(plain)/100) {
		return plain
	}
	copy(lambda, improved)
	return d
}

// linear is the terms' linear model at d.
func (q *subproblem) linear(d []float64) []float64 {
	terms := slices.Clone(q.offsets)
	for k, g := range q.gradients {
		terms[k] += floats.Dot(g, d)
	}
	return terms
}

// fall is that of the largest term, by the linear model.
func (q *subproblem) fall(d []float64) float64 {
	return floats.Max(q.offsets) - floats.Max(q.linear(d))
}

// potential is the most that the Lagrangian's linear model falls within half the box's width.
func (q *subproblem) potential(lambda []float64) (fall float64) {
	for j, slope := range combine(make([]float64, len(q.gradients[0])), lambda, q.gradients) {
		low, high := -0.5, 0.5
		if q.low != nil {
			low, high = max(low, q.low[j]), min(high, q.high[j])
		}
		fall -= min(slope*low, slope*high)
	}
	return fall
}

// clip moves d into its bounds, and returns the variables that were outside.
func (q *subproblem) clip(d []float64) (crossed []int) {
	for j, value := range d {
		if value < q.low[j] || value > q.high[j] {
			d[j], crossed = min(max(value, q.low[j]), q.high[j]), append(crossed, j)
		}
	}
	return crossed
}

// withoutSecants solves the subproblem for H = gamma·I, where d = clip(−gamma·Σλₖgradientₖ),
// by Newton's method on the dual. It returns d and the variables at a bound.
func (q *subproblem) withoutSecants(lambda []float64) (d []float64, held []int) {
	d = make([]float64, len(q.low))
	stepFor := func(lambda []float64) []int {
		floats.Scale(-q.gamma, combine(d, lambda, q.gradients))
		return q.clip(d)
	}
	held = stepFor(lambda)
	for range boundRounds {
		newton := slices.Clone(lambda)
		onFace := q.onFace(newton, d, held, nil)
		if slices.Equal(stepFor(newton), held) && !slices.ContainsFunc(held, func(j int) bool { return d[j] != onFace[j] }) {
			copy(lambda, newton)
			break
		}
		// The dual is concave, and its gradient is the linear model at d.
		change, trial := floats.SubTo(make([]float64, len(lambda)), newton, lambda), slices.Clone(newton)
		if floats.Dot(change, q.linear(d)) < 0 {
			rising, falling := 0.0, 1.0
			for i := 0; i < 60 && falling-rising > falling/1000; i++ {
				middle := (rising + falling) / 2
				if stepFor(floats.AddScaledTo(trial, lambda, middle, change)); floats.Dot(change, q.linear(d)) > 0 {
					rising = middle
				} else {
					falling = middle
				}
			}
		}
		copy(lambda, trial)
		held = stepFor(lambda)
	}
	return d, held
}

// onFace solves the subproblem with the held variables at their values in from,
// and the others unbounded. It returns d, and updates lambda.
func (q *subproblem) onFace(lambda, from []float64, held []int, secants []secant) []float64 {
	free := func(v []float64) []float64 {
		v = slices.Clone(v)
		for _, j := range held {
			v[j] = 0
		}
		return v
	}
	d := floats.SubTo(make([]float64, len(from)), from, free(from))
	var usable []secant
	for _, p := range secants {
		if held != nil {
			p = secant{free(p.s), free(p.y)}
		}
		if p.curvesUp() {
			usable = append(usable, p)
		}
	}
	directions, gram := make([][]float64, len(lambda)), newMatrix(len(lambda), len(lambda))
	for k, g := range q.gradients {
		directions[k] = timesInverseHessian(free(g), q.gamma, usable)
		for l := range k + 1 {
			gram[k][l] = floats.Dot(q.gradients[l], directions[k])
			gram[l][k] = gram[k][l]
		}
	}
	onSimplex(lambda, gram, q.linear(d))
	floats.Sub(d, combine(make([]float64, len(d)), lambda, directions))
	return d
}

// timesInverseHessian overwrites g with Hg (Nocedal and Wright, Numerical Optimization, Algorithm 7.4).
func timesInverseHessian(g []float64, gamma float64, secants []secant) []float64 {
	if len(secants) == 0 {
		floats.Scale(gamma, g)
		return g
	}
	newest := secants[len(secants)-1]
	rho := 1 / floats.Dot(newest.s, newest.y)
	alpha := rho * floats.Dot(newest.s, g)
	floats.AddScaled(g, -alpha, newest.y)
	timesInverseHessian(g, gamma, secants[:len(secants)-1])
	floats.AddScaled(g, alpha-rho*floats.Dot(newest.y, g), newest.s)
	return g
}

// onSimplex moves lambda to the maximum of ⟨linear,λ⟩ − ½λᵀ·gram·λ on the
// simplex, by shifting weight between the two entries that gain most by it.
func onSimplex(lambda []float64, gram [][]float64, linear []float64) {
	slope := floats.SubTo(linear, linear, combine(make([]float64, len(lambda)), lambda, gram))
	for range 100 * len(lambda) {
		to, from := floats.MaxIdx(slope), -1
		var amount, gain float64
		for k, weight := range lambda {
			lead, curvature := slope[to]-slope[k], math.Abs(gram[k][k]+gram[to][to]-2*gram[k][to])
			if shift := min(weight, lead/curvature); shift*(lead-shift*curvature/2) > gain {
				from, amount, gain = k, shift, shift*(lead-shift*curvature/2)
			}
		}
		if from < 0 || amount < 1e-14*lambda[to] && amount < lambda[from] {
			return
		}
		lambda[from] -= amount
		lambda[to] += amount
		floats.AddScaled(slope, amount, gram[from])
		floats.AddScaled(slope, -amount, gram[to])
	}
}
