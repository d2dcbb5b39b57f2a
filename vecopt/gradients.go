package vecopt

import (
	"fmt"
	"slices"

	"mprpbench/internal/problem/difference"
)

// CheckGradients compares each Grad at x with differences of its Func, at steps
// of many lengths within the bounds. Its error names an entry that disagrees or,
// failing that, one about which the values are too imprecise to tell. Functions
// and variables are numbered from 0, and integer variables are passed over.
func CheckGradients(p Problem, x []float64) error {
	problem, err := p.forSolver(len(x))
	if err != nil {
		return err
	}
	if err := p.checkGrads(); err != nil {
		return err
	}
	if err := p.checkStart(x); err != nil {
		return err
	}
	functions := p.functions()
	f := difference.Function{Bounds: problem.Bounds, At: func(x []float64) []float64 {
		values := make([]float64, len(functions))
		for i, objective := range functions {
			values[i] = objective.Func(x)
		}
		return values
	}}
	values := f.At(x)
	jacobian := make([][]float64, len(functions))
	for i, objective := range functions {
		jacobian[i] = make([]float64, len(x))
		objective.Grad(jacobian[i], x)
	}
	var variables []int
	for j := range x {
		if !slices.Contains(p.Integer, j) {
			variables = append(variables, j)
		}
	}
	doubt := f.Check(x, values, jacobian, variables)
	if doubt == nil {
		return nil
	}
	entry := fmt.Sprintf("%s, variable %d: Grad gives %.6g", p.nameOf(doubt.Objective), doubt.Variable, doubt.Given)
	if doubt.Wrong {
		return fmt.Errorf("vecopt: %s, but differences give %.6g", entry, doubt.Estimate)
	}
	return fmt.Errorf("vecopt: %s, and differences cannot tell whether that is right: Func is %.6g here", entry, values[doubt.Objective])
}
