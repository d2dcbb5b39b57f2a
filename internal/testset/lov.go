package testset

import "mprpbench/internal/problem"

const lovison = "Lovison 2011"

var lov1 = Builtin{
	Name: "Lov1", source: lovison, n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		return list(ellipse(1.05, 0, 0.98, 0, 0), ellipse(0.99, 3, 1.03, 2.5, 0))
	},
}

var lov3 = Builtin{
	Name: "Lov3", source: lovison, n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives { return list(ellipse(1, 0, 1, 0, 0), ellipse(1, 6, -1, -0.3, 0)) },
}

var lov4 = Builtin{
	Name: "Lov4", source: lovison, n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		hills := bumps(bump{4, 1, -2, 0}, bump{4, 1, 2, 0})
		return list(objective{
			func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] + hills.value(x) },
			func(x, g []float64) {
				hills.gradient(x, g)
				g[0] += 2 * x[0]
				g[1] += 2 * x[1]
			},
		}, squaredDistance(0, 6, -0.5))
	},
}
