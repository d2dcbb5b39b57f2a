package importer

import (
	"errors"
	"fmt"
	"slices"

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
	if tables, err = sheet.Choose(tables, slices.DeleteFunc([]string{options.Sheet}, isUntitled), "sheet:"); err != nil {
		return nil, err
	} else if len(tables) > 1 {
		return nil, fmt.Errorf("%s: data is read from one sheet at a time", path)
	}
	return parseData(tables[0], options)
}

func parseData(table sheet.Table, options DataOptions) ([][]float64, error) {
	d := &numberReader{isHeader: isTitles, misfit: wrongWidth, limit: MaxDataValues}
	if options.Header != nil {
		d.isHeader = func([]string) bool { return *options.Header && d.Titles == nil }
	}
	d.choose = func(first []string) (kept []int, width int, err error) {
		switch width = max(len(d.Titles), len(first)); {
		case options.Header == nil && d.Titles == nil && width > 1 && isCounting(first):
			return nil, 0, errors.New("the row could be data or the column numbers that pandas writes; say header: true or header: false")
		case width == 1 && options.Decimal == sheet.DecimalAuto:
			d.refusesCommas = true
		}
		kept, err = dataColumns(d.Titles, width, options.Columns)
		return kept, width, err
	}
	switch err := d.read(table.WithDecimal(options.Decimal), options.Decimal, "decimal:"); {
	case errors.Is(err, errNotFinite) && d.Rows == nil:
		return nil, fmt.Errorf("%w; header: true passes over a row of titles, and columns lists those to read", err)
	case err != nil:
		return nil, err
	case d.Rows == nil:
		return nil, fmt.Errorf("%s: the file has no rows of numbers", table.Name)
	}
	return d.Rows, nil
}

// dataColumns finds the wanted columns, or else all but an untitled index.
func dataColumns(header []string, width int, wanted []string) (columns []int, err error) {
	for _, name := range wanted {
		column := sheet.Find(pick(header, columnRange(0, width)), name)
		if column < 0 {
			return nil, fmt.Errorf("none of the %d columns is %q%s", width, name, suggest.Hint(name, header))
		}
		columns = append(columns, column)
	}
	switch {
	case columns != nil:
		return columns, nil
	case len(header) < 2 || !isIndexTitle(header[0]):
		return columnRange(0, width), nil
	case isUntitled(header[0]):
		return columnRange(1, width), nil
	}
	return nil, fmt.Errorf("the column %q could be row numbers or data; list the columns to read, as in columns: [2, 3]", header[0])
}
