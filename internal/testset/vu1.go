package testset

import "mprpbench/internal/problem"

var vu1 = Builtin{
	Name: "VU1", source: "Valenzuela-Rendón and Uresti-Charre 1997", n: 2, m: 2, box: Interval{-3, 3},
	build: func(_, _ int) problem.Objectives {
		return list(radial(func(r float64) (value, slope float64) {
			inverse := 1 / (r + 1)
			return inverse, -inverse * inverse
		}), ellipse(1, 0, 3, 0, 1))
	},
}
