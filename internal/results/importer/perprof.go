package importer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/textfile"
)

// A table of perprof-py is an optional YAML header between --- lines, then rows
// of name, exit flag and cost, set off by blanks.
var (
	perprofHeader = regexp.MustCompile(`(?s)^\s*(?:#[^\n]*\n\s*)*---[ \t]*\n(.*?\n)??[ \t]*---[ \t]*(?:\n|$)`)
	perprofName   = regexp.MustCompile(`(?im)^#Name[ \t]+(.*\S)`)
	// Without a header, the first row has a cost after its flag, or the second has a flag too.
	perprofRow = regexp.MustCompile(`^\s*(?:#[^\n]*\n\s*)*\S+[ \t]+[cd](?:[ \t]+(?:[-+.\d]|(?i:inf|nan))|[ \t]*\n|[ \t][^\n]*\n\s*\S+[ \t]+[cd]\s)`)
)

// head is where a file's format shows.
func head(text string) string { return text[:min(len(text), 1<<16)] }

func isPerprof(text string) bool {
	return perprofHeader.MatchString(head(text)) || perprofName.MatchString(head(text)) || perprofRow.MatchString(head(text))
}

type perprofOptions struct {
	Name       string  `yaml:"algname"`
	Success    words   `yaml:"success"`
	FreeFormat bool    `yaml:"free_format"`
	NameColumn int     `yaml:"col_name"`
	ExitColumn int     `yaml:"col_exit"`
	TimeColumn int     `yaml:"col_time"`
	MinTime    float64 `yaml:"mintime"`
	MaxTime    float64 `yaml:"maxtime"`
	Subset     words   `yaml:"subset"`
	Compare    string  `yaml:"compare"`
	// These serve only perprof's comparison of optimal values.
	ValueColumn   int     `yaml:"col_fval"`
	PrimalColumn  int     `yaml:"col_primal"`
	DualColumn    int     `yaml:"col_dual"`
	Infeasibility float64 `yaml:"infeas_tol"`
	Unconstrained bool    `yaml:"unc"`
}

// words is a YAML list, or a string with commas or blanks between its words.
type words []string

func (w *words) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.ScalarNode {
		return node.Decode((*[]string)(w))
	}
	*w = strings.Fields(strings.ReplaceAll(node.Value, ",", " "))
	return nil
}

// readPerprofHeader returns the options, and the text with blank lines in the header's place.
func readPerprofHeader(path, text string) (o perprofOptions, rows string, err error) {
	o = perprofOptions{Name: fileStem(path), Success: words{"c"}, NameColumn: 1, ExitColumn: 2, TimeColumn: 3, MaxTime: math.Inf(1)}
	if name := perprofName.FindStringSubmatch(head(text)); name != nil {
		o.Name = name[1]
	}
	if at := perprofHeader.FindStringSubmatchIndex(head(text)); at != nil {
		blanked := func(end int) string { return strings.Repeat("\n", strings.Count(text[:end], "\n")) }
		if at[2] >= 0 {
			decoder := yaml.NewDecoder(strings.NewReader(blanked(at[2]) + text[at[2]:at[3]]))
			decoder.KnownFields(true)
			if err := decoder.Decode(&o); err != nil && !errors.Is(err, io.EOF) {
				return o, "", fmt.Errorf("%s: in the perprof header: %s", path, strings.ReplaceAll(err.Error(), " in type importer.perprofOptions", ""))
			}
		}
		text = blanked(at[1]) + text[at[1]:]
	}
	switch {
	case min(o.NameColumn, o.ExitColumn, o.TimeColumn) < 1:
		return o, "", fmt.Errorf("%s: col_name, col_exit and col_time count from 1", path)
	case cmp.Or(o.Compare, "exitflag") != "exitflag":
		return o, "", fmt.Errorf("%s: compare: %s is not supported; only the exit flag can decide success", path, o.Compare)
	}
	// A subset lists problems, or names a file beside the table that does.
	if len(o.Subset) == 1 && filepath.IsLocal(o.Subset[0]) {
		if list, err := textfile.Read(filepath.Join(filepath.Dir(path), o.Subset[0]), sheet.MaxFileSize); err == nil {
			o.Subset = strings.Fields(list)
		}
	}
	slices.Sort(o.Subset)
	return o, text, nil
}

func (c *collector) readPerprof(s *source, text string) error {
	o, text, err := readPerprofHeader(s.path, text)
	if err != nil {
		return err
	}
	s.metrics, s.guessed, s.hasStatus = []results.Metric{results.CPUSeconds}, true, true
	table := sheet.BlankDelimited(s.path, text)
	r, numbers := table.Reader(), table.Numbers(c.options.Decimal)
	for cells := range r.Rows() {
		if len(cells) < max(o.NameColumn, o.ExitColumn) {
			return r.Errorf("the row has no exit flag")
		}
		name := cells[o.NameColumn-1]
		if _, listed := slices.BinarySearch(o.Subset, name); !listed && len(o.Subset) > 0 {
			continue
		}
		run := results.Run{Restarts: results.Unknown}
		status, cost, err := o.outcome(cells, numbers, r.Line)
		if run.SetCost(results.CPUSeconds, cost); err == nil {
			err = c.add(run, results.Instance{Problem: results.Problem{Name: name, N: results.Unknown, M: results.Unknown}, Start: results.Unknown}, o.Name, status, r.Line)
		}
		if err != nil {
			return r.Errorf("%w", err)
		}
	}
	if runs := c.results.Runs[s.from:]; len(runs) > 0 && !slices.ContainsFunc(runs, func(run results.Run) bool { return run.Solved() }) {
		c.warn(fmt.Sprintf("%s: no run is solved; the flags that mean solved are %s, and success in the header lists others", s.path, listNames(o.Success)))
	}
	s.to = len(c.results.Runs)
	sense, err := c.applySense(s)
	c.note(strings.TrimSuffix(fmt.Sprintf("%s: read as a perprof table of %s; %s; solved means %s; %s", s.path, o.Name, c.tally(s), listNames(o.Success), sense), "; "))
	return cmp.Or(err, r.Err(), numbers.Check(s.path, "--decimal"))
}

func (o *perprofOptions) outcome(cells []string, numbers *sheet.Numbers, line int) (status string, cost float64, err error) {
	switch flag := cells[o.ExitColumn-1]; {
	case slices.Contains(o.Success, flag):
	case flag == "d" || o.FreeFormat && caseless.Equal(flag, results.Converged):
		return failed, 0, nil
	case o.FreeFormat:
		return flag, 0, nil
	default:
		return "", 0, fmt.Errorf("the exit flag %.40q is neither d nor one of %s; list it under success, or set free_format: true", flag, strings.Join(o.Success, ", "))
	}
	if len(cells) < o.TimeColumn {
		return "", 0, fmt.Errorf("the row has no cost in column %d", o.TimeColumn)
	}
	cost, ok := numbers.Parse(cells[o.TimeColumn-1], line)
	switch {
	case !ok:
		return "", 0, fmt.Errorf("the cost %.40q is not a number", cells[o.TimeColumn-1])
	case cost >= o.MaxTime:
		return "time_limit", 0, nil
	case cost >= 0:
		cost = max(cost, o.MinTime)
	}
	return results.Converged, cost, nil
}
