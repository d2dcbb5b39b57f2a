package bridge

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/problem/difference"
)

// evaluator is a model's problem.External. A program computes all rows
// at once, so the first that is asked for at a point fetches them all. After a
// failure every number is NaN, until the next solve begins.
type evaluator struct {
	lease
	model *Model
	x     []float64
	// values and jacobian have the program's signs, and are nil until they are needed at x.
	// The cache shares them.
	values, jacobian []float64
	err              error
	// busy is the time that the program has spent on this evaluator's requests.
	busy time.Duration
}

// NewObjectives returns an evaluator of an examined model, for one goroutine.
func (m *Model) NewObjectives() problem.Objectives { return m.newEvaluator() }

// Callers find these out by assertion.
var (
	_ problem.External = (*evaluator)(nil)
	_ problem.Recaller = (*evaluator)(nil)
	_ difference.Noisy = (*evaluator)(nil)
)

func (m *Model) newEvaluator() *evaluator {
	return &evaluator{model: m, lease: lease{host: m.host, program: m.Program, owner: "problem " + m.Name, clock: limitedClock(0, never)}}
}

// Begin starts a solve.
func (e *evaluator) Begin(limits *problem.Limits) { e.clock, e.err = solveClock(limits), nil }

// Err returns the solve's first failure.
func (e *evaluator) Err() error { return e.err }

// GradientCost is two evaluations for each variable that can move, if there is no Jacobian.
func (e *evaluator) GradientCost() int { return e.model.gradientCost }

// Noise is that of the first look. It is not measured if the program has a Jacobian.
func (e *evaluator) Noise() difference.Noise { return e.model.noise }

// Close leaves the process to the next evaluator of the program.
func (e *evaluator) Close() error {
	e.release()
	return nil
}

func (e *evaluator) MoveTo(x []float64) { e.x, e.values, e.jacobian = x, nil, nil }

// Recall is MoveTo for a point whose values are known.
func (e *evaluator) Recall(x, values []float64) {
	e.x, e.values, e.jacobian = x, e.model.withSigns(values), nil
}

func (e *evaluator) Value(i int) float64 {
	if e.values == nil {
		e.values = e.remembered(wordF, e.model.rows(), func() []float64 { return e.ask(wordF, e.x) })
	}
	if slices.Contains(e.model.Maximize, i) {
		return -e.values[i]
	}
	return e.values[i]
}

func (e *evaluator) Gradient(i int, grad []float64) {
	if e.jacobian == nil {
		e.jacobian = e.remembered(wordJacobian, e.model.rows()*e.model.N, e.makeJacobian)
	}
	if copy(grad, e.jacobian[i*e.model.N:]); slices.Contains(e.model.Maximize, i) {
		floats.Scale(-1, grad)
	}
}

func (e *evaluator) makeJacobian() []float64 {
	m := e.model
	if !m.differences {
		return e.ask(wordJacobian, e.x)
	}
	f := m.function(m.Bounds, func(x []float64) []float64 {
		if e.err == nil && e.clock.stop() {
			e.err = problem.ErrStopped
		}
		return e.ask(wordF, x)
	})
	jacobian := make([]float64, m.rows()*m.N)
	gradients := rowsOf(jacobian, m.N)
	f.Jacobian(gradients, e.x, e.values)
	m.warnOfIdleVariable(gradients)
	return jacobian
}

// remembered returns the count numbers that compute gives at x, from the cache
// if it can. The solve is then charged the time that they first took, so that
// no solver gains by coming second.
func (e *evaluator) remembered(word string, count int, compute func() []float64) []float64 {
	key := cacheKey{e.model, word, string(appendNumbers(nil, e.x))}
	for e.err == nil {
		found, isNew := e.host.cache.reserve(key, count)
		if isNew {
			e.evaluate(found, compute)
			e.host.cache.finish(key, found)
			if e.err == nil {
				return found.numbers
			}
		} else if e.await(found) {
			e.clock.charge(found.took)
			return found.numbers
		}
	}
	return nans(count)
}

func (e *evaluator) evaluate(into *evaluation, compute func() []float64) {
	before := e.busy
	if numbers := compute(); e.err == nil {
		into.numbers, into.took = numbers, e.busy-before
	}
}

// await reports whether an evaluation, which another worker may still be making, succeeds.
func (e *evaluator) await(other *evaluation) bool {
	for refund := e.clock.refunder(); ; {
		select {
		case <-other.done:
			refund()
			return other.numbers != nil
		case <-time.After(pollInterval):
			if e.clock.stop() {
				e.err = problem.ErrStopped
				return false
			}
		}
	}
}
