package importer

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"mprpbench/internal/results/sheet"
)

// body is the rows of a table below its header. It can be read more than once.
type body struct {
	table  sheet.Table
	header header
	// A long table may be printed as several panels side by side, each panelWidth columns wide.
	panels, panelWidth int
}

// newBody returns the body and the columns of its first panel.
func newBody(table sheet.Table, h header) (body, []*column) {
	columns := h.columns()
	b := body{table, h, 1, len(columns)}
	keys := filter(columns, func(c *column) bool { return c.group == "" && isTitled(c.title, usualTitles[roleProblem]) })
	if len(keys) < 2 || keys[0].title != keys[1].title {
		return b, columns
	}
	width := keys[1].index - keys[0].index
	for j, c := range columns[width:] {
		if c.label() != columns[j].label() {
			return b, columns
		}
	}
	b.panels, b.panelWidth = len(keys), width
	return b, columns[:width]
}

// errEnough ends a pass over the rows early, and is no failure.
var errEnough = errors.New("enough rows")

// each visits the rows, with a cell for each column, and puts the place before any error.
func (b *body) each(visit func(row []string, line int) error) error {
	padded := make([]string, max(b.header.width, b.panels*b.panelWidth))
	for panel := range b.panels {
		r := b.table.Reader()
		for cells := range r.Rows() {
			if r.Line <= b.header.line || b.repeatsHeader(cells) || isNote(cells) {
				continue
			}
			if len(cells) < b.header.titled || len(sheet.TrimEnd(cells)) > b.header.width {
				if isProse(cells) {
					continue // a note, split by its own blanks or commas
				}
				return r.Errorf("%w", b.misfit(cells))
			}
			clear(padded[copy(padded, cells):])
			if row := padded[panel*b.panelWidth:][:b.panelWidth]; sheet.Filled(row) > 0 {
				if err := visit(row, r.Line); errors.Is(err, errEnough) {
					return nil
				} else if err != nil {
					return r.Errorf("%w", err)
				}
			}
		}
		if err := r.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (b *body) misfit(cells []string) error {
	err := fmt.Errorf("the row has %d cells, but the header has %d", len(cells), b.header.titled)
	if b.header.isOurs() {
		return fmt.Errorf("%w; if a run was killed while writing, run it again", err)
	}
	return err
}

// repeatsHeader recognises the top of a file joined to another, or of a new page.
func (b *body) repeatsHeader(cells []string) bool {
	return slices.ContainsFunc(b.header.rows, func(titles []string) bool { return slices.Equal(sheet.TrimEnd(cells), sheet.TrimEnd(titles)) })
}

var noteStart = regexp.MustCompile(`(?i)^(?:[*†‡]|notes?\b|table\b|source\b|legend\b|\(?continued\b|\S{1,4}:(?: |$))`)

// isNote recognises a caption or a footnote among the rows.
func isNote(cells []string) bool {
	if sheet.Filled(cells) > 1 {
		return false
	}
	text := strings.Join(cells, "")
	return noteStart.MatchString(text) || len(strings.Fields(text)) > 4
}

// isProse recognises a note in a row that does not fit the header.
func isProse(cells []string) bool {
	last := cells[len(cells)-1]
	isSentence := strings.HasSuffix(last, ".") && !slices.ContainsFunc(cells, isValue)
	return isSentence || noteStart.MatchString(cells[0]) && !isValue(last)
}

var (
	summaryWords = wordList(`total totals sum mean means average averages avg median geomean gmean sgm sgm10 std stdev
		solved unsolved wins failures fails failed timeouts success successes best min max minimum maximum overall summary percentage
		rank ranks σ`)
	// qualifiers may stand beside those; Sum Squares is a problem.
	qualifiers = wordList(`of the all no number problems instances shifted scaled unscaled geometric geom geo arithmetic grand sub
		time times cpu iterations iter runs rate s dev`)
	parenthesis = regexp.MustCompile(`\(.*\)`)
)

// isSummaryLabel recognises the label of a row of totals, such as "Geometric mean (s)" or "# solved".
func isSummaryLabel(cell string) bool {
	words := wordsOf(parenthesis.ReplaceAllString(cell, ""))
	if slices.Equal(words, []string{"all"}) || strings.TrimSpace(cell) == "∑" {
		return true
	}
	isSummary := func(word string) bool { return slices.Contains(summaryWords, word) }
	return slices.ContainsFunc(words, isSummary) && !slices.ContainsFunc(words, func(word string) bool { return !isSummary(word) && !slices.Contains(qualifiers, word) })
}

// summaryLabels remembers isSummaryLabel, which is slow for a million rows. No label has a digit, but SGM10.
type summaryLabels map[string]bool

func (s summaryLabels) has(cell string) bool {
	if label, _, _ := strings.Cut(cell, "("); label == "" || strings.ContainsAny(strings.TrimSuffix(label, "10"), digits) {
		return false
	}
	isSummary, ok := s[cell]
	if !ok {
		isSummary = isSummaryLabel(cell)
		s[cell] = isSummary
	}
	return isSummary
}

// rowFilter is a Condition on a column of this table.
type rowFilter struct {
	*column
	values []string
}

func (f rowFilter) String() string {
	return fmt.Sprintf("%s=%s", f.name(), strings.Join(f.values, " or "))
}

// repeats fills in the labels that a table prints once for several rows.
type repeats struct {
	// labels are in the table's order, and last has what each held last.
	labels []*column
	last   []string
}

func newRepeats(labels []*column) *repeats {
	labels = filter(labels, func(c *column) bool { return c != nil })
	slices.SortFunc(labels, func(a, b *column) int { return a.index - b.index })
	labels = slices.Compact(labels)
	return &repeats{labels, make([]string, len(labels))}
}

// fill repeats a size wherever its cell is empty, and another label if the row
// has none to its left: after one, an empty cell may be a value of its own.
func (r *repeats) fill(row []string) {
	hasLabel := false
	for i, c := range r.labels {
		cell := row[c.index]
		if isDitto(cell) || cell == "" && (!hasLabel || c.role == roleN || c.role == roleM) {
			row[c.index] = r.last[i]
		} else {
			r.last[i], hasLabel = cell, true
		}
	}
}
