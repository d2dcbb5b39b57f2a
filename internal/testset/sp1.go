package testset

import "mprpbench/internal/problem"

var sp1 = Builtin{
	Name: "SP1", source: "Sefrioui and Périaux 2000", n: 2, m: 2, box: Interval{-100, 100},
	build: func(_, _ int) problem.Objectives {
		gap := affine{1, 1, -1, 0}
		return list(twoSquares(affine{1, 1, 0, -1}, gap, 0), twoSquares(affine{1, 0, 1, -3}, gap, 0))
	},
}
