package testset

import (
	"math"

	"mprpbench/internal/problem"
)

var far1 = Builtin{
	Name: "Far1", source: "Farina 2002", n: 2, m: 2, box: Interval{-1, 1},
	build: func(_, _ int) problem.Objectives {
		return list(
			bumps(bump{-2, 15, 0.1, 0}, bump{-1, 20, 0.6, 0.6}, bump{1, 20, -0.6, 0.6}, bump{1, 20, 0.6, -0.6}, bump{1, 20, -0.6, -0.6}),
			bumps(bump{2, 20, 0, 0}, bump{1, 20, 0.4, 0.6}, bump{-1, 20, -0.5, 0.7}, bump{-1, 20, 0.5, -0.7}, bump{1, 20, -0.4, -0.8}),
		)
	},
}

// bump is height·exp(−sharpness·((x₁ − a)² + (x₂ − b)²)).
type bump struct{ height, sharpness, a, b float64 }

// bumps is the sum of its terms.
//
//go:noinline
func bumps(terms ...bump) objective {
	heights := make([]float64, len(terms))
	return objective{
		func(x []float64) float64 {
			var sum float64
			for j, t := range terms {
				heights[j] = t.height * math.Exp(-t.sharpness*(square(x[0]-t.a)+square(x[1]-t.b)))
				sum += heights[j]
			}
			return sum
		},
		func(x, g []float64) {
			var g1, g2 float64
			for j, t := range terms {
				rate := -2 * t.sharpness * heights[j]
				g1 += rate * (x[0] - t.a)
				g2 += rate * (x[1] - t.b)
			}
			g[0], g[1] = g1, g2
		},
	}
}
