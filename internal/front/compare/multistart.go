package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"mprpbench/internal/bench"
	"mprpbench/internal/front"
	"mprpbench/internal/problem"
	"mprpbench/internal/results"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// outOfBudget is the status of a solve that the budget ended.
const outOfBudget = "out_of_budget"

// multistart is a solver as a front method: it takes start after start, and its set
// is the ends that converged. A budget is spent in order, and so needs a run of one worker.
func (r *Request) multistart(p *testset.Problem, s *bench.Solver) front.Method {
	return front.Method{Name: s.Name, Summary: s.Summary, Scope: s.Method.Scope, Search: func(run *front.Run) error {
		m := starts{Request: r, run: run, problem: p, method: &s.Method, waiting: map[int]end{}}
		ctx, cancel := context.WithCancelCause(run.Context())
		defer cancel(nil)
		var group sync.WaitGroup
		for k := range min(run.Workers, r.StartsOf(p)) {
			group.Go(func() {
				if err := m.work(ctx, k); err != nil {
					cancel(err)
				}
			})
		}
		group.Wait()
		run.Keep(m.converged)
		return context.Cause(ctx)
	}}
}

// starts is the state of a multistart.
type starts struct {
	*Request
	run     *front.Run
	problem *testset.Problem
	method  *solver.Method
	taken   atomic.Int64

	// mutex guards the run and what follows. Ends are recorded in the order of their starts, and wait for their turn.
	mutex     sync.Mutex
	waiting   map[int]end
	recorded  int
	converged []*front.Sample
}

type end struct {
	status string
	work   problem.Work
	x, f   []float64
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
	settings := m.Settings()
	for number := int(m.taken.Add(1)); number <= m.StartsOf(m.problem); number = int(m.taken.Add(1)) {
		if m.HasBudget() {
			if m.run.Done() {
				break
			}
			settings.Limits = m.run.Limits()
		}
		began, settings.Stop = time.Now(), func() bool { return ctx.Err() != nil || isLate() }
		x0 := m.run.StartNumber(number)
		result := workspace.Solve(m.method, &settings, x0)
		if err := cmp.Or(ctx.Err(), result.Err); err != nil {
			return fmt.Errorf("start %d: %w", number, err)
		}
		if result.Calls == 0 && m.HasBudget() { // what is left does not pay for one point
			break
		}
		status := result.Status.String()
		if result.Status == solver.Stopped {
			if status = outOfBudget; isLate() {
				status = outOfTime
			}
		}
		m.Advice.Add(m.problem, result, workspace.Doubt(result.Status, x0))
		m.record(number, end{status, result.Work, slices.Clone(result.X), slices.Clone(result.F)})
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
		if m.run.Tally(e.status); e.status == results.Converged {
			s := m.run.Record(e.x, e.f, nil)
			s.Start, s.Critical, m.converged = m.recorded, true, append(m.converged, s)
		}
	}
}
