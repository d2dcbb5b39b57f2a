package config

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mprpbench/internal/config/yml"
	"mprpbench/internal/formula"
	"mprpbench/internal/results/importer"
)

// readBindings reads the mapping under let.
func (c *Config) readBindings(v yml.Value) ([]formula.Binding, error) {
	entries, err := v.Mapping(nil)
	if err != nil {
		return nil, err
	}
	bindings := make([]formula.Binding, len(entries))
	for i, e := range entries {
		bindings[i].Name = e.Key
		if bindings[i].Item, err = c.readItem(e.Value); err != nil {
			return nil, err
		}
	}
	return bindings, nil
}

// readItem reads a formula, a list of items or a data file.
func (c *Config) readItem(v yml.Value) (item formula.Item, err error) {
	switch {
	case v.IsList():
		item.List, err = yml.ListOf(c.readItem)(v)
	case v.IsMapping():
		item, err = c.readDataFile(v)
	default:
		item.Text, err = yml.Formula(v)
	}
	item.Line = v.Line
	return item, err
}

// readDataFile reads {csv: PATH}, and the file that it names.
func (c *Config) readDataFile(v yml.Value) (formula.Item, error) {
	var path string
	var options importer.DataOptions
	err := v.Read(yml.Readers{
		"csv":     yml.Into(&path, readPathBeside),
		"header":  yml.Into(&options.Header, yml.Scalar(parseSwitch)),
		"columns": yml.Into(&options.Columns, yml.ListOf(yml.Text)),
		"decimal": yml.Into(&options.Decimal, yml.Scalar(ParseDecimal)),
		"sheet":   yml.Into(&options.Sheet, yml.Text),
	})
	if err != nil {
		return formula.Item{}, err
	}
	if path == "" {
		return formula.Item{}, v.Wrap(errors.New("csv, the path of the data file, is missing"))
	}
	key := fmt.Sprintf("%q %v %v %q %d %q", path, options.Header != nil, options.Header != nil && *options.Header, options.Columns, options.Decimal, options.Sheet)
	if table, ok := c.tables[key]; ok {
		return table, nil
	}
	rows, err := importer.ReadData(path, options)
	if err != nil {
		return formula.Item{}, v.Wrap(err)
	}
	if c.tables == nil {
		c.tables = map[string]formula.Item{}
	}
	c.tables[key] = tableItem(rows)
	return c.tables[key], nil
}

// tableItem makes a list of one row or column, and else a list of rows. Its
// source is a hash of the numbers, which stays the same when the file is moved or saved another way.
func tableItem(rows [][]float64) (table formula.Item) {
	digest := sha256.New()
	var encoded []byte
	for _, row := range rows {
		encoded = encoded[:0]
		for _, number := range row {
			encoded = binary.BigEndian.AppendUint64(encoded, math.Float64bits(number))
		}
		digest.Write(encoded)
	}
	if len(rows) == 1 || len(rows[0]) == 1 {
		table.Numbers = slices.Concat(rows...)
		table.Source = fmt.Sprintf("data(%d,sha256:%x)", len(table.Numbers), digest.Sum(nil))
		return table
	}
	table.List = make([]formula.Item, len(rows))
	for i, row := range rows {
		table.List[i].Numbers = row
	}
	table.Source = fmt.Sprintf("data(%dx%d,sha256:%x)", len(rows), len(rows[0]), digest.Sum(nil))
	return table
}

// definitionText writes formulas for a manifest, so that spacing does not count as a change.
func definitionText(lets []formula.Binding, formulas ...formula.Text) string {
	var parts []string
	for _, binding := range lets {
		parts = append(parts, binding.Name+"="+itemText(binding.Item))
	}
	for _, text := range formulas {
		parts = append(parts, itemText(formula.Item{Text: text}))
	}
	return strings.Join(parts, "; ")
}

func itemText(item formula.Item) string {
	if item.Source != "" {
		return strings.Join(strings.Fields(item.Source), "")
	}
	parts := make([]string, len(item.List))
	for i, element := range item.List {
		parts[i] = itemText(element)
	}
	return "[" + strings.Join(parts, ",") + "]"
}
