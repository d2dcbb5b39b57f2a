package testset

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/problem"
)

// objective is a function and its gradient. The gradient is asked for only
// after the value at the same point, so it may use what the value left behind.
//
// Functions that make objectives are marked go:noinline: when the compiler
// inlines one, it stops inlining square and cube in its copy of the closures.
type objective struct {
	value    func(x []float64) float64
	gradient func(x, g []float64)
}

// listed is a problem written objective by objective. share, if not nil, does
// the work that they have in common.
type listed struct {
	share      func(x []float64)
	objectives []objective
	x          []float64
}

func list(objectives ...objective) problem.Objectives { return &listed{objectives: objectives} }

func listSharing(share func(x []float64), objectives ...objective) problem.Objectives {
	return &listed{share: share, objectives: objectives}
}

// listEach lists objective(k) for k from 0 to m−1.
//
//go:noinline
func listEach(m int, share func(x []float64), objectiveAt func(k int) objective) problem.Objectives {
	objectives := make([]objective, m)
	for k := range objectives {
		objectives[k] = objectiveAt(k)
	}
	return listSharing(share, objectives...)
}

func (l *listed) MoveTo(x []float64) {
	l.x = x
	if l.share != nil {
		l.share(x)
	}
}

func (l *listed) Value(i int) float64 { return l.objectives[i].value(l.x) }

func (l *listed) Gradient(i int, g []float64) { l.objectives[i].gradient(l.x, g) }

func square(x float64) float64 { return x * x }
func cube(x float64) float64   { return x * x * x }
func fourth(x float64) float64 { return square(x * x) }

// squaredDistance is ‖x − centre‖² + offset.
//
//go:noinline
func squaredDistance(offset float64, centre ...float64) objective {
	return objective{
		func(x []float64) float64 {
			var sum float64
			for i, c := range centre {
				sum += square(x[i] - c)
			}
			return sum + offset
		},
		func(x, g []float64) {
			for i, c := range centre {
				g[i] = 2 * (x[i] - c)
			}
		},
	}
}

// ellipse is a(x₁ − p)² + b(x₂ − q)² + offset.
//
//go:noinline
func ellipse(a, p, b, q, offset float64) objective {
	return objective{
		func(x []float64) float64 { return a*square(x[0]-p) + b*square(x[1]-q) + offset },
		func(x, g []float64) { g[0], g[1] = 2*a*(x[0]-p), 2*b*(x[1]-q) },
	}
}

// affine is a·x₁ + b·x₂ + c, with the weight that its square has in a sum.
type affine struct{ weight, a, b, c float64 }

// twoSquares is the weighted sum of two squared affine forms, plus offset.
//
//go:noinline
func twoSquares(p, q affine, offset float64) objective {
	var u, v float64
	return objective{
		func(x []float64) float64 {
			u, v = p.a*x[0]+p.b*x[1]+p.c, q.a*x[0]+q.b*x[1]+q.c
			return p.weight*u*u + q.weight*v*v + offset
		},
		func(_, g []float64) {
			du, dv := 2*p.weight*u, 2*q.weight*v
			g[0], g[1] = du*p.a+dv*q.a, du*p.b+dv*q.b
		},
	}
}

// well is 1 − exp(−‖x − centre‖²).
//
//go:noinline
func well(centre ...float64) objective {
	distance := squaredDistance(0, centre...)
	var depth float64
	return objective{
		func(x []float64) float64 {
			depth = math.Exp(-distance.value(x))
			return 1 - depth
		},
		func(x, g []float64) {
			for i, c := range centre {
				g[i] = 2 * depth * (x[i] - c)
			}
		},
	}
}

// weightedQuartic is Σ i(xᵢ − i)⁴ / divisor, with i from 1.
//
//go:noinline
func weightedQuartic(n int, divisor float64) objective {
	index, slopes := counting(n), make([]float64, n)
	return objective{
		func(x []float64) float64 {
			var sum float64
			for i, k := range index {
				gap := x[i] - k
				slopes[i] = k * cube(gap)
				sum += slopes[i] * gap
			}
			return sum / divisor
		},
		func(_, g []float64) { floats.ScaleTo(g, 4/divisor, slopes) },
	}
}

// exponentialOfMean is exp(Σxᵢ/n) + ‖x‖².
//
//go:noinline
func exponentialOfMean() objective {
	var growth float64
	return objective{
		func(x []float64) float64 {
			var sum, squares float64
			for _, xi := range x {
				sum += xi
				squares += xi * xi
			}
			growth = math.Exp(sum / float64(len(x)))
			return growth + squares
		},
		func(x, g []float64) {
			common := growth / float64(len(x))
			for i, xi := range x {
				g[i] = common + 2*xi
			}
		},
	}
}

// weightedDecay is Σ weightᵢ·exp(−xᵢ).
//
//go:noinline
func weightedDecay(weights ...float64) objective {
	slopes := make([]float64, len(weights))
	return objective{
		func(x []float64) float64 {
			var sum float64
			for i, weight := range weights {
				slopes[i] = -weight * math.Exp(-x[i])
				sum -= slopes[i]
			}
			return sum
		},
		func(_, g []float64) { copy(g, slopes) },
	}
}

// counting returns 1, 2, …, n.
func counting(n int) []float64 {
	numbers := make([]float64, n)
	for i := range numbers {
		numbers[i] = float64(i + 1)
	}
	return numbers
}

// squaresAbout is Σ(xᵢ − centre)², in four sums so that the additions overlap.
func squaresAbout(x []float64, centre float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4; x = x[4:] {
		a += square(x[0] - centre)
		b += square(x[1] - centre)
		c += square(x[2] - centre)
		d += square(x[3] - centre)
	}
	for _, xi := range x {
		a += square(xi - centre)
	}
	return (a + b) + (c + d)
}

// scaleAbout sets g = factor·(x − centre).
func scaleAbout(g, x []float64, factor, centre float64) {
	g = g[:len(x)]
	for i, xi := range x {
		g[i] = factor * (xi - centre)
	}
}
