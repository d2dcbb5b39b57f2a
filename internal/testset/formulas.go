package testset

import (
	"slices"

	"mprpbench/internal/formula"
	"mprpbench/internal/problem"
)

// Compile gives the problem, at its N and M, the objectives and constraints of some formulas.
// If they have no objectives, their constraints join those that the problem has.
func (p *Problem) Compile(d formula.Definition) (*formula.Program, error) {
	names := p.variableLets()
	d.N, d.M, d.Let, d.CheckSize = p.N, p.M, slices.Concat(names, p.Lets, d.Let), CheckSize
	program, err := formula.Compile(d)
	if err != nil {
		return nil, err
	}
	if d.Objectives != nil {
		p.UsesAbs = program.UsesAbs
		p.M, p.NewObjectives = program.M(), func() problem.Objectives { return program.NewEvaluator() }
	} else {
		p.NewObjectives = p.joinedWith(program)
	}
	p.Lets = nil
	for i, let := range d.Let {
		if i >= len(names) || program.UsesLet[i] { // a name that is only a title does not change the problem
			p.Lets = append(p.Lets, let)
		}
	}
	p.Constraints = slices.Concat(p.Constraints[:p.Inequalities], program.Inequalities, p.Constraints[p.Inequalities:], program.Equalities)
	p.Size += program.Size
	p.Inequalities, p.Equalities = p.Inequalities+len(program.Inequalities), p.Equalities+len(program.Equalities)
	return program, p.CheckConstraints()
}

// WithVariables returns some lets after those that stand for the variables' names.
func (p *Problem) WithVariables(lets []formula.Binding) []formula.Binding {
	return slices.Concat(p.variableLets(), lets)
}

// variableLets makes each variable's name a let for its x[j], unless it is that already.
func (p *Problem) variableLets() (lets []formula.Binding) {
	sources := map[string]string{}
	for _, let := range p.Lets {
		sources[let.Name] = let.Source
	}
	for j, name := range p.Variables {
		if usual := nameOf(nil, "x", j); name != usual && sources[name] != usual {
			lets = append(lets, formula.Binding{Name: name, Item: formula.Item{Text: formula.Text{Source: usual}}})
		}
	}
	return lets
}

func (p *Problem) joinedWith(added *formula.Program) func() problem.Objectives {
	own, ownEqualities := p.NewObjectives, p.M+p.Inequalities
	var rows []row
	take := func(part, from, count int) {
		for i := range count {
			rows = append(rows, row{part, from + i})
		}
	}
	take(0, 0, ownEqualities)
	take(1, 0, len(added.Inequalities))
	take(0, ownEqualities, p.Equalities)
	take(1, len(added.Inequalities), len(added.Equalities))
	return func() problem.Objectives { return &joined{[2]problem.Objectives{own(), added.NewEvaluator()}, rows} }
}

// joined takes each of its functions from one of two parts.
type joined struct {
	parts [2]problem.Objectives
	rows  []row
}

type row struct{ part, index int }

func (j *joined) MoveTo(x []float64) {
	j.parts[0].MoveTo(x)
	j.parts[1].MoveTo(x)
}

func (j *joined) Value(i int) float64 { return j.parts[j.rows[i].part].Value(j.rows[i].index) }

func (j *joined) Gradient(i int, grad []float64) {
	j.parts[j.rows[i].part].Gradient(j.rows[i].index, grad)
}
