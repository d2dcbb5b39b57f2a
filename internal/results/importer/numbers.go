package importer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mprpbench/internal/results/sheet"
	"mprpbench/internal/text/caseless"
)

// NumberTable is at least one row of numbers, all of one length.
type NumberTable struct {
	// Titles has one for each column, or is nil if the table has no header.
	Titles []string
	Rows   [][]float64
	// Notes say what was read in a way that the user might not expect.
	Notes []string
}

// numberReader reads start files, data files and fronts, which differ in how they find their columns.
type numberReader struct {
	NumberTable
	// isHeader judges a row above the data; Titles is then the last row that it took.
	isHeader func(cells []string) bool
	// choose returns the columns to keep and the most cells in a row, given the first row of data.
	choose func(first []string) (kept []int, width int, err error)
	// misfit words the error for a row of another length.
	misfit func(cells []string, width int) error
	// lastLine is that of the last row that was read.
	lastLine int
	// limit, unless 0, is the most numbers.
	limit int
	// refusesCommas is for a single column, in which 1,2 may be a longer row.
	keepsMissing, refusesCommas bool
}

// read fills in the NumberTable. decimalOption is what messages call the choice of a decimal mark.
func (d *numberReader) read(table sheet.Table, decimal sheet.Decimal, decimalOption string) (err error) {
	r, numbers := table.Reader(), table.Numbers(decimal)
	note := func(text string) { d.Notes = append(d.Notes, fmt.Sprintf("%s:%d %s", table.Name, r.Line, text)) }
	var kept []int
	width := 0
	for cells := range r.Rows() {
		if cells = sheet.TrimEnd(cells); kept == nil && d.isHeader(cells) {
			if d.Titles = slices.Clone(cells); cells[0] != "" && slices.ContainsFunc(cells, sheet.IsNumber) {
				note("is passed over as a title")
			}
			continue
		} else if kept == nil {
			if kept, width, err = d.choose(cells); err != nil {
				return r.Errorf("%w", err)
			} else if len(cells) > 1 && isCounting(cells) {
				note("is read as a point; if it is the column numbers that pandas writes, delete it")
			}
		}
		if len(cells) > width || len(cells) <= slices.Max(kept) && (!d.keepsMissing || d.Titles == nil) {
			return r.Errorf("%w", d.misfit(cells, width))
		}
		row, err := d.parse(cells, kept, numbers, r.Line)
		if err != nil {
			return r.Errorf("%w", err)
		}
		d.Rows = append(d.Rows, row)
	}
	d.lastLine = r.Line
	for _, text := range table.Notes {
		d.Notes = append(d.Notes, table.Name+": "+text)
	}
	if d.Titles != nil {
		d.Titles = pick(d.Titles, kept)
	}
	if err := r.Err(); err != nil {
		return err
	}
	return numbers.Check(table.Name, decimalOption)
}

var errNotFinite = errors.New("is not a finite number")

func (d *numberReader) parse(cells []string, kept []int, numbers *sheet.Numbers, line int) ([]float64, error) {
	if d.limit > 0 && (len(d.Rows)+1)*len(kept) > d.limit {
		return nil, fmt.Errorf("there are more than the limit of %d numbers", d.limit)
	} else if d.refusesCommas && strings.Contains(cells[0], ",") {
		return nil, fmt.Errorf("%.40q could be several values; if its comma is a decimal mark, say decimal: comma", cells[0])
	}
	row := make([]float64, len(kept))
	for k, cell := range pick(cells, kept) {
		value, ok := numbers.Parse(cell, line)
		if !ok && isMissing(cell) {
			value, ok = math.NaN(), true
		}
		if row[k] = value; !ok || !d.keepsMissing && (math.IsNaN(value) || math.IsInf(value, 0)) {
			return nil, fmt.Errorf("value %d, %.40q, %w", kept[k]+1, cell, errNotFinite)
		}
	}
	return row, nil
}

func isMissing(cell string) bool { return cell == "" || slices.Contains(noCost, fold(cell)) }

