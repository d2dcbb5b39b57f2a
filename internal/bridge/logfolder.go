package bridge

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"mprpbench/internal/results/lock"
	"mprpbench/internal/text/escape"
	"mprpbench/internal/text/prose"
)

// logFolderName is the folder of the logs, within that of a command's results.
const logFolderName = "evaluations"

// KeepLogs has every model that is examined from now on keep a log of its
// evaluations under dir, and end its first look with ctx. The
// budget is the command's, in any words, for the rows that it adds.
func (h *Host) KeepLogs(ctx context.Context, dir, budget string) {
	h.interrupted = func() bool { return ctx.Err() != nil }
	h.logs = &logFolder{filepath.Join(dir, logFolderName), escape.Line(budget), func(path string) (*lock.Lock, error) {
		return lock.File(ctx, path, func(text string) { h.warn("%s", text) })
	}}
}

// logFolder has a log for each problem, size and version of the code.
type logFolder struct {
	dir, budget string
	lock        func(path string) (*lock.Lock, error)
}

func (f *logFolder) open(m *Model) (*evaluationLog, error) {
	stem := fmt.Sprintf("%s.n%d.", escape.FileName(m.Name), m.N)
	digest := sha256.Sum256([]byte(m.Name + "\n" + m.Program.Definition()))
	l := &evaluationLog{path: filepath.Join(f.dir, fmt.Sprintf("%s%x.csv", stem, digest[:8])), budget: f.budget}
	for _, other := range m.host.models { // the same problem, selected with and without its m
		if other.log != nil && other.log.path == l.path {
			return other.log, nil
		}
	}
	var err error
	if l.lock, err = f.lock(l.path); errors.Is(err, lock.ErrInUse) {
		return nil, fmt.Errorf("%w; wait for it, or give this one its own --out", err)
	} else if err != nil {
		return nil, err
	}
	if l.file, err = os.OpenFile(l.path, os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		l.lock.Release()
		return nil, err
	}
	changed := m.Program.namedFilesNewerThan(l.file) // before loading touches it
	damaged, err := l.load(m.N)
	if err != nil {
		l.lock.Release()
		return nil, errors.Join(err, l.file.Close())
	}
	if len(damaged) > 0 {
		m.host.warn("%s:%d is not a row of the log; %s passed over", l.path, damaged[0], prose.Plural(len(damaged), "such line"))
	}
	if len(l.rows) > 0 {
		m.host.warn("problem %s: going on from the %s in %s", m.Name, prose.Plural(len(l.rows), "evaluation"), l.path)
		if changed != nil {
			m.host.warn("problem %s: %s changed after that log was written. If %v reads it, the logged values are out of date: list it under files, and a new log begins whenever it changes",
				m.Name, escape.Line(prose.List(changed[:min(len(changed), 3)])), m.Program)
		}
	} else if old := f.otherLog(stem, l.path); old != "" {
		m.host.warn("problem %s: the code has changed since %s was written, so that log is set aside, and a new one begins", m.Name, old)
	}
	return l, nil
}

// otherLog returns a log of the same problem with other code, or "".
func (f *logFolder) otherLog(stem, own string) string {
	isLog := regexp.MustCompile("^" + regexp.QuoteMeta(stem) + `[0-9a-f]{16}\.csv$`)
	entries, _ := os.ReadDir(f.dir) // it only words a warning
	for _, entry := range entries {
		if path := filepath.Join(f.dir, entry.Name()); path != own && isLog.MatchString(entry.Name()) {
			return path
		}
	}
	return ""
}
