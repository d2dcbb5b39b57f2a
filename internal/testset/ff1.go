package testset

import "mprpbench/internal/problem"

var ff1 = Builtin{
	Name: "FF1", source: "Fonseca and Fleming 1995", n: 2, m: 2, box: Interval{-1, 1},
	build: func(_, _ int) problem.Objectives { return list(well(1, -1), well(-1, 1)) },
}
