package reference

import (
	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

// Rescaled multiplies each objective by a factor.
func Rescaled(objectives problem.Objectives, factors []float64) problem.Objectives {
	return rescaled{objectives, factors}
}

type rescaled struct {
	problem.Objectives
	factors []float64
}

func (r rescaled) Value(i int) float64 { return r.factors[i] * r.Objectives.Value(i) }

func (r rescaled) Gradient(i int, grad []float64) {
	r.Objectives.Gradient(i, grad)
	floats.Scale(r.factors[i], grad)
}
