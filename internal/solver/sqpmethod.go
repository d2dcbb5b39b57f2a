package solver

import (
	"cmp"
	"fmt"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver/vector"
)

// maxConstraints is the limit on constraints: a subproblem takes time in the square of those that are active.
const maxConstraints = 1000

// SQPScope is the problems that SQP takes.
var SQPScope = problem.Scope{Constraints: true, Size: func(s problem.Shape) error {
	if s.Constraints > maxConstraints {
		return fmt.Errorf("it takes up to %d constraints, not %d", maxConstraints, s.Constraints)
	}
	return nil
}}

func sqpMethod() Method {
	return Method{
		Scope: SQPScope,
		newStepper: func(_ *Method, w *Workspace) stepper {
			rows := w.shape.rows
			return &sqpAlone{SQP: NewSQP(w.problem), w: w, goal: Goal{Target: make([]float64, rows), Scale: make([]float64, rows)}}
		},
		floats: func(_ *Method, size shape) int {
			functions := size.rows + size.constraints
			square := min(functions+size.constraints, size.n+sqpPairs+2)
			return (sqpPairs*(functions+3)+2*functions+4*size.constraints+16)*size.n + 2*square*square
		},
	}
}

// sqpAlone is SQP as a solver like the others. It aims straight down from its start,
// with each row in the unit of its gradient's length there, so that from a feasible
// start it ends at a point that is better in every row. Where that goal gives no
// further step, it aims anew from the iterate, which counts as a restart.
type sqpAlone struct {
	*SQP
	w    *Workspace
	goal Goal
}

func (a *sqpAlone) step() Status {
	s := &a.w.state
	if s.iterations == 0 {
		a.aimFrom(s)
	}
	next, status := a.Step(a, &s.now.Point)
	if next == nil && status != Stopped && s.iterations > 0 && !a.w.parts.failOnAscent {
		a.w.restarts++
		a.aimFrom(s)
		next, status = a.Step(a, &s.now.Point)
	}
	if next == nil {
		return status
	}
	s.line.chord(s.now, a.w.trial)
	return running
}

func (a *sqpAlone) aimFrom(s *State) {
	copy(a.goal.Target, s.now.Value)
	for i, grad := range s.now.Grad {
		for j, derivative := range grad {
			if a.x[j] = derivative * a.unit[j]; s.bounds != nil && s.bounds.Blocks(j, s.now.X[j], -derivative) {
				a.x[j] = 0
			}
		}
		a.goal.Scale[i] = cmp.Or(vector.Norm(a.x), 1)
	}
	a.Aim(&a.goal)
}

func (a *sqpAlone) Evaluate(x []float64) *problem.Point {
	trial := &a.w.trial.Point
	if copy(trial.X, x); !a.w.evaluator.Values(trial) {
		return nil
	}
	return trial
}

func (a *sqpAlone) Differentiate(p *problem.Point) bool {
	a.w.evaluator.Gradients(p)
	return p.HasFiniteGradients()
}

func (a *sqpAlone) Halted() bool { return a.w.evaluator.Halted() }
