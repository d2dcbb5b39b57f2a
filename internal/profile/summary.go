package profile

import (
	"math"

	"mprpbench/internal/profile/stats"
	"mprpbench/internal/results"
)

// SolvedByProblem returns, for each solver, the share of each problem's instances that it solves.
// It is NaN where the solver has no run.
func (c *Costs) SolvedByProblem() [][]float64 {
	shares := c.byProblem(func(costs stats.Histogram, instances int) float64 {
		return float64(costs.Size()) / float64(instances)
	})
	problems := len(c.table.Problems)
	hasRun := make([]bool, len(shares)*problems)
	for i := range c.table.Runs {
		run := &c.table.Runs[i]
		hasRun[int(run.Solver)*problems+int(c.table.Instances[run.Instance].Problem)] = true
	}
	for cell, ran := range hasRun {
		if !ran {
			shares[cell/problems][cell%problems] = math.NaN()
		}
	}
	return shares
}

// AverageByProblem returns, for each solver, the average cost of its solved runs of each problem.
func (c *Costs) AverageByProblem(average func(stats.Histogram) float64) [][]float64 {
	return c.byProblem(func(costs stats.Histogram, _ int) float64 { return average(costs) })
}

func (c *Costs) byProblem(sumUp func(solved stats.Histogram, instances int) float64) [][]float64 {
	instancesOf := instancesByProblem(c.table)
	values := make([][]float64, len(c.bySolver))
	for s, costs := range c.bySolver {
		for _, instances := range instancesOf {
			histogram := stats.Histogram{}
			for _, i := range instances {
				if solved(costs[i]) {
					histogram[costs[i]]++
				}
			}
			values[s] = append(values[s], sumUp(histogram, len(instances)))
		}
	}
	return values
}

func instancesByProblem(table *results.Results) [][]int {
	instances := make([][]int, len(table.Problems))
	for i, instance := range table.Instances {
		instances[instance.Problem] = append(instances[instance.Problem], i)
	}
	return instances
}

// Outcomes counts how one solver's runs ended.
type Outcomes struct {
	// ByStatus follows Results.Statuses.
	ByStatus []int
	// Reported counts the runs that give their restarts, and Restarted those with any.
	Reported, Restarted, Restarts int
}

// BySolver returns each solver's outcomes.
func BySolver(table *results.Results) []Outcomes {
	outcomes := make([]Outcomes, len(table.Solvers))
	for s := range outcomes {
		outcomes[s].ByStatus = make([]int, len(table.Statuses))
	}
	for i := range table.Runs {
		run := &table.Runs[i]
		o := &outcomes[run.Solver]
		o.ByStatus[run.Status]++
		if run.Restarts != results.Unknown {
			o.Reported++
			o.Restarted += int(min(run.Restarts, 1))
			o.Restarts += int(run.Restarts)
		}
	}
	return outcomes
}
