package importer

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// worksheet has its cells as CSV, and its merged ranges.
type worksheet struct {
	name, cells string
	merges      []string
}

func workbookOf(tb testing.TB, sheets ...worksheet) string {
	tb.Helper()
	file := excelize.NewFile()
	var steps []error
	for _, s := range sheets {
		_, err := file.NewSheet(s.name)
		steps = append(steps, err)
		for i, line := range strings.Split(s.cells, "\n") {
			for j, cell := range strings.Split(line, ",") {
				steps = append(steps, file.SetCellDefault(s.name, fmt.Sprintf("%c%d", 'A'+j, i+1), cell))
			}
		}
		for _, merge := range s.merges {
			from, to, _ := strings.Cut(merge, ":")
			steps = append(steps, file.MergeCell(s.name, from, to))
		}
	}
	buffer, err := file.WriteToBuffer()
	if err := errors.Join(append(steps, err)...); err != nil {
		tb.Fatal(err)
	}
	return buffer.String()
}

func twoRowWorkbook(tb testing.TB) string {
	return workbookOf(tb, worksheet{name: "Legend", cells: "F marks a failure"}, worksheet{
		"Results", "Table 1\nFunction,Dim,PRP,,FR\n,,ITR,CPUT,ITR,CPUT\nalpha,100,10,0.5,20,0.2\n,1000,30,0.9,Failed\nbeta,100,5,0.1,6,0.3",
		[]string{"A1:F1", "A2:A3", "B2:B3", "C2:D2", "E2:F2", "A4:A5", "E5:F5"},
	})
}

func TestWorkbooks(t *testing.T) {
	indented := workbookOf(t, worksheet{name: "S", cells: "\n,,,PRP,,FR,,,seed 3\n,Function,Dim,ITR,CPUT,ITR,CPUT\n," + strings.ReplaceAll(twoMeasuresBody, "\n", "\n,")})
	expectOutline(t, []sample{{text: twoRowWorkbook(t)}, {text: indented}}, "[iterations cpu_seconds] FR: 20/0.2 ! 6/0.3 PRP: 10/0.5 30/0.9 5/0.1")
}

func TestSheetsAreChosen(t *testing.T) {
	book := workbookOf(t, worksheet{name: "A", cells: "problem,time\np,1"}, worksheet{name: "B", cells: "problem,time\np,2"})
	for choice, want := range map[string]string{
		"b": "[cost] a: 2", "1": "[cost] a: 1", "A B": "[cost] A: 1 B: 2", "all": "[cost] A: 1 B: 2",
		"":  `a.csv has several tables (1 "A", 2 "B"); choose by name or number, as in --sheet 1`,
		"C": `a.csv has no table "C"; it has 1 "A", 2 "B"`,
	} {
		r, err := readTexts(ReadOptions{Sheets: strings.Fields(choice)}, book)
		got := fmt.Sprint(err)
		if err == nil {
			got = outline(r)
		}
		if got != want {
			t.Errorf("--sheet %s: got %s, want %s", choice, got, want)
		}
	}
}

func TestDataFromASheet(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.xlsx")
	book := workbookOf(t, worksheet{name: "A", cells: "1,2"}, worksheet{name: "B", cells: "x,y\n3,4\n5,6"})
	if err := os.WriteFile(path, []byte(book), 0o600); err != nil {
		t.Fatal(err)
	}
	if rows, err := ReadData(path, DataOptions{Sheet: "B"}); err != nil || fmt.Sprint(rows) != "[[3 4] [5 6]]" {
		t.Errorf("%v, %v", rows, err)
	}
	if _, err := ReadData(path, DataOptions{}); err == nil || !strings.HasSuffix(err.Error(), "as in sheet: 1") {
		t.Errorf("without a sheet: %v", err)
	}
}
