package testset

import (
	"math"

	"mprpbench/internal/problem"
)

// quarterTurns holds the sines and cosines of πx₁/2 and πx₂/2.
type quarterTurns struct{ sin1, cos1, sin2, cos2 float64 }

func (q *quarterTurns) set(x []float64) {
	q.sin1, q.cos1 = math.Sincos(math.Pi * x[0] / 2)
	q.sin2, q.cos2 = math.Sincos(math.Pi * x[1] / 2)
}

// sphere returns coordinate k of the point on the unit sphere at those angles,
// and its derivatives in x₁ and x₂.
func (q *quarterTurns) sphere(k int) (value, d1, d2 float64) {
	const rate = math.Pi / 2
	switch k {
	case 0:
		return q.cos1 * q.cos2, -rate * q.sin1 * q.cos2, -rate * q.cos1 * q.sin2
	case 1:
		return q.cos1 * q.sin2, -rate * q.sin1 * q.sin2, rate * q.cos1 * q.cos2
	default:
		return q.sin1, rate * q.cos1, 0
	}
}

var dtlz22 = Builtin{
	Name: "DTLZ2.2", source: "a variant of DTLZ2 (Deb, Thiele, Laumanns and Zitzler 2002) with linked variables",
	n: 3, m: 3, box: Interval{0, 1}, unbounded: true,
	build: func(_, m int) problem.Objectives {
		var turns quarterTurns
		return listEach(m, turns.set, func(k int) objective {
			return objective{
				func(x []float64) float64 {
					value, _, _ := turns.sphere(k)
					return (1 + square(x[2]*x[2]-x[0])) * value
				},
				func(x, g []float64) {
					value, d1, d2 := turns.sphere(k)
					link := x[2]*x[2] - x[0]
					radius := 1 + link*link
					g[0], g[1], g[2] = radius*d1-2*link*value, radius*d2, 4*x[2]*link*value
				},
			}
		})
	},
}
