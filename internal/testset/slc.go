package testset

import (
	"math"

	"mprpbench/internal/problem"
)

const schuetzeLaumanns = "Schütze, Laumanns, Coello Coello, Dellnitz and Talbi 2008"

var slc2 = Builtin{
	Name: "SLC2", source: "Schütze, Lara and Coello Coello 2011", n: 100, m: 2, leastN: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives { return list(flatAlong(0, 1), flatAlong(1, -1)) },
}

// flatAlong is Σ(xᵢ − centre)², with a fourth power for term k.
//
//go:noinline
func flatAlong(k int, centre float64) objective {
	return objective{
		func(x []float64) float64 {
			return squaresAbout(x[:k], centre) + fourth(x[k]-centre) + squaresAbout(x[k+1:], centre)
		},
		func(x, g []float64) {
			scaleAbout(g, x, 2, centre)
			g[k] = 4 * cube(x[k]-centre)
		},
	}
}

var slcdt1 = Builtin{
	Name: "SLCDT1", source: schuetzeLaumanns, n: 2, m: 2, box: Interval{-5, 5},
	build: func(_, m int) problem.Objectives {
		// The common term, and its derivatives in x₁ + x₂ and x₁ − x₂.
		var common, bySum, byGap float64
		share := func(x []float64) {
			sum, gap := x[0]+x[1], x[0]-x[1]
			rootSum, rootGap, dent := math.Sqrt(1+sum*sum), math.Sqrt(1+gap*gap), 0.85*math.Exp(-sum*sum)
			common, bySum, byGap = (rootSum+rootGap)/2+dent, sum/(2*rootSum)-2*sum*dent, gap/(2*rootGap)
		}
		return listEach(m, share, func(k int) objective {
			tilt := 0.5 - float64(k)
			return objective{
				func(x []float64) float64 { return common + tilt*(x[0]-x[1]) },
				func(_, g []float64) { g[0], g[1] = bySum+byGap+tilt, bySum-byGap-tilt },
			}
		})
	},
}

var slcdt2 = Builtin{
	Name: "SLCDT2", source: schuetzeLaumanns, n: 10, m: 3, leastN: 3, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		centre := func(i int) float64 { return float64(1 - i&1*2) } // 1, −1, 1, …
		return list(flatAlong(0, 1), flatAlong(1, -1), objective{
			func(x []float64) float64 {
				sum := square(x[0]-1) + square(x[1]+1) + fourth(x[2]-1)
				for i := 3; i < len(x); i++ {
					sum += square(x[i] - centre(i))
				}
				return sum
			},
			func(x, g []float64) {
				for i, xi := range x {
					g[i] = 2 * (xi - centre(i))
				}
				g[2] = 4 * cube(x[2]-1)
			},
		})
	},
}
