package front

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"mprpbench/internal/problem"
	"mprpbench/internal/problem/difference"
)

// Run is one method's work on one task. It belongs to one goroutine.
//
// Its budget is in calls: F with the constraints is one, and their Jacobian another.
type Run struct {
	Task
	Random *rand.Rand
	// Archive has the best of all that was evaluated.
	Archive *Archive
	// Noise is what was measured in a program's values, and else zero.
	Noise difference.Noise
	// Probes are the random starts that a run with constraints evaluates first. From
	// them come each constraint's typical size, and how far it may be missed, which Evaluate may lessen.
	Probes             []*Sample
	Scales, Tolerances []float64
	evidence           []evidence
	// Open is for the method to list the rows that seem to have no minimum, from 0.
	Open []int

	ctx      context.Context
	settings []Setting
	workers  []*worker
	work     problem.Work
	// err is why nothing more is evaluated.
	err    error
	starts int

	// known has the samples by a hash of x, and stored counts their numbers.
	known  map[uint64]*Sample
	stored int
	// repeats counts the requests for known points since the last call.
	repeats int
	// closest is the sample of least violation, and nonFinite counts those that have none.
	closest   *Sample
	nonFinite int
	// undefined lists the functions that were finite at none of those.
	undefined []int
	// jobs and snapped are scratch.
	jobs    []job
	snapped []float64

	kept     []*Sample
	hasKept  bool
	tallies  map[string]int
	warnings []string
}

// The ends of a run that are no failure.
var (
	errSpent     = errors.New("the budget is spent")
	errFull      = errors.New("the memory is full")
	errExhausted = errors.New("no new point is asked for")
)

const (
	// mostStored bounds the numbers in all samples.
	mostStored = 100_000_000
	// mostRepeats ends a search that has run out of points, as one of few integers does.
	mostRepeats = 100_000
)

// NewRun begins a run, which must be closed. Method.Approximate does both.
func NewRun(ctx context.Context, task Task) *Run {
	if task.Evaluations == 0 && task.Calls == 0 {
		task.Calls = DefaultCalls
	}
	task.Workers, task.Progress = max(1, task.Workers), cmp.Or(task.Progress, new(Progress))
	r := &Run{
		Task: task, Random: rand.New(rand.NewPCG(task.Seed, 0)), Archive: NewArchive(task.Problem.Rows()),
		ctx: ctx, known: map[uint64]*Sample{}, tallies: map[string]int{},
	}
	if noisy, ok := task.Problem.Objectives.(difference.Noisy); ok {
		r.Noise = noisy.Noise()
	}
	r.addWorker(task.Problem.Objectives)
	r.probe()
	return r
}

// Close releases what External objectives hold.
func (r *Run) Close() (err error) {
	for _, w := range r.workers {
		err = errors.Join(err, w.Close())
	}
	return err
}

// Context ends when the run must.
func (r *Run) Context() context.Context { return r.ctx }

// Setting returns the value of one of the method's settings.
func (r *Run) Setting(name string) int {
	return r.settings[slices.IndexFunc(r.settings, func(s Setting) bool { return s.Name == name })].Value
}

// Start returns the next start: one of Given, and after them a random point of the box.
func (r *Run) Start() []float64 {
	r.starts++
	return r.StartNumber(r.starts)
}

// StartNumber returns the start with a number, from 1.
func (r *Run) StartNumber(number int) []float64 {
	x := make([]float64, r.Problem.N)
	switch box := r.Problem.Box; {
	case number <= len(r.Given):
		copy(x, r.Given[number-1])
	case r.Draw != nil:
		r.Draw(number, x)
	default:
		random := rand.New(rand.NewPCG(r.Seed, uint64(number)))
		for j, low := range box.Low {
			x[j] = low + (box.High[j]-low)*random.Float64()
		}
	}
	return x
}

// Budget is the calls that the run has in all.
func (r *Run) Budget() int { return r.callsAfter(problem.Work{}) }

// Spent is the calls made.
func (r *Run) Spent() int { return r.work.Calls }

// Left is the calls that may still be made.
func (r *Run) Left() int { return r.callsAfter(r.work) }

func (t *Task) callsAfter(work problem.Work) int {
	left := cmp.Or(t.Calls, math.MaxInt) - work.Calls
	if t.Evaluations > 0 {
		left = min(left, (t.Evaluations-work.FuncEvals-work.GradEvals)/t.Problem.M)
	}
	return left
}

// Done reports whether nothing more will be evaluated: the budget is spent, the
// context has ended, the objectives have failed or the memory is full.
func (r *Run) Done() bool {
	if r.err == nil && r.Left() <= 0 {
		r.err = errSpent
	} else if r.err == nil {
		r.err = r.ctx.Err()
	}
	return r.err != nil
}

// Err returns the context's or the objectives' error, if one of them ended the run.
func (r *Run) Err() error {
	if errors.Is(r.err, errSpent) || errors.Is(r.err, errFull) || errors.Is(r.err, errExhausted) {
		return nil
	}
	return r.err
}

// Keep makes the method's set the feasible nondominated ones of these samples, in place of the archive.
func (r *Run) Keep(samples []*Sample) { r.kept, r.hasKept = samples, true }

// Tally counts a solve or a start under its status.
func (r *Run) Tally(status string) {
	r.tallies[status]++
	r.Progress.Tallies.Add(1)
}

// Warn tells the user something, once. The text follows "METHOD on PROBLEM: ".
func (r *Run) Warn(text string) {
	if !slices.Contains(r.warnings, text) {
		r.warnings = append(r.warnings, text)
	}
}

// Limits are what is left, for a solver that evaluates by itself.
func (r *Run) Limits() (limits problem.Limits) {
	if r.Evaluations > 0 {
		limits.Budget = r.Evaluations - r.work.FuncEvals - r.work.GradEvals
	}
	if r.Calls > 0 {
		limits.Calls = r.Calls - r.work.Calls
	}
	return limits
}

// Count adds the work of such a solver.
func (r *Run) Count(work problem.Work) {
	r.add(work)
	r.Progress.Calls.Add(int64(work.Calls))
}

func (r *Run) add(work problem.Work) {
	r.work, r.repeats = r.work.Plus(work), 0
}
