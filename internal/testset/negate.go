package testset

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

// negated returns the objectives with the listed ones negated, so that a method can minimise them all.
func negated(objectives problem.Objectives, listed []int) problem.Objectives {
	if len(listed) == 0 {
		return objectives
	}
	return &negation{objectives, listed}
}

type negation struct {
	problem.Objectives
	listed []int
}

func (n *negation) Value(i int) float64 {
	if slices.Contains(n.listed, i) {
		return -n.Objectives.Value(i)
	}
	return n.Objectives.Value(i)
}

func (n *negation) Gradient(i int, grad []float64) {
	if n.Objectives.Gradient(i, grad); slices.Contains(n.listed, i) {
		floats.Scale(-1, grad)
	}
}

func switchSigns(f []float64, listed []int) []float64 {
	f = slices.Clone(f)
	for _, i := range listed {
		if i < len(f) {
			f[i] = 0 - f[i] // which is never −0
		}
	}
	return f
}
