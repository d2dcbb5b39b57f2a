package testset

import (
	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

var zlt1 = Builtin{
	Name: "ZLT1", source: "Zitzler, Laumanns and Thiele 2001; m may be changed, up to n",
	n: 10, m: 5, leastN: 1, mostM: sameAsN, box: Interval{-1000, 1000},
	build: func(_, m int) problem.Objectives {
		return listEach(m, nil, func(k int) objective {
			return objective{
				func(x []float64) float64 { return square(x[k]-1) + squaresAbout(x[:k], 0) + squaresAbout(x[k+1:], 0) },
				func(x, g []float64) {
					floats.ScaleTo(g, 2, x)
					g[k] -= 2
				},
			}
		})
	},
}
