package formula

import (
	"fmt"
	"slices"
)

// Definition is a problem in formulas.
type Definition struct {
	// N is the number of variables. M, the number of objectives, may be zero
	// unless a limit of each(…) uses m.
	N, M int
	Let  []Binding
	// Objectives may be nil if they come from elsewhere, and M says how many they are.
	Objectives, Constraints []Text
	// CheckSize, if not nil, can refuse the problem once its objectives are counted.
	CheckSize func(n, m int) error
}

// Program is a compiled problem: its objectives, then its inequalities (≤ 0), then its
// equalities (= 0). It is immutable: each goroutine evaluates it with an Evaluator of its own.
type Program struct {
	// UsesN and UsesM say whether the formulas mention n and m.
	UsesN, UsesM bool
	// UsesAbs says whether the objectives or the lets call abs.
	UsesAbs bool
	// UsesLet says whether they mention each let.
	UsesLet []bool
	// Inequalities and Equalities hold each constraint's comparison, as it was typed.
	Inequalities, Equalities []string
	// Size counts the intermediate values, which take the memory.
	Size         int
	n, nodeCount int
	functions    []*tape
}

// M returns the number of objectives.
func (p *Program) M() int { return len(p.functions) - len(p.Inequalities) - len(p.Equalities) }

// group is an entry of objectives: one formula, or each(index, first, …).
type group struct {
	body         *term
	index        string
	first, count int
}

// Compile checks and compiles the definition. A mistake in a formula is an *Error.
func Compile(d Definition) (program *Program, err error) {
	defer catch(&err)
	c, l := newChecker(problemLanguage).withLets(d.Let), newLowering(d.N, d.M)
	groups, m := groupsOf(d.Objectives, c, l)
	switch {
	case d.Objectives == nil && d.M > 0:
		m = d.M
	case m == 0:
		return nil, fmt.Errorf("there are no objectives at n = %d", d.N)
	case d.M != 0 && m != d.M:
		return nil, fmt.Errorf("m is %d, but there are %d objectives", d.M, m)
	case d.CheckSize != nil:
		if err := d.CheckSize(d.N, m); err != nil {
			return nil, err
		}
	}
	l.m = m
	usesAbs := c.callsAbs
	for _, named := range c.inOrder {
		l.define(named)
	}
	var results []*node
	for _, g := range groups {
		for k := range g.count {
			if l.scope = (scope{space: l.root}); g.index != "" {
				l.scope = l.within(l.scope, g.index, g.first+k)
			}
			results = append(results, l.lower(g.body))
		}
	}
	var inequalities, equalities constraints
	for _, text := range d.Constraints {
		l.scope = scope{space: l.root}
		l.constrain(c.constraint(parse(text)), &inequalities, &equalities)
	}
	functions := l.tapes(slices.Concat(results, inequalities.values, equalities.values), d.N)
	var usesLet []bool
	for _, named := range c.inOrder {
		usesLet = append(usesLet, named.isUsed)
	}
	return &Program{
		UsesN: c.used["n"], UsesM: c.used["m"], UsesAbs: usesAbs, UsesLet: usesLet,
		Inequalities: inequalities.texts, Equalities: equalities.texts,
		Size: l.expanded, n: d.N, nodeCount: len(l.nodes), functions: functions,
	}, nil
}

func groupsOf(objectives []Text, c *checker, l *lowering) (groups []group, m int) {
	for _, text := range objectives {
		t := parse(text)
		var g group
		if t.kind == callTerm && t.name == "each" {
			each := c.loop(t, "each(k, first, last, formula)")
			first, last := l.limits(each)
			g = group{each.args[2], each.index, first, max(0, last-first+1)}
		} else {
			g = group{body: c.checkAs(t, numberShape), count: 1}
		}
		if m += g.count; m > MaxOperations {
			t.refuse(fmt.Sprintf("%d objectives are over the limit", m))
		}
		groups = append(groups, g)
	}
	return groups, m
}

// Constant evaluates a formula without variables, such as -pi/2.
func Constant(text Text) (value float64, err error) {
	if number, ok := plainNumber(text.Source); ok {
		return number, nil
	}
	defer catch(&err)
	t := newChecker(constantLanguage).formula(text, numberShape, atIterate)
	return newLowering(0, 0).datum(t).number, nil
}
