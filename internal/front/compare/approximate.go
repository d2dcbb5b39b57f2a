// Package compare runs front methods, and solvers from many starts, on an experiment's
// problems. It measures their sets against each other, and makes the files and the summary.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"mprpbench/internal/bench"
	"mprpbench/internal/front"
	"mprpbench/internal/front/measure"
	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
)

// Request asks for the fronts of an experiment's problems. The experiment must have Advice.
type Request struct {
	*bench.Experiment
	// Methods come before the experiment's solvers.
	Methods []front.Method
	// Budget and Calls, if not zero, cap the evaluations and the calls of each set.
	Budget, Calls int
	// Reference, if not nil, is the hypervolume's reference point.
	Reference []float64
	Progress  front.Progress
}

// Set is what one method found on one problem. Once it is measured, its Points are those that count.
type Set struct {
	Solver string
	front.Result
	measure.Quality
	// IsMethod tells a front method's set from that of a solver's many starts.
	IsMethod bool
}

// Comparison is the sets on one problem.
type Comparison struct {
	Problem *testset.Problem
	// Name is the problem's in titles and in the names of files.
	Name string
	Sets []*Set
	// Reference is the hypervolume's, and nil if it was not given and no set has a point.
	Reference []float64
}

// outOfTime is the status of a run that the time limit ended.
const outOfTime = "time_limit"

// Solvers are the names of each comparison's sets.
func (r *Request) Solvers() (names []string) {
	for _, m := range r.Methods {
		names = append(names, m.Name)
	}
	for _, s := range r.Experiment.Solvers {
		names = append(names, s.Name)
	}
	return names
}

// HasBudget reports whether every set has one.
func (r *Request) HasBudget() bool { return r.Budget > 0 || r.Calls > 0 }

// job is the making of one set.
type job struct {
	problem *testset.Problem
	method  front.Method
	set     *Set
}

// plan returns the comparisons with their sets empty, and the jobs that fill them.
func (r *Request) plan() (comparisons []*Comparison, jobs []job) {
	for _, p := range r.Problems {
		c, methods := &Comparison{Problem: p, Name: p.Name, Reference: r.Reference}, slices.Clone(r.Methods)
		for i := range r.Experiment.Solvers {
			methods = append(methods, r.multistart(p, &r.Experiment.Solvers[i]))
		}
		for k, m := range methods {
			set := &Set{Solver: m.Name, IsMethod: k < len(r.Methods)}
			if c.Sets = append(c.Sets, set); m.Scope.Check(p.Shape()) == nil {
				jobs = append(jobs, job{p, m, set})
			}
		}
		comparisons = append(comparisons, c)
	}
	return comparisons, jobs
}

// Approximate finds and measures the fronts. They do not depend on the number of workers.
func (r *Request) Approximate(ctx context.Context) ([]*Comparison, error) {
	workers, err := r.WorkersThatFit()
	if err != nil {
		return nil, err
	}
	comparisons, jobs := r.plan()
	group, running := errgroup.WithContext(ctx)
	idle := semaphore.NewWeighted(int64(workers))
	for _, j := range jobs {
		// A job takes all the workers if it can use them: for a program's batches, or for starts that share no budget.
		taken := 1
		if j.set.IsMethod && j.problem.Program != nil || !j.set.IsMethod && !r.HasBudget() {
			taken = workers
		}
		if idle.Acquire(running, int64(taken)) != nil {
			break
		}
		group.Go(func() error {
			defer idle.Release(int64(taken))
			if err := r.do(running, j, taken); err != nil {
				return fmt.Errorf("%s on %s: %w", j.set.Solver, j.problem.Name, err)
			}
			return nil
		})
	}
	if err = group.Wait(); err != nil || ctx.Err() != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	var measuring errgroup.Group
	measuring.SetLimit(workers)
	for _, c := range comparisons {
		measuring.Go(func() error { c.measure(); return nil })
	}
	return comparisons, measuring.Wait()
}

func (r *Request) task(j job) front.Task {
	p := j.problem
	task := front.Task{
		Evaluations: r.Budget, Calls: r.Calls, Seed: r.Seed, Given: r.StartPoints[bench.Identity(p)], Draw: p.Starts(r.Seed).Point,
		NewObjectives: func() problem.Objectives { return p.ForSolver().Objectives }, Progress: &r.Progress,
	}
	if !j.set.IsMethod && !r.HasBudget() {
		task.Calls = math.MaxInt
	}
	return task
}

// do makes a set. The time limit ends a front method, which keeps what it has, but only one start of a solver.
func (r *Request) do(ctx context.Context, j job, workers int) error {
	if j.set.IsMethod && r.TimeLimit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	task := r.task(j)
	task.Problem, task.Workers = j.problem.ForSolver(), workers
	result, err := j.method.Approximate(ctx, task)
	if j.set.Result = *result; errors.Is(err, context.DeadlineExceeded) {
		j.set.Failures[outOfTime], err = 1, nil
	}
	if j.set.IsMethod {
		r.Advice.Add(j.problem, solver.Result{Status: solver.Converged, X: outermost(j.problem, result.Points)}, solver.NoDoubt)
	}
	return err
}

// outermost has each variable's value that is farthest from the middle of the
// box. It is outside the box if any of the points is.
func outermost(p *testset.Problem, points []*front.Sample) []float64 {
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

func (s *Set) evaluations() int { return s.FuncEvals + s.GradEvals }

func values(points []*front.Sample) [][]float64 {
	values := make([][]float64, len(points))
	for i, p := range points {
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
		slices.SortStableFunc(s.Points, func(a, b *front.Sample) int { return a.Start - b.Start })
		sets = append(sets, values(s.Points))
	}
	var qualities []measure.Quality
	qualities, c.Reference = measure.Compare(sets, generators, c.Reference)
	for k, s := range c.Sets {
		s.Quality, s.Points = qualities[k], measure.Pick(s.Points, qualities[k].Kept)
	}
}
