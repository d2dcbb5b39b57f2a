package testset

import (
	"cmp"
	"fmt"

	"mprpbench/internal/problem"
	"mprpbench/internal/text/caseless"
)

// Builtin is a compiled-in problem, at any size that it allows.
type Builtin struct {
	Name, source string
	// Aliases are the problem's other usual names.
	Aliases []string
	// suite is empty for the 48.
	suite     string
	n, m      int
	box       Interval
	scale     bool
	unbounded bool
	// leastN is the least n of a scalable problem, and zero for the others.
	leastN int
	// objectivesFor gives m where it follows from n, and mostM its bound where it is free.
	objectivesFor, mostM func(n int) int
	build                func(n, m int) problem.Objectives
	// formulas, if not nil, stand in for m, box and build.
	formulas *formulas
}

// Builtins returns the 48 problems of the paper's experiment in alphabetical order.
func Builtins() []*Builtin {
	return []*Builtin{
		&ap1, &ap2, &ap3, &ap4, &bk1, &dd1, &dgo1, &dtlz22, &far1, &fds, &ff1, &hil1,
		&ikk1, &jos1, &kw2, &lov1, &lov3, &lov4, &ltdz, &mgh9, &mgh16, &mgh26, &mgh33, &mhhm1,
		&mhhm2, &mlf1, &mlf2, &mmr1, &mmr5, &mop1, &mop2, &mop3, &mop5, &mop7, &pnr, &sk1,
		&sk2, &slc2, &slcdt1, &slcdt2, &sp1, &ssfyy2, &toi4, &toi8, &toi9, &toi10, &vu1, &zlt1,
	}
}

// Find returns the problem of any suite with a name or alias, in any letter case, or nil.
func Find(name string) *Builtin {
	for b := range Every {
		if b.isCalled(name) {
			return b
		}
	}
	return nil
}

func (b *Builtin) isCalled(name string) bool {
	return caseless.Equal(b.Name, name) || caseless.Index(b.Aliases, name) >= 0
}

// Large lists the selectors behind the selector "large".
var Large = []string{
	"JOS1:n=100000", "SLC2:n=100000", "FDS:n=5000", "MMR5:n=5000", "Toi9:n=300", "Toi10:n=50", "MGH16:m=100",
}

// IsUnbounded reports whether the problem has the tag Unbounded.
func (b *Builtin) IsUnbounded() bool { return b.unbounded }

// Sized returns the problem with n variables and m objectives; zero means the default.
func (b *Builtin) Sized(n, m int) (*Problem, error) {
	n = cmp.Or(n, b.n)
	if b.leastN == 0 && n != b.n {
		return nil, fmt.Errorf("%s is not scalable: it has n = %d", b.Name, b.n)
	}
	if n < b.leastN {
		return nil, fmt.Errorf("%s needs n ≥ %d", b.Name, b.leastN)
	}
	p := &Problem{Name: b.Name, Source: b.source, N: n, Scale: b.scale, Definition: "built-in " + b.Name}
	p.Suite, p.Aliases = cmp.Or(b.suite, "all"), b.Aliases
	if b.leastN > 0 {
		p.Tags = append(p.Tags, Scalable)
	}
	if b.unbounded {
		p.Tags = append(p.Tags, Unbounded)
	}
	if b.formulas != nil {
		if err := b.formulas.compile(p, m); err != nil {
			return nil, fmt.Errorf("%s at n = %d: %w", b.Name, n, err)
		}
		return p, nil
	}
	m, err := b.objectiveCount(n, m)
	if err != nil {
		return nil, err
	}
	p.M, p.Box, p.NewObjectives = m, Box{b.box}, func() problem.Objectives { return b.build(n, m) }
	if b.suite == compositeSuite {
		p.L1, err = compositeTerms(n, m)
	}
	return p, err
}

// objectiveCount checks the m that was asked for at a size, or gives the usual one for zero.
func (b *Builtin) objectiveCount(n, m int) (int, error) {
	usual := b.m
	if b.objectivesFor != nil {
		usual = b.objectivesFor(n)
	}
	m = cmp.Or(m, usual)
	if err := CheckSize(n, m); err != nil {
		return 0, err
	}
	if b.mostM == nil && m != usual {
		return 0, fmt.Errorf("%s has m = %d at n = %d, which cannot be changed", b.Name, usual, n)
	}
	if b.mostM != nil && m > b.mostM(n) {
		return 0, fmt.Errorf("%s needs m ≤ %d at n = %d, but m is %d", b.Name, b.mostM(n), n, m)
	}
	return m, nil
}

func sameAsN(n int) int { return n }
