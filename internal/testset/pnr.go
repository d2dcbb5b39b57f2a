package testset

import "mprpbench/internal/problem"

var pnr = Builtin{
	Name: "PNR", source: "Preuss, Naujoks and Rudolph 2006", n: 2, m: 2, box: Interval{-1, 1},
	build: func(_, _ int) problem.Objectives {
		return list(objective{
			func(x []float64) float64 {
				return fourth(x[0]) + fourth(x[1]) - x[0]*x[0] + x[1]*x[1] - 10*x[0]*x[1] + 20
			},
			func(x, g []float64) { g[0], g[1] = 4*cube(x[0])-2*x[0]-10*x[1], 4*cube(x[1])+2*x[1]-10*x[0] },
		}, squaredDistance(0, 0, 0))
	},
}
