package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A workbook's limits. A small archive can unpack to any size, and a few cells
// far apart can stand for any number of empty ones.
const (
	// MaxUnpackedSize is in bytes, and bounds the text of the cells too.
	MaxUnpackedSize = 128 << 20
	// maxSharedSize bounds the strings, styles and other XML beside the sheets, which
	// is read whole and then takes many times its size.
	maxSharedSize = 16 << 20
	// MaxWorkbookCells counts the empty cells left of and above the others too.
	MaxWorkbookCells = 10_000_000
)

var errLargeWorkbook = fmt.Errorf("the workbook is over the limit of %d MiB unpacked, %d MiB of strings and styles, or %d cells; save the sheet as CSV",
	MaxUnpackedSize>>20, maxSharedSize>>20, MaxWorkbookCells)

func isZip(raw string) bool { return strings.HasPrefix(raw, "PK\x03\x04") }

type workbook struct {
	file *excelize.File
	// What is left of the limits.
	bytesLeft, cellsLeft int
}

// workbookTables returns the worksheets of an .xlsx file.
func workbookTables(raw string) (tables []Table, err error) {
	if err := checkArchive(raw); err != nil {
		return nil, err
	}
	// With the two limits equal, no part goes to a temporary file.
	file, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{UnzipSizeLimit: MaxUnpackedSize, UnzipXMLSizeLimit: MaxUnpackedSize})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	w := &workbook{file, MaxUnpackedSize, MaxWorkbookCells}
	for _, name := range file.GetSheetList() {
		table, err := w.table(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		tables = append(tables, table)
	}
	if tables == nil {
		return nil, errors.New("the workbook has no sheets")
	}
	return tables, nil
}

const workbookFolder = "xl"

func checkArchive(raw string) error {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var total, shared uint64
	for _, part := range archive.File {
		size := min(part.UncompressedSize64, MaxUnpackedSize+1)
		if folder := path.Dir(part.Name); folder != workbookFolder+"/worksheets" && folder != workbookFolder+"/media" {
			shared += size
		}
		if total += size; total > MaxUnpackedSize || shared > maxSharedSize {
			return errLargeWorkbook
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Name == workbookFolder+"/workbook.xml" }) {
		return errors.New("this is an archive, but no .xlsx workbook; unpack it, or save the table as .xlsx or CSV")
	}
	return nil
}

// cellSeparator sets off the cells in a sheet's text; XML cannot hold it.
const cellSeparator = "\x1f"

var separators = strings.NewReplacer("\n", " ", "\r", " ", cellSeparator, " ")

// table writes a sheet as text, a line for each row.
func (w *workbook) table(name string) (Table, error) {
	merges, uncalculated, err := scanSheet(w.sheetXML(name))
	if err != nil {
		return Table{}, fmt.Errorf("the sheet is damaged: %w", err)
	}
	grid, err := w.grid(name)
	if err != nil {
		return Table{}, err
	}
	for _, area := range uncalculated {
		w.fill(grid, area, "=formula with no saved value")
	}
	for _, area := range merges {
		if area.top < len(grid) && area.left < len(grid[0]) {
			value := grid[area.top][area.left]
			if !IsNumber(value) {
				area.right = area.left // a title across columns stands once, as in CSV
			}
			w.fill(grid, area, value)
		}
	}
	var text strings.Builder
	for _, cells := range grid {
		for i, cell := range cells {
			if w.bytesLeft -= len(cell); w.bytesLeft < 0 || w.cellsLeft < 0 {
				return Table{}, errLargeWorkbook
			}
			if i > 0 {
				text.WriteString(cellSeparator)
			}
			text.WriteString(separators.Replace(cell))
		}
		text.WriteByte('\n')
	}
	return Table{Title: name, text: text.String(), split: func(line string) []string { return strings.Split(line, cellSeparator) }}, nil
}

func (w *workbook) fill(grid [][]string, a area, value string) {
	for row := a.top; row <= min(a.bottom, len(grid)-1) && w.cellsLeft >= 0; row++ {
		for column := a.left; column <= min(a.right, len(grid[row])-1); column++ {
			grid[row][column] = value
			w.cellsLeft--
		}
	}
}

