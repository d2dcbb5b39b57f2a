package store

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
)

// Row is one run.
type Row struct {
	results.Instance
	Solver, Status                   string
	Iterations, FuncEvals, GradEvals int
	CPUSeconds, Theta                float64
	Restarts                         int
}

// appendCSV appends the row as a line under results.Header.
func (r *Row) appendCSV(line []byte) []byte {
	return fmt.Appendf(line, "%s,%d,%d,%d,%s,%s,%d,%d,%d,%.4e,%g,%d\n",
		sheet.Cell(r.Name), r.N, r.M, r.Start, sheet.Cell(r.Solver), r.Status,
		r.Iterations, r.FuncEvals, r.GradEvals, r.CPUSeconds, r.Theta, r.Restarts)
}

// parseRow reads a line that appendCSV wrote.
func parseRow(line string) (r Row, err error) {
	line = strings.TrimRight(line, "\r\n")
	cells := strings.Split(line, ",")
	if strings.Contains(line, `"`) {
		if cells, err = csv.NewReader(strings.NewReader(line)).Read(); err != nil {
			return r, err
		}
	}
	if len(cells) != 12 {
		return r, fmt.Errorf("the row has %d cells, not 12", len(cells))
	}
	r.Name, r.Solver, r.Status = sheet.Text(cells[0]), sheet.Text(cells[4]), cells[5]
	for column, count := range [...]*int{1: &r.N, 2: &r.M, 3: &r.Start, 6: &r.Iterations, 7: &r.FuncEvals, 8: &r.GradEvals, 11: &r.Restarts} {
		if count == nil {
			continue
		}
		if *count, err = strconv.Atoi(cells[column]); err != nil {
			return r, fmt.Errorf("%q is not a whole number", cells[column])
		}
	}
	for i, number := range [...]*float64{&r.CPUSeconds, &r.Theta} {
		if *number, err = strconv.ParseFloat(cells[9+i], 64); err != nil {
			return r, fmt.Errorf("%q is not a number", cells[9+i])
		}
	}
	return r, nil
}
