package importer

import (
	"fmt"
	"slices"
	"strconv"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
)

// ReadStarts reads a table of starting points with n coordinates, one to a row.
// Columns titled x1 to xn are taken in that order, and a title or a column of row
// numbers is passed over; notes say what was read in a way that the user might not expect.
func ReadStarts(path string, n int, decimal sheet.Decimal) (points [][]float64, notes []string, err error) {
	tables, err := sheet.Open(path)
	if err != nil {
		return nil, nil, err
	}
	if len(tables) > 1 {
		return nil, nil, fmt.Errorf("%s has several tables; save the starts in a file of their own", path)
	}
	return parseStarts(tables[0], n, decimal)
}

func parseStarts(table sheet.Table, n int, decimal sheet.Decimal) (points [][]float64, notes []string, err error) {
	if n == 1 {
		table = table.WithDecimal(decimal) // a single column has no delimiter to find
	}
	path, r, numbers := table.Name, table.Reader(), table.Numbers(decimal)
	var columns []int // of the coordinates, if the header tells
	width := 0
	for cells := range r.Rows() {
		cells = sheet.TrimEnd(cells)
		if len(points) == 0 && columns == nil && isStartHeader(cells, n) {
			if cells[0] != "" && slices.ContainsFunc(cells, sheet.IsNumber) {
				notes = append(notes, fmt.Sprintf("%s:%d is passed over as a title", path, r.Line))
			}
			columns, width = coordinateColumns(cells, n), len(cells)
			continue
		}
		point, err := readPoint(pick(cells, columns, width), n, numbers, r.Line)
		if err != nil {
			return nil, nil, r.Errorf("%w", err)
		}
		if len(points) == 0 && n > 1 && isCounting(cells) {
			notes = append(notes, fmt.Sprintf("%s:%d is read as a start; if it is the column numbers that pandas writes, delete it", path, r.Line))
		}
		points = append(points, point)
	}
	if err := r.Err(); err != nil {
		return nil, nil, err
	}
	if len(points) == 0 {
		return nil, nil, r.Errorf("the file ends without any rows of %d numbers and nothing else", n)
	} else if len(points) > results.MaxStarts {
		return nil, nil, fmt.Errorf("%s: there are more than the limit of %d starts", path, results.MaxStarts)
	}
	return points, notes, numbers.Check(path, "--decimal")
}

// isStartHeader reports whether a row above the data is a title or header. A
// row of the right length with a number in it is data, perhaps mistyped.
func isStartHeader(cells []string, n int) bool {
	if cells[0] == "" && isCounting(cells[1:]) {
		return true // pandas, with its index
	}
	if len(cells) == n {
		return !slices.ContainsFunc(cells, looksNumeric)
	}
	return cells[0] != "" && !sheet.IsNumber(cells[0]) || !slices.ContainsFunc(cells, sheet.IsNumber)
}

// coordinateColumns finds the columns titled x1 to xn, or else the n after a
// column of row numbers. It returns nil if the header has neither.
func coordinateColumns(header []string, n int) (columns []int) {
	byTitle := map[string]int{}
	for i, title := range header {
		byTitle[fold(title)] = i
	}
	_, fromZero := byTitle["x0"]
	if _, tooMany := byTitle[fmt.Sprint("x", n+1)]; !fromZero && !tooMany {
		for k := range n {
			if i, ok := byTitle[fmt.Sprint("x", k+1)]; ok {
				columns = append(columns, i)
			}
		}
	}
	if len(columns) == n {
		return columns
	}
	if len(header) != n+1 || !isIndexTitle(header[0]) && fold(header[0]) != roleStart {
		return nil
	}
	columns = make([]int, n)
	for k := range columns {
		columns[k] = k + 1
	}
	return columns
}

// pick returns the cells in the columns, or all of a row that does not fit the header's width.
func pick(cells []string, columns []int, width int) []string {
	if columns == nil || len(cells) > width {
		return cells
	}
	picked := make([]string, len(columns))
	for k, column := range columns {
		if column < len(cells) {
			picked[k] = cells[column]
		}
	}
	return picked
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

func readPoint(cells []string, n int, numbers *sheet.Numbers, line int) ([]float64, error) {
	if len(cells) != n {
		advice := ""
		if n == 1 && len(cells) == 2 {
			advice = "; if its comma is a decimal mark, say --decimal comma"
		}
		return nil, fmt.Errorf("the row has %d values, but the problem has n = %d%s", len(cells), n, advice)
	}
	point := make([]float64, n)
	for i := range cells {
		var err error
		if point[i], err = finiteNumber(cells, i, numbers, line); err != nil {
			return nil, err
		}
	}
	return point, nil
}
