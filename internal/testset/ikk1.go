package testset

import "mprpbench/internal/problem"

var ikk1 = Builtin{
	Name: "IKK1", source: "Ikeda, Kita and Kobayashi 2001", n: 2, m: 3, box: Interval{-50, 50},
	build: func(_, _ int) problem.Objectives {
		return list(ellipse(1, 0, 0, 0, 0), ellipse(1, 20, 0, 0, 0), ellipse(0, 0, 1, 0, 0))
	},
}
