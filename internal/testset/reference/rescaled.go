package reference

import (
	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver"
)

// Rescaled multiplies each objective by a factor.
func Rescaled(objectives solver.Objectives, factors []float64) solver.Objectives {
	return rescaled{objectives, factors}
}

type rescaled struct {
	solver.Objectives
	factors []float64
}

func (r rescaled) Value(i int) float64 { return r.factors[i] * r.Objectives.Value(i) }

func (r rescaled) Gradient(i int, grad []float64) {
	r.Objectives.Gradient(i, grad)
	floats.Scale(r.factors[i], grad)
}
