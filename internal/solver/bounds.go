package solver

import (
	"math"

	"mprpbench/internal/solver/qp"
	"mprpbench/internal/solver/vector"
)

// Bounds are the constraint Low ≤ x ≤ High, with N entries each. An entry may be infinite.
type Bounds struct{ Low, High []float64 }

// Contains reports whether x is within the bounds. Nil bounds contain every point.
func (b *Bounds) Contains(x []float64) bool {
	if b == nil {
		return true
	}
	for j, value := range x {
		if !(b.Low[j] <= value && value <= b.High[j]) {
			return false
		}
	}
	return true
}

// Room sets the room that the bounds, which may be nil, leave a subproblem's step from x.
func (b *Bounds) Room(q *qp.Subproblem, x []float64) {
	if b == nil {
		return
	}
	for j, value := range x {
		q.Low[j], q.High[j] = b.Low[j]-value, b.High[j]-value
	}
}

// orNil returns nil for bounds that bind nothing.
func (b *Bounds) orNil() *Bounds {
	if b != nil {
		for j := range b.Low {
			if vector.Finite(b.Low[j]) || vector.Finite(b.High[j]) {
				return b
			}
		}
	}
	return nil
}

// move returns x + change for variable j, held within its bounds. A change of
// exactly the room that is left ends on the bound, whatever the sum rounds to.
func (b *Bounds) move(j int, x, change float64) float64 {
	switch low, high := b.Low[j], b.High[j]; {
	case change <= low-x:
		return low
	case change >= high-x:
		return high
	default:
		return vector.Clamp(x+change, low, high)
	}
}

// place sets dst to x + step·d, or the nearest point within the bounds, which may be nil.
func (b *Bounds) place(dst, x []float64, step float64, d []float64) {
	if b == nil {
		vector.AddScaled(dst, x, step, d)
		return
	}
	for j := range x {
		dst[j] = b.move(j, x[j], step*d[j])
	}
}

// samePoint reports whether two steps along d lead to the same point.
func (b *Bounds) samePoint(x, d []float64, one, other float64) bool {
	for j, change := range d {
		if b.move(j, x[j], one*change) != b.move(j, x[j], other*change) {
			return false
		}
	}
	return true
}

// blocks reports whether variable j, at x, is on the bound that a change would cross.
func (b *Bounds) blocks(j int, x, change float64) bool {
	return change < 0 && x <= b.Low[j] || change > 0 && x >= b.High[j]
}

// holds reports whether variable j is on a bound that v does not leave. The others are free.
func (b *Bounds) holds(j int, p *point) bool {
	return p.v[j] == 0 && (p.x[j] == b.Low[j] || p.x[j] == b.High[j])
}

// bends returns the steps along d at which the first and the last variable meet their bounds.
func (b *Bounds) bends(x, d []float64) (first, last float64) {
	first = math.Inf(1)
	for j, change := range d {
		if change == 0 {
			continue
		}
		bound := b.High[j]
		if change < 0 {
			bound = b.Low[j]
		}
		step := (bound - x[j]) / change
		if b.move(j, x[j], step*change) != bound {
			step = math.Nextafter(step, math.Inf(1))
		}
		first, last = min(first, step), max(last, step)
	}
	return first, last
}

// tangent sets dst to the direction in which a line along d goes on from x.
func (b *Bounds) tangent(dst, d, x []float64) {
	for j, change := range d {
		if dst[j] = change; b.blocks(j, x[j], change) {
			dst[j] = 0
		}
	}
}

// straighten replaces a line that the bounds have bent by its chord, so that the
// next direction sees x = x₀ + step·d, as it does without bounds.
func (l *line) straighten(from, to *point) {
	for j := range l.d {
		l.d[j] = (to.x[j] - from.x[j]) / l.step
	}
	l.measure(from.grad)
	for i, grad := range to.grad {
		to.slope[i] = vector.Dot(grad, l.d)
	}
}

// freeLength is the length of row i's gradient without the derivatives that only
// press x against its bounds. It overwrites scratch.
func (s *State) freeLength(i int, scratch []float64) float64 {
	grad := s.now.grad[i]
	if s.bounds == nil {
		return vector.Norm(grad)
	}
	for j, derivative := range grad {
		if scratch[j] = derivative; s.bounds.blocks(j, s.now.x[j], -derivative) {
			scratch[j] = 0
		}
	}
	return vector.Norm(scratch)
}

// steepestDerivative stands for an infinite derivative on a bound, such as that of √x at 0.
const steepestDerivative = 1e20

// limitDerivatives replaces the infinite derivatives that press x against its
// bounds. One that pulls x away is left, so that a search backs off from the
// point, unless x was given and there is nowhere to back off to.
func (b *Bounds) limitDerivatives(grad, x []float64, given bool) {
	if vector.AllFinite(grad) {
		return
	}
	for j, derivative := range grad {
		if math.IsInf(derivative, 0) && (b.blocks(j, x[j], -derivative) || given && b.blocks(j, x[j], derivative)) {
			grad[j] = math.Copysign(steepestDerivative, derivative)
		}
	}
}
