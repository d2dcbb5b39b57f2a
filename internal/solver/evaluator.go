package solver

import (
	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver/vector"
)

// evaluator turns objectives into rows. Every evaluation passes through it and
// is counted here, once per objective and point.
type evaluator struct {
	objectives Objectives
	// external is objectives again, if they are External.
	external External
	m        int
	bounds   *Bounds

	funcEvals, gradEvals int
	// gradientCost is External's.
	gradientCost int
	settings     *Settings
	err          error
	// plain says that a row's gradient is just its objective's, and costs one evaluation.
	plain bool
	// halt is Settings.Stop in the usual solve, which has no other reason to halt.
	halt, haltForAnyReason func() bool

	// scale multiplies each row; it is nil for an unscaled problem. Rows are
	// scaled rather than objectives because that leaves the cone's order alone.
	scale []float64

	// Under a cone, rows share objectives.
	cone              *Cone
	jacobian          [][]float64
	hasValue, hasGrad []bool
}

func newEvaluator(p Problem) *evaluator {
	e := &evaluator{objectives: p.Objectives, cone: p.Cone, bounds: p.Bounds.orNil(), m: p.M}
	e.external, _ = p.Objectives.(External)
	e.plain = e.external == nil && e.cone == nil && e.bounds == nil && !p.Scale
	e.haltForAnyReason = func() bool {
		return e.failure() != nil || !e.affordable() || e.stopRequested()
	}
	if p.Scale {
		e.scale = make([]float64, p.Rows())
	}
	if p.Cone != nil {
		e.jacobian, e.hasValue, e.hasGrad = vector.NewMatrix(p.M, p.N), make([]bool, p.M), make([]bool, p.M)
	}
	return e
}

func (e *evaluator) begin(settings *Settings) {
	e.funcEvals, e.gradEvals, e.settings, e.err, e.halt = 0, 0, settings, nil, settings.Stop
	vector.Fill(e.scale, 1)
	if e.external != nil {
		e.external.Begin(settings)
		e.gradientCost = e.external.GradientCost()
	}
	if e.external != nil || settings.Budget > 0 {
		e.halt = e.haltForAnyReason
	}
}

// fail keeps the solve's first error.
func (e *evaluator) fail(err error) {
	if e.err == nil {
		e.err, e.halt = err, e.haltForAnyReason
	}
}

// failure returns the solve's first error, or nil.
func (e *evaluator) failure() error {
	if e.err == nil && e.external != nil {
		e.err = e.external.Err()
	}
	return e.err
}

// affordable reports whether the budget holds one more point.
func (e *evaluator) affordable() bool {
	return e.settings.Budget == 0 || e.funcEvals+e.gradEvals+e.m*(1+max(1, e.gradientCost)) <= e.settings.Budget
}

func (e *evaluator) stopRequested() bool { return e.settings.Stop != nil && e.settings.Stop() }

// halted reports whether no other point may be evaluated.
func (e *evaluator) halted() bool { return e.halt != nil && e.halt() }

// values moves to p and evaluates every row, and reports whether all are finite.
func (e *evaluator) values(p *point) bool {
	e.moveTo(p)
	for i := range p.value {
		e.value(i, p)
	}
	return vector.AllFinite(p.value)
}

// start evaluates everything at a solve's first point and fixes the scale, unless F is not finite there.
func (e *evaluator) start(p *point) bool {
	if !e.values(p) {
		return false
	}
	e.givenGradients(p)
	e.chooseScale(p)
	return true
}

// givenGradients evaluates every row's gradient at a point from which no search can back off.
func (e *evaluator) givenGradients(p *point) {
	for i, grad := range p.grad {
		e.gradient(i, p)
		if e.bounds != nil {
			e.bounds.limitDerivatives(grad, p.x, true)
		}
	}
}

// chooseScale fixes the scale from the gradients at the start p, and applies it there.
func (e *evaluator) chooseScale(p *point) {
	for i := range e.scale {
		e.scale[i] = max(1e-8, 1/max(1, vector.MaxAbs(p.grad[i])))
		p.value[i] *= e.scale[i]
		floats.Scale(e.scale[i], p.grad[i])
	}
}

func (e *evaluator) moveTo(p *point) {
	e.objectives.MoveTo(p.x)
	if e.cone != nil {
		clear(e.hasValue)
		clear(e.hasGrad)
	}
}

// value evaluates row i at p, the point last moved to.
func (e *evaluator) value(i int, p *point) float64 {
	var value float64
	if e.cone == nil {
		e.funcEvals++
		value = e.objectives.Value(i)
		p.objective[i] = value
	} else {
		value = e.coneValue(i, p)
	}
	if e.scale != nil {
		value *= e.scale[i]
	}
	p.value[i] = value
	return value
}

// gradient evaluates the gradient of row i at p, whose value is known.
func (e *evaluator) gradient(i int, p *point) {
	if e.plain {
		e.gradEvals++
		e.objectives.Gradient(i, p.grad[i])
		return
	}
	if e.cone == nil {
		e.countGradient()
		e.objectives.Gradient(i, p.grad[i])
	} else {
		e.coneGradient(i, p)
	}
	if e.bounds != nil {
		e.bounds.limitDerivatives(p.grad[i], p.x, false)
	}
	if e.scale != nil {
		floats.Scale(e.scale[i], p.grad[i])
	}
}

func (e *evaluator) countGradient() {
	if e.gradientCost > 0 {
		e.funcEvals += e.gradientCost
	} else {
		e.gradEvals++
	}
}

func (e *evaluator) coneValue(i int, p *point) float64 {
	var value float64
	for j, weight := range e.cone.generators[i] {
		if weight == 0 {
			continue
		}
		if !e.hasValue[j] {
			e.funcEvals++
			p.objective[j], e.hasValue[j] = e.objectives.Value(j), true
		}
		value += weight * p.objective[j]
	}
	return value
}

func (e *evaluator) coneGradient(i int, p *point) {
	for j, weight := range e.cone.generators[i] {
		if weight != 0 && !e.hasGrad[j] {
			e.countGradient()
			e.objectives.Gradient(j, e.jacobian[j])
			e.hasGrad[j] = true
		}
	}
	vector.Combine(p.grad[i], e.cone.generators[i], e.jacobian)
}
