// Package descent has the front methods that are made of descent steps: front
// descent, which moves a list of points together, and any solver from many starts.
package descent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
	"mprpbench/internal/results"
	"mprpbench/internal/solver"
)

// The statuses of a solve that the run's budget ended, or the time limit.
const (
	OutOfBudget = "out_of_budget"
	OutOfTime   = "time_limit"
)

// Multistart is a solver as a front method. It solves from start after start, and
// its set is the ends that converged. Nothing spreads them over the front.
type Multistart struct {
	Solver   *solver.Method
	Settings solver.Settings
	// Starts is the most that it takes.
	Starts int
	// TimeLimit, if not zero, ends one solve.
	TimeLimit time.Duration
	// Observe, if not nil, sees each solve's end. Several goroutines may call it.
	Observe func(solver.Result, solver.Diagnosis)
}

// Search is that of a front.Method. A run of math.MaxInt calls has no budget, and
// its workers share the starts. Any other is spent in order, by one worker.
func (m Multistart) Search(run *front.Run) error {
	s := starts{Multistart: m, run: run, hasBudget: run.Budget() < math.MaxInt, waiting: map[int]end{}}
	workers := min(run.Workers, m.Starts)
	if s.hasBudget {
		workers = 1
	}
	ctx, cancel := context.WithCancelCause(run.Context())
	defer cancel(nil)
	var group sync.WaitGroup
	for k := range workers {
		group.Go(func() {
			if err := s.work(ctx, k); err != nil {
				cancel(err)
			}
		})
	}
	group.Wait()
	run.Keep(s.converged)
	return context.Cause(ctx)
}

// starts is the state of a multistart.
type starts struct {
	Multistart
	run       *front.Run
	hasBudget bool
	taken     atomic.Int64

	// mutex guards the run and what follows. Ends are recorded in the order of their starts, and wait for their turn.
	mutex     sync.Mutex
	waiting   map[int]end
	recorded  int
	converged []*front.Sample
}

type end struct {
	status           string
	work             problem.Work
	x, f, constraint []float64
}

// work solves from one start after another. Worker 0 uses the run's objectives, which the run closes.
func (m *starts) work(ctx context.Context, worker int) (err error) {
	solved := m.run.Problem
	if worker > 0 {
		solved.Objectives = m.run.NewObjectives()
	}
	workspace := solver.NewWorkspace(solved)
	if worker > 0 {
		defer func() { err = errors.Join(err, workspace.Close()) }()
	}
	var began time.Time
	isLate := func() bool { return m.TimeLimit > 0 && time.Since(began) > m.TimeLimit }
	settings := m.Settings
	settings.ConstraintTolerances = m.run.Tolerances
	for number := int(m.taken.Add(1)); number <= m.Starts; number = int(m.taken.Add(1)) {
		if m.hasBudget {
			if m.run.Done() {
				break
			}
			settings.Limits = m.run.Limits()
		}
		began, settings.Stop = time.Now(), func() bool { return ctx.Err() != nil || isLate() }
		x0 := m.run.StartNumber(number)
		result := workspace.Solve(m.Solver, &settings, x0)
		if err := cmp.Or(ctx.Err(), result.Err); err != nil {
			return fmt.Errorf("start %d: %w", number, err)
		}
		if result.Calls == 0 && m.hasBudget { // what is left does not pay for one point
			break
		}
		status := result.Status.String()
		if result.Status == solver.Stopped {
			if status = OutOfBudget; isLate() {
				status = OutOfTime
			}
		}
		if m.Observe != nil {
			m.Observe(result, workspace.Diagnose(result.Status, x0))
		}
		m.record(number, end{status, result.Work, slices.Clone(result.X), slices.Clone(result.F), slices.Clone(result.Constraint)})
	}
	return nil
}

func (m *starts) record(number int, e end) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.waiting[number] = e
	for e, ok := m.waiting[m.recorded+1]; ok; e, ok = m.waiting[m.recorded+1] {
		m.recorded++
		delete(m.waiting, m.recorded)
		m.run.Count(e.work)
		switch m.run.Tally(e.status); e.status {
		case results.Converged:
			s := m.run.Record(e.x, e.f, e.constraint)
			s.Start, s.Critical, m.converged = m.recorded, true, append(m.converged, s)
		case solver.Infeasible.String(): // the run reports the least violation if no end is feasible
			if len(e.constraint) > 0 {
				m.run.Record(e.x, e.f, e.constraint)
			}
		}
	}
}
