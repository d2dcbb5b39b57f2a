package bench

import "mprpbench/internal/results/store"

// plan is what is left to do of an experiment. Making it takes a time and memory
// that grow with the runs that are done, and not with those that are left.
type plan struct {
	experiment *Experiment
	// solvers has, by problem, the solvers that take its size.
	solvers [][]int
	// done has the finished starts by problem and solver.
	done [][]store.Starts
	// before is the number of instances that precede each problem, and then their total.
	before []int
}

// newPlan takes the runs in any of the folders as done.
func newPlan(e *Experiment, folders ...*store.Folder) *plan {
	p := &plan{experiment: e, before: []int{0}}
	for i, problem := range e.Problems {
		done := make([]store.Starts, len(e.Solvers))
		p.solvers = append(p.solvers, e.solversOf(problem))
		for _, s := range p.solvers[i] {
			done[s] = store.Done(folders, e.Solvers[s].Name, Identity(problem), e.SavePoints)
		}
		p.done = append(p.done, done)
		p.before = append(p.before, p.before[i]+e.StartsOf(problem))
	}
	return p
}

// shardOf deals the instances out in turn, so that every shard gets its share
// of each problem, and all solvers meet an instance on the same machine.
func (p *plan) shardOf(problem, start int) int {
	return (p.before[problem]+start-1)%p.experiment.Shards + 1
}

// pending counts the runs that are left to each shard, the first at index 0.
func (p *plan) pending() []int {
	e := p.experiment
	pending := make([]int, e.Shards)
	for problem, bySolver := range p.done {
		starts := e.StartsOf(e.Problems[problem])
		for first := 1; first <= min(starts, e.Shards); first++ {
			pending[p.shardOf(problem, first)-1] += len(p.solvers[problem]) * ((starts-first)/e.Shards + 1)
		}
		for _, done := range bySolver {
			for start := range done.All() {
				if start <= starts {
					pending[p.shardOf(problem, start)-1]--
				}
			}
		}
	}
	return pending
}

// PendingShards lists, ascending from 1, the shards with runs that none of the folders has.
func (e *Experiment) PendingShards(folders ...*store.Folder) (shards []int) {
	for i, runs := range newPlan(e, folders...).pending() {
		if runs > 0 {
			shards = append(shards, i+1)
		}
	}
	return shards
}
