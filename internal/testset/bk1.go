package testset

import "mprpbench/internal/problem"

var bk1 = Builtin{
	Name: "BK1", source: "Binh and Korn 1996", n: 2, m: 2, box: Interval{-5, 10},
	build: func(_, _ int) problem.Objectives { return list(squaredDistance(0, 0, 0), squaredDistance(0, 5, 5)) },
}
