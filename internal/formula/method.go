package formula

import (
	"fmt"

	"mprpbench/internal/solver"
)

// Method is a solver's formulas. Any may be empty.
type Method struct {
	Let []Binding
	// State is updated in order, so that each Next sees the new values of those before it.
	State                                            []Recurrence
	Beta, Direction, First, Restart, Trial, Decrease Text
}

// IsEmpty reports whether the method has no formula but those of its lets and its state.
func (m *Method) IsEmpty() bool {
	return m.Beta.Source+m.Direction.Source+m.First.Source+m.Restart.Source+m.Trial.Source+m.Decrease.Source == ""
}

// checkedMethod is a Method's terms, which are nil where it has no formula.
type checkedMethod struct {
	lets                                             []*let
	state                                            []recurrence
	beta, direction, first, restart, trial, decrease *term
}

// CompileMethod checks the formulas, and returns what makes their rules for
// each workspace. A mistake in a formula is an *Error.
func CompileMethod(source Method) (custom solver.Custom, err error) {
	defer catch(&err)
	c := newChecker(methodLanguage)
	state := c.declare(source.State, source.Let)
	c.withLets(source.Let)
	for i := range state {
		c.define(&state[i], source.State[i])
	}
	check := func(text Text, s shape, at stage) *term {
		if text.Source == "" {
			return nil
		}
		return c.formula(text, s, at)
	}
	method := &checkedMethod{
		lets:      c.inOrder,
		state:     state,
		beta:      check(source.Beta, numberShape, withState),
		direction: check(source.Direction, vectorShape, withState),
		first:     check(source.First, vectorShape, withState),
		restart:   check(source.Restart, conditionShape, withDirection),
		trial:     check(source.Trial, numberShape, withDirection),
		decrease:  check(source.Decrease, numberShape, withStep),
	}
	if step, err := Constant(source.Trial); err == nil && !(step > 0) {
		source.Trial.refuse(-1, fmt.Sprintf("a trial step must be positive, not %g", step))
	}
	// The smallest machine shows the remaining mistakes, and what any other keeps.
	sample := newMachine(solver.Workload{Rows: 1, N: 1})
	sample.rules(method)
	vectors, subproblems := sample.vectorCount, len(sample.subproblems)
	custom = solver.Custom{
		New:      func(w solver.Workload) solver.Rules { return newMachine(w).rules(method) },
		Floats:   func(rows, n int) int { return vectors*n + subproblems*(2*rows+10)*n },
		Trial:    method.trial != nil,
		Decrease: method.decrease != nil,
	}
	for _, setting := range []string{"rho", "sigma"} {
		if c.used[setting] {
			custom.Reads = append(custom.Reads, setting)
		}
	}
	return custom, nil
}

// rules builds the method's closures.
func (m *machine) rules(method *checkedMethod) solver.Rules {
	var updaters []func(*term) update
	for _, r := range method.state {
		updaters = append(updaters, m.store(r.let))
	}
	for _, named := range method.lets {
		m.define(named)
	}
	for i, r := range method.state {
		m.starts, m.nexts = append(m.starts, updaters[i](r.start)), append(m.nexts, updaters[i](r.next))
	}
	rules := solver.Rules{Visit: m.visit, Direction: m.direction(method.direction), First: m.direction(method.first)}
	if method.beta != nil {
		beta := m.number(method.beta)
		rules.Beta = func(*solver.State) float64 { return beta() }
	}
	if method.restart != nil {
		restart := m.condition(method.restart)
		rules.Restart = func(*solver.State) bool { m.call++; return restart() }
	}
	if method.trial != nil {
		trial := m.number(method.trial)
		rules.Trial = func(*solver.State) float64 { m.call++; return trial() }
	}
	if method.decrease != nil {
		decrease := m.number(method.decrease)
		rules.Decrease = func(_ *solver.State, step float64) float64 {
			m.call++
			m.step = step
			return decrease()
		}
	}
	return rules
}

// direction builds a rule that writes d, or nil if there is no formula.
func (m *machine) direction(t *term) func(*solver.State, []float64) {
	if t == nil {
		return nil
	}
	vector := m.vector(t)
	return func(_ *solver.State, d []float64) { m.write(d, vector()) }
}
