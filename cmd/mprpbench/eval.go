package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/text/jsonfloat"
)

func newEval() *cobra.Command {
	var point string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "eval PROBLEM --x 1,2",
		Short: "Print F, its Jacobian, v and θ at a point, unscaled",
		Long: `Print F, its Jacobian, the steepest descent direction v and θ at a point, unscaled.
Under bounds, the point must lie within them, and x + v does too.`,
		Example: `  mprpbench eval AP3 --x 1,2
  mprpbench eval BK1:bounds=0..1 --x 1,0
  mprpbench eval JOS1:n=3 --x=-1,0,4 --json`,
		Args: wantArgs(1, 1, "one problem"),
		RunE: func(cmd *cobra.Command, args []string) error {
			_, problem, err := loadProblem(cmd, args[0])
			if err != nil {
				return err
			}
			if point == "" {
				return errors.New("give the point with --x, as in --x 1,2")
			}
			x, err := parseX("x", point, problem)
			if err != nil {
				return err
			}
			return printEvaluation(cmd, problem.ForSolver(), x, asJSON)
		},
	}
	cmd.Flags().StringVar(&point, "x", "", "the point, as comma-separated `numbers`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, with null for NaN and infinities")
	addSettings(cmd)
	return cmd
}

func printEvaluation(cmd *cobra.Command, solved problem.Problem, x []float64, asJSON bool) error {
	external, isExternal := solved.Objectives.(problem.External)
	if isExternal {
		external.Begin(&problem.Limits{})
	}
	f, jacobian, v, theta := solver.Evaluate(solved, x)
	if isExternal {
		if err := cmp.Or(external.Err(), external.Close()); err != nil {
			return failed(err)
		}
	}
	var gradients []jsonfloat.Vector
	rows := [][]string{{"F", vector(f)}}
	for i, gradient := range jacobian {
		gradients, rows = append(gradients, gradient), append(rows, []string{fmt.Sprint("∇f", i+1), vector(gradient)})
	}
	if !asJSON {
		return printText(cmd, table("ll", append(rows, []string{"v", vector(v)}, []string{"θ", fmt.Sprintf("%.10g", theta)})))
	}
	return printJSON(cmd, struct {
		F        jsonfloat.Vector   `json:"f"`
		Jacobian []jsonfloat.Vector `json:"jacobian"`
		V        jsonfloat.Vector   `json:"v"`
		Theta    jsonfloat.Number   `json:"theta"`
	}{f, gradients, v, jsonfloat.Number(theta)})
}
