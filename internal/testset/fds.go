package testset

import "mprpbench/internal/problem"

var fds = Builtin{
	Name: "FDS", source: "Fliege, Graña Drummond and Svaiter 2009",
	n: 50, m: 3, leastN: 1, box: Interval{-2, 2}, scale: true,
	build: func(n, _ int) problem.Objectives {
		size := float64(n)
		weights := counting(n)
		for i, k := range weights {
			weights[i] = k * (size - k + 1) / (size * (size + 1))
		}
		return list(weightedQuartic(n, size*size), exponentialOfMean(), weightedDecay(weights...))
	},
}
