package sheet

import (
	"html"
	"iter"
	"regexp"
	"strings"
)

// maxPreamble is how far into a file, in bytes, its first Markdown table is looked for.
const maxPreamble = 1 << 20

// markdownTables finds the tables whose cells are set off by bars and that have
// a rule: Markdown's, and those that programs draw with + or with box characters.
func markdownTables(text string) (tables []Table) {
	var last block
	for b := range barredBlocks(text) {
		switch {
		case tables != nil && b.continues(last):
			tables[len(tables)-1].text = text[last.from:b.to]
		case b.hasRule && b.firstRow != "":
			tables, last = append(tables, Table{Title: b.heading, text: text[b.from:b.to], linesAbove: b.linesAbove, split: markdownCells}), b
		}
	}
	return tables
}

// block is a run of lines that have bars or are rules.
type block struct {
	from, to, linesAbove int
	// width counts the cells of the first row.
	width             int
	heading, firstRow string
	hasRule           bool
}

// continues reports whether a block is more rows of a table, after a gap or a page break.
func (b block) continues(table block) bool {
	if b.hasRule {
		return b.heading == table.heading && b.firstRow == table.firstRow
	}
	return b.width == table.width
}

func barredBlocks(text string) iter.Seq[block] {
	return func(yield func(block) bool) {
		var b block
		lines, hasAnyRule := 0, false
		for line := range strings.Lines(text) {
			lines++
			trimmed := strings.TrimSpace(line)
			switch {
			case isDrawnLine(trimmed):
				b.hasRule, hasAnyRule = true, true
			case strings.ContainsAny(line, "|│┃"):
				if b.firstRow == "" {
					b.firstRow, b.width = trimmed, len(markdownCells(trimmed))
				}
			case trimmed == "" && !b.hasRule && strings.HasPrefix(b.firstRow, "|"): // a double-spaced header
			default:
				if b.to > b.from && !yield(b) || !hasAnyRule && b.to > maxPreamble {
					return
				}
				if strings.HasPrefix(trimmed, "#") {
					b.heading = plainText(strings.Trim(trimmed, "# "))
				}
				b = block{from: b.to + len(line), to: b.to, linesAbove: lines, heading: b.heading}
			}
			b.to += len(line)
		}
		if b.to > b.from {
			yield(b)
		}
	}
}

// isDrawnLine reports whether a line is a rule such as |---|:-:| or ├──┼──┤.
func isDrawnLine(line string) bool {
	return isRule([]string{line}) && strings.ContainsAny(line, "-=─━═") && strings.Trim(line, "-=─━═_ ") != "" && !strings.Contains(line, "| - |")
}

// escapedBar stands in for \| while a line is split; a decoded file has no zero bytes.
const escapedBar = "\x00"

var bars = strings.NewReplacer(`\|`, escapedBar, "│", "|", "┃", "|")

func markdownCells(line string) []string {
	if line = strings.TrimSpace(line); isDrawnLine(line) {
		return nil
	}
	cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(bars.Replace(line), "|"), "|"), "|")
	for i, cell := range cells {
		cells[i] = plainText(strings.ReplaceAll(strings.TrimSpace(cell), escapedBar, "|"))
	}
	return cells
}

// markup is what plainText removes, in this order.
var markup = []struct {
	pattern *regexp.Regexp
	plain   string
}{
	{regexp.MustCompile(`\[([^\]]*)\]\([^)]*\)`), "$1"},
	{regexp.MustCompile(`(?i)<br ?/?>`), " "},
	{regexp.MustCompile(`(?i)<sup>`), "^"},
	{regexp.MustCompile(`(?i)</?(?:b|i|u|em|strong|sub|sup|span|code|ins|mark)(?: [^>]*)?>`), ""},
	{regexp.MustCompile(`\*\*([^*]+)\*\*|` + "`([^`]+)`" + `|\$([^$]+)\$`), "$1$2$3"},
	{regexp.MustCompile(`^\*([^*]+)\*$|^__?([^_]+)__?$`), "$1$2"},
	{regexp.MustCompile(`\\(?:text|math)\w*\{([^{}]*)\}`), "$1"},
	{regexp.MustCompile(`\\(?:times|cdot)\b`), "×"},
	{regexp.MustCompile(`\\([[:punct:]])`), "$1"},
}

// plainText removes emphasis, links and the like from a cell.
func plainText(cell string) string {
	if !strings.ContainsAny(cell, "[<*`$\\&") && !strings.HasPrefix(cell, "_") {
		return cell
	}
	for _, m := range markup {
		cell = m.pattern.ReplaceAllString(cell, m.plain)
	}
	return html.UnescapeString(cell)
}
