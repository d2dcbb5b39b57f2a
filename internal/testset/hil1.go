package testset

import (
	"math"

	"mprpbench/internal/problem"
)

var hil1 = Builtin{
	Name: "Hil1", source: "Hillermeier 2001", n: 2, m: 2, box: Interval{0, 1},
	build: func(_, _ int) problem.Objectives {
		const degree, turn = math.Pi / 180, 2 * math.Pi
		// F is radius·(cos, sin) of an angle; the names ending in 1 and 2 are derivatives.
		var sin, cos, radius, radius1, angle1, angle2 float64
		share := func(x []float64) {
			sin1, cos1 := math.Sincos(turn * x[0])
			sin2, cos2 := math.Sincos(turn * x[1])
			sin, cos = math.Sincos(degree * (45 + 40*sin1 + 25*sin2))
			radius, radius1 = 1+cos1/2, -math.Pi*sin1
			angle1, angle2 = degree*40*turn*cos1, degree*25*turn*cos2
		}
		return listSharing(share, objective{
			func([]float64) float64 { return radius * cos },
			func(_, g []float64) { g[0], g[1] = radius1*cos-radius*sin*angle1, -radius*sin*angle2 },
		}, objective{
			func([]float64) float64 { return radius * sin },
			func(_, g []float64) { g[0], g[1] = radius1*sin+radius*cos*angle1, radius*cos*angle2 },
		})
	},
}
