package config

import (
	"slices"

	"mprpbench/internal/bench"
)

// StartSolvers starts those that are programs, and refuses front methods. A script
// that fails here has left no manifest, which would refuse it once it is mended.
func (c *Config) StartSolvers(solvers []bench.Solver) error {
	solvers = slices.Clone(solvers)
	if err := c.findFrontPrograms(solvers); err != nil {
		return err
	}
	return refuseFrontMethods(solvers)
}

// findFrontPrograms sets Front for the programs that are front methods, which only running them can tell.
func (c *Config) findFrontPrograms(solvers []bench.Solver) (err error) {
	for i := range solvers {
		s := &solvers[i]
		if f, ok := c.findSolver(s.Name); ok && f.program != nil {
			if s.Front, err = c.host.FrontMethod(s.Name, f.program); err != nil {
				return err
			}
		}
	}
	return nil
}
