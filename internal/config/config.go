// Package config turns experiment files and selectors into problems and solvers.
package config

import (
	"cmp"
	"errors"
	"slices"

	"go.yaml.in/yaml/v3"

	"mprpbench/internal/profile"
	"mprpbench/internal/testset"
	"mprpbench/internal/text/textfile"
)

// MaxFileSize is the largest experiment file, in bytes.
const MaxFileSize = 8 << 20

// Config is the sum of some experiment files.
type Config struct {
	Settings
	execution
	Claims    []profile.Claim
	Scenarios []profile.Scenario

	// The files' own selections, and what they define.
	problemSelection, solverSelection []selection
	problemDefinitions                definitions[*problemFamily]
	solverDefinitions                 definitions[*solverFamily]
	// triedSize sums the sizes of the problems that were made only to find their mistakes.
	triedSize int
}

// selection is a selector and, if it comes from a file, its place there.
type selection struct {
	selector string
	place    place
}

// Load reads experiment files in order: a later setting replaces an earlier
// one, and lists add up. With no files it gives the defaults.
func Load(paths ...string) (*Config, error) {
	c := &Config{Settings: DefaultSettings()}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			continue
		}
		path, err := ParsePath(path)
		if err != nil {
			return nil, err
		}
		text, err := textfile.Read(path, MaxFileSize)
		if err != nil {
			return nil, err
		}
		if err := c.add(path, text); err != nil {
			return nil, err
		}
	}
	return c, c.check()
}

// check resolves the files' selectors, which may use a later file's definitions.
func (c *Config) check() error {
	_, problemErr := resolve(c.problemSelection, c.problemSet, func(s Selector) (bool, error) {
		if c.mayTry() {
			return true, c.tried(c.problem(s))
		}
		_, _, err := c.lookUp(s)
		return false, err
	})
	_, solverErr := c.selectSolvers(nil)
	return cmp.Or(problemErr, solverErr)
}

// mayTry reports whether another problem may be made before it is selected. The mistakes
// of small ones show when a file is read, and the large take memory only once selected.
func (c *Config) mayTry() bool { return c.triedSize < 1_000_000 }

func (c *Config) tried(p *testset.Problem, err error) error {
	if err == nil {
		c.triedSize += p.N + p.Size
	}
	return err
}

func (c *Config) add(path, text string) error {
	root, err := parseYAML(path, text)
	if err != nil {
		return err
	}
	known := append(SettingNames(), "problems", "solvers", "claims", "scenarios")
	entries, err := root.withoutTemplates(known).mapping(known)
	if err != nil {
		return err
	}
	for _, e := range entries {
		switch e.key {
		case "problems":
			err = e.eachSelection(&c.problemSelection, c.defineProblem)
		case "solvers":
			err = e.eachSelection(&c.solverSelection, c.defineSolver)
		case "out":
			c.Out, err = e.path()
		case "start-file":
			c.StartFile, err = e.startPath()
		case "claims":
			err = e.each(c.addClaim)
		case "scenarios":
			err = e.each(c.addScenario)
		default:
			err = c.addSetting(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *Config) addSetting(e entry) error {
	text, err := e.text()
	if err != nil {
		return err
	}
	return e.wrap(c.Set(e.key, text))
}

// eachSelection reads a list of selectors and definitions. A definition also selects itself.
func (v value) eachSelection(selected *[]selection, define func(value) (name string, err error)) error {
	before := len(*selected)
	err := v.each(func(item value) (err error) {
		selector := item.Value
		if item.Kind != yaml.ScalarNode {
			selector, err = define(item)
		}
		*selected = append(*selected, selection{selector, item.place()})
		return err
	})
	if err == nil && len(*selected) == before {
		return v.wrap(errors.New("the list is empty"))
	}
	return err
}
