package bridge

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
	"mprpbench/internal/problem/difference"
)

// Model is a problem whose objectives a program computes.
type Model struct {
	Name    string
	Program *Program
	// M may be zero until Examine finds it out.
	N, M int
	// Box is where starts are drawn. It lies within Bounds, which may be nil.
	Box, Bounds *problem.Bounds

	host *Host
	// differences says that the program has no Jacobian.
	differences  bool
	gradientCost int
}

// Examine makes a model ready for use. At one point of the box it counts the
// objectives and checks the Jacobian, or finds that there is none.
func (h *Host) Examine(m *Model) error {
	m.host = h
	e, x := m.newEvaluator(), m.examinedPoint()
	defer e.release()
	switch err := m.examine(e, x); {
	case errors.Is(err, problem.ErrStopped):
		return fmt.Errorf("problem %s: its first evaluations, near %s, did not end within the time limit", m.Name, pointText(x))
	case err != nil:
		return fmt.Errorf("problem %s: %w", m.Name, err)
	}
	return nil
}

func (m *Model) examine(e *evaluator, x []float64) error {
	values := e.askOutsideSolve(wordF, x)
	if e.err != nil {
		return e.err
	}
	m.M = len(values)
	jacobian := e.askOutsideSolve(wordJacobian, x)
	if errors.Is(e.err, errNoJacobian) {
		m.differences, m.gradientCost = true, difference.Function{Bounds: m.Bounds}.Cost(m.N)
		m.host.warn("problem %s: %v has no Jacobian, so central differences are used; each gradient counts as %d function evaluations", m.Name, m.Program, m.gradientCost)
		return nil
	}
	if e.err == nil {
		m.checkJacobian(e, x, values, rowsOf(jacobian, m.N))
	}
	return e.err
}

// Definition identifies an examined model in a manifest.
func (m *Model) Definition() string {
	if m.differences {
		return m.Program.Definition() + "; gradients by central differences"
	}
	return m.Program.Definition()
}

// examinedPoint lies in the middle half of the box, and has no symmetry that
// could hide a mistake.
func (m *Model) examinedPoint() []float64 {
	x := make([]float64, m.N)
	for j := range x {
		_, share := math.Modf(float64(j+1) * math.Phi)
		x[j] = m.Box.Low[j] + (0.25+share/2)*(m.Box.High[j]-m.Box.Low[j])
	}
	return x
}

// maxCheckedVariables bounds the evaluations that the check costs.
const maxCheckedVariables = 20

// checkJacobian warns of a Jacobian that differences do not confirm. They keep
// to the box, where the model is surely defined.
func (m *Model) checkJacobian(e *evaluator, x, values []float64, jacobian [][]float64) {
	f := difference.Function{Bounds: m.Box, At: func(x []float64) []float64 { return e.askOutsideSolve(wordF, x) }}
	variables := make([]int, min(m.N, maxCheckedVariables))
	for k := range variables {
		variables[k] = k * (m.N - 1) / max(1, len(variables)-1)
	}
	doubt := f.Check(x, values, jacobian, variables)
	var entry string
	if doubt != nil {
		entry = fmt.Sprintf("∂f%d/∂x%d", doubt.Objective+1, doubt.Variable+1)
	} else if m.N > len(variables) {
		if doubt = checkAllAtOnce(f, x, values, jacobian); doubt != nil {
			entry = fmt.Sprintf("the slope of f%d along a direction that moves every variable", doubt.Objective+1)
		}
	}
	switch {
	case doubt == nil || e.err != nil:
	case doubt.Wrong:
		m.host.warn("problem %s: the Jacobian of %v looks wrong: at %s it gives %.6g for %s, but differences give %.6g",
			m.Name, m.Program, pointText(x), doubt.Given, entry, doubt.Estimate)
	default:
		m.host.warn("problem %s: the Jacobian of %v could not be checked: at %s, where f%d is %.6g, differences cannot tell whether %.6g is right for %s",
			m.Name, m.Program, pointText(x), doubt.Objective+1, values[doubt.Objective], doubt.Given, entry)
	}
}

// checkAllAtOnce checks the slopes along a line through x that stays in f's box.
func checkAllAtOnce(f difference.Function, x, values []float64, jacobian [][]float64) *difference.Doubt {
	d, moved := make([]float64, len(x)), make([]float64, len(x))
	for j := range d {
		d[j] = math.Sin(float64(j+1)) * (f.Bounds.High[j] - f.Bounds.Low[j]) / 5
	}
	slopes := make([][]float64, len(jacobian))
	for i, gradient := range jacobian {
		slopes[i] = []float64{floats.Dot(gradient, d)}
	}
	line := difference.Function{Bounds: &problem.Bounds{Low: []float64{-1}, High: []float64{1}}, At: func(t []float64) []float64 {
		return f.At(floats.AddScaledTo(moved, x, t[0], d))
	}}
	return line.Check([]float64{0}, values, slopes, []int{0})
}

func rowsOf(numbers []float64, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(numbers, columns))
}
