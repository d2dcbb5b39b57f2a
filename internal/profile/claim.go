package profile

import (
	"slices"

	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
)

// Claim says that each group of solvers beats all those after it.
type Claim struct {
	Text  string
	Order [][]string
	// With Metrics it is about ρ(τ) among its own solvers, at each of Taus;
	// without, about the share solved.
	Metrics []results.Metric
	Taus    []float64
}

// Leads counts the comparisons that the claim implies: one for each pair of
// solvers that it ranks, in each metric and at each τ.
func (c Claim) Leads() int {
	pairs, earlier := 0, 0
	for _, group := range c.Order {
		pairs += earlier * len(group)
		earlier += len(group)
	}
	return pairs * max(1, len(c.Metrics)*len(c.Taus))
}

// Scenario asks for the claims again with some solvers replaced by others.
type Scenario struct {
	Name    string
	Replace map[caseless.Key]string
}

// Under returns the claim with the scenario's solvers in place of its own.
func (c Claim) Under(scenario Scenario) Claim {
	c.Order = slices.Clone(c.Order)
	for g := range c.Order {
		c.Order[g] = slices.Clone(c.Order[g])
		for i, name := range c.Order[g] {
			if other, ok := scenario.Replace[caseless.KeyOf(name)]; ok {
				c.Order[g][i] = other
			}
		}
	}
	return c
}
