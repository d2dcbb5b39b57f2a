package solver

import (
	"errors"
	"math"
	"slices"

	"mprpbench/internal/solver/qp"
	"mprpbench/internal/solver/vector"
)

// Workspace holds the memory for solving one problem, by any method and from
// any number of starts. A solve does not depend on those before it. A
// workspace belongs to one goroutine.
type Workspace struct {
	state      State
	shape      shape
	cone       *Cone
	widths     widths
	settings   *Settings
	restarts   int
	evaluator  *evaluator
	subproblem *qp.Subproblem
	// trial is where the search puts its points.
	trial *point

	// parts are the present method's, of those made as they were first needed.
	parts    *parts
	allParts []*parts

	floor floorTest
	// relative is made when it is first needed.
	relative *relativeTest
}

// parts are the pieces of a solve that depend on the method.
type parts struct {
	method       *Method
	direction    direction
	search       *search
	rules        Rules
	failOnAscent bool
}

// NewWorkspace allocates a workspace for the problem.
func NewWorkspace(p Problem) *Workspace {
	rows := p.Rows()
	w := &Workspace{cone: p.Cone, widths: widthsOf(p), evaluator: newEvaluator(p), trial: newPoint(p.N, p.M, rows)}
	w.shape = shape{rows, p.N, p.Bounds.orNil(), w.evaluator.stopRequested}
	w.subproblem = w.shape.newSubproblem(p.N)
	w.state = State{
		now: newPoint(p.N, p.M, rows), previous: newPoint(p.N, p.M, rows), line: newLine(p.N, rows), last: newLine(p.N, rows),
		evaluator: w.evaluator, bounds: w.shape.bounds,
	}
	return w
}

// Close releases what External objectives hold.
func (w *Workspace) Close() error {
	if external := w.evaluator.external; external != nil {
		return external.Close()
	}
	return nil
}

// Solve runs the method from x0, which must have the problem's N entries.
func (w *Workspace) Solve(method *Method, settings *Settings, x0 []float64) Result {
	status := w.start(settings, x0)
	switch {
	case status != running:
	case method.Driver != nil:
		status = w.drive(method.Driver)
	default:
		w.use(method)
		status = w.descend()
	}
	now := w.state.now
	result := Result{Status: status, Counts: w.counts(), Theta: now.theta, X: now.x, F: now.objective}
	if err := w.evaluator.failure(); err != nil && errors.Is(err, ErrStopped) {
		result.Status = Stopped
	} else if err != nil {
		result.Status, result.Err = Failed, err
	}
	return result
}

// start evaluates everything at x0.
func (w *Workspace) start(settings *Settings, x0 []float64) Status {
	s := &w.state
	w.settings, w.restarts, s.iterations = settings, 0, 0
	s.last.beta, s.last.step, s.last.capped = 0, 0, false
	w.evaluator.begin(settings)
	w.subproblem.Reset()
	p := s.now
	copy(p.x, x0)
	p.theta = math.NaN()
	if status := w.admit(p.x); status != running {
		vector.Fill(p.objective, math.NaN())
		return status
	}
	if !w.evaluator.start(p) {
		return NonFinite
	}
	w.floor.reset(p)
	if settings.Rule == StopOnRelative {
		w.relativeTest().reset(p.x)
	}
	return running
}

// admit returns the reason not to evaluate a point that comes from outside, or running.
func (w *Workspace) admit(x []float64) Status {
	switch {
	case !vector.AllFinite(x):
		return NonFinite
	case !w.shape.bounds.Contains(x):
		return Infeasible
	case !w.evaluator.affordable():
		return Stopped
	}
	return running
}

// use makes the method's parts the present ones, ready for a solve.
func (w *Workspace) use(method *Method) {
	if w.parts == nil || w.parts.method != method {
		w.parts = w.partsOf(method)
		w.state.rules = &w.parts.rules
	}
	w.parts.direction.forget()
	w.parts.search.reset()
	if method.Custom.New != nil {
		clear(w.state.last.d)
	}
}

func (w *Workspace) partsOf(method *Method) *parts {
	if i := slices.IndexFunc(w.allParts, func(p *parts) bool { return p.method == method }); i >= 0 {
		return w.allParts[i]
	}
	p := &parts{
		method: method, direction: method.newDirection(method, w.shape), search: newSearch(method, &w.state, w.cone),
		failOnAscent: method.value(onAscent) == 1,
	}
	if method.Custom.New != nil {
		p.rules = method.Custom.New(Workload{w.shape.rows, w.shape.n, w.shape.bounds, method.value(rho), method.value(sigma)})
	}
	w.allParts = append(w.allParts, p)
	return p
}

func (w *Workspace) counts() Counts {
	return Counts{Iterations: w.state.iterations, FuncEvals: w.evaluator.funcEvals, GradEvals: w.evaluator.gradEvals, Restarts: w.restarts}
}
