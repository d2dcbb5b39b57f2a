package testset

import (
	"math"

	"mprpbench/internal/problem"
)

const molyneaux = "Molyneaux, Favrat and Leyland 2001"

var mlf1 = Builtin{
	Name: "MLF1", source: molyneaux, n: 1, m: 2, box: Interval{0, 20},
	build: func(_, _ int) problem.Objectives {
		var sin, cos, radius float64
		share := func(x []float64) {
			sin, cos = math.Sincos(x[0])
			radius = 1 + x[0]/20
		}
		return listSharing(share, objective{
			func([]float64) float64 { return radius * sin },
			func(_, g []float64) { g[0] = sin/20 + radius*cos },
		}, objective{
			func([]float64) float64 { return radius * cos },
			func(_, g []float64) { g[0] = cos/20 - radius*sin },
		})
	},
}

var mlf2 = Builtin{
	Name: "MLF2", source: molyneaux, n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives { return list(himmelblau(1), himmelblau(2)) },
}

// himmelblau is Himmelblau's function at zoom·x, over 200, less 5.
//
//go:noinline
func himmelblau(zoom float64) objective {
	var u, v, p, q float64
	return objective{
		func(x []float64) float64 {
			u, v = zoom*x[0], zoom*x[1]
			p, q = u*u+v-11, u+v*v-7
			return (p*p+q*q)/200 - 5
		},
		func(_, g []float64) { g[0], g[1] = zoom*(2*u*p+q)/100, zoom*(p+2*v*q)/100 },
	}
}
