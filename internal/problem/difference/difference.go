// Package difference estimates derivatives from values, and checks given
// derivatives against such estimates. It never leaves a function's bounds.
package difference

import (
	"math"
	"slices"

	"mprpbench/internal/problem"
)

// Function is a vector function on a box.
type Function struct {
	// At returns the values at x, in a slice of their own. It must not keep x.
	At func(x []float64) []float64
	// Bounds may be nil.
	Bounds *problem.Bounds
}

const (
	epsilon = 0x1p-52
	// usualStep is ∛ε, which balances truncation against rounding.
	usualStep = 6.055454452393343e-6
)

// Jacobian stores in jacobian the central differences at x, where f has the
// given values.
func (f Function) Jacobian(jacobian [][]float64, x, values []float64) {
	moved := slices.Clone(x)
	for j := range x {
		for i, q := range f.quotients(moved, values, j, usualStep*f.size(x, j)) {
			jacobian[i][j] = q.slope
		}
	}
}

// Cost is the evaluations of a Jacobian in n variables: two for each that its bounds do not fix.
func (f Function) Cost(n int) (evaluations int) {
	for j := range n {
		if low, high := f.interval(j); low < high {
			evaluations += 2
		}
	}
	return evaluations
}

func (f Function) interval(j int) (low, high float64) {
	if f.Bounds == nil {
		return math.Inf(-1), math.Inf(1)
	}
	return f.Bounds.Low[j], f.Bounds.High[j]
}

// size is the length against which a step in variable j is small.
func (f Function) size(x []float64, j int) float64 {
	low, high := f.interval(j)
	return max(math.Abs(x[j]), min(1, high-low))
}

// quotient is an estimate of one derivative.
type quotient struct {
	slope float64
	// rounding is the error that the last digits of the values can cause.
	rounding float64
	// flat says that the step did not change the value at all.
	flat bool
}

// quotients differentiates the parabola through x and two neighbours along
// variable j: one on each side, or both on one side beside a bound. It changes
// x and puts it back. A variable with no room to move has the slope 0.
func (f Function) quotients(x, values []float64, j int, step float64) []quotient {
	quotients := make([]quotient, len(values))
	centre := x[j]
	low, high := f.interval(j)
	first, second := neighbours(centre, step, low, high)
	a, b := first-centre, second-centre
	if a == 0 || b == 0 || a == b {
		return quotients
	}
	x[j] = first
	atFirst := f.At(x)
	x[j] = second
	atSecond := f.At(x)
	x[j] = centre

	weightFirst, weightSecond := b/(b-a)/a, a/(a-b)/b
	for i, value := range values {
		largest := max(math.Abs(value), math.Abs(atFirst[i]), math.Abs(atSecond[i]))
		quotients[i] = quotient{
			slope:    weightFirst*(atFirst[i]-value) + weightSecond*(atSecond[i]-value),
			rounding: 4 * epsilon * largest * (math.Abs(weightFirst) + math.Abs(weightSecond)),
			flat:     atFirst[i] == value && atSecond[i] == value,
		}
	}
	return quotients
}

func neighbours(centre, step, low, high float64) (first, second float64) {
	if centre-step >= low && centre+step <= high {
		return centre + step, centre - step
	}
	if high-centre >= centre-low {
		second = min(centre+2*step, high)
	} else {
		second = max(centre-2*step, low)
	}
	return centre + (second-centre)/2, second
}
