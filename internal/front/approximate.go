package front

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"mprpbench/internal/bench"
	"mprpbench/internal/front/fill"
	"mprpbench/internal/problem"
	"mprpbench/internal/results"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// Request asks for the fronts of an experiment's problems. The experiment must have Advice.
type Request struct {
	*bench.Experiment
	// WithFill puts Fill before the experiment's solvers.
	WithFill bool
	// Budget, if not zero, caps each solver's evaluations on each problem.
	Budget int
	// Reference, if not nil, is the hypervolume's reference point.
	Reference []float64
}

// Point is a point that a solver found. Start is the number of its run, or for Fill of the point.
type Point struct {
	Start int
	X, F  []float64
}

// Set is what one solver found on one problem.
type Set struct {
	Solver string
	// Points are the converged runs' ends, and once they are measured the distinct nondominated ones.
	Points                 []Point
	Converged, Evaluations int
	// Failures counts the other runs by their status.
	Failures map[string]int
	Quality
	// Fill is nil for any other solver.
	Fill *fill.Result
}

// Comparison is the solvers' sets on one problem.
type Comparison struct {
	Problem *testset.Problem
	// Name is the problem's in titles and in the names of files.
	Name string
	Sets []*Set
	// Reference is the hypervolume's, and nil if it was not given and no set has a point.
	Reference []float64
}

// The failures that are not a solver's own statuses.
const (
	outOfBudget = "out_of_budget"
	outOfTime   = "time_limit"
)

// Solvers are the names of each comparison's sets.
func (r *Request) Solvers() (names []string) {
	if r.WithFill {
		names = append(names, fill.Name)
	}
	for _, s := range r.Experiment.Solvers {
		names = append(names, s.Name)
	}
	return names
}

// Runs is what Approximate counts up to. All that a solver does within a budget counts as one.
func (r *Request) Runs() (runs int) {
	runs = len(r.Problems) * len(r.Solvers())
	if r.Budget == 0 {
		for _, p := range r.Problems {
			runs += (r.StartsOf(p) - 1) * len(r.Experiment.Solvers)
		}
	}
	return runs
}

// Approximate finds and measures the fronts, and counts its runs in done. They
// do not depend on the number of workers.
func (r *Request) Approximate(ctx context.Context, done *atomic.Int64) ([]*Comparison, error) {
	var comparisons []*Comparison
	for _, p := range r.Problems {
		c := &Comparison{Problem: p, Name: p.Name, Reference: r.Reference}
		for _, name := range r.Solvers() {
			c.Sets = append(c.Sets, &Set{Solver: name, Failures: map[string]int{}})
		}
		comparisons = append(comparisons, c)
	}
	workers, err := r.WorkersThatFit()
	if err == nil && r.Budget == 0 && len(r.Experiment.Solvers) > 0 {
		err = r.fromAllStarts(ctx, comparisons, done)
	}
	if err == nil {
		err = r.withinBudgets(ctx, comparisons, workers, done)
	}
	if err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for _, c := range comparisons {
		group.Go(func() error {
			if ctx.Err() == nil {
				c.measure()
			}
			return ctx.Err()
		})
	}
	return comparisons, group.Wait()
}

func (s *Set) add(p Point, status string, evaluations int) {
	if s.Evaluations += evaluations; status == results.Converged {
		s.Points, s.Converged = append(s.Points, p), s.Converged+1
	} else {
		s.Failures[status]++
	}
}

func (r *Request) fromAllStarts(ctx context.Context, comparisons []*Comparison, done *atomic.Int64) error {
	type key struct {
		problem results.Problem
		solver  string
	}
	sets := map[key]*Set{}
	for _, c := range comparisons {
		for _, s := range c.Sets {
			sets[key{bench.Identity(c.Problem), s.Solver}] = s
		}
	}
	e := *r.Experiment
	e.Untimed = true
	ends, err := e.Collect(ctx, done)
	for _, end := range ends {
		sets[key{end.Problem, end.Solver}].add(Point{end.Start, end.X, end.F}, end.Status, end.FuncEvals+end.GradEvals)
	}
	return err
}

// withinBudgets makes the sets that have a budget. Each is the work of one worker, since it must be spent in order.
func (r *Request) withinBudgets(ctx context.Context, comparisons []*Comparison, workers int, done *atomic.Int64) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	start := func(p *testset.Problem, set *Set, work func() error) {
		group.Go(func() error {
			defer done.Add(1)
			if err := work(); err != nil {
				return cmp.Or(ctx.Err(), fmt.Errorf("%s on %s: %w", set.Solver, p.Name, err))
			}
			return nil
		})
	}
	for _, c := range comparisons {
		p, sets := c.Problem, c.Sets
		if r.WithFill {
			start(p, c.Sets[0], func() error { return r.fill(ctx, p, c.Sets[0]) })
			sets = sets[1:]
		}
		for k, s := range r.Experiment.Solvers {
			if r.Budget > 0 && s.Method.Takes(p.Shape()) == nil {
				start(p, sets[k], func() error { return r.multistart(ctx, p, &s.Method, sets[k]) })
			}
		}
	}
	return group.Wait()
}

