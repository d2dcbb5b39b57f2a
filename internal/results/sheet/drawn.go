package sheet

import (
	"slices"
	"strings"
)

// maxPreamble is how far into a file, in bytes, the signs of its format are looked for.
const maxPreamble = 1 << 20

// hasRule reports whether a text has a line such as |---|:-:| or ├──┼──┤, perhaps in a quotation.
func hasRule(text string) bool {
	for line := range strings.Lines(text) {
		if isDrawnLine(strings.TrimLeft(line, "> \t")) {
			return true
		}
	}
	return false
}

func isDrawnLine(line string) bool {
	line = strings.TrimSpace(line)
	return isRule([]string{line}) && strings.ContainsAny(line, "-=─━═") && strings.Trim(line, "-=─━═_ ") != ""
}

// drawnTables finds the tables that programs print with bars and rules. A table is a run of such
// lines with a rule among them; more rows may follow a blank line, but a second rule there starts another.
func drawnTables(text string) (tables []Table) {
	var blocks [][]string // runs of lines; those that are no part of a table stand alone
	isDrawn := func(line string) bool { return strings.ContainsAny(line, "|│┃") || isDrawnLine(line) }
	for line := range strings.Lines(text) {
		if last := len(blocks) - 1; last >= 0 && isDrawn(line) && isDrawn(blocks[last][0]) {
			blocks[last] = append(blocks[last], line)
		} else {
			blocks = append(blocks, []string{line})
		}
	}
	var caption string
	var from, to, lines int
	isOpen, isRuled := false, false
	for _, block := range blocks {
		isRuledToo := slices.ContainsFunc(block, isDrawnLine)
		if line := strings.TrimSpace(block[0]); line != "" && (!isDrawn(line) || len(block) == 1 && !isRuledToo && !strings.HasSuffix(line, "|")) {
			if isOpen = false; !strings.HasPrefix(line, "```") {
				caption = strings.Trim(line, "# ")
			}
		} else if line != "" && (!isOpen || isRuled && isRuledToo) {
			isOpen, isRuled, from = true, false, to
			tables = append(tables, Table{Title: caption, linesAbove: lines, split: splitAtBars})
		}
		for _, line := range block {
			to, lines = to+len(line), lines+1
		}
		if isRuled = isRuled || isRuledToo; isOpen && isRuled {
			tables[len(tables)-1].text = text[from:to]
		}
	}
	return slices.DeleteFunc(tables, func(t Table) bool { return !strings.ContainsAny(t.text, "|│┃") })
}

var bars = strings.NewReplacer("│", "|", "┃", "|")

func splitAtBars(line string) []string {
	if isDrawnLine(line) {
		return nil
	}
	return strings.Split(strings.TrimSuffix(strings.TrimPrefix(bars.Replace(strings.TrimSpace(line)), "|"), "|"), "|")
}
