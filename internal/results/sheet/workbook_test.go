package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func saved(t *testing.T, file *excelize.File, steps ...error) string {
	t.Helper()
	buffer, err := file.WriteToBuffer()
	if err := errors.Join(append(steps, err)...); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func TestAWorkbooksCellsAreAsStored(t *testing.T) {
	const name = "Sheet1"
	file := excelize.NewFile()
	twoDecimals, err := file.NewStyle(&excelize.Style{NumFmt: 2})
	raw := saved(t, file, err,
		file.SetSheetRow(name, "A2", &[]string{"two\nlines", "across"}), file.MergeCell(name, "B2", "C2"),
		file.SetCellStr(name, "A3", "down"), file.MergeCell(name, "A3", "A4"),
		file.SetCellFloat(name, "B3", 0.00125, -1, 64), file.SetCellStyle(name, "B3", "B3", twoDecimals), file.MergeCell(name, "B3", "C3"),
		file.SetCellBool(name, "B4", false), file.SetCellValue(name, "C4", time.Date(2026, 12, 30, 0, 0, 0, 0, time.UTC)),
	)
	tables, err := Parse("t.xlsx", raw)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := rowsOf(tables[0]), "2:two lines|across| 3:down|0.00125|0.00125 4:down|FALSE|2026-12-30"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// withPart returns a workbook in which one part has the given XML.
func withPart(t *testing.T, name string, content io.Reader) string {
	t.Helper()
	raw := saved(t, excelize.NewFile())
	original, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		t.Fatal(err)
	}
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, part := range original.File {
		if !strings.HasSuffix(part.Name, name) {
			err = errors.Join(err, archive.Copy(part))
		} else if w, createErr := archive.Create(part.Name); createErr == nil {
			_, copyErr := io.Copy(w, content)
			err = errors.Join(err, copyErr)
		}
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func sheetData(rows string) io.Reader {
	return strings.NewReader("<worksheet><sheetData>" + rows + "</sheetData></worksheet>")
}

func TestAFormulaWithoutAValueIsNotAnEmptyCell(t *testing.T) {
	tables, err := Parse("t.xlsx", withPart(t, "sheet1.xml", sheetData(`<row r="1"><c r="A1"><f>1+1</f><v/></c><c r="B1"><f>1+2</f><v>3</v></c></row>`)))
	if err != nil || rowsOf(tables[0]) != "1:=formula with no saved value|3" {
		t.Errorf("%v, %v", tables, err)
	}
}

func TestBadWorkbooksAreRefused(t *testing.T) {
	whole := saved(t, excelize.NewFile())
	for _, c := range []struct{ raw, want string }{
		{whole[:len(whole)/2], "damaged"},
		{withPart(t, "sheet1.xml", strings.NewReader(`<worksheet><sheetData><row r="1"><c r="A1"><v>1</v></c></row><row`)), "damaged"},
		{withPart(t, "sheet1.xml", sheetData(`<row r="1000"><c r="XFD1000"><v>1</v></c></row>`)), "limit"},
		{withPart(t, "sheet1.xml", bytes.NewReader(make([]byte, MaxUnpackedSize))), "limit of 128 MiB"},
		{withPart(t, "styles.xml", bytes.NewReader(make([]byte, maxSharedSize))), "16 MiB of strings"},
		{"\xd0\xcf\x11\xe0", "save it as"},
	} {
		if _, err := Parse("t.xlsx", c.raw); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %s", err, c.want)
		}
	}
}
