package bridge

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The words of the protocol, which docs/other-languages.md describes.
const (
	wordReady       = "ready"
	wordError       = "error"
	wordFailed      = "failed"
	wordF           = "f"
	wordJacobian    = "jacobian"
	wordNone        = "none"
	wordSolve       = "solve"
	wordFront       = "front"
	wordBox         = "box"
	wordBounds      = "bounds"
	wordStart       = "start"
	wordSteepest    = "steepest"
	wordCounts      = "counts"
	wordConstraints = "constraints"
	wordNormals     = "normals"
	wordWeights     = "weights"
	wordHessians    = "hessians"
	wordL1          = "l1"
	wordProx        = "prox"
	wordDone        = "done"
	wordStop        = "stop"
	wordReturn      = "return"
)

// maxNumbers is above the largest Jacobian, and keeps a wrong size from taking all memory.
const maxNumbers = 1 << 25

const numberBytes = 8

// message is a word and a matrix. It travels as the line "word rows columns",
// and then the entries row by row as little-endian IEEE 754 doubles.
type message struct {
	word          string
	rows, columns int
	numbers       []float64
}

// hasShape lets a vector stand or lie.
func (m message) hasShape(rows, columns int) bool {
	isVector := rows == 1 || columns == 1
	return m.rows == rows && m.columns == columns || isVector && m.rows == columns && m.columns == rows
}

// points returns the rows of n numbers. There must be one, which may stand or lie, or if allowed several.
func (m message) points(n int, allowSeveral bool) ([][]float64, error) {
	if !m.hasShape(1, n) && (!allowSeveral || m.columns != n || m.rows == 0) {
		return nil, shapeError{m, fmt.Sprintf("a point of n = %d variables was due", n)}
	}
	return rowsOf(m.numbers, n), nil
}

// parts splits a vector into pieces of the given lengths, which want describes.
func (m message) parts(want string, lengths ...int) (parts [][]float64, err error) {
	total := 0
	for _, length := range lengths {
		total += length
	}
	if !m.hasShape(1, total) {
		return nil, shapeError{m, fmt.Sprintf("a vector of %d numbers was due: %s", total, want)}
	}
	rest := m.numbers
	for _, length := range lengths {
		parts, rest = append(parts, rest[:length]), rest[length:]
	}
	return parts, nil
}

// reportedError is the text that a program sends after the word error, or after
// failed if it can go on to another point.
type reportedError struct {
	text   string
	goesOn bool
}

func (e reportedError) Error() string { return "failed:\n" + e.text }

// protocolError is a message that breaks the protocol.
type protocolError string

func (e protocolError) Error() string { return "broke the protocol: " + string(e) }

// shapeError is a well-formed answer of the wrong size.
type shapeError struct {
	got  message
	want string
}

func (e shapeError) Error() string {
	return fmt.Sprintf("sent %s in the wrong shape: %d×%d, where %s", e.got.word, e.got.rows, e.got.columns, e.want)
}

func unexpected(got message, want string) error {
	return protocolError(fmt.Sprintf("it sent %.40q where %s was due", got.word, want))
}

// conn reads and writes messages.
type conn struct {
	in     *bufio.Reader
	out    io.Writer
	buffer []byte
}

func newConn(stream io.ReadWriter) *conn {
	return &conn{in: bufio.NewReader(stream), out: stream}
}

// send writes a message in one piece. The rows must be of one length.
func (c *conn) send(word string, rows ...[]float64) error {
	columns := 0
	if len(rows) > 0 {
		columns = len(rows[0])
	}
	c.buffer = fmt.Appendf(c.buffer[:0], "%s %d %d\n", word, len(rows), columns)
	for _, row := range rows {
		c.buffer = appendNumbers(c.buffer, row)
	}
	_, err := c.out.Write(c.buffer)
	return err
}

func appendNumbers(data []byte, numbers []float64) []byte {
	data = slices.Grow(data, numberBytes*len(numbers))
	for _, number := range numbers {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(number))
	}
	return data
}

// receive reads a message. After the words error and failed the entries are bytes of text, and give a reportedError.
func (c *conn) receive() (message, error) {
	line, err := c.in.ReadSlice('\n')
	if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
		return message{}, err
	}
	m, ok := parseHeader(string(line))
	if !ok {
		return m, protocolError(fmt.Sprintf(`it sent %.40q where a line "word rows columns" was due, for at most %d numbers`, line, maxNumbers))
	}
	if m.word == wordError || m.word == wordFailed {
		text, _ := io.ReadAll(io.LimitReader(c.in, int64(m.rows*m.columns))) // whatever came is worth showing
		return m, reportedError{strings.TrimSpace(string(text)), m.word == wordFailed}
	}
	m.numbers = make([]float64, m.rows*m.columns)
	size := numberBytes * len(m.numbers)
	c.buffer = slices.Grow(c.buffer[:0], size)[:size]
	if _, err := io.ReadFull(c.in, c.buffer); err != nil {
		return m, err
	}
	for i := range m.numbers {
		m.numbers[i] = math.Float64frombits(binary.LittleEndian.Uint64(c.buffer[numberBytes*i:]))
	}
	return m, nil
}

func parseHeader(line string) (m message, ok bool) {
	fields := strings.Fields(line)
	if len(fields) != 3 {
		return m, false
	}
	rows, rowsErr := strconv.ParseUint(fields[1], 10, 31)
	columns, columnsErr := strconv.ParseUint(fields[2], 10, 31)
	if rowsErr != nil || columnsErr != nil || rows*columns > maxNumbers {
		return m, false
	}
	return message{word: fields[0], rows: int(rows), columns: int(columns)}, true
}
