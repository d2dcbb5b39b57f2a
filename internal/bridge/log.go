package bridge

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"mprpbench/internal/results/lock"
)

// The kinds of a log's rows, beside the words f and jacobian. They are the
// evaluations of the sharing check, and the last of one that found nothing.
const kindCheck, kindCheckPassed = "check", "check passed"

// evaluationLog is a CSV file with a row for each evaluation of one model, written
// before the evaluation is used. A command that asks for the same points again
// gets their rows, and so comes to where the last one ended without evaluating.
// Only the rows' places are kept in memory.
type evaluationLog struct {
	path, budget string
	lock         *lock.Lock

	mutex sync.Mutex
	file  *os.File
	// columns is zero until the header is written, which takes the number of outputs.
	columns logColumns
	// early are the failures from before that.
	early []*outcome
	// oldSize is the size at which this command found it.
	size, oldSize int64
	rows          map[logKey]span
	checkRows     int
	checkPassed   bool
	// err is the first failure to write. No row follows it.
	err       error
	isTainted bool
}

type logKey [16]byte

type span struct{ offset, length int64 }

func keyOf(kind string, x []float64) logKey {
	digest := sha256.Sum256(appendNumbers([]byte(kind), x))
	return logKey(digest[:16])
}

// load reads the rows that are there, and returns the numbers of the lines that are none.
func (l *evaluationLog) load(n int) (damaged []int, err error) {
	reader, hasValues := bufio.NewReader(l.file), false
	l.rows = map[logKey]span{}
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) { // a line without its end was torn
			break
		} else if err != nil {
			return nil, err
		}
		at := span{l.size, int64(len(line))}
		if l.size += at.length; number == 1 {
			if l.columns, err = parseLogHeader(line, n); err != nil {
				return nil, fmt.Errorf("%s %w; move it away to begin a new one", l.path, err)
			}
			continue
		}
		o, ok := l.columns.parse(line)
		if !ok {
			if len(bytes.TrimSpace(line)) > 0 {
				damaged = append(damaged, number)
			}
			continue
		}
		l.index(o, at)
		hasValues = hasValues || o.failure == ""
	}
	if !hasValues { // if all failed, the cause may have been outside the code
		clear(l.rows)
	}
	l.oldSize = l.size
	return damaged, l.file.Truncate(l.size)
}

func (l *evaluationLog) index(o *outcome, at span) {
	switch o.kind {
	case kindCheck, kindCheckPassed:
		l.checkRows, l.checkPassed = l.checkRows+1, l.checkPassed || o.kind == kindCheckPassed
	default:
		l.rows[keyOf(o.kind, o.x)] = at
	}
}

// checks returns how many evaluations the sharing check has made, and whether it has passed.
func (l *evaluationLog) checks() (count int, passed bool) {
	if l == nil {
		return 0, false
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.checkRows, l.checkPassed
}

// recall returns the logged outcome of a request, or nil.
func (m *Model) recall(word string, x []float64) (*outcome, error) {
	if m.log == nil {
		return nil, nil
	}
	m.log.mutex.Lock()
	defer m.log.mutex.Unlock()
	return m.logged(word, x)
}

func (m *Model) logged(word string, x []float64) (*outcome, error) {
	l := m.log
	at, ok := l.rows[keyOf(word, x)]
	if !ok {
		return nil, l.err // no evaluation is begun that could not be kept
	}
	line := make([]byte, at.length)
	if _, err := l.file.ReadAt(line, at.offset); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", l.path, err)
	}
	o, ok := l.columns.parse(line)
	if !ok {
		return nil, fmt.Errorf("%s has changed since this command began", l.path)
	}
	if o.isOld = at.offset < l.oldSize; o.failure != "" && !m.wouldSkip(o.failure) {
		return nil, l.err
	}
	// The definition's numbers of rows may have changed, and the code not.
	answer := message{word, 1, len(o.numbers), o.numbers}
	if word == wordJacobian {
		answer.rows, answer.columns = l.columns.outputs, m.N
	}
	if _, err := m.accept(word, answer); err != nil {
		return nil, fmt.Errorf("at %s, %v %w", pointText(x), m.Program, err)
	}
	return o, nil
}

// wouldSkip reports whether a logged failure stands under today's policy. One
// that is not skipped, or that met another timeout, is tried again.
func (m *Model) wouldSkip(failure string) bool {
	isTimeout := strings.HasPrefix(failure, fmt.Sprint(m.Program, " ", errTimedOut))
	return m.SkipErrors && (!isTimeout || failure == m.timeoutError().Error())
}

// record logs an outcome, and returns the one to use: another worker's, if that came first.
func (m *Model) record(o *outcome) (*outcome, error) {
	l := m.log
	if l == nil {
		return o, nil
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if first, err := m.logged(o.kind, o.x); first != nil || err != nil {
		return first, err
	}
	if l.early = append(l.early, o); m.M == 0 {
		return o, nil
	}
	if l.size == 0 {
		l.columns = logColumns{m.N, m.rows()}
		l.append(l.columns.header(m))
	}
	if l.columns.outputs != m.rows() {
		return nil, fmt.Errorf("%v gives %d numbers, but gave %d for %s; move that away to begin a new log", m.Program, m.rows(), l.columns.outputs, l.path)
	}
	for _, o := range l.early {
		if at := l.append(l.columns.format(o, l.budget)); l.err == nil {
			l.index(o, at)
		}
	}
	if l.early = nil; o.took > time.Second && l.err == nil {
		_ = l.file.Sync() // against a power cut, where it costs nothing beside the evaluation
	}
	return o, l.err
}

// append writes a line whole, or not at all.
func (l *evaluationLog) append(line []byte) span {
	at := span{l.size, int64(len(line))}
	if l.err == nil {
		l.err = l.lock.Check()
	}
	if l.err != nil {
		return at
	}
	if _, err := l.file.WriteAt(line, l.size); err != nil {
		_ = l.file.Truncate(l.size) // or else the next command drops it
		l.err = fmt.Errorf("cannot log an evaluation: %w; the same command goes on from the rows before it", err)
		return at
	}
	l.size += at.length
	return at
}

// setAside keeps later commands from a log whose values cannot be trusted, and ends the writing.
func (l *evaluationLog) setAside(cause error) {
	if l == nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.err, l.isTainted = cause, true
}

func (l *evaluationLog) close() error {
	if l == nil || l.file == nil { // two models may have one log
		return nil
	}
	defer l.lock.Release()
	err := l.file.Close()
	l.file = nil
	if l.isTainted {
		return errors.Join(err, os.Rename(l.path, l.path+".mixed-up"))
	}
	if l.size == 0 && l.lock.Check() == nil {
		_ = os.Remove(l.path) // an empty log would do no harm
	}
	_ = os.Chtimes(l.path, time.Time{}, time.Now()) // so that what an unfinished evaluation wrote is not newer
	return err
}
