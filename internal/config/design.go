package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"mprpbench/internal/config/yml"
	"mprpbench/internal/formula"
	"mprpbench/internal/testset"
	"mprpbench/internal/text/prose"
	"mprpbench/internal/text/suggest"
)

// design is the keys that make a design problem of some objectives: names, senses and constraints.
type design struct {
	labels, maximize, variables, integer []string
	// constraints are comparisons. For a program, they and equalities are one count each.
	constraints []formula.Text
	equalities  int

	labelsAt, maximizeAt, integerAt, variablesAt yml.Place
}

func (d *design) addKeys(keys yml.Readers) yml.Readers {
	keys["labels"] = yml.Noting(&d.labelsAt, yml.Into(&d.labels, yml.ListOf(yml.Text)))
	keys["maximize"] = yml.Optional(yml.Noting(&d.maximizeAt, yml.Into(&d.maximize, yml.ListOf(yml.Text))))
	keys["integer"] = yml.Optional(yml.Noting(&d.integerAt, yml.Into(&d.integer, yml.ListOf(yml.Text))))
	keys["variables"] = yml.Optional(yml.Noting(&d.variablesAt, yml.Into(&d.variables, yml.ListOf(yml.Text))))
	keys["constraints"] = yml.Optional(yml.Into(&d.constraints, yml.ListOf(yml.Formula)))
	keys["equalities"] = yml.Optional(yml.Into(&d.equalities, yml.Scalar(parseConstraintCount)))
	return keys
}

var parseConstraintCount = wholeIn(0, testset.MaxConstraints)

// nameVariables gives p the names of its variables.
func (d *design) nameVariables(p *testset.Problem) error {
	if d.variables == nil {
		return nil
	}
	if len(d.variables) != p.N {
		return fmt.Errorf("n is %d, but variables has %s", p.N, prose.Plural(len(d.variables), "name"))
	}
	seen := map[string]bool{}
	for _, name := range d.variables {
		if seen[name] {
			return fmt.Errorf("the name %s is already taken by another variable", name)
		}
		seen[name] = true
	}
	p.Variables = d.variables
	return nil
}

// markIntegers gives p its integer variables, in place of its base's.
func (d *design) markIntegers(p *testset.Problem) (err error) {
	if d.integer != nil {
		p.Integer, err = positions("integer", d.integer, p.Variables, "x", "variable", p.N)
	}
	return err
}

// setSenses gives p its maximised objectives, in place of its base's.
func (d *design) setSenses(p *testset.Problem) (err error) {
	labels := d.labels
	if labels == nil {
		labels = p.Labels
	}
	if d.maximize != nil {
		p.Maximize, err = positions("maximize", d.maximize, labels, "f", "objective", p.M)
	}
	return cmp.Or(err, checkSenses(p))
}

// positions finds entries among names, or reads them as numbers from 1, with or
// without their letter. It returns them from 0, in rising order. A count of 0 is not yet known.
func positions(key string, entries, names []string, letter, kind string, count int) (found []int, err error) {
	for _, entry := range entries {
		i := slices.Index(names, entry)
		number, notNumber := strconv.Atoi(entry)
		if i < 0 && notNumber != nil && entry[:1] == letter {
			number, notNumber = strconv.Atoi(entry[1:])
		}
		switch {
		case i >= 0 && (slices.Contains(names[i+1:], entry) || notNumber == nil && number != i+1 && 1 <= number && number <= count):
			return nil, fmt.Errorf("%s: %q could be either of two %ss; rename one", key, entry, kind)
		case i >= 0:
		case notNumber != nil && names == nil:
			return nil, fmt.Errorf("%s: unknown %s %q; the %[2]ss have no names, so give numbers from 1", key, kind, entry)
		case notNumber != nil:
			return nil, fmt.Errorf("%s: unknown %s %q%s", key, kind, entry, suggest.Hint(entry, names))
		case number < 1:
			return nil, fmt.Errorf("%s: there is no %s %s: they are numbered from 1", key, kind, entry)
		case count > 0 && number > count:
			return nil, fmt.Errorf("%s: there is no %s %s: the problem has %d", key, kind, entry, count)
		default:
			i = number - 1
		}
		found = append(found, i)
	}
	slices.Sort(found)
	return slices.Compact(found), nil
}

// countConstraints gives a program's problem the numbers of its constraints.
func (d *design) countConstraints(p *testset.Problem) (err error) {
	if len(d.constraints) > 0 {
		if p.Inequalities, err = parseConstraintCount(d.constraints[0].Source); err != nil || len(d.constraints) > 1 {
			return errors.New("a program returns its constraints after its objectives, so give their number, as in constraints: 2")
		}
	}
	p.Equalities = d.equalities
	return p.CheckConstraints()
}

// checkSenses refuses senses that do not fit the objectives, once their number is known.
func checkSenses(p *testset.Problem) error {
	switch {
	case len(p.Maximize) == 0:
	case p.Cone != nil:
		return errors.New("maximize and a cone cannot go together, since the cone could be for the objectives with either sign; " +
			"give the cone alone, with the entries of a maximised objective negated")
	case p.M > 0 && slices.Max(p.Maximize) >= p.M:
		return fmt.Errorf("maximize: there is no objective %d: the problem has %d", slices.Max(p.Maximize)+1, p.M)
	}
	return p.L1.Check(p.Cone, p.Maximize)
}
