package testset

import "mprpbench/internal/problem"

var dd1 = Builtin{
	Name: "DD1", source: "Das and Dennis 1998, without its constraints", n: 5, m: 2, box: Interval{-20, 20},
	build: func(n, _ int) problem.Objectives {
		return list(squaredDistance(0, make([]float64, n)...), objective{
			func(x []float64) float64 { return 3*x[0] + 2*x[1] - x[2]/3 + 0.01*cube(x[3]-x[4]) },
			func(x, g []float64) {
				slope := 0.03 * square(x[3]-x[4])
				g[0], g[1], g[2], g[3], g[4] = 3, 2, -1.0/3, slope, -slope
			},
		})
	},
}
