package sheet

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func readNumbers(text string, decimal Decimal) ([]float64, error) {
	tables, err := Parse("t.csv", text)
	if err != nil {
		return nil, err
	}
	r, numbers := tables[0].Reader(), tables[0].Numbers(decimal)
	var values []float64
	for cells := range r.Rows() {
		for _, cell := range cells {
			if value, ok := numbers.Parse(cell, r.Line); ok {
				values = append(values, value)
			}
		}
	}
	return values, numbers.Check(r.Name, "--decimal")
}

// rowsOf writes a table's rows behind their line numbers.
func rowsOf(table Table) string {
	var text strings.Builder
	r := table.Reader()
	for cells := range r.Rows() {
		fmt.Fprintf(&text, "%d:%s ", r.Line, strings.Join(cells, "|"))
	}
	return strings.TrimSpace(text.String())
}

func TestSpellingsOfOneTable(t *testing.T) {
	for _, text := range []string{
		"1.5,-2\n1234.5,100\n",
		"1,5;-2\n1234,5;100\n",
		"Title, with a comma\n\n1,5;−2\n;\n1.234,5;1,0E+02\n",
		"1,5\t-2\n1 234,5\t100\n",
		"# note\n  1.5D0   -2\n 1.2345d3  1.0D+02\n",
		"sep=|\n1.5|-2\n1,234.5|0.1+003\n",
		"\"1,5\", \"-2\"\n\"1234,5\",100",
		"15 × 10⁻¹\t–2\n1.2345x10^3\t10^{2}\n",
	} {
		if got, err := readNumbers(text, DecimalAuto); err != nil || !slices.Equal(got, []float64{1.5, -2, 1234.5, 100}) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestAmbiguousNumbersNeedADecimalMark(t *testing.T) {
	for _, c := range []struct {
		text    string
		decimal Decimal
		want    []float64
	}{
		{"a;b\n1.234;7\n", DecimalComma, []float64{1234, 7}},
		{"a;b\n1.234;7\n", DecimalPoint, []float64{1.234, 7}},
		{"a\tb\n1,234\t7\n", DecimalPoint, []float64{1234, 7}},
		{"a;b\n1.234;7e-1\n", DecimalComma, []float64{1234, 0.7}},
		{"a;b\n1.234;0,5\n", DecimalComma, []float64{1234, 0.5}},
	} {
		if _, err := readNumbers(c.text, DecimalAuto); err == nil || !strings.HasPrefix(err.Error(), "t.csv:2: ") {
			t.Errorf("%q: error %v, want one at line 2", c.text, err)
		}
		if got, err := readNumbers(c.text, c.decimal); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%q: %v, %v; want %v", c.text, got, err, c.want)
		}
	}
}

func TestADecimalCommaDoesNotHideDecimalPoints(t *testing.T) {
	if got, err := readNumbers("a;b\n1.234;0.5\n", DecimalComma); err == nil {
		t.Errorf("read as %v", got)
	}
}

func TestRowsKeepTheirLines(t *testing.T) {
	for text, want := range map[string]string{
		"sep=;\na;b\n--;--\n-;-x\n": "2:a|b 4:-|-x",
		"Prose\n\n| a | b |\n|-|-|\n| x \\| y | A\\_1 &amp; **B** |\n| - | - |\n\nEnd, 1\n": "3:a|b 5:x | y|A_1 & B 6:-|-",
		"| a | b |\n\n|---|---|\n\n| 1 | 2 |\n\n| 3 | 4 |\n":                                "1:a|b 5:1|2 7:3|4",
		"a | b\n--+--\n1 | 2\n": "1:a|b 3:1|2",
		"name       n   cost\nExt. φ 2   10     1\n           20     3\n": "1:name|n|cost 2:Ext. φ 2|10|1 3:|20|3",
		"name  A  B\np  10  2\nlonger  4\n":                               "1:name|A|B 2:p|10|2 3:longer|4",
	} {
		tables, err := Parse("t", text)
		if err != nil || len(tables) != 1 {
			t.Fatalf("%q: %d tables, %v", text, len(tables), err)
		}
		if tables[0].IsBlankDelimited() {
			tables[0] = tables[0].Aligned()
		}
		if got := rowsOf(tables[0]); got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}

func TestCellsStayText(t *testing.T) {
	for _, text := range []string{"PRP+", "=1+1", "'=1", "-x", `@a,"b"`, "'quoted", "a;b"} {
		cells, err := csv.NewReader(strings.NewReader(Cell(text) + ",1\n")).Read()
		if err != nil || strings.ContainsAny(cells[0][:1], "=+-@") || Text(cells[0]) != text {
			t.Errorf("%q was written %s and read %q, %v", text, Cell(text), cells, err)
		}
	}
}
