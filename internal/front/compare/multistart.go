package compare

import (
	"mprpbench/internal/bench"
	"mprpbench/internal/front"
	"mprpbench/internal/front/descent"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// multistart is one of the experiment's solvers as a front method for a problem.
func (r *Request) multistart(p *testset.Problem, s *bench.Solver) front.Method {
	m := descent.Multistart{
		Solver: &s.Method, Settings: r.Settings(), Starts: r.StartsOf(p), TimeLimit: r.TimeLimit,
		Observe: func(result solver.Result, doubt solver.Doubt) { r.Advice.Add(p, result, doubt) },
	}
	return front.Method{Name: s.Name, Summary: s.Summary, Scope: s.Method.Scope, Search: m.Search}
}
