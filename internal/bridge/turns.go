package bridge

import (
	"sync/atomic"
	"time"

	"mprpbench/internal/problem"
)

// turns limits how many evaluations of a program run at once. It allows one until
// a second has to wait. The program is then checked for processes that disturb
// each other, and if they do not, the limit rises to the policy's.
type turns struct {
	// free has a token for each evaluation that may begin, and unlimited is closed when none is needed.
	free, unlimited chan struct{}
	// checked is written only while there is one token, by its holder.
	checked bool
	// overlap says that the limit has been raised.
	overlap atomic.Bool
}

type turnsKey struct {
	dir, program string
	workers      int
}

func (h *Host) turnsOf(m *Model) *turns {
	key := turnsKey{m.Program.locate("."), m.Program.Definition(), m.Workers}
	if m.Workers == 1 { // two scripts in one folder may well drive one simulator
		key.program = ""
	}
	if h.turns[key] == nil {
		h.turns[key] = &turns{free: make(chan struct{}, max(1, m.Workers)), unlimited: make(chan struct{}), checked: m.Workers == 1}
		h.turns[key].free <- struct{}{}
	}
	return h.turns[key]
}

func (t *turns) raiseLimit(workers int) {
	t.overlap.Store(true)
	if workers == 0 {
		close(t.unlimited)
	}
	for range workers - 1 {
		t.free <- struct{}{}
	}
}

// awaitTurn waits until the evaluator may make a request. That is no solve's time.
// Under a limit the process goes with the turn, so that there are no more of them than turns.
func (e *evaluator) awaitTurn() (end func(), err error) {
	t := e.model.turns
	end = func() {
		e.release()
		t.free <- struct{}{}
	}
	select {
	case <-t.unlimited:
		return func() {}, nil
	default:
	}
	select {
	case <-t.free:
		return end, nil
	default:
	}
	refund := e.clock.refunder()
	defer refund()
	stop := func() bool {
		refund()
		return e.clock.stop()
	}
	for {
		select {
		case <-t.unlimited:
			return func() {}, nil
		case <-t.free:
			if stop() {
				err = problem.ErrStopped
			} else if !t.checked {
				err = e.model.allowWorkers(stop)
			}
			if err != nil {
				end()
			}
			return end, err
		case <-time.After(pollInterval):
			if stop() {
				return nil, problem.ErrStopped
			}
		}
	}
}
