package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"mprpbench/internal/formula"
	"mprpbench/internal/text/suggest"
)

// place is a line of a file. Its zero value is the command line.
type place struct {
	file string
	line int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

// wrap puts the place before an error, or a formula's own line if it has one.
func (p place) wrap(err error) error {
	if err == nil || p.file == "" {
		return err
	}
	if mistake := (*formula.Error)(nil); errors.As(err, &mistake) && mistake.Line > 0 {
		p.line = mistake.Line
	}
	return fmt.Errorf("%v: %w", p, err)
}

// value is a YAML node that knows its file.
type value struct {
	*yaml.Node
	*document
}

type entry struct {
	key string
	value
}

func (v value) place() place         { return place{v.file, v.Line} }
func (v value) wrap(err error) error { return v.place().wrap(err) }

func (v value) isNull() bool { return v.Tag == "!!null" }

// mapping returns the entries in order. With known keys given, any other is an error.
func (v value) mapping(known []string) ([]entry, error) {
	if v.Kind != yaml.MappingNode {
		return nil, v.wrap(errors.New("expected lines of the form key: value"))
	}
	var entries []entry
	lines := map[string]int{}
	for i := 0; i < len(v.Content); i += 2 {
		key := value{v.Content[i], v.document}
		if known != nil && !slices.Contains(known, key.Value) {
			hint := cmp.Or(suggest.Hint(key.Value, known), "; the choices are "+strings.Join(known, ", ")) // however many they are
			return nil, key.wrap(fmt.Errorf("unknown key %q%s", key.Value, hint))
		}
		if line, twice := lines[key.Value]; twice {
			return nil, key.wrap(fmt.Errorf("duplicate key %q: it is also on line %d", key.Value, line))
		}
		lines[key.Value] = key.Line
		entries = append(entries, entry{key.Value, value{v.Content[i+1], v.document}})
	}
	return entries, nil
}

// readers are what to do with each key of a mapping.
type readers map[string]func(value) error

func (v value) read(with readers) error {
	entries, err := v.mapping(slices.Sorted(maps.Keys(with)))
	for _, e := range entries {
		if err := with[e.key](e.value); err != nil {
			return err
		}
	}
	return err
}

// into returns a reader that stores what read makes of a value.
func into[T any](target *T, read func(value) (T, error)) func(value) error {
	return func(v value) (err error) {
		*target, err = read(v)
		return err
	}
}

// noting returns a reader that also stores the value's place.
func noting(at *place, read func(value) error) func(value) error {
	return func(v value) error {
		*at = v.place()
		return read(v)
	}
}

// optional returns a reader for which null is the same as leaving the key out.
func optional(read func(value) error) func(value) error {
	return func(v value) error {
		if v.isNull() {
			return nil
		}
		return read(v)
	}
}

// listOf reads a list with read; a lone value is a list of one.
func listOf[T any](read func(value) (T, error)) func(value) ([]T, error) {
	return func(v value) ([]T, error) {
		list := []T{}
		err := v.each(func(item value) error {
			element, err := read(item)
			list = append(list, element)
			return err
		})
		return list, err
	}
}

func (v value) each(visit func(value) error) error {
	if v.Kind != yaml.SequenceNode {
		return visit(v)
	}
	for _, item := range v.Content {
		if err := visit(value{item, v.document}); err != nil {
			return err
		}
	}
	return nil
}

func (v value) text() (string, error) {
	if v.Kind != yaml.ScalarNode {
		return "", v.wrap(errors.New("expected a single value; put it in quotes if it has brackets or a colon, or begins with a minus and a space"))
	}
	if strings.TrimSpace(v.Value) == "" {
		return "", v.wrap(errors.New("the value is missing"))
	}
	return strings.TrimSpace(v.Value), nil
}

func (v value) formula() (formula.Text, error) {
	source, err := v.text()
	return formula.Text{Source: source, Line: v.Line}, err
}

// number reads a finite number, which may be a formula such as -pi.
func (v value) number() (float64, error) {
	text, err := v.formula()
	if err != nil {
		return 0, err
	}
	number, err := finiteConstant(text)
	return number, v.wrap(err)
}

func finiteConstant(text formula.Text) (float64, error) {
	number, err := formula.Constant(text)
	if err == nil && (math.IsNaN(number) || math.IsInf(number, 0)) {
		err = fmt.Errorf("%s is not a finite number", text.Source)
	}
	return number, err
}

// scalar reads a single value with one of the parsers of settings.
func scalar[T any](parse func(string) (T, error)) func(value) (T, error) {
	return func(v value) (parsed T, err error) {
		text, err := v.text()
		if err != nil {
			return parsed, err
		}
		parsed, err = parse(text)
		return parsed, v.wrap(err)
	}
}
