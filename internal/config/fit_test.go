package config

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// fitData reads the example's measurements without the product's reader.
func fitData(t *testing.T) (a *mat.Dense, y *mat.VecDense) {
	t.Helper()
	text, err := os.ReadFile("../../configs/fit.csv")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(string(text))[1:]
	a, y = mat.NewDense(len(lines), 3, nil), mat.NewVecDense(len(lines), nil)
	for i, line := range lines {
		row := a.RawRowView(i)
		if _, err := fmt.Sscanf(line, "%g,%g,%g,%g", &row[0], &row[1], &row[2], &y.RawVector().Data[i]); err != nil {
			t.Fatal(err)
		}
	}
	return a, y
}

// A Pareto point of fit against size solves Aᵀ(y − Ax) = μx for some μ ≥ 0.
func TestTheFitExampleEndsOnTheRidgePath(t *testing.T) {
	c, err := Load("../../configs/fit.yaml")
	if err != nil {
		t.Fatal(err)
	}
	a, y := fitData(t)
	p, settings := mustProblem(t, c, "Fit"), solver.DefaultSettings()
	settings.Tolerance = 1e-14
	x0 := make([]float64, p.N)
	for start := 1; start <= 10; start++ {
		p.Starts(1).Point(start, x0)
		end := solver.NewWorkspace(p.ForSolver()).Solve(reference.Method(t, "SQN"), &settings, x0)

		x := mat.NewVecDense(p.N, end.X)
		var residual, pull mat.VecDense
		residual.MulVec(a, x)
		residual.SubVec(y, &residual)
		pull.MulVec(a.T(), &residual)
		mu := max(0, mat.Dot(&pull, x)/mat.Dot(x, x))
		pull.AddScaledVec(&pull, -mu, x)
		if pull.Norm(2) > 1e-4*(1+mu) {
			t.Errorf("start %d ends at %v, which is %g off the path", start, end.X, pull.Norm(2))
		}
		if want := []float64{mat.Dot(&residual, &residual) / float64(y.Len()), mat.Dot(x, x)}; !floats.EqualApprox(end.F, want, 1e-12) {
			t.Errorf("F = %v, want %v", end.F, want)
		}
	}
}