// startsOf gives a problem's starts from its file, if it has one, and after them the random ones.
func (r *Request) startsOf(p *testset.Problem) func(number int, x []float64) {
	given, random := r.StartPoints[bench.Identity(p)], p.Starts(r.Seed)
	return func(number int, x []float64) {
		if number <= len(given) {
			copy(x, given[number-1])
		} else {
			random.Point(number, x)
		}
	}
}

// multistart takes start after start until the budget is spent.
func (r *Request) multistart(ctx context.Context, p *testset.Problem, method *solver.Method, set *Set) (err error) {
	workspace, start, x0 := solver.NewWorkspace(p.ForSolver()), r.startsOf(p), make([]float64, p.N)
	defer func() { err = errors.Join(err, workspace.Close()) }()
	var began time.Time
	isLate := func() bool { return r.TimeLimit > 0 && time.Since(began) > r.TimeLimit }
	settings := r.Settings()
	settings.Stop = func() bool { return ctx.Err() != nil || isLate() }
	for number := 1; number <= r.StartsOf(p) && set.Evaluations < r.Budget; number++ {
		start(number, x0)
		began, settings.Budget = time.Now(), r.Budget-set.Evaluations
		end := workspace.Solve(method, &settings, x0)
		if err := cmp.Or(ctx.Err(), end.Err); err != nil {
			return fmt.Errorf("start %d: %w", number, err)
		}
		status, cost := end.Status.String(), end.FuncEvals+end.GradEvals
		if cost == 0 { // what is left does not pay for one point
			break
		}
		if end.Status == solver.Stopped {
			if status = outOfBudget; isLate() {
				status = outOfTime
			}
		}
		r.Advice.Add(p, end, workspace.Doubt(end.Status, x0))
		set.add(Point{number, slices.Clone(end.X), slices.Clone(end.F)}, status, cost)
	}
	return nil
}

// fill runs Fill. At the time limit it keeps the front that it has.
func (r *Request) fill(ctx context.Context, p *testset.Problem, set *Set) (err error) {
	solved := p.ForSolver()
	if external, ok := solved.Objectives.(problem.External); ok {
		defer func() { err = errors.Join(err, external.Close()) }()
	}
	if r.TimeLimit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	set.Fill, err = fill.Run(ctx, solved, fill.Settings{Budget: r.Budget, Seed: r.Seed, Box: *p.Box.Ends(p.N), Start: r.startsOf(p)})
	if errors.Is(err, context.DeadlineExceeded) {
		set.Failures[outOfTime], err = 1, nil
	}
	set.Evaluations, set.Converged = set.Fill.FuncEvals+set.Fill.GradEvals, len(set.Fill.Points)-set.Fill.Unfinished
	if set.Fill.NonFinite > 0 {
		set.Failures[solver.NonFinite.String()] = set.Fill.NonFinite
	}
	for i, point := range set.Fill.Points {
		set.Points = append(set.Points, Point{i + 1, point.X, point.F})
	}
	r.Advice.Add(p, solver.Result{Status: solver.Converged, X: outermost(p, set.Points)}, solver.NoDoubt)
	return err
}

// outermost has each variable's value that is farthest from the middle of the
// box. It is outside the box if any of the points is.
func outermost(p *testset.Problem, points []Point) []float64 {
	x := make([]float64, p.N)
	for j := range x {
		middle := p.Box.At(j).Low/2 + p.Box.At(j).High/2
		x[j] = middle
		for _, point := range points {
			if math.Abs(point.X[j]-middle) > math.Abs(x[j]-middle) {
				x[j] = point.X[j]
			}
		}
	}
	return x
}

func (s *Set) values() [][]float64 {
	values := make([][]float64, len(s.Points))
	for i, p := range s.Points {
		values[i] = p.F
	}
	return values
}

func (c *Comparison) measure() {
	var generators [][]float64
	if cone := c.Problem.Cone; cone != nil {
		generators = cone.Generators()
	}
	var sets [][][]float64
	for _, s := range c.Sets {
		sets = append(sets, s.values())
	}
	var qualities []Quality
	qualities, c.Reference = Compare(sets, generators, c.Reference)
	for k, s := range c.Sets {
		s.Quality, s.Points = qualities[k], pick(s.Points, qualities[k].Kept)
	}
}
