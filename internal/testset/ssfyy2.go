package testset

import (
	"math"

	"mprpbench/internal/problem"
)

var ssfyy2 = Builtin{
	Name: "SSFYY2", source: "Shim, Suh, Furukawa, Yagawa and Yoshimura 2002", n: 1, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		var sin, cos float64
		return list(objective{
			func(x []float64) float64 {
				sin, cos = math.Sincos(math.Pi * x[0] / 2)
				return 10 + x[0]*x[0] - 10*cos
			},
			func(x, g []float64) { g[0] = 2*x[0] + 5*math.Pi*sin },
		}, squaredDistance(0, 4))
	},
}
