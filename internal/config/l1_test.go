package config

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/front/methods"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

const zeroProblem = "problems: [{name: P, n: 2, box: [-2, 2], objectives: [0, 0*n], "

func TestL1TermsAreFormulasInJOrLists(t *testing.T) {
	for keys, want := range map[string][]float64{
		"l1: [{weight: 1/n}, {weight: 2*j, centre: j - m}]":                        {1.5, 12},
		"l1: [{weight: 'min(j - 1, 1)'}, {weight: 0}]":                             {2, 0},
		"l1: [{weight: [1, 2^2], centre: [3, -2]}, {weight: 0}]":                   {2, 0},
		"let: {w: [1, 3], c: 2}, l1: [{weight: w, centre: c}, {weight: 'w[j]^2'}]": {13, 19},
	} {
		if got := valuesAt(mustProblem(t, mustParse(t, zeroProblem+keys+"}]"), "P"), 1, -2); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", keys, got, want)
		}
	}
	c := mustParse(t, "problems: [{name: P, base: JOS1-L1, let: {w: 1}, l1: [{weight: w/j}, {weight: 0}]}]")
	if got := valuesAt(mustProblem(t, c, "P:n=3"), 2, 2, 3); !floats.EqualApprox(got, []float64{17.0/3 + 4, 1.0 / 3}, 1e-15) {
		t.Errorf("in place of its base's, at another size: %v", got)
	}
	p := mustProblem(t, mustParse(t, "problems: [{name: P, base: JOS1-L1, n: 1, l1: []}]"), "P")
	if got := valuesAt(p, 3); !slices.Equal(got, []float64{9, 1}) || p.L1Definition == "" {
		t.Errorf("an empty list in place of its base's: %v, recorded as %q", got, p.L1Definition)
	}
}

// The problem is x + 2|x| within [−1, 8]. At x = 4, v is −3, and h(x,d) = d + 2(|4 + d| − 4).
func TestTypedFormulasSeeL1Terms(t *testing.T) {
	solve := func(keys string, steps int) solver.Result {
		c := mustParse(t, `
problems: [{name: P, n: 1, bounds: [-1, 8], objectives: [x1], l1: [{weight: 2}]}]
solvers: [{name: T, base: SD, line-search: armijo, `+keys+"}]")
		return solver.NewWorkspace(mustProblem(t, c, "P").ForSolver()).Solve(&mustSolver(t, c, "T").Method, &solver.Settings{MaxIterations: steps}, []float64{4})
	}
	for _, c := range []struct {
		keys  string
		steps int
		want  float64
	}{
		{`trial: "-1/h(x, 2*v)"`, 1, 4 - 3.0/10},
		{`trial: "k == 0 ? 0.25 : -1/h(x, dp)"`, 2, 3.25 - 3.0/9},
		{`first: 9*v, trial: "-1/h(x, d)"`, 1, 4 - 5.0/11}, // clipped to the bound
	} {
		if got := solve(c.keys, c.steps); math.Abs(got.X[0]-c.want) > 1e-12 {
			t.Errorf("%s: x is %v, want %v", c.keys, got.X[0], c.want)
		}
	}
	if got := solve(`first: "steepest(i, grad(i, x))"`, 1); got.Err == nil || !strings.Contains(got.Err.Error(), "ℓ₁ terms") {
		t.Errorf("steepest without the terms: %v, %v", got.Status, got.Err)
	}
}

func TestMistakesInL1TermsAreNamed(t *testing.T) {
	const both = "l1: [{weight: 1}, {weight: 1}], "
	for keys, want := range map[string]string{
		"l1: [{weight: 1}, {weight: 1.5 - j}]":          "objective 2: the weight of variable 2 must be finite and 0 or more, not -0.5",
		"l1: [{weight: 1, centre: 1/0}, {weight: 1}]":   "the centre of variable 1 must be finite",
		"l1: [{weight: 1}]":                             "l1 has 1 term for 2 objectives",
		"l1: 0.5":                                       "l1 has a term for each objective",
		"l1: [{centre: 1}, {weight: 1}]":                "weight is missing",
		"l1: [{weight: 'j==1 ? 0 : 1'}, {weight: 1}]":   "only a solver's formulas can compare or choose; list the n numbers",
		"l1: [{weight: x1}, {weight: 1}]":               "cannot depend on x",
		"l1: [{weight: [1, 2, 3]}, {weight: 1}]":        "its weights are a list of 3, but n is 2",
		"l1: [{weight: [[1, 2], [3, 4]]}, {weight: 1}]": "not a table",
		both + "let: {j: 1}":                            "j is the variable's number here",
		both + "cone: [[1, 0], [-1, 2]]":                "ℓ₁ terms and a cone cannot go together",
		both + "maximize: [2]":                          "a maximised objective takes no ℓ₁ term",
	} {
		wantMistake(t, zeroProblem+keys+"}]", want)
	}
}

