package fill_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"mprpbench/internal/front/measure"
	"mprpbench/internal/testset"
)

// truth is a true front's hypervolume, up to a tenth of its range beyond its nadir.
type truth struct {
	reference []float64
	volume    float64
}

// truthOf takes points that include a dense sample of the front.
func truthOf(points [][]float64) truth {
	kept := measure.Nondominated(points, nil)
	best, worst := slices.Clone(points[kept[0]]), slices.Clone(points[kept[0]])
	var t truth
	var optimal [][]float64
	for _, i := range kept {
		optimal = append(optimal, points[i])
		for j, value := range points[i] {
			best[j], worst[j] = min(best[j], value), max(worst[j], value)
		}
	}
	for j := range best {
		t.reference = append(t.reference, worst[j]+(worst[j]-best[j])/10)
	}
	t.volume = measure.Hypervolume(optimal, t.reference).Value
	return t
}

// curve is a front in closed form, for t from 0 to 1.
func curve(f func(t float64) (f1, f2 float64)) func(*testset.Problem) truth {
	return func(*testset.Problem) truth {
		const steps = 100_000
		var points [][]float64
		for i := range steps + 1 {
			f1, f2 := f(float64(i) / steps)
			points = append(points, []float64{f1, f2})
		}
		return truthOf(points)
	}
}

func parabolas(size float64) func(*testset.Problem) truth {
	return curve(func(t float64) (float64, float64) { return size * t * t, size * (1 - t) * (1 - t) })
}

var (
	squareRoot = curve(func(t float64) (float64, float64) { return t * t, 1 - t })
	concave    = curve(func(t float64) (float64, float64) { return t, 1 - t*t })
	fivePieces = curve(func(t float64) (float64, float64) { return t, 1 - math.Sqrt(t) - t*math.Sin(10*math.Pi*t) })
)

// grid is the front of side² points over the box of a problem in two variables.
func grid(side int) func(*testset.Problem) truth {
	return func(p *testset.Problem) truth {
		objectives := p.NewObjectives()
		along := func(j, i int) float64 {
			return p.Box.At(j).Low + (p.Box.At(j).High-p.Box.At(j).Low)*float64(i)/float64(side-1)
		}
		var points [][]float64
		for i := range side {
			line := make([][]float64, side)
			for k := range line {
				objectives.MoveTo([]float64{along(0, i), along(1, k)})
				line[k] = []float64{objectives.Value(0), objectives.Value(1)}
			}
			for _, k := range measure.Nondominated(line, nil) {
				points = append(points, line[k])
			}
		}
		return truthOf(points)
	}
}

// octant is an eighth of the unit sphere.
func octant(*testset.Problem) truth {
	return truth{[]float64{1.1, 1.1, 1.1}, 1.331 - math.Pi/6}
}

// simplex is ZLT1's front, where fₖ = ‖x − eₖ‖². By duality y is dominated if
// ⟨λ, 1 − y⟩ ≤ ‖λ‖² for every λ on the simplex, and the worst λ is the projection
// of (1 − y)/2. The volume is from a million random y, good to 0.05%.
func simplex(p *testset.Problem) truth {
	const draws, side = 1_000_000, 2.2
	random, z, hits := rand.New(rand.NewPCG(1, 1)), make([]float64, p.M), 0
	for range draws {
		for k := range z {
			z[k] = (1 - side*random.Float64()) / 2
		}
		slices.Sort(z)
		sum, shift, excess := 0.0, math.Inf(-1), 0.0
		for k := range z {
			sum += z[len(z)-1-k]
			shift = max(shift, (sum-1)/float64(k+1))
		}
		for _, value := range z {
			lambda := max(0, value-shift)
			excess += lambda * (2*value - lambda)
		}
		if excess <= 0 {
			hits++
		}
	}
	return truth{slices.Repeat([]float64{side}, p.M), math.Pow(side, float64(p.M)) * float64(hits) / draws}
}
