package formula

import (
	"fmt"
	"strings"
)

// constraints are inequalities or equalities, written out.
type constraints struct {
	values []*node
	texts  []string
}

// constraint checks a comparison, a chain of them, or each(…) of a constraint.
func (c *checker) constraint(t *term) *term {
	switch {
	case t.kind == callTerm && t.name == "each":
		t.wantArgs(4, "each(j, first, last, comparison)")
		first, last := c.checkAs(t.args[1], numberShape), c.checkAs(t.args[2], numberShape)
		return c.withIndex(t, first, last, func() *term { return c.constraint(t.args[3]) })
	case t.kind != operatorTerm || precedence[t.name] > comparisonLevel:
		t.text.refuse(-1, fmt.Sprintf("the constraint %.60q has no comparison; say which side is allowed with <=, >= or ==, as in x1 + x2 <= 1", t.text.Source))
	case t.name == "&&":
		return t.with(conditionShape, c.constraint(t.args[0]), c.constraint(t.args[1]))
	case t.name == "!=":
		t.refuse("a constraint compares with <=, >= or ==; != would leave out only a surface, which no method can see")
	case t.name == "||" || t.name == "?":
		t.refuse("a constraint cannot choose; for a <= 0 or b <= 0, write min(a, b) <= 0")
	}
	return t.with(conditionShape, c.checkAs(t.args[0], numberShape), c.checkAs(t.args[1], numberShape))
}

// constrain writes a checked constraint out. A comparison's value is its lesser side
// less its greater, so that it holds where that is ≤ 0. < is taken for <=.
func (l *lowering) constrain(t *term, inequalities, equalities *constraints) {
	l.count(t)
	switch t.name {
	case "each":
		outer := l.scope
		for k, last := l.limits(t); k <= last; k++ {
			l.scope = l.within(outer, t.index, k)
			l.constrain(t.args[2], inequalities, equalities)
		}
		l.scope = outer
	case "&&":
		l.constrain(t.args[0], inequalities, equalities)
		l.constrain(t.args[1], inequalities, equalities)
	case "==":
		l.compare(t, t.args[0], t.args[1], equalities)
	case "<", "<=":
		l.compare(t, t.args[0], t.args[1], inequalities)
	default:
		l.compare(t, t.args[1], t.args[0], inequalities)
	}
}

func (l *lowering) compare(t, lesser, greater *term, into *constraints) {
	if len(into.values) == MaxConstraints {
		t.refuse(fmt.Sprintf("written out, the constraints are over the limit of %d", MaxConstraints))
	}
	text, joint := strings.Join(strings.Fields(string([]rune(t.text.Source)[t.from:t.to])), " "), " for "
	for _, i := range l.scope.indices {
		text, joint = fmt.Sprintf("%s%s%s = %.0f", text, joint, i.name, i.value.constant[0]), " and "
	}
	into.values, into.texts = append(into.values, l.arithmetic("-", l.lower(lesser), l.lower(greater))), append(into.texts, text)
}
