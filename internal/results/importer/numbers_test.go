package importer

import (
	"fmt"
	"strings"
	"testing"

	"mprpbench/internal/results/sheet"
)

func dataOf(text string, options DataOptions) ([][]float64, error) {
	return parseData(tableOf("d.csv", text), options)
}

func TestDataFilesAsPeopleSaveThem(t *testing.T) {
	for _, c := range []struct {
		text    string
		options DataOptions
	}{
		{text: "1.5,-2\n3,100\n"},
		{text: "Measured in May\n\nx;y\n1,5;-2\n3;100\n"},
		{text: ",0,1\n0,1.5,-2\n1,3,100\n"},
		{text: "\"\",\"x\",\"y\"\n\"a\",1.5,-2\n\"b\",3,100\n"},
		{text: "# x y\n1.5e0 -2\n3 1.0D+02\n"},
		{"0,1\n1.5,-2\n3,100\n", DataOptions{Header: new(true)}},
		{"y,label,X\n-2,a,1.5\n100,b,3\n", DataOptions{Columns: []string{"x", "1"}}},
	} {
		if rows, err := dataOf(c.text, c.options); err != nil || fmt.Sprint(rows) != "[[1.5 -2] [3 100]]" {
			t.Errorf("%q: %v, %v", c.text, rows, err)
		}
	}
	if rows, err := dataOf("0,1\n2,3\n", DataOptions{Header: new(false)}); err != nil || fmt.Sprint(rows) != "[[0 1] [2 3]]" {
		t.Errorf("without a header: %v, %v", rows, err)
	}
}

func TestAmbiguousDataIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"0,1\n2,3\n":            "d.csv:1: the row could be data",
		"index,x\n1,5\n2,6\n":   `"index" could be row numbers`,
		"l,2\n3,4\n":            `d.csv:1: value 1, "l"`,
		"1,2\n3\n":              `d.csv:1: "1,2" could be several values`,
		"1 2\n3\n":              "d.csv:2: the row has 1 values",
		"1,2\n3,4,5\n":          "d.csv:2: the row has 3 values",
		"x,y,z\n1,,2\n":         `d.csv:2: value 2, ""`,
		"1,2\nNaN,4\n":          `d.csv:2: value 1, "NaN"`,
		"x;y\n1.234;2\n":        "could have decimals or thousands",
		"only,titles\nand,text": "no rows of numbers",
	} {
		if rows, err := dataOf(text, DataOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, %v; want %s", text, rows, err, want)
		}
	}
}

func TestAnotherProgramsFront(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\nInf NaN\n":                   "[] [[1 2] [+Inf NaN]] []",
		"My front\nf1,f2\n1,\nNA,-inf\n":   "[f1 f2] [[1 NaN] [NaN -Inf]] [0 1]",
		",x1,F_2,F_1\n0,5,2,1\n":           "[x1 F_2 F_1] [[5 2 1]] [2 1]",
		"solver,overall,f1,f2\nA,true,1,2": "[f1 f2] [[1 2]] [0 1]",
		"f1,f2,f3\n1,2,3\n":                "[f1 f2 f3] [[1 2 3]] []",
		"1,2\n3,x\n":                       `f.csv:2: value 2, "x", is not a finite number`,
		"1,2\n3,4\n5\n":                    "f.csv:3: the row has 1 values, but the table has 2 columns",
	} {
		table, err := parseNumbers(tableOf("f.csv", text), sheet.DecimalAuto)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(table.Titles, table.Rows, table.Columns("f", 2))
		}
		if got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}

func TestStartsUnderTheVariablesNames(t *testing.T) {
	for _, text := range []string{
		"solver,start,overall,T,cost,start,t,violation\nFill,9,true,8,7,1,2,0\n", "T,t,note,Start\n8,2,a,1\n", "x2,x1\n2,1\n", "1,2\n",
	} {
		if points, _, err := parseStarts(tableOf("s.csv", text), 2, sheet.DecimalAuto, "start", "t"); err != nil || fmt.Sprint(points) != "[[1 2]]" {
			t.Errorf("%q: %v, %v", text, points, err)
		}
	}
}
