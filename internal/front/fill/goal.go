package fill

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

// goal is a Chebyshev scalarisation: the largest of the terms
//
//	eᵢ + augment·Σⱼ eⱼ, where eᵢ = (rowᵢ − targetᵢ)/scaleᵢ.
//
// Its minimiser is where the front meets the diagonal through the target,
// whether the front is convex there or not.
type goal struct {
	target, scale []float64
	// over lists the rows that have a term.
	over    []int
	augment float64
	bounds  *problem.Bounds
	// tolerance is the foreseen fall at which a solve ends.
	tolerance float64
	// isHopeless, if not nil, ends a solve whose rows would be of no use even after a fall.
	isHopeless func(rows []float64, fall float64) bool
}

// An augment makes a gain in any row count, so that no minimiser is only weakly
// optimal. It moves no other minimiser, but it cuts off the parts of a front
// that are steeper than its inverse. The firm one is for starts that may be far
// from the front, which the slight one would take too long to bring there.
const slightAugment, firmAugment = 1e-5, 1e-3

const (
	tolerance = 1e-8
	// leastWeight is the weight below which a row no longer tightens the tolerance.
	leastWeight = 1e-4
	// tiny is a size that counts as zero, though its inverse does not overflow.
	tiny = 1e-305
)

func (g *goal) terms(p *sample) []float64 {
	var sum float64
	if g.augment > 0 {
		for i, row := range p.rows {
			sum += (row - g.target[i]) / g.scale[i]
		}
	}
	terms := make([]float64, len(g.over))
	for k, i := range g.over {
		terms[k] = (p.rows[i]-g.target[i])/g.scale[i] + g.augment*sum
	}
	return terms
}

func (g *goal) value(p *sample) float64 { return floats.Max(g.terms(p)) }

// gradients are those of the terms.
func (g *goal) gradients(p *sample) [][]float64 {
	gradients := newMatrix(len(g.over), len(p.x))
	shared := combine(make([]float64, len(p.x)), g.weights(nil), p.grad)
	for k, i := range g.over {
		floats.AddScaledTo(gradients[k], shared, 1/g.scale[i], p.grad[i])
	}
	return gradients
}

// weights are those of the rows in Σ λₖ·termₖ, the Lagrangian.
func (g *goal) weights(lambda []float64) []float64 {
	weights := make([]float64, len(g.scale))
	floats.AddConst(g.augment, weights)
	for k, share := range lambda {
		weights[g.over[k]] += share
	}
	floats.Div(weights, g.scale)
	return weights
}

// negligible is the fall that is not worth a step from p. It is less where some
// row has little weight, since that row must be accurate too.
func (g *goal) negligible(p *sample, lambda []float64) float64 {
	var size float64
	for i, weight := range g.weights(lambda) {
		size += weight * math.Abs(p.rows[i])
	}
	return max(g.tolerance*(floats.Min(lambda)+leastWeight), 2e-16*size)
}
