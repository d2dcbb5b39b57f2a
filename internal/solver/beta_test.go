package solver_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

func rosenbrock(x, g []float64) (f float64) {
	clear(g)
	for i := range len(x) - 1 {
		gap := x[i+1] - x[i]*x[i]
		f += 100*gap*gap + (1-x[i])*(1-x[i])
		g[i] += -400*x[i]*gap - 2*(1-x[i])
		g[i+1] += 200 * gap
	}
	return f
}

// textbook returns each rule's β for one objective, from gradients alone.
func textbook(g, g0, d0 []float64) map[string]float64 {
	y := floats.SubTo(make([]float64, len(g)), g, g0)
	gg, g0g0, gy, dy := floats.Dot(g, g), floats.Dot(g0, g0), floats.Dot(g, y), floats.Dot(d0, y)
	dg, dg0, gg0 := floats.Dot(d0, g), floats.Dot(d0, g0), floats.Dot(g, g0)
	// Hager and Zhang's family with weight 1 on ‖y‖², where their own choice is 2.
	hz := gy/dy - floats.Dot(y, y)*dg/(dy*dy)
	mprp := gg * (math.Abs(gg0) - gg0) / max(2.4*math.Abs(dg*gg0), 2.4*g0g0*math.Abs(gg0)) // (3.2) as printed
	return map[string]float64{
		"SD": 0, "FR": gg / g0g0, "CD": -gg / dg0, "DY": gg / dy, "mDY": gg / (dg - 1.02*dg0),
		"PRP": gy / g0g0, "PRP+": max(0, gy/g0g0), "HS": gy / dy, "HS+": max(0, gy/dy), "LS+": max(0, -gy/dg0),
		"HZ": max(hz, -1/(floats.Norm(d0, 2)*min(0.01, math.Sqrt(g0g0)))), "HZ+": max(0, hz),
		"MPRP-W": mprp, "MPRP-A": mprp,
	}
}

func TestBetaEqualsItsScalarFormula(t *testing.T) {
	for _, named := range solver.Builtins() {
		if !named.Method.Applies("damping") {
			continue
		}
		_, path := trace(problemOf(4, rosenbrock), &named.Method, 40, -1.2, 1, 0.3, 2)
		g, g0, checked := make([]float64, 4), make([]float64, 4), 0
		for k := 2; k < len(path); k++ {
			if path[k].Restarts > path[k-1].Restarts {
				continue
			}
			rosenbrock(path[k-1].X, g)
			rosenbrock(path[k-2].X, g0)
			want, ok := textbook(g, g0, path[k-1].D)[named.Name]
			if !ok || math.Abs(path[k].Beta-want) > 1e-8*(1+math.Abs(want)) {
				t.Errorf("%s, step %d: β = %v, want %v", named.Name, k, path[k].Beta, want)
			}
			checked++
		}
		if checked < 15 {
			t.Errorf("%s: only %d steps were checked", named.Name, checked)
		}
	}
}

func TestDampingMultipliesBeta(t *testing.T) {
	_, plain := trace(problemOf(2, rosenbrock), reference.Method(t, "FR"), 2, -1.2, 1)
	_, damped := trace(problemOf(2, rosenbrock), reference.Method(t, "FR", "damping=0.5"), 2, -1.2, 1)
	if plain[2].Beta == 0 || damped[2].Beta != plain[2].Beta/2 {
		t.Errorf("β = %v damped by 0.5, and %v undamped", damped[2].Beta, plain[2].Beta)
	}
}

func TestBBTakesTheScalarStep(t *testing.T) {
	_, path := trace(problemOf(2, rosenbrock), reference.Method(t, "BB"), 2, -1.2, 1)
	g, g0 := make([]float64, 2), make([]float64, 2)
	rosenbrock(path[1].X, g)
	rosenbrock(path[0].X, g0)
	s, y := floats.SubTo(make([]float64, 2), path[1].X, path[0].X), floats.SubTo(make([]float64, 2), g, g0)
	if floats.Scale(-floats.Dot(s, s)/floats.Dot(s, y), g); !floats.EqualApprox(path[2].D, g, 1e-12) {
		t.Errorf("d = %v, want %v", path[2].D, g)
	}
}
