package bridge

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// logColumns are a log's: kind, x, the outputs, and then lastColumns. A row has
// either the outputs, or the whole Jacobian row by row in one cell. Numbers have
// the digits that give them back exactly, and a row is one line.
type logColumns struct{ variables, outputs int }

var lastColumns = []string{"jacobian", "seconds", "budget", "failure"}

func (c logColumns) header(m *Model) []byte {
	cells := []string{"kind"}
	for j := range c.variables {
		cells = append(cells, fmt.Sprint("x", j+1))
	}
	for i := range c.outputs {
		cells = append(cells, m.rowName(i))
	}
	return csvLine(append(cells, lastColumns...))
}

func parseLogHeader(line []byte, n int) (logColumns, error) {
	cells := csvCells(bytes.TrimPrefix(line, []byte("\ufeff")))
	c := logColumns{n, len(cells) - 1 - n - len(lastColumns)}
	if c.outputs < 1 || cells[0] != "kind" || cells[n] != fmt.Sprint("x", n) || !slices.Equal(cells[1+n+c.outputs:], lastColumns) {
		return c, errors.New("does not begin with the header of a log, as if another program had saved it")
	}
	return c, nil
}

func (c logColumns) format(o *outcome, budget string) []byte {
	outputs, jacobian := numberTexts(o.numbers), ""
	if o.kind == wordJacobian {
		outputs, jacobian = make([]string, c.outputs), strings.Join(outputs, " ")
	} else if len(outputs) == 1 { // a lone NaN, from before their number was known
		outputs = slices.Repeat(outputs, c.outputs)
	}
	failure := strconv.Quote(o.failure)
	last := []string{jacobian, strconv.FormatFloat(o.took.Seconds(), 'g', 3, 64), budget, failure[1 : len(failure)-1]}
	return csvLine(slices.Concat([]string{o.kind}, numberTexts(o.x), outputs, last))
}

// parse does not read the seconds and the budget, which are for the user.
func (c logColumns) parse(line []byte) (o *outcome, ok bool) {
	cells := csvCells(line)
	if len(cells) != 1+c.variables+c.outputs+len(lastColumns) {
		return nil, false
	}
	o = &outcome{kind: cells[0]}
	outputs, last, count := cells[1+c.variables:][:c.outputs], cells[len(cells)-len(lastColumns):], c.outputs
	if o.kind == wordJacobian {
		outputs, count = strings.Fields(last[0]), c.outputs*c.variables
	}
	var errs [3]error
	o.x, errs[0] = parseNumbers(cells[1:][:c.variables])
	o.numbers, errs[1] = parseNumbers(outputs)
	o.failure, errs[2] = strconv.Unquote(`"` + last[3] + `"`)
	isKind := slices.Contains([]string{wordF, wordJacobian, kindCheck, kindCheckPassed}, o.kind)
	return o, isKind && errors.Join(errs[:]...) == nil && len(o.numbers) == count
}

func numberTexts(numbers []float64) []string {
	texts := make([]string, len(numbers))
	for k, number := range numbers {
		texts[k] = strconv.FormatFloat(number, 'g', -1, 64)
	}
	return texts
}

func parseNumbers(texts []string) (numbers []float64, err error) {
	numbers = make([]float64, len(texts))
	for k := 0; k < len(texts) && err == nil; k++ {
		numbers[k], err = strconv.ParseFloat(texts[k], 64)
	}
	return numbers, err
}

func csvLine(cells []string) []byte {
	var line bytes.Buffer
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // a buffer takes all
	return line.Bytes()
}

// csvCells returns nil for a line that is not CSV.
func csvCells(line []byte) []string {
	cells, err := csv.NewReader(bytes.NewReader(line)).Read()
	if err != nil {
		return nil
	}
	return cells
}
