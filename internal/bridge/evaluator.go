package bridge

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"mprpbench/internal/problem"
	"mprpbench/internal/problem/difference"
)

var errNoJacobian = errors.New("the program sent no Jacobian")

// evaluator is a model's problem.External. A program computes all objectives
// at once, so the first that is asked for at a point fetches them all. After a
// failure every number is NaN, until the next solve begins.
type evaluator struct {
	loan
	model *Model
	x     []float64
	// values and jacobian are nil until they are needed at x. The cache shares them.
	values, jacobian []float64
	err              error
}

// NewObjectives returns an evaluator of an examined model, for one goroutine.
func (m *Model) NewObjectives() problem.Objectives { return m.newEvaluator() }

var _ problem.External = (*evaluator)(nil) // callers find this out by assertion

func (m *Model) newEvaluator() *evaluator {
	return &evaluator{model: m, loan: loan{host: m.host, program: m.Program, owner: "problem " + m.Name, clock: limitedClock(0)}}
}

// Begin starts a solve.
func (e *evaluator) Begin(limits *problem.Limits) { e.clock, e.err = solveClock(limits), nil }

// Err returns the solve's first failure.
func (e *evaluator) Err() error { return e.err }

// GradientCost is two evaluations for each variable that can move, if there is no Jacobian.
func (e *evaluator) GradientCost() int { return e.model.gradientCost }

// Close leaves the process to the next evaluator of the program.
func (e *evaluator) Close() error {
	e.release()
	return nil
}

func (e *evaluator) MoveTo(x []float64) { e.x, e.values, e.jacobian = x, nil, nil }

func (e *evaluator) Value(i int) float64 {
	if e.values == nil {
		e.values = e.remembered(wordF, e.model.M, func() []float64 { return e.ask(wordF, e.x) })
	}
	return e.values[i]
}

func (e *evaluator) Gradient(i int, grad []float64) {
	if e.jacobian == nil {
		e.jacobian = e.remembered(wordJacobian, e.model.M*e.model.N, e.makeJacobian)
	}
	copy(grad, e.jacobian[i*e.model.N:])
}

func (e *evaluator) makeJacobian() []float64 {
	m := e.model
	if !m.differences {
		return e.ask(wordJacobian, e.x)
	}
	f := difference.Function{Bounds: m.Bounds, At: func(x []float64) []float64 {
		if e.err == nil && e.clock.stop() {
			e.err = problem.ErrStopped
		}
		return e.ask(wordF, x)
	}}
	jacobian := make([]float64, m.M*m.N)
	f.Jacobian(rowsOf(jacobian, m.N), e.x, e.values)
	return jacobian
}

// askOutsideSolve gives one request the time limit of a solve.
func (e *evaluator) askOutsideSolve(word string, x []float64) []float64 {
	e.clock = limitedClock(e.host.options.TimeLimit)
	return e.ask(word, x)
}

// remembered returns the count numbers that compute gives at x, from the cache
// if it can. The solve is then charged the time that they first took, so that
// no solver gains by coming second.
func (e *evaluator) remembered(word string, count int, compute func() []float64) []float64 {
	key := cacheKey{e.model, word, string(appendNumbers(nil, e.x))}
	for e.err == nil {
		found, isNew := e.host.cache.claim(key, count)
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
	if e.err = e.open(); e.err != nil { // before the timing, since it may start a process
		return
	}
	began := time.Now()
	if numbers := compute(); e.err == nil {
		into.numbers, into.took = numbers, time.Since(began)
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

// ask has the program compute F or the Jacobian at x.
func (e *evaluator) ask(word string, x []float64) []float64 {
	if e.err == nil {
		e.err = e.open()
	}
	if e.err == nil {
		numbers, err := e.exchange(word, x)
		if err == nil {
			return numbers
		}
		if !errors.Is(err, errNoJacobian) {
			err = e.fail(err)
		}
		e.err = fmt.Errorf("at %s, %w", pointText(x), err)
	}
	return nans(e.model.M)
}

func (e *evaluator) exchange(word string, x []float64) ([]float64, error) {
	if err := e.process.send(word, x); err != nil {
		return nil, err
	}
	answer, err := e.process.receive()
	m, n := e.model.M, e.model.N
	switch {
	case err != nil:
		return nil, err
	case word == wordJacobian && answer.word == wordNone:
		return nil, errNoJacobian
	case answer.word != word:
		return nil, unexpected(answer, word)
	case word == wordJacobian && !answer.hasShape(m, n):
		return nil, shapeError{answer, fmt.Sprintf("m×n = %d×%d was due, a row for each objective", m, n)}
	case word == wordF && m == 0 && min(answer.rows, answer.columns) != 1:
		return nil, shapeError{answer, "a vector was due, a number for each objective"}
	case word == wordF && m > 0 && !answer.hasShape(1, m):
		return nil, shapeError{answer, fmt.Sprintf("a vector of m = %d objectives was due", m)}
	}
	return answer.numbers, nil
}

func nans(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }

// pointText writes the first entries of x, in full so that they can be typed again.
func pointText(x []float64) string {
	const most = 6
	var entries []string
	for _, entry := range x[:min(len(x), most)] {
		entries = append(entries, fmt.Sprint(entry))
	}
	if len(x) > most {
		entries = append(entries, "…")
	}
	return "x = (" + strings.Join(entries, ", ") + ")"
}