// lassoData reads the example's measurements without the product's reader. y is the last column.
func lassoData(t *testing.T) (columns [][]float64) {
	t.Helper()
	text, err := os.ReadFile("../../configs/lasso.csv")
	if err != nil {
		t.Fatal(err)
	}
	columns = make([][]float64, 9)
	for _, line := range strings.Fields(string(text))[1:] {
		for j, cell := range strings.Split(line, ",") {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			columns[j] = append(columns[j], value)
		}
	}
	return columns
}

// lassoPath returns a function that gives the path's point of some ℓ₁ norm. The path is piecewise
// linear, and is found by coordinate descent on ½‖Ax − y‖² + λ‖x‖₁ for closely spaced λ.
func lassoPath(t *testing.T) (at func(norm float64) []float64) {
	const steps = 5000
	columns := lassoData(t)
	x, residual, largest := make([]float64, 8), columns[8], 0.0
	for _, column := range columns[:8] {
		largest = max(largest, math.Abs(floats.Dot(column, residual)))
	}
	var points [][]float64
	var norms []float64
	for k := steps; k >= 0; k-- {
		for moved := 1.0; moved > 1e-9; {
			moved = 0
			for j, column := range columns[:8] {
				square := floats.Dot(column, column)
				z := floats.Dot(column, residual) + square*x[j]
				next := math.Copysign(max(0, math.Abs(z)-largest*float64(k)/steps), z) / square
				floats.AddScaled(residual, x[j]-next, column)
				x[j], moved = next, max(moved, math.Abs(next-x[j]))
			}
		}
		points, norms = append(points, slices.Clone(x)), append(norms, floats.Norm(x, 1))
	}
	return func(norm float64) []float64 {
		k, _ := slices.BinarySearch(norms[1:steps], norm)
		share := (norm - norms[k]) / (norms[k+1] - norms[k])
		return floats.AddScaledTo(make([]float64, 8), points[k], min(1, share), floats.SubTo(make([]float64, 8), points[k+1], points[k]))
	}
}

// isOnPath allows an error in x, but none in a coefficient that is 0 on the path and near that place.
func isOnPath(at func(float64) []float64, x []float64) bool {
	norm := floats.Norm(x, 1)
	for j, later := range at(norm + 0.01) {
		if later == 0 && at(norm - 0.01)[j] == 0 && x[j] != 0 {
			return false
		}
	}
	return floats.Distance(x, at(norm), math.Inf(1)) <= 2e-3
}

func TestTheLassoExampleEndsOnTheRegularisationPath(t *testing.T) {
	c, err := Load("../../configs/lasso.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p, path, settings := mustProblem(t, c, "Lasso"), lassoPath(t), solver.DefaultSettings()
	x0 := make([]float64, p.N)
	for _, method := range []*solver.Method{reference.Method(t, "BB"), reference.Method(t, "PGM"), reference.Method(t, "FISTA"), reference.Method(t, "SD", "line-search=armijo")} {
		supports := map[int]bool{}
		for start := 1; start <= 60; start++ {
			p.Starts(1).Point(start, x0) // from the whole box, most runs end with the smallest models
			floats.AddScaledTo(x0, path(float64(start)/14), 0.05, x0)
			end := solver.NewWorkspace(p.ForSolver()).Solve(method, &settings, x0)
			if end.Status != solver.Converged || !isOnPath(path, end.X) {
				t.Errorf("start %d: %v at %v, but the path has %v", start, end.Status, end.X, path(end.F[1]))
			}
			supports[floats.Count(func(x float64) bool { return x != 0 }, end.X)] = true
		}
		if len(supports) < 4 {
			t.Errorf("the ends have only these numbers of coefficients: %v", supports)
		}
	}
}

func TestTheLassoExamplesFrontIsTheRegularisationPath(t *testing.T) {
	c, err := Load("../../configs/lasso.yaml")
	if err != nil {
		t.Fatal(err)
	}
	path := lassoPath(t)
	found, err := methods.Default().Approximate(t.Context(), front.Task{Problem: mustProblem(t, c, "Lasso").ForSolver(), Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	norms, off := []float64{0, floats.Norm(path(math.MaxFloat64), 1)}, 0
	for _, point := range found.Points {
		if isOnPath(path, point.X) {
			norms = append(norms, point.F[1])
		} else if off++; point.Critical {
			t.Errorf("%v is called critical, but the path has %v", point.X, path(point.F[1]))
		}
	}
	slices.Sort(norms)
	widest := floats.Max(floats.SubTo(make([]float64, len(norms)-1), norms[1:], norms[:len(norms)-1]))
	t.Logf("%d of %d points are off the path, and the others' widest gap in the norm is %.3f", off, len(found.Points), widest)
	if 10*off > len(found.Points) || widest > 0.1 {
		t.Error("want at most a tenth, and 0.1")
	}
}
