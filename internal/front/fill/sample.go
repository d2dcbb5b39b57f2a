package fill

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

// sample is what is known at one x.
type sample struct {
	*front.Sample
	x, f []float64
	// rows are ⟨w,F⟩ for each generator w of the cone's polar, or else F itself.
	rows []float64
	// grad has the rows' gradients, in widths of the box. It is nil until it is
	// asked for, and where it is not finite.
	grad [][]float64
}

// sampler is the run, with gradients in widths of the box.
type sampler struct {
	run     *front.Run
	problem problem.Problem
	// width is each variable's unit.
	width []float64
	known map[*front.Sample]*sample
	// err is why nothing more can be evaluated.
	err error
}

var (
	errDone = errors.New("the run is done")
	errFull = errors.New("the memory is full")
)

func (s *sampler) spent() int  { return s.run.Spent() * s.problem.M }
func (s *sampler) budget() int { return s.run.Budget() * s.problem.M }

// pointCost is the evaluations of F and its Jacobian together.
func (s *sampler) pointCost() int {
	if s.run.HasJacobian() {
		return 2 * s.problem.M
	}
	return s.problem.M * (1 + 2*s.run.JacobianCost())
}

// at returns the sample at x, or nil if F is not finite there or cannot be evaluated.
func (s *sampler) at(x []float64) *sample {
	found := s.run.Evaluate(x)
	if found == nil && s.run.Done() {
		s.err = errDone
	}
	if found == nil || !found.Finite() {
		return nil
	}
	if s.known[found] == nil {
		s.known[found] = &sample{Sample: found, x: found.X, f: found.F, rows: found.Value}
	}
	return s.known[found]
}

// differentiate reports whether p has finite gradients.
func (s *sampler) differentiate(p *sample) bool {
	if p.grad == nil && s.run.DifferentiateCentrally(p.Sample) {
		p.grad = newMatrix(len(p.rows), len(p.x))
		for i, g := range p.grad {
			floats.MulTo(g, p.Grad[i], s.width)
		}
	} else if p.grad == nil && s.run.Done() {
		s.err = errDone
	}
	return p.grad != nil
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
