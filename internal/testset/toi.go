package testset

import "mprpbench/internal/problem"

const toint = "Toint 1983"

var toi4 = Builtin{
	Name: "Toi4", source: toint, n: 4, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(onPair(0, squaredDistance(1, 0, 0)), objective{
			func(x []float64) float64 { return (square(x[0]-x[1])+square(x[2]-x[3]))/2 + 1 },
			func(x, g []float64) { g[0], g[1], g[2], g[3] = x[0]-x[1], x[1]-x[0], x[2]-x[3], x[3]-x[2] },
		})
	},
}

// onPair applies an objective of one or two variables to those from x[first].
func onPair(first int, element objective) objective {
	return objective{
		func(x []float64) float64 { return element.value(x[first:]) },
		func(x, g []float64) {
			clear(g)
			element.gradient(x[first:], g[first:])
		},
	}
}

// tridia is weight·(2x₁ − x₂)² + a·x₁² + b·x₂².
//
//go:noinline
func tridia(weight, a, b float64) objective {
	return objective{
		func(x []float64) float64 { return weight*square(2*x[0]-x[1]) + a*x[0]*x[0] + b*x[1]*x[1] },
		func(x, g []float64) {
			link := weight * (2*x[0] - x[1])
			g[0], g[1] = 4*link+2*a*x[0], 2*b*x[1]-2*link
		},
	}
}

var toi8 = Builtin{
	Name: "Toi8", source: toint + ", TRIDIA", n: 3, leastN: 1, objectivesFor: sameAsN, box: Interval{-1, 1},
	build: func(_, m int) problem.Objectives {
		return listEach(m, nil, func(k int) objective {
			if k > 0 {
				return onPair(k-1, tridia(float64(k+1), 0, 0))
			}
			return onPair(0, objective{
				func(x []float64) float64 { return square(2*x[0] - 1) },
				func(x, g []float64) { g[0] = 4 * (2*x[0] - 1) },
			})
		})
	},
}

var toi9 = Builtin{
	Name: "Toi9", source: toint + ", shifted TRIDIA", n: 4, leastN: 2, objectivesFor: sameAsN, box: Interval{-1, 1},
	build: func(_, m int) problem.Objectives {
		return listEach(m, nil, func(k int) objective {
			weight := float64(k + 1)
			switch k {
			case 0:
				return onPair(0, ellipse(4, 0.5, 1, 0, 0))
			case m - 1:
				return onPair(k-1, tridia(weight, 1-weight, 0))
			default:
				return onPair(k-1, tridia(weight, 1-weight, weight))
			}
		})
	},
}

var toi10 = Builtin{
	Name: "Toi10", source: toint + ", Rosenbrock", n: 4, leastN: 2, box: Interval{-2, 2},
	objectivesFor: func(n int) int { return n - 1 },
	build: func(_, m int) problem.Objectives {
		return listEach(m, nil, func(k int) objective {
			return onPair(k, objective{
				func(x []float64) float64 { return 100*square(x[1]-x[0]*x[0]) + square(x[1]-1) },
				func(x, g []float64) {
					gap := x[1] - x[0]*x[0]
					g[0], g[1] = -400*x[0]*gap, 200*gap+2*(x[1]-1)
				},
			})
		})
	},
}
