package solver

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver/qp"
	"mprpbench/internal/solver/vector"
)

// FeasibleDistance is how near a converged point is to every constraint, as the
// constraint's value over its gradient's length.
const FeasibleDistance = 1e-6

// linearConstraints are the constraints at a point, as rows of a subproblem.
// Each is divided by its gradient's length, so that its units do not matter.
type linearConstraints struct {
	inequalities int
	// rows are the caller's, and then the unit normals.
	rows [][]float64
	v    []float64
	// largest is each constraint's greatest magnitude at an iterate.
	largest []float64
}

func newLinearConstraints(p problem.Problem) *linearConstraints {
	if p.Constraints() == 0 {
		return nil
	}
	return &linearConstraints{
		inequalities: p.Inequalities, rows: append(make([][]float64, p.Rows()), vector.NewMatrix(p.Constraints(), p.N)...),
		v: vector.New(p.N), largest: make([]float64, p.Constraints()),
	}
}

// Distance is constraint k's value over its gradient's length: about how far the point is
// outside it. It is infinite for a constraint that is not 0 and has no slope.
func Distance(p *problem.Point, k int) float64 {
	if p.Constraint[k] == 0 {
		return 0
	}
	return p.Constraint[k] / vector.Norm(p.Normal[k])
}

// constraintRounding is about the error that the rounding of x leaves in a constraint.
func constraintRounding(normal, x []float64) (rounding float64) {
	for j, derivative := range normal {
		if math.Abs(derivative) != problem.SteepestDerivative {
			rounding += 1e-15 * math.Abs(derivative*x[j])
		}
	}
	return rounding
}

// violation is the part of constraint k's distance that is on its wrong side.
func (c *linearConstraints) violation(k int, distance float64) float64 {
	if k < c.inequalities {
		return max(0, distance)
	}
	return distance
}

// reset forgets the last solve.
func (c *linearConstraints) reset() {
	if c != nil {
		clear(c.largest)
	}
}

// areMetAt reports whether an iterate is feasible. Nil constraints are met. Where a
// constraint is as steep as √x at 0, any violation is a tiny distance, so one that
// is more than rounding must also be small beside the values that the solve has seen.
func (c *linearConstraints) areMetAt(p *point) bool {
	for k, value := range p.Constraint {
		isSmall := math.Abs(c.violation(k, value)) <= max(1e-3*c.largest[k], 1e3*constraintRounding(p.Normal[k], p.X))
		if !(isSmall && math.Abs(c.violation(k, Distance(&p.Point, k))) <= FeasibleDistance) {
			return false
		}
	}
	return true
}

// solve is q.Solve under the constraints at p, which may be nil.
//
// A violation can raise the minimum and so hide a descent. At a feasible point, and where
// the linearised constraints admit no step, the minimum without the violations counts if it is lower.
func (c *linearConstraints) solve(q *qp.Subproblem, p *point, rows [][]float64, v []float64) (theta float64) {
	if c == nil {
		return q.Solve(rows, v)
	}
	copy(c.rows, rows)
	offset, isViolated := q.Offset[len(rows):], false
	q.Slack = 0
	for k, normal := range p.Normal {
		length := cmp.Or(vector.Norm(normal), 1)
		floats.ScaleTo(c.rows[len(rows)+k], 1/length, normal)
		q.Slack = max(q.Slack, constraintRounding(normal, p.X)/length)
		c.largest[k] = max(c.largest[k], math.Abs(p.Constraint[k]))
		offset[k] = vector.Clamp(Distance(&p.Point, k), -1e100, 1e100)
		isViolated = isViolated || c.violation(k, offset[k]) != 0
	}
	if theta = q.Solve(c.rows, v); isViolated && (math.IsInf(theta, 1) || c.areMetAt(p)) {
		for k, distance := range offset {
			offset[k] -= c.violation(k, distance)
		}
		if relaxed := q.Solve(c.rows, c.v); relaxed < theta {
			theta = relaxed
			copy(v, c.v)
		}
	}
	if math.IsInf(theta, 1) { // v = 0 meets these constraints, so the solve has failed
		return -math.MaxFloat64
	}
	return theta
}