// shownAsText matches the truth values and dates that a workbook stores as numbers.
var shownAsText = regexp.MustCompile(`^(?:TRUE|FALSE|\d+[-/]\w.*|\pL{3}-\d+|\d+\.\d+\.\d+)$`)

// grid returns a sheet's cells in rows of one length. A number is as it is
// stored, not as it is rounded for show.
func (w *workbook) grid(name string) (grid [][]string, err error) {
	stored, storedErr := w.file.Rows(name)
	shown, shownErr := w.file.Rows(name)
	if storedErr != nil || shownErr != nil {
		return nil, errors.Join(storedErr, shownErr)
	}
	width, height, textSize := 0, 0, 0
	for stored.Next() && shown.Next() {
		cells, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
		texts, shownErr := shown.Columns()
		if storedErr != nil || shownErr != nil {
			return nil, errors.Join(storedErr, shownErr)
		}
		for i, text := range texts[:min(len(texts), len(cells))] {
			if textSize += len(text); text != cells[i] && shownAsText.MatchString(text) {
				cells[i] = text
			}
		}
		if grid = append(grid, cells); len(cells) > 0 {
			width, height = max(width, len(cells)), len(grid)
		}
		if width*height > w.cellsLeft || textSize > w.bytesLeft {
			return nil, errLargeWorkbook
		}
	}
	grid, w.cellsLeft = grid[:height], w.cellsLeft-width*height
	for i, cells := range grid {
		grid[i] = append(cells, make([]string, width-len(cells))...)
	}
	return grid, errors.Join(stored.Close(), shown.Close())
}

// sheetXML finds the part of the archive that holds a sheet.
func (w *workbook) sheetXML(name string) []byte {
	part := func(name string) []byte {
		content, _ := w.file.Pkg.Load(name)
		data, _ := content.([]byte)
		return data
	}
	var index struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	_ = xml.Unmarshal(part(workbookFolder+"/_rels/workbook.xml.rels"), &index) // excelize has read it
	for _, sheet := range w.file.WorkBook.Sheets.Sheet {
		for _, link := range index.Links {
			if sheet.Name != name || sheet.ID != link.ID {
				continue
			}
			if target, isAbsolute := strings.CutPrefix(link.Target, "/"); isAbsolute {
				return part(target)
			}
			return part(path.Join(workbookFolder, link.Target))
		}
	}
	return nil
}

// area is a rectangle of cells, counted from 0, with its edges.
type area struct{ top, left, bottom, right int }

// parseArea reads B3 or B3:D4.
func parseArea(reference string) (area, error) {
	first, last, isRange := strings.Cut(reference, ":")
	if !isRange {
		last = first
	}
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	return area{top - 1, left - 1, bottom - 1, right - 1}, errors.Join(firstErr, lastErr)
}

// scanSheet finds what excelize's stream of rows does not tell: the merged
// cells, the formulas without a value, and whether the XML breaks off. Its own
// list of merged cells would first build every empty cell of the sheet.
func scanSheet(data []byte) (merges, uncalculated []area, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return merges, uncalculated, nil
		} else if err != nil {
			return nil, nil, err
		}
		start, _ := token.(xml.StartElement)
		if start.Name.Local != "c" && start.Name.Local != "mergeCell" {
			continue
		}
		var element struct {
			Range   string  `xml:"ref,attr"`
			Cell    string  `xml:"r,attr"`
			Type    string  `xml:"t,attr"`
			Formula *string `xml:"f"`
			Value   string  `xml:"v"`
		}
		var found area
		switch err = decoder.DecodeElement(&element, &start); {
		case err != nil:
		case element.Range != "":
			found, err = parseArea(element.Range)
			merges = append(merges, found)
		case element.Formula != nil && element.Value == "" && element.Type != "str":
			found, err = parseArea(element.Cell)
			uncalculated = append(uncalculated, found)
		}
		if err != nil {
			return nil, nil, err
		}
	}
}
