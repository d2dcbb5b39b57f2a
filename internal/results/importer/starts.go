package importer

import (
	"fmt"
	"slices"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
)

// ReadStarts reads a table of starting points with n coordinates, one to a row. Columns titled
// with the variables' names, or x1 to xn, are taken in that order, and a title or a column of row
// numbers is passed over; notes say what was read in a way that the user might not expect.
func ReadStarts(path string, n int, decimal sheet.Decimal, names ...string) (points [][]float64, notes []string, err error) {
	table, err := openSingle(path)
	if err != nil {
		return nil, nil, err
	}
	return parseStarts(table, n, decimal, names...)
}

func parseStarts(table sheet.Table, n int, decimal sheet.Decimal, names ...string) (points [][]float64, notes []string, err error) {
	d, advice := new(numberReader), ""
	if n == 1 {
		table = table.WithDecimal(decimal) // a single column has no delimiter to find
		advice = "; if a comma is a decimal mark, say --decimal comma"
	}
	titled := func() []int {
		columns := d.Columns("x", n, names...)
		if columns == nil && len(d.Titles) == n+1 && (isIndexTitle(d.Titles[0]) || fold(d.Titles[0]) == roleStart) {
			return columnRange(1, n+1)
		}
		return columns
	}
	d.isHeader = func(cells []string) bool {
		isCaption := len(cells) != n && (cells[0] != "" && !sheet.IsNumber(cells[0]) || !slices.ContainsFunc(cells, sheet.IsNumber))
		return titled() == nil && (isCaption || isTitles(cells))
	}
	d.choose = func([]string) ([]int, int, error) {
		if columns := titled(); columns != nil {
			return columns, len(d.Titles), nil
		}
		return columnRange(0, n), n, nil
	}
	d.misfit = func(cells []string, width int) error {
		if width > n {
			return wrongWidth(cells, width)
		}
		return fmt.Errorf("the row has %d values, but the problem has n = %d%s", len(cells), n, advice)
	}
	switch err := d.read(table, decimal, "--decimal"); {
	case err != nil:
		return nil, nil, err
	case d.Rows == nil:
		return nil, nil, fmt.Errorf("%s:%d: the file ends without any rows of %d numbers and nothing else", table.Name, max(d.lastLine, 1), n)
	case len(d.Rows) > results.MaxStarts:
		return nil, nil, fmt.Errorf("%s: there are more than the limit of %d starts", table.Name, results.MaxStarts)
	}
	return d.Rows, d.Notes, nil
}
