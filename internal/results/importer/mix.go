package importer

import (
	"fmt"
	"slices"
	"strings"

	"mprpbench/internal/results"
)

// settleMetrics finds the metrics that all files have. A file's single cost is
// the metric Cost while every file has a single one; beside other files it is
// the metric that its title names, or else the one that was asked for.
func (c *collector) settleMetrics() error {
	asked := c.options.Metrics
	allSingle := !slices.ContainsFunc(c.sources, func(s *source) bool { return len(s.metrics) > 1 })
	if allSingle && (len(asked) != 1 || asked[0] == results.Cost) {
		if err := c.refuseUnlikeCosts(); err != nil {
			return err
		}
		for _, s := range c.sources {
			if s.metrics[0].IsOfFront() {
				c.results.CostIs = s.metrics[0]
			}
			c.rename(s, results.Cost)
		}
	}
	var shared []results.Metric
	for metric := range results.MetricCount {
		shared = append(shared, metric)
	}
	for _, s := range c.sources {
		if s.guessed && !allSingle && len(asked) == 0 {
			c.warn(fmt.Sprintf("the cost in %s is taken as %s; if it is something else, say so with --metric", s.path, s.metrics[0]))
		} else if len(asked) == 1 {
			if err := c.takeAs(s, asked[0]); err != nil {
				return err
			}
		}
		for _, metric := range asked {
			if !slices.Contains(s.metrics, metric) {
				return fmt.Errorf("%s has no %s: it has %s", s.path, metric, listMetrics(s.metrics))
			}
		}
		before := listMetrics(shared)
		if shared = slices.DeleteFunc(shared, func(m results.Metric) bool { return !slices.Contains(s.metrics, m) }); len(shared) == 0 {
			return fmt.Errorf("%s has %s, but the files before it have %s; say which measure a single cost is, as in --metric iterations",
				s.path, listMetrics(s.metrics), before)
		}
	}
	c.results.Metrics = shared
	return nil
}

// takeAs makes a file's single cost the metric that was asked for. Only a column that names its measure is known not to be it.
func (c *collector) takeAs(s *source, asked results.Metric) error {
	own := s.metrics[0]
	if len(s.metrics) > 1 || asked == results.Cost || own == asked || own != results.Cost && !s.guessed {
		return nil
	}
	if (asked == results.Hypervolume || asked == results.Purity) && !s.maximized[own] && c.options.Maximize == nil {
		return fmt.Errorf("%s does not say that its cost is the %s; if it is, add --maximize", s.path, asked)
	}
	c.rename(s, asked)
	c.warn(fmt.Sprintf("the cost in %s is taken as %s", s.path, asked))
	return nil
}

// refuseUnlikeCosts checks that the files whose single cost has a telling title agree on it.
func (c *collector) refuseUnlikeCosts() error {
	titled := slices.DeleteFunc(slices.Clone(c.sources), func(s *source) bool { return s.metrics[0] == results.Cost })
	for _, s := range titled {
		if first := titled[0]; s.metrics[0] != first.metrics[0] {
			return fmt.Errorf("%s has %s but %s has %s, which cannot be compared", first.path, first.metrics[0].Label(), s.path, s.metrics[0].Label())
		}
	}
	return nil
}

func (c *collector) rename(s *source, metric results.Metric) {
	for i := s.from; i < s.to; i++ {
		run := &c.results.Runs[i]
		run.SetCost(metric, run.Cost(s.metrics[0]))
	}
	s.metrics, s.maximized[metric] = []results.Metric{metric}, s.maximized[s.metrics[0]]
}

func listMetrics(metrics []results.Metric) string {
	labels := make([]string, len(metrics))
	for i, metric := range metrics {
		labels[i] = metric.String()
	}
	return strings.Join(labels, ", ")
}

// known says which of n, m and start an instance gives.
type known [3]bool

func knownOf(at results.Instance) known {
	return known{at.N != results.Unknown, at.M != results.Unknown, at.Start != results.Unknown}
}

func (k known) project(at results.Instance) results.Instance {
	for i, field := range [...]*int{&at.N, &at.M, &at.Start} {
		if !k[i] {
			*field = results.Unknown
		}
	}
	return at
}

// matchInstances joins an instance from a table without n, m or start to the
// one fuller instance that it can mean.
func (c *collector) matchInstances() error {
	r := c.results
	var kinds []known
	for i := range r.Instances {
		if kind := knownOf(instanceOf(r, int32(i))); !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	if len(kinds) == 1 {
		return nil
	}
	fuller := make([][]int32, len(r.Instances))
	for i := range int32(len(r.Instances)) {
		at := instanceOf(r, i)
		for _, kind := range kinds {
			if vague := kind.project(at); vague != at && knownOf(vague) == kind {
				name, _ := c.problemNames.id(at.Name)
				problem, isProblem := c.problems[problemKey{name, vague.N, vague.M}]
				if j, ok := c.instances[results.InstanceRef{Problem: problem, Start: int32(vague.Start)}]; ok && isProblem {
					fuller[j] = append(fuller[j], i)
				}
			}
		}
	}
	for j, meanings := range fuller {
		fuller[j] = slices.DeleteFunc(slices.Clone(meanings), func(i int32) bool { return len(fuller[i]) > 0 })
	}
	for i := range r.Runs {
		run := &r.Runs[i]
		if meanings := fuller[run.Instance]; len(meanings) > 1 {
			return fmt.Errorf("%s: %s could be %s or %s of the other files; add the columns n, m and start, as far as they differ",
				c.place(run), c.instanceName(run.Instance), c.instanceName(meanings[0]), c.instanceName(meanings[1]))
		} else if len(meanings) == 1 {
			run.Instance = meanings[0]
		}
	}
	c.results = r.Select(r.AllSolvers(), nil) // drops the instances that are now unused
	return nil
}
