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
	n := negation{objectives, listed}
	if external, ok := objectives.(problem.External); ok {
		return &externalNegation{external, n}
	}
	return &n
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

// externalNegation passes on what else a program's objectives can do.
type externalNegation struct {
	problem.External
	signs negation
}

func (n *externalNegation) Value(i int) float64 { return n.signs.Value(i) }

func (n *externalNegation) Gradient(i int, grad []float64) { n.signs.Gradient(i, grad) }

func (n *externalNegation) Recall(x, values []float64) {
	if recaller, ok := n.External.(problem.Recaller); ok {
		recaller.Recall(x, switchSigns(values, n.signs.listed))
		return
	}
	n.MoveTo(x)
	for i := range values {
		n.Value(i)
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
