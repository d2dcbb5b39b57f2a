package testset

import (
	_ "embed"
	"fmt"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"mprpbench/internal/formula"
	"mprpbench/internal/problem"
)

var (
	//go:embed boxed.yaml
	boxedFile []byte
	//go:embed hard.yaml
	hardFile []byte
)

// A suite's file is read when it is first asked for, and a problem is compiled when it is sized.
var (
	// Boxed returns the 30 classic problems with bounds.
	Boxed = sync.OnceValue(func() []*Builtin { return readSuite("boxed", boxedFile) })
	// Hard returns the 24 problems on which a solver needs many iterations.
	Hard = sync.OnceValue(func() []*Builtin { return readSuite("hard", hardFile) })
)

// formulas are the objectives and ranges of an embedded problem.
type formulas struct {
	Box, Bounds pairs
	Let         lets
	Objectives  []string
}

// readSuite panics at a mistake, since the file is part of the program.
func readSuite(name string, file []byte) (suite []*Builtin) {
	var content struct {
		Problems []struct {
			Name, Source string
			N            int
			Tags         []string
			Formulas     formulas `yaml:",inline"`
		}
	}
	if err := yaml.Unmarshal(file, &content); err != nil {
		panic(err)
	}
	for _, entry := range content.Problems {
		b := &Builtin{Name: entry.Name, source: entry.Source, suite: name, n: entry.N, formulas: &entry.Formulas}
		if slices.Contains(entry.Tags, Scalable) {
			b.leastN = 2
		}
		suite = append(suite, b)
	}
	return suite
}

// compile gives p its objectives and ranges. m, if not zero, is the number of objectives asked for.
func (f *formulas) compile(p *Problem, m int) error {
	definition := formula.Definition{N: p.N, Let: f.Let, CheckSize: CheckSize}
	for _, source := range f.Objectives {
		definition.Objectives = append(definition.Objectives, formula.Text{Source: source})
	}
	program, err := formula.Compile(definition)
	if err != nil {
		return err
	}
	if p.M = program.M(); m != 0 && m != p.M {
		return fmt.Errorf("m is %d, and cannot be changed", p.M)
	}
	p.NewObjectives = func() problem.Objectives { return program.NewEvaluator() }
	return p.SetBoxes(Box(f.Box), Box(f.Bounds))
}

// pairs is [low, high], or a list of them.
type pairs Box

func (p *pairs) UnmarshalYAML(node *yaml.Node) error {
	items := node.Content
	if items[0].Kind == yaml.ScalarNode {
		items = []*yaml.Node{node}
	}
	for _, item := range items {
		var ends [2]float64
		if err := item.Decode(&ends); err != nil {
			return err
		}
		*p = append(*p, Interval{ends[0], ends[1]})
	}
	return nil
}

// lets is a mapping of names to formulas, in the file's order.
type lets []formula.Binding

func (l *lets) UnmarshalYAML(node *yaml.Node) error {
	for entry := range slices.Chunk(node.Content, 2) {
		binding := formula.Binding{Name: entry[0].Value}
		binding.Source = entry[1].Value
		*l = append(*l, binding)
	}
	return nil
}
