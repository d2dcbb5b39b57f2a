package vecopt_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"mprpbench/vecopt"
)

// An ℓ₁ term moves each variable half its weight towards 0 here, and leaves an exact zero.
func ExampleL1() {
	problem := vecopt.Problem{
		Objectives: []vecopt.Objective{distanceTo(3, 0.2)},
		L1:         []vecopt.L1{{Weight: []float64{1, 1}}},
	}
	result, err := vecopt.Minimize(context.Background(), problem, []float64{-4, 7}, nil, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v %.3f %v %.2f\n", result.Status, result.X[0], result.X[1], result.F)
	// Output: converged 2.500 0 [2.79]
}

func TestL1TermsAreChecked(t *testing.T) {
	ones := []vecopt.L1{{}, {Weight: []float64{1, 1}}}
	for want, change := range map[string]func(*vecopt.Problem){
		"a term for each of the 2 objectives": func(p *vecopt.Problem) { p.L1 = ones[:1] },
		"0 or more, not -1":                   func(p *vecopt.Problem) { p.L1 = []vecopt.L1{{Weight: []float64{1, -1}}, {}} },
		"a list of 1, but n is 2":             func(p *vecopt.Problem) { p.L1 = []vecopt.L1{{Centre: []float64{1}}, {}} },
		"a maximised objective":               func(p *vecopt.Problem) { p.L1, p.Maximize = ones, []int{1} },
		"a cone":                              func(p *vecopt.Problem) { p.L1, p.Cone = ones, &vecopt.Cone{Generators: [][]float64{{1, 0}, {0, 1}}} },
		"it takes no ℓ₁ terms; use BB":        func(p *vecopt.Problem) { p.L1 = ones },
	} {
		p := twoDistances()
		change(&p)
		if _, err := vecopt.Minimize(t.Context(), p, []float64{1, 2}, nil, &vecopt.Method{Name: "SQN"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
