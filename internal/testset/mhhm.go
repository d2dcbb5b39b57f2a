package testset

import "mprpbench/internal/problem"

const mao = "Mao, Hirasawa, Hu and Murata 2000"

var mhhm1 = Builtin{
	Name: "MHHM1", source: mao, n: 1, m: 3, box: Interval{0, 1},
	build: func(_, _ int) problem.Objectives {
		return list(squaredDistance(0, 0.8), squaredDistance(0, 0.85), squaredDistance(0, 0.9))
	},
}

var mhhm2 = Builtin{
	Name: "MHHM2", source: mao, n: 2, m: 3, box: Interval{0, 1},
	build: func(_, _ int) problem.Objectives {
		return list(squaredDistance(0, 0.8, 0.6), squaredDistance(0, 0.85, 0.7), squaredDistance(0, 0.9, 0.6))
	},
}
