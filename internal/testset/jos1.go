package testset

import "mprpbench/internal/problem"

var jos1 = Builtin{
	Name: "JOS1", source: "Jin, Olhofer and Sendhoff 2001", n: 1000, m: 2, leastN: 1, box: Interval{-10000, 10000},
	build: func(n, m int) problem.Objectives {
		return listEach(m, nil, func(k int) objective {
			centre, size := float64(2*k), float64(n)
			return objective{
				func(x []float64) float64 { return squaresAbout(x, centre) / size },
				func(x, g []float64) { scaleAbout(g, x, 2/size, centre) },
			}
		})
	},
}
