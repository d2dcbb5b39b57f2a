package testset

import (
	"math"

	"mprpbench/internal/problem"
)

var dgo1 = Builtin{
	Name: "DGO1", source: "Dumitrescu, Grosan and Oltean 2000", n: 1, m: 2, box: Interval{-10, 13},
	build: func(_, _ int) problem.Objectives { return list(shiftedSine(0), shiftedSine(0.7)) },
}

//go:noinline
func shiftedSine(phase float64) objective {
	var sin, cos float64
	return objective{
		func(x []float64) float64 {
			sin, cos = math.Sincos(x[0] + phase)
			return sin
		},
		func(_, g []float64) { g[0] = cos },
	}
}
