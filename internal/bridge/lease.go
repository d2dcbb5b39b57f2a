package bridge

import (
	"errors"
	"fmt"
	"time"

	"mprpbench/internal/problem"
)

// lease is a worker's use of a program. It borrows a process when it first needs
// one, and another after one has failed.
type lease struct {
	host    *Host
	program *Program
	// owner names the problem or the solver in warnings.
	owner   string
	clock   *clock
	process *process
}

// open makes sure that there is a process.
func (l *lease) open() error {
	if l.process == nil {
		p, err := l.host.borrow(l.program, l.clock)
		if err != nil {
			return err
		}
		l.process = p
	}
	l.process.giveUp, l.process.deadline = l.clock.giveUp, time.Time{}
	return nil
}

// release gives the process back.
func (l *lease) release() {
	if l.process != nil {
		l.host.giveBack(l.program, l.process)
		l.process = nil
	}
}

// fail ends the process after an error in talking with it.
func (l *lease) fail(err error) error {
	err = l.process.fail(err)
	l.host.retire(l.process.worker)
	l.process = nil
	if !errors.Is(err, errGaveUp) {
		return fmt.Errorf("%v %w", l.program, err)
	}
	if limit := l.host.options.TimeLimit; limit > 0 && time.Since(l.clock.began) > limit {
		l.host.warn("%s: %v did not answer within the time limit of %v, and was killed", l.owner, l.program, limit)
	}
	return problem.ErrStopped
}
