package bridge

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

// The environment variables that give a program the file names of its pipes, and
// a number that no other of the host's processes has.
const (
	inVariable     = "MPRPBENCH_IN"
	outVariable    = "MPRPBENCH_OUT"
	workerVariable = "MPRPBENCH_WORKER"
)

const (
	// pollInterval is how long a pipe is waited on before asking whether to go on.
	pollInterval = 50 * time.Millisecond
	// exitGrace is how long a program has to end by itself once its input has.
	exitGrace = 2 * time.Second
)

var (
	errGaveUp   = errors.New("did not answer in time")
	errTimedOut = errors.New("did not answer within the timeout")
)

// process is a running program. It belongs to one goroutine at a time.
type process struct {
	*conn
	// giveUp is asked whenever a pipe has been still for pollInterval.
	giveUp func() bool
	// deadline, if not zero, is when the answer to a request is due.
	deadline time.Time
	// worker is its workerVariable.
	worker int
	// makesFronts says that it greeted as a front method.
	makesFronts bool

	command *exec.Cmd
	child   *child
	exited  chan struct{}
}

func startProcess(command *exec.Cmd) (*process, error) {
	command.WaitDelay = exitGrace // for a grandchild that keeps standard error open
	child, err := startChild(command)
	if err != nil {
		return nil, err
	}
	p := &process{command: command, child: child, exited: make(chan struct{})}
	p.conn = newConn(p)
	go func() {
		_ = command.Wait() // ProcessState has the outcome
		close(p.exited)
	}()
	return p, nil
}

func (p *process) Read(data []byte) (int, error) { return p.persist(p.child.read, data) }

func (p *process) Write(data []byte) (written int, err error) {
	for written < len(data) && err == nil {
		var n int
		n, err = p.persist(p.child.write, data[written:])
		written += n
	}
	return written, err
}

// persist repeats a read or a write that times out, while there is hope.
func (p *process) persist(transfer func([]byte) (int, error), data []byte) (int, error) {
	for {
		hadExited := p.hasExited() // asked first, so that its last words are read
		n, err := transfer(data)
		switch {
		case !errors.Is(err, os.ErrDeadlineExceeded):
			return n, err
		case n > 0:
			return n, nil
		case hadExited:
			return 0, io.EOF
		case !p.deadline.IsZero() && time.Now().After(p.deadline):
			return 0, errTimedOut
		case p.giveUp():
			return 0, errGaveUp
		}
	}
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// end closes the process's input, gives it some time to exit, and kills what is
// left of it and its descendants. It reports whether it exited by itself.
func (p *process) end(grace time.Duration) (byItself bool) {
	p.child.closeInput()
	select {
	case <-p.exited:
		byItself = true
	case <-time.After(grace):
	}
	p.child.kill()
	_ = p.command.Process.Kill() // in case it has left its group
	<-p.exited
	return byItself
}

// fail ends the process after an error in talking with it, and returns what it
// did, as the predicate of a sentence.
func (p *process) fail(err error) error {
	if errors.Is(err, errGaveUp) || errors.Is(err, errTimedOut) {
		p.end(0)
		return err
	}
	byItself := p.end(exitGrace)
	switch {
	case errors.As(err, new(reportedError)), errors.As(err, new(protocolError)), errors.As(err, new(shapeError)), errors.As(err, new(misuse)):
		return err
	case !byItself:
		return errors.New("closed its pipe")
	case p.command.ProcessState.Exited():
		return fmt.Errorf("exited without answering (%v)", p.command.ProcessState)
	}
	return fmt.Errorf("crashed (%v)", p.command.ProcessState)
}
