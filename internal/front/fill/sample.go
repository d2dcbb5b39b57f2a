package fill

import (
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

// sample is what is known at one x.
type sample struct {
	x, f []float64
	// rows are ⟨w,F⟩ for each generator w of the cone's polar, or else F itself.
	// They are nil where F is not finite.
	rows []float64
	// grad has the rows' gradients, in widths of the box. It is nil until it is
	// asked for, and where it is not finite.
	grad [][]float64
}

// sampler makes every evaluation, counts it, and remembers it so that no x is evaluated twice.
type sampler struct {
	ctx     context.Context
	problem problem.Problem
	// external is the problem's objectives again, if they are External.
	external problem.External
	// width is each variable's unit.
	width []float64

	budget, funcEvals, gradEvals int
	// gradientCost is the function evaluations for a gradient by differences, or else 0.
	gradientCost int
	// err is why nothing more can be evaluated.
	err error

	// current is where the objectives stand, if its gradients are yet to be asked for.
	current *sample
	// known has the samples by a hash of x, and stored counts their numbers.
	known  map[uint64]*sample
	seed   maphash.Seed
	stored int
}

var (
	errSpent = errors.New("the budget is spent")
	errFull  = errors.New("the memory is full")
)

// sampleOverhead is about what a sample and its gaps take beside x, in numbers.
const sampleOverhead = 80

func newSampler(ctx context.Context, p problem.Problem, settings Settings) *sampler {
	s := &sampler{ctx: ctx, problem: p, budget: settings.Budget, known: map[uint64]*sample{}, seed: maphash.MakeSeed()}
	for j, low := range settings.Box.Low {
		s.width = append(s.width, cmp.Or(min(settings.Box.High[j]-low, math.MaxFloat64), math.Abs(low), 1))
	}
	if s.external, _ = p.Objectives.(problem.External); s.external != nil {
		s.external.Begin(&problem.Limits{Stop: func() bool { return ctx.Err() != nil }})
		s.gradientCost = s.external.GradientCost()
		s.failed()
	}
	return s
}

func (s *sampler) spent() int { return s.funcEvals + s.gradEvals }

// pointCost is the evaluations of F and its Jacobian together.
func (s *sampler) pointCost() int { return s.problem.M * (1 + max(1, s.gradientCost)) }

// charge counts evaluations and the numbers that they will store, if they are allowed.
func (s *sampler) charge(funcEvals, gradEvals, numbers int) bool {
	switch {
	case s.err != nil:
	case s.ctx.Err() != nil:
		s.err = s.ctx.Err()
	case funcEvals+gradEvals > s.budget-s.spent():
		s.err = errSpent
	case numbers > mostStored-s.stored:
		s.err = errFull
	default:
		s.funcEvals, s.gradEvals, s.stored = s.funcEvals+funcEvals, s.gradEvals+gradEvals, s.stored+numbers
	}
	return s.err == nil
}

// failed reports whether external objectives have broken down or been stopped.
func (s *sampler) failed() bool {
	if s.external != nil && s.external.Err() != nil {
		s.err = cmp.Or(s.ctx.Err(), s.external.Err())
	}
	return s.err != nil
}

// at returns the sample at x, which it takes over and moves into the bounds. It
// returns nil if F is not finite there or cannot be evaluated.
func (s *sampler) at(x []float64) *sample {
	if !allFinite(x) {
		return nil
	}
	var hash maphash.Hash
	hash.SetSeed(s.seed)
	for j := range x {
		if bounds := s.problem.Bounds; bounds != nil {
			x[j] = min(max(x[j], bounds.Low[j]), bounds.High[j])
		}
		maphash.WriteComparable(&hash, x[j])
	}
	p := s.known[hash.Sum64()]
	if p == nil || !slices.Equal(p.x, x) {
		if p = s.evaluate(x); p == nil {
			return nil
		}
		s.known[hash.Sum64()] = p
	}
	if p.rows == nil {
		return nil
	}
	return p
}

func (s *sampler) evaluate(x []float64) *sample {
	if !s.charge(s.problem.M, 0, len(x)+sampleOverhead) {
		return nil
	}
	p := &sample{x: x, f: make([]float64, s.problem.M)}
	s.problem.Objectives.MoveTo(x)
	for i := range p.f {
		p.f[i] = s.problem.Objectives.Value(i)
	}
	if s.current = p; s.failed() {
		return nil
	}
	rows := p.f
	if s.problem.Cone != nil {
		rows = nil
		for _, w := range s.problem.Cone.Generators() {
			rows = append(rows, floats.Dot(w, p.f))
		}
	}
	if allFinite(rows) {
		p.rows = rows
	}
	return p
}

// differentiate reports whether p has finite gradients. They can be evaluated
// only while the objectives still stand at p.
func (s *sampler) differentiate(p *sample) bool {
	funcEvals, gradEvals := 0, s.problem.M
	if s.gradientCost > 0 {
		funcEvals, gradEvals = s.problem.M*s.gradientCost, 0
	}
	if p != s.current || !s.charge(funcEvals, gradEvals, len(p.rows)*len(p.x)) {
		return p.grad != nil
	}
	s.current = nil
	grad := newMatrix(s.problem.M, s.problem.N)
	for i, g := range grad {
		s.problem.Objectives.Gradient(i, g)
		floats.Mul(g, s.width)
	}
	if s.problem.Cone != nil {
		jacobian := grad
		grad = newMatrix(len(p.rows), s.problem.N)
		for k, w := range s.problem.Cone.Generators() {
			combine(grad[k], w, jacobian)
		}
	}
	if s.failed() || slices.ContainsFunc(grad, func(g []float64) bool { return !allFinite(g) }) {
		return false
	}
	p.grad = grad
	return true
}

// difference is to − from, in widths of the box.
func (s *sampler) difference(from, to []float64) []float64 {
	d := floats.SubTo(make([]float64, len(to)), to, from)
	floats.Div(d, s.width)
	return d
}

// distance is the length of the difference of two samples' x.
func (s *sampler) distance(a, b *sample) float64 { return floats.Norm(s.difference(a.x, b.x), 2) }

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) })
}

func newMatrix(rows, columns int) [][]float64 {
	matrix, entries := make([][]float64, rows), make([]float64, rows*columns)
	for i := range matrix {
		matrix[i] = entries[i*columns : (i+1)*columns]
	}
	return matrix
}

// combine sets dst = Σ weights[i]·rows[i], and returns it.
func combine(dst, weights []float64, rows [][]float64) []float64 {
	clear(dst)
	for i, weight := range weights {
		if weight != 0 {
			floats.AddScaled(dst, weight, rows[i])
		}
	}
	return dst
}

func midpoint(a, b []float64) []float64 {
	mid := make([]float64, len(a))
	for i := range mid {
		mid[i] = a[i]/2 + b[i]/2
	}
	return mid
}
