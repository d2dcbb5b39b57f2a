package page

import (
	"math"
	"math/rand/v2"
)

// beam has the lightest beam for each of 101 stiffnesses, and a second method with two points, one of them dominated.
// With t = k/100, the cost is 1 + t and the stiffness 100·√t.
func beam() Front {
	f := Front{
		Title:       "Beam",
		Objectives:  []Objective{{Name: "cost"}, {Name: "stiffness", Maximised: true}},
		Variables:   []Variable{{Name: "h"}, {Name: "ribs", Integer: true}, {Name: "b"}},
		Constraints: []Constraint{{Name: "h <= b"}},
		Methods:     []Method{{Name: "Fill"}, {Name: "SQN"}},
	}
	for k := range 101 {
		t := float64(k) / 100
		f.Methods[0].Points = append(f.Methods[0].Points,
			Point{Start: k, F: []float64{1 + t, 100 * math.Sqrt(t)}, X: []float64{-t/3 - 1e-9, float64(k / 25), 5}, C: []float64{-t/3 - 5}})
	}
	f.Methods[1].Points = []Point{
		{Start: 7, F: []float64{1.005, 9}, X: []float64{-0.2, 1, 5}, C: []float64{-5.2}},
		{Start: 8, F: []float64{3, 50}, X: []float64{-0.1, 2, 5}, C: []float64{-5.1}, Dominated: true},
	}
	return f
}

// sphere has seeded points on the unit sphere in m objectives, with n variables.
func sphere(size, m, n int) Front {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]Point, size)
	for i := range points {
		p, length := Point{Start: i, F: make([]float64, m), X: make([]float64, n)}, 0.0
		for j := range p.F {
			p.F[j] = math.Abs(random.NormFloat64())
			length = math.Hypot(length, p.F[j])
		}
		for j := range p.F {
			p.F[j] /= length
		}
		for j := range p.X {
			p.X[j] = p.F[j%m] + random.Float64()/10
		}
		points[i] = p
	}
	return Front{Title: "Sphere", Objectives: make([]Objective, m), Variables: make([]Variable, n), Methods: []Method{{Name: "Fill", Points: points}}}
}

const markupName = `</script><img src=x onerror="document.title='run'">`

// oddNames is beam with names that are markup, or formulas to a spreadsheet.
func oddNames() Front {
	f := beam()
	f.Title, f.Notes = markupName, []string{markupName}
	f.Objectives[0].Name, f.Variables[0].Name, f.Constraints[0].Name = markupName, "=1+1", `-h <= min(b, "2")`
	f.Methods[0].Name = "@" + markupName
	return f
}

// extremes has values at both ends of float64, a range that is tiny beside its offset, and values that are not numbers.
func extremes() Front {
	f := Front{Title: "Extremes", Objectives: make([]Objective, 2), Variables: make([]Variable, 3), Constraints: []Constraint{{Equality: true}}, Methods: []Method{{Name: "Fill"}}}
	for k := range 21 {
		t := float64(k) / 20
		f.Methods[0].Points = append(f.Methods[0].Points,
			Point{Start: k, F: []float64{(2*t - 1) * 1.7e308, (1 - t) * 1e-300}, X: []float64{1e9 + t/1000, 5e-324 * float64(k), 0}, C: []float64{math.Log(t - 0.1)}})
	}
	return f
}
