package testset

import (
	"math"

	"mprpbench/internal/problem"
)

const miglierina = "Miglierina, Molho and Recchioni 2008"

var mmr1 = Builtin{
	Name: "MMR1", source: miglierina + ", with 1 + x1^2 in place of x1", n: 2, m: 2, box: Interval{0, 1},
	build: func(_, _ int) problem.Objectives {
		var wide, narrow float64
		return list(ellipse(1, 0, 0, 0, 1), objective{
			func(x []float64) float64 {
				wide, narrow = 0.8*math.Exp(-square((x[1]-0.6)/0.4)), math.Exp(-square((x[1]-0.2)/0.04))
				return (2 - wide - narrow) / (1 + x[0]*x[0])
			},
			func(x, g []float64) {
				divisor := 1 + x[0]*x[0]
				g[0] = -2 * x[0] * (2 - wide - narrow) / (divisor * divisor)
				g[1] = 2 * (wide*(x[1]-0.6)/(0.4*0.4) + narrow*(x[1]-0.2)/(0.04*0.04)) / divisor
			},
		})
	},
}

var mmr5 = Builtin{
	Name: "MMR5", Aliases: []string{"QV1"}, source: miglierina + "; also known as QV1", n: 100, m: 2, leastN: 1, box: Interval{-5, 5},
	build: func(n, m int) problem.Objectives {
		size, sin := float64(n), make([]float64, n)
		var cosines float64
		share := func(x []float64) {
			var sum, cos float64
			for i, xi := range x {
				sin[i], cos = math.Sincos(2 * math.Pi * xi)
				sum += cos
			}
			cosines = sum
		}
		return listEach(m, share, func(k int) objective {
			// A shift of 1.5 is three half turns, which only changes the waves' sign.
			centre, sign := 1.5*float64(k), float64(1-2*k)
			var total, root float64
			return objective{
				func(x []float64) float64 {
					total = squaresAbout(x, centre) + 10*(size-sign*cosines)
					root = math.Sqrt(math.Sqrt(total / size))
					return root
				},
				func(x, g []float64) {
					outer := root / (4 * total)
					bowl, wave := 2*outer, 20*math.Pi*sign*outer
					for i, xi := range x {
						g[i] = bowl*(xi-centre) + wave*sin[i]
					}
				},
			}
		})
	},
}
