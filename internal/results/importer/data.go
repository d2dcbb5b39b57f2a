package importer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mprpbench/internal/results/sheet"
	"mprpbench/internal/text/suggest"
)

// MaxDataValues bounds the numbers of a data file.
const MaxDataValues = 10_000_000

// DataOptions settle what a data file leaves open. Messages call them by their
// keys in an experiment file: header, columns, decimal and sheet.
type DataOptions struct {
	// Header says whether the first row holds titles; nil leaves it to the content.
	Header *bool
	// Columns are those to keep, in this order, by title or by number from 1.
	Columns []string
	Decimal sheet.Decimal
	// Sheet names a workbook's sheet.
	Sheet string
}

// ReadData reads a table of finite numbers. It has at least one row, and all
// rows have one length, so a list is a single row or a single column.
func ReadData(path string, options DataOptions) ([][]float64, error) {
	tables, err := sheet.Open(path)
	if err != nil {
		return nil, err
	}
	var wanted []string
	if options.Sheet != "" {
		wanted = []string{options.Sheet}
	}
	if tables, err = sheet.Choose(tables, wanted, "sheet:"); err != nil {
		return nil, err
	} else if len(tables) > 1 {
		return nil, fmt.Errorf("%s: data is read from one sheet at a time", path)
	}
	return parseData(tables[0], options)
}

// dataReader gathers the rows of a data file.
type dataReader struct {
	DataOptions
	numbers *sheet.Numbers
	// header is the last row of titles, if any.
	header []string
	// kept lists the columns to read, of the table's width; it is nil until the first row of data.
	kept  []int
	width int
	rows  [][]float64
}

func parseData(table sheet.Table, options DataOptions) ([][]float64, error) {
	table = table.WithDecimal(options.Decimal)
	d, r := &dataReader{DataOptions: options, numbers: table.Numbers(options.Decimal)}, table.Reader()
	for cells := range r.Rows() {
		if err := d.read(sheet.TrimEnd(cells), r.Line); err != nil {
			return nil, r.Errorf("%w", err)
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	} else if d.rows == nil {
		return nil, fmt.Errorf("%s: the file has no rows of numbers", table.Name)
	}
	return d.rows, d.numbers.Check(table.Name, "decimal:")
}

func (d *dataReader) read(cells []string, line int) (err error) {
	if d.kept == nil {
		if d.isHeader(cells) {
			d.header = slices.Clone(cells)
			return nil
		}
		if d.Header == nil && d.header == nil && len(cells) > 1 && isCounting(cells) {
			return errors.New("the row could be data or the column numbers that pandas writes; say header: true or header: false")
		}
		d.width = max(len(d.header), len(cells))
		if d.kept, err = dataColumns(d.header, d.width, d.Columns); err != nil {
			return err
		}
	}
	switch {
	case len(cells) > d.width || len(cells) <= slices.Max(d.kept):
		return fmt.Errorf("the row has %d values, but the table has %d columns", len(cells), d.width)
	case (len(d.rows)+1)*len(d.kept) > MaxDataValues:
		return fmt.Errorf("there are more than the limit of %d numbers", MaxDataValues)
	case d.width == 1 && d.Decimal == sheet.DecimalAuto && strings.Contains(cells[0], ","):
		return fmt.Errorf("%.40q could be several values; if its comma is a decimal mark, say decimal: comma", cells[0])
	}
	row := make([]float64, len(d.kept))
	for k, column := range d.kept {
		if row[k], err = finiteNumber(cells, column, d.numbers, line); err != nil && d.rows == nil {
			return fmt.Errorf("%w; header: true passes over a row of titles, and columns lists those to read", err)
		} else if err != nil {
			return err
		}
	}
	d.rows = append(d.rows, row)
	return nil
}

// isHeader judges a row above the data. One with a number in it is data, perhaps mistyped.
func (d *dataReader) isHeader(cells []string) bool {
	if d.Header != nil {
		return *d.Header && d.header == nil
	}
	return !slices.ContainsFunc(cells, looksNumeric) || cells[0] == "" && isCounting(cells[1:])
}

// dataColumns finds the wanted columns, or else all but an untitled index.
func dataColumns(header []string, width int, wanted []string) (columns []int, err error) {
	for _, name := range wanted {
		column := sheet.Find(append(slices.Clip(header), make([]string, width-len(header))...), name)
		if column < 0 {
			return nil, fmt.Errorf("none of the %d columns is %q%s", width, name, suggest.Hint(name, header))
		}
		columns = append(columns, column)
	}
	if columns != nil {
		return columns, nil
	}
	for column := range width {
		columns = append(columns, column)
	}
	switch {
	case len(header) < 2 || !isIndexTitle(header[0]):
		return columns, nil
	case isUntitled(header[0]):
		return columns[1:], nil
	}
	return nil, fmt.Errorf("the column %q could be row numbers or data; list the columns to read, as in columns: [2, 3]", header[0])
}

func finiteNumber(cells []string, column int, numbers *sheet.Numbers, line int) (float64, error) {
	value, ok := numbers.Parse(cells[column], line)
	if !ok || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("value %d, %.40q, is not a finite number", column+1, cells[column])
	}
	return value, nil
}
