package testset

import (
	"math"

	"mprpbench/internal/problem"
)

const socha = "Socha and Kisiel-Dorohinicki 2002"

var sk1 = Builtin{
	Name: "SK1", source: socha, n: 1, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(quartic(1, 3, -10, -10, -10), quartic(0.5, -2, -10, 10, -5))
	},
}

// quartic is ax⁴ + bx³ + cx² + dx + e.
func quartic(a, b, c, d, e float64) objective {
	return objective{
		func(x []float64) float64 { return (((a*x[0]+b)*x[0]+c)*x[0]+d)*x[0] + e },
		func(x, g []float64) { g[0] = ((4*a*x[0]+3*b)*x[0]+2*c)*x[0] + d },
	}
}

var sk2 = Builtin{
	Name: "SK2", source: socha, n: 4, m: 2, box: Interval{-10, 10},
	build: func(_, _ int) problem.Objectives {
		var cos [4]float64
		var divisor, value float64
		return list(squaredDistance(-5, 2, -3, 5, 4), objective{
			func(x []float64) float64 {
				var sines, sin float64
				for i, xi := range x {
					sin, cos[i] = math.Sincos(xi)
					sines += sin
				}
				divisor = 1 + squaresAbout(x, 0)/100
				value = -sines / divisor
				return value
			},
			func(x, g []float64) {
				for i, xi := range x {
					g[i] = -(cos[i] + value*xi/50) / divisor
				}
			},
		})
	},
}
