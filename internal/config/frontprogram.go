package config

import "mprpbench/internal/bench"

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
