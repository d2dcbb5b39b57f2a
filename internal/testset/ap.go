package testset

import "mprpbench/internal/problem"

const ansaryPanda = "Ansary and Panda 2015"

var ap1 = Builtin{
	Name: "AP1", source: ansaryPanda, n: 2, m: 3, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(weightedQuartic(2, 4), exponentialOfMean(), weightedDecay(1.0/6, 2.0/6))
	},
}

var ap2 = Builtin{
	Name: "AP2", source: ansaryPanda, n: 1, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives { return list(squaredDistance(-4, 0), squaredDistance(0, 1)) },
}

var ap3 = Builtin{
	Name: "AP3", source: ansaryPanda, n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(weightedQuartic(2, 4), objective{
			func(x []float64) float64 { return square(x[1]-x[0]*x[0]) + square(1-x[0]) },
			func(x, g []float64) {
				gap := x[1] - x[0]*x[0]
				g[0], g[1] = -4*x[0]*gap-2*(1-x[0]), 2*gap
			},
		})
	},
}

var ap4 = Builtin{
	Name: "AP4", source: ansaryPanda, n: 3, m: 3, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(weightedQuartic(3, 9), exponentialOfMean(), weightedDecay(3.0/12, 4.0/12, 3.0/12))
	},
}
