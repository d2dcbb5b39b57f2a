package yml

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The limits of a file with its aliases written out.
const (
	maxValues = 4_000_000
	maxDepth  = 50
)

// source is an experiment file.
type source struct {
	file string
	// aliased are the nodes that an alias refers to.
	aliased map[*yaml.Node]bool
}

// Parse returns a file's tree, with its aliases and << written out.
func Parse(path, text string) (Value, error) {
	// Text copied from a page is often indented with no-break spaces.
	text = strings.ReplaceAll(text, "\u00a0", " ")
	node, err := decodeYAML(path, text)
	if err != nil {
		return Value{}, err
	}
	root := Value{node, &source{file: path, aliased: map[*yaml.Node]bool{}}}
	root.noteAliases()
	if err := root.checkText(newCursor(text)); err != nil {
		return Value{}, err
	}
	budget := maxValues
	return root, root.writeOut(&budget, 0)
}

var yamlComplaint = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func decodeYAML(path, text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first, second yaml.Node
	err := decoder.Decode(&first)
	if errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: the file is empty", path)
	}
	if err == nil {
		err = decoder.Decode(&second)
	}
	switch {
	case errors.Is(err, io.EOF), err == nil && second.Content[0].Tag == "!!null":
		return first.Content[0], nil
	case err == nil:
		return nil, Place{path, second.Line}.Wrap(errors.New("a second document starts here; give each its own file and --config"))
	}
	at, message := Place{path, 1}, err.Error()
	if found := yamlComplaint.FindStringSubmatch(message); found != nil {
		line, _ := strconv.Atoi(found[1])
		at.Line, message = max(1, line), message[len(found[0]):]
	}
	return nil, at.Wrap(fmt.Errorf("not valid YAML: %s (indent with spaces, and put a formula in quotes if it has [, {, | or a colon)", message))
}

func (v Value) noteAliases() {
	if v.Kind == yaml.AliasNode {
		v.aliased[v.Alias] = true
	}
	for _, child := range v.Content {
		Value{child, v.source}.noteAliases()
	}
}

// writeOut puts in place of each alias what it refers to, and of each << the entries that it brings.
func (v Value) writeOut(budget *int, depth int) error {
	if *budget -= 1 + len(v.Value)/8; *budget < 0 || depth > maxDepth {
		return fmt.Errorf("%s: with its aliases written out, the file is over the limit of %d values or %d levels", v.file, maxValues, maxDepth)
	}
	for i, child := range v.Content {
		if child.Kind == yaml.AliasNode {
			v.Content[i] = child.Alias
		}
		if err := (Value{v.Content[i], v.source}).writeOut(budget, depth+1); err != nil {
			return err
		}
	}
	if v.Kind == yaml.MappingNode && slices.ContainsFunc(v.Content, isMergeKey) {
		return v.merge()
	}
	return nil
}

func isMergeKey(node *yaml.Node) bool { return node.Tag == "!!merge" }

// merge writes out <<. The mapping's own entries win, and then the earlier of
// the merged ones. An entry stays where its key first comes, since lets are ordered.
func (v Value) merge() error {
	entries, err := v.Mapping(nil)
	if err != nil {
		return err
	}
	own := map[string][]*yaml.Node{}
	for i, e := range entries {
		own[e.Key] = v.Content[2*i : 2*i+2]
	}
	var content []*yaml.Node
	isIn := map[string]bool{}
	add := func(pair []*yaml.Node) {
		key := pair[0].Value
		if own[key] != nil {
			pair = own[key]
		}
		if !isIn[key] {
			content, isIn[key] = append(content, pair...), true
		}
	}
	for _, e := range entries {
		if !isMergeKey(own[e.Key][0]) {
			add(own[e.Key])
			continue
		}
		err := e.Each(func(merged Value) error {
			if merged.Kind != yaml.MappingNode {
				return Value{own[e.Key][0], v.source}.Wrap(errors.New("<< takes a mapping or a list of them, as in <<: *name"))
			}
			for pair := range slices.Chunk(merged.Content, 2) {
				add(pair)
			}
			_, err := merged.Mapping(nil) // a key that it has twice
			return err
		})
		if err != nil {
			return err
		}
	}
	v.Content = content
	return nil
}

// WithoutTemplates returns the mapping less the keys that are there only to
// hold an anchor for use elsewhere, as in `common: &common {n: 2}`.
func (v Value) WithoutTemplates(known []string) Value {
	if v.Kind != yaml.MappingNode {
		return v
	}
	rest := *v.Node
	rest.Content = nil
	for pair := range slices.Chunk(v.Content, 2) {
		if slices.Contains(known, pair[0].Value) || !v.aliased[pair[1]] {
			rest.Content = append(rest.Content, pair...)
		}
	}
	return Value{&rest, v.source}
}
