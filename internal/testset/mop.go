package testset

import (
	"math"
	"slices"

	"mprpbench/internal/problem"
)

const vanVeldhuizen = "Van Veldhuizen 1999, after "

var mop1 = Builtin{
	Name: "MOP1", Aliases: []string{"SCH"}, source: vanVeldhuizen + "Schaffer", n: 1, m: 2, box: Interval{-100000, 100000},
	build: func(_, _ int) problem.Objectives { return list(squaredDistance(0, 0), squaredDistance(0, 2)) },
}

var mop2 = Builtin{
	Name: "MOP2", source: vanVeldhuizen + "Fonseca and Fleming", n: 2, m: 2, leastN: 1, box: Interval{-1, 1},
	build: func(n, _ int) problem.Objectives {
		offset := 1 / math.Sqrt(float64(n))
		return list(well(slices.Repeat([]float64{offset}, n)...), well(slices.Repeat([]float64{-offset}, n)...))
	},
}

var mop3 = Builtin{
	Name: "MOP3", Aliases: []string{"POL"}, source: vanVeldhuizen + "Poloni", n: 2, m: 2, box: Interval{-math.Pi, math.Pi},
	build: func(_, _ int) problem.Objectives {
		sinOne, cosOne := math.Sincos(1)
		sinTwo, cosTwo := math.Sincos(2)
		var sin1, cos1, sin2, cos2, p, q float64
		return list(objective{
			func(x []float64) float64 {
				sin1, cos1 = math.Sincos(x[0])
				sin2, cos2 = math.Sincos(x[1])
				p = 0.5*(sinOne-sin1) - 2*(cosOne-cos1) + (sinTwo - sin2) - 1.5*(cosTwo-cos2)
				q = 1.5*(sinOne-sin1) - (cosOne - cos1) + 2*(sinTwo-sin2) - 0.5*(cosTwo-cos2)
				return 1 + p*p + q*q
			},
			func(_, g []float64) {
				g[0] = -2 * (p*(0.5*cos1+2*sin1) + q*(1.5*cos1+sin1))
				g[1] = -2 * (p*(cos2+1.5*sin2) + q*(2*cos2+0.5*sin2))
			},
		}, squaredDistance(0, -3, -1))
	},
}

var mop5 = Builtin{
	Name: "MOP5", source: vanVeldhuizen + "Viennet", n: 2, m: 3, box: Interval{-1, 1},
	build: func(_, _ int) problem.Objectives {
		return list(
			radial(func(r float64) (value, slope float64) {
				sin, cos := math.Sincos(r)
				return r/2 + sin, 0.5 + cos
			}),
			twoSquares(affine{1.0 / 8, 3, -2, 4}, affine{1.0 / 27, 1, -1, 1}, 15),
			radial(func(r float64) (value, slope float64) {
				inverse, decay := 1/(r+1), 1.1*math.Exp(-r)
				return inverse - decay, decay - inverse*inverse
			}),
		)
	},
}

// radial is profile(x₁² + x₂²).
func radial(profile func(r float64) (value, slope float64)) objective {
	var value, slope float64
	return objective{
		func(x []float64) float64 {
			value, slope = profile(x[0]*x[0] + x[1]*x[1])
			return value
		},
		func(x, g []float64) { g[0], g[1] = 2*slope*x[0], 2*slope*x[1] },
	}
}

var mop7 = Builtin{
	Name: "MOP7", source: vanVeldhuizen + "Viennet", n: 2, m: 3, box: Interval{-400, 400},
	build: func(_, _ int) problem.Objectives {
		return list(
			ellipse(1.0/2, 2, 1.0/13, -1, 3),
			twoSquares(affine{1.0 / 36, 1, 1, -3}, affine{1.0 / 8, -1, 1, 2}, -17),
			twoSquares(affine{1.0 / 175, 1, 2, -1}, affine{1.0 / 17, -1, 2, 0}, -13),
		)
	},
}
