package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"mprpbench/internal/problem"
	"mprpbench/internal/results"
	"mprpbench/internal/results/store"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// sink takes a run, and its point unless x is nil. It is called concurrently,
// and must not keep its arguments.
type sink func(row *store.Row, x, f []float64) error

// run makes the shard's pending runs, and counts them in done. When ctx ends it
// abandons the solves under way and returns ctx's error.
func (p *plan) run(ctx context.Context, save sink, done *atomic.Int64) error {
	e, q := p.experiment, newQueue(p)
	workers, err := e.WorkersThatFit()
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	var stopped atomic.Bool // cheaper to ask than ctx, at every trial point
	defer context.AfterFunc(ctx, func() { stopped.Store(true) })()
	for range min(workers, q.remaining) {
		group.Go(func() (err error) {
			runtime.LockOSThread() // the CPU clock is the thread's
			defer runtime.UnlockOSThread()
			w := newWorker(e, &stopped)
			defer func() { err = cmp.Or(err, w.release()) }()
			for j := new(job); q.next(j); done.Add(int64(len(j.solvers))) {
				if err := w.run(j, save); err != nil {
					return err
				}
				if stopped.Load() {
					return ctx.Err()
				}
			}
			return nil
		})
	}
	return group.Wait()
}

type worker struct {
	experiment *Experiment
	stopped    *atomic.Bool
	settings   solver.Settings
	// deadline is a reading of wallClock, or zero for none.
	deadline time.Duration
	// charged corrects the time of the solve under way.
	charged time.Duration

	problem   *testset.Problem
	workspace *solver.Workspace
	// external says that another program evaluates the problem.
	external bool
	starts   testset.Starts
	x0       []float64
	// warm says, by solver, that it has used the workspace.
	warm     []bool
	outcomes []outcome
}

// outcome is a run whose time may still be refined.
type outcome struct {
	row    store.Row
	x, f   []float64
	method *solver.Method
	time   timing
}

func newWorker(e *Experiment, stopped *atomic.Bool) *worker {
	w := &worker{experiment: e, stopped: stopped, outcomes: make([]outcome, len(e.Solvers))}
	w.settings = e.Settings()
	w.settings.Stop = func() bool { return stopped.Load() || w.deadline > 0 && wallClock()+w.charged > w.deadline }
	w.settings.Charge = func(extra time.Duration) { w.charged += extra }
	return w
}

// release ends what the present problem's objectives hold.
func (w *worker) release() error {
	if w.workspace == nil {
		return nil
	}
	err := w.workspace.Close()
	// Only one large workspace is reckoned with at a time.
	if w.workspace, w.x0 = nil, nil; w.experiment.bytesOf(w.problem) > 100<<20 {
		runtime.GC()
	}
	return err
}

func (w *worker) prepare(j *job) error {
	e := w.experiment
	if p := e.Problems[j.problem]; p != w.problem {
		if err := w.release(); err != nil {
			return err
		}
		solved := p.ForSolver()
		_, w.external = solved.Objectives.(problem.External)
		w.problem, w.workspace, w.starts, w.x0 = p, solver.NewWorkspace(solved), p.Starts(e.Seed), make([]float64, p.N)
		w.warm = make([]bool, len(e.Solvers))
	}
	if points := e.StartPoints[Identity(w.problem)]; points != nil {
		copy(w.x0, points[j.start-1])
	} else {
		w.starts.Point(j.start, w.x0)
	}
	return nil
}

// usesProgram reports whether a solve runs code in another process. Such a solve
// is timed on the wall clock, and never repeated.
func (w *worker) usesProgram(s *Solver) bool { return w.external || s.Method.Driver != nil }

// warmUp takes one untimed step, so that allocating and mapping memory is charged to no run.
func (w *worker) warmUp(s *Solver) {
	settings := w.settings
	settings.MaxIterations = 1
	w.limit()
	w.workspace.Solve(&s.Method, &settings, w.x0)
}

// limit starts the time limit of a solve.
func (w *worker) limit() {
	w.charged = 0
	if limit := w.experiment.TimeLimit; limit > 0 {
		w.deadline = wallClock() + limit
	}
}

// run stores a long run as soon as it ends, and the short ones once they are timed.
func (w *worker) run(j *job, save sink) error {
	if err := w.prepare(j); err != nil {
		return err
	}
	short := w.outcomes[:0]
	for _, i := range j.solvers {
		s, o := &w.experiment.Solvers[i], &w.outcomes[len(short)]
		repeatable := !w.experiment.Untimed && !w.usesProgram(s)
		if repeatable && !w.warm[i] {
			w.warm[i] = true
			w.warmUp(s)
		}
		if err := w.solve(o, j.start, s); errors.Is(err, errInterrupted) {
			break
		} else if err != nil {
			return err
		}
		if repeatable && o.time.isShort() && o.row.Status != timeLimit {
			short = short[:len(short)+1]
		} else if err := o.saveTo(save); err != nil {
			return err
		}
	}
	if !w.refine(short) {
		return nil
	}
	for i := range short {
		if err := short[i].saveTo(save); err != nil {
			return err
		}
	}
	return nil
}

const timeLimit = "time_limit"

var errInterrupted = errors.New("interrupted")

// solve makes the run that counts.
func (w *worker) solve(o *outcome, start int, s *Solver) error {
	clock, settings := threadClock, &w.settings
	if w.usesProgram(s) {
		clock = wallClock
	}
	settings.Observe = w.experiment.Observe
	w.limit()
	began := clock()
	result := w.workspace.Solve(&s.Method, settings, w.x0)
	o.time, o.method = timing{first: max(0, clock()-began+w.charged)}, &s.Method
	w.deadline, settings.Observe = 0, nil

	switch {
	case w.stopped.Load() && (result.Status == solver.Stopped || result.Err != nil):
		return errInterrupted
	case result.Err != nil:
		return fmt.Errorf("%s on %s, start %d: %w", s.Name, w.problem.Name, start, result.Err)
	}
	if tally := w.experiment.Advice; tally != nil {
		tally.Add(w.problem, result, w.workspace.Diagnose(result.Status, w.x0))
		tally.AddRestarts(s.Name, &s.Method, result.Counts)
	}
	o.row = store.Row{
		Instance: results.Instance{Problem: Identity(w.problem), Start: start}, Solver: s.Name, Status: result.Status.String(),
		Iterations: result.Iterations, FuncEvals: result.FuncEvals, GradEvals: result.GradEvals, Theta: result.Theta, Restarts: result.Restarts,
	}
	if w.experiment.SavePoints {
		o.x, o.f = append(o.x[:0], result.X...), w.problem.SwitchSigns(result.F)
	}
	if result.Status == solver.Stopped {
		o.row.Status = timeLimit
	}
	return nil
}

func (o *outcome) saveTo(save sink) error {
	o.row.CPUSeconds = o.time.seconds()
	return save(&o.row, o.x, o.f)
}
