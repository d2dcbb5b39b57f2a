package testset

import (
	"math"

	"mprpbench/internal/problem"
)

var kw2 = Builtin{
	Name: "KW2", source: "Kim and de Weck 2005", n: 2, m: 2, box: Interval{-3, 3},
	build: func(_, _ int) problem.Objectives {
		var first, second peaks
		return list(objective{
			func(x []float64) float64 { return first.value(x[0], x[1]) - (2*x[0]+x[1])/2 },
			func(x, g []float64) {
				du, dv := first.gradient(x[0], x[1])
				g[0], g[1] = du-1, dv-0.5
			},
		}, objective{
			func(x []float64) float64 { return second.value(-x[1], -x[0]) },
			func(x, g []float64) {
				du, dv := second.gradient(-x[1], -x[0])
				g[0], g[1] = -dv, -du
			},
		})
	},
}

// peaks is the surface that KW2's objectives share, at (u,v) = (x₁,x₂) and (−x₂,−x₁).
type peaks struct{ low, middle, side, wave float64 }

func (p *peaks) value(u, v float64) float64 {
	p.low, p.middle, p.side = math.Exp(-u*u-square(v+1)), math.Exp(-u*u-v*v), math.Exp(-square(u+2)-v*v)
	p.wave = u/5 - cube(u) - v*fourth(v)
	return -3*square(1-u)*p.low + 10*p.wave*p.middle + 3*p.side
}

func (p *peaks) gradient(u, v float64) (du, dv float64) {
	du = 6*(1-u)*(1+u*(1-u))*p.low + 10*(0.2-3*u*u-2*u*p.wave)*p.middle - 6*(u+2)*p.side
	dv = 6*square(1-u)*(v+1)*p.low - 10*(5*fourth(v)+2*v*p.wave)*p.middle - 6*v*p.side
	return du, dv
}