// pick returns the cells in some columns, which are empty beyond the row's end.
func pick(cells []string, columns []int) []string {
	picked := make([]string, len(columns))
	for k, column := range columns {
		if column < len(cells) {
			picked[k] = cells[column]
		}
	}
	return picked
}

func columnRange(from, to int) (columns []int) {
	for column := from; column < to; column++ {
		columns = append(columns, column)
	}
	return columns
}

// isCounting reports whether the cells are 0, 1, 2, ….
func isCounting(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// isTitles judges a row above the data. One with a number in it is data, perhaps
// mistyped, unless it is the column numbers of pandas beside its index.
func isTitles(cells []string) bool {
	return !slices.ContainsFunc(cells, looksNumeric) || cells[0] == "" && isCounting(cells[1:])
}

func wrongWidth(cells []string, width int) error {
	return fmt.Errorf("the row has %d values, but the table has %d columns", len(cells), width)
}

func openSingle(path string) (sheet.Table, error) {
	tables, err := sheet.Open(path)
	if err != nil {
		return sheet.Table{}, err
	} else if len(tables) > 1 {
		return sheet.Table{}, fmt.Errorf("%s has several tables; save the points in a file of their own", path)
	}
	return tables[0], nil
}

// ReadNumbers reads a table of numbers, with or without titles. It keeps infinite values, and an
// empty cell or NA is NaN. Row numbers under a title such as index, and columns of text, are left out.
func ReadNumbers(path string, decimal sheet.Decimal) (*NumberTable, error) {
	table, err := openSingle(path)
	if err != nil {
		return nil, err
	}
	return parseNumbers(table, decimal)
}

func parseNumbers(table sheet.Table, decimal sheet.Decimal) (*NumberTable, error) {
	d := &numberReader{isHeader: isTitles, misfit: wrongWidth, keepsMissing: true}
	d.choose = func(first []string) (kept []int, width int, err error) {
		if len(d.Titles) < len(first) {
			d.Titles = nil // it was a caption
		}
		width = max(len(d.Titles), len(first))
		for column, cell := range pick(first, columnRange(0, width)) {
			isIndex := column == 0 && width > 1 && d.Titles != nil && isIndexTitle(d.Titles[0])
			if !isIndex && (looksNumeric(cell) || isMissing(cell) || d.Titles == nil) {
				kept = append(kept, column)
			}
		}
		if kept == nil {
			err = errors.New("the row has no numbers")
		}
		return kept, width, err
	}
	if err := d.read(table, decimal, "--decimal"); err != nil {
		return nil, err
	} else if d.Rows == nil {
		return nil, fmt.Errorf("%s: the file has no rows of numbers", table.Name)
	}
	return &d.NumberTable, nil
}

// Columns returns the places of the columns that have the given names or else, such as x1 to xn,
// the prefix and the numbers up to count. It returns nil unless all are there.
func (t *NumberTable) Columns(prefix string, count int, names ...string) (columns []int) {
	// A front's file has the names side by side, and one may be the title of an earlier column too.
	for at := len(t.Titles) - count; at >= 0 && len(names) == count; at-- {
		if slices.EqualFunc(t.Titles[at:at+count], names, func(title, name string) bool { return sheet.Text(title) == name }) {
			return columnRange(at, at+count)
		}
	}
	for _, name := range names {
		column := slices.Index(t.Titles, name)
		if column < 0 {
			column = caseless.Index(t.Titles, name)
		}
		if column >= 0 && name != "" && !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	if len(columns) == count {
		return columns
	}
	byTitle := map[string]int{}
	for i, title := range t.Titles {
		byTitle[fold(title)] = i
	}
	columns = nil
	for k := range count + 2 {
		column, ok := byTitle[prefix+strconv.Itoa(k)]
		if ok != (k >= 1 && k <= count) { // x0, or one too many, is of another problem
			return nil
		} else if ok {
			columns = append(columns, column)
		}
	}
	return columns
}
