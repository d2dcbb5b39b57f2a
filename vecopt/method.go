package vecopt

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mprpbench/internal/solver"
	"mprpbench/internal/text/caseless"
)

// Method is a direction rule and a line search. A zero field has the named
// solver's default, and the zero Method is SQN. A field that would have no
// effect on the method is an error, but for the usual Sigma 0.1, Delta 0.5 and Damping 1.
type Method struct {
	// Name is one of [Methods], in any letter case.
	Name string
	// Beta, in place of a Name, makes a conjugate gradient method d = v + βd₀,
	// by default with the strong Wolfe search.
	Beta func(*History) float64

	LineSearch LineSearch
	// Rho and Sigma are the Wolfe conditions' constants, and Delta is Armijo's factor.
	Rho, Sigma, Delta float64
	// Mu is μ of MPRP-W and MPRP-A, and Damping multiplies β.
	Mu, Damping float64
	// FailOnAscent ends the solve with NotDescent where it would restart from v.
	FailOnAscent bool

	// Direction, in place of a Name or a Beta, stores the next direction in d,
	// which arrives zeroed. The first direction is v, and so is any that does not
	// descend. The search is strong Wolfe by default.
	Direction func(d []float64, s *History)
	// Trial, if not nil, gives the first step that the search tries along D.
	Trial func(*History) float64
	// Options holds further settings as the command spells them, such as
	// "memory": "5" or "nonmonotone": "max".
	Options map[string]string
}

// LineSearch is a rule for the step.
type LineSearch int

// The line searches. Zero is the method's own, and NoSearch takes Trial as the step.
const (
	StrongWolfe LineSearch = iota + 1
	Wolfe
	Armijo
	NoSearch
)

// Methods lists the names that a Method can have.
func Methods() (names []string) {
	for _, builtin := range solver.Builtins() {
		names = append(names, builtin.Name)
	}
	return names
}

func (m *Method) forSolver() (solver.Method, error) {
	method, err := m.rule()
	if err != nil {
		return method, err
	}
	if m.Beta != nil || m.Direction != nil || m.Trial != nil {
		method.Custom = solver.Custom{New: m.newRules, Trial: m.Trial != nil}
	}
	settings, err := m.settings()
	if err != nil {
		return method, err
	}
	names := slices.Sorted(maps.Keys(settings))
	for _, name := range names {
		if err := method.Set(name, settings[name]); err != nil {
			return method, err
		}
	}
	// One set of usual constants may serve every method, though each uses only some.
	usual := map[string]bool{"sigma": m.Sigma == 0.1, "delta": m.Delta == 0.5}
	return method, method.Validate(slices.DeleteFunc(names, func(name string) bool { return usual[name] })...)
}

func (m *Method) rule() (solver.Method, error) {
	switch i := caseless.Index(Methods(), cmp.Or(m.Name, "SQN")); {
	case m.Beta != nil && m.Name != "":
		return solver.Method{}, errors.New("a method has a Name or a Beta, not both")
	case m.Direction != nil && (m.Beta != nil || m.Name != ""):
		return solver.Method{}, errors.New("a method has a Direction, or a Name or a Beta, not both")
	case m.Beta != nil:
		return solver.NewBetaMethod(), nil
	case m.Direction != nil:
		return solver.NewDirectionMethod(), nil
	case i < 0:
		return solver.Method{}, fmt.Errorf("unknown method %q; the methods are %s", m.Name, strings.Join(Methods(), ", "))
	default:
		return solver.Builtins()[i].Method, nil
	}
}

// settings returns the fields that are set, under the command's names.
func (m *Method) settings() (map[string]string, error) {
	settings := map[string]string{}
	for name, value := range map[string]float64{"rho": m.Rho, "sigma": m.Sigma, "delta": m.Delta, "mu": m.Mu, "damping": m.Damping} {
		if value != 0 && (name != "damping" || value != 1) {
			settings[name] = fmt.Sprint(value)
		}
	}
	if m.FailOnAscent {
		settings["on-ascent"] = "fail"
	}
	if m.LineSearch < 0 || m.LineSearch > NoSearch {
		return nil, fmt.Errorf("unknown line search %d", m.LineSearch)
	} else if m.LineSearch != 0 {
		settings["line-search"] = solver.Search(m.LineSearch - 1).String()
	}
	for name, text := range m.Options {
		if _, twice := settings[name]; twice {
			return nil, fmt.Errorf("%s is both a field and an option", name)
		}
		settings[name] = text
	}
	return settings, nil
}

func (m *Method) newRules(solver.Workload) solver.Rules {
	history := new(History)
	rules := solver.Rules{
		Visit: func(s *solver.State) { history.state = s },
		Beta:  func(*solver.State) float64 { return m.Beta(history) },
		Direction: func(_ *solver.State, d []float64) {
			clear(d)
			m.Direction(d, history)
		},
	}
	if m.Trial != nil {
		rules.Trial = func(*solver.State) float64 { return m.Trial(history) }
	}
	return rules
}
