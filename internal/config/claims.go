package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mprpbench/internal/config/yml"
	"mprpbench/internal/profile"
	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
)

// mostLeads bounds the time and memory that judging one claim takes.
const mostLeads = 1_000_000

func (c *Config) addClaim(v yml.Value) error {
	var claim profile.Claim
	measure := 0
	measures := []string{"profile", "solved"}
	err := v.Read(yml.Readers{
		"claim":   yml.Into(&claim.Text, yml.Text),
		"order":   yml.Into(&claim.Order, yml.ListOf(yml.ListOf(yml.Text))),
		"measure": yml.Into(&measure, yml.Scalar(func(text string) (int, error) { return Choose(text, measures) })),
		"tau":     yml.Into(&claim.Taus, yml.ListOf(yml.Number)),
		"metrics": yml.Into(&claim.Metrics, yml.ListOf(yml.Scalar(func(text string) (results.Metric, error) {
			i, err := Choose(text, results.MetricNames)
			return results.Metric(i), err
		}))),
	})
	if err != nil {
		return err
	}
	isProfile, names := measures[measure] == "profile", slices.Concat(claim.Order...)
	switch {
	case claim.Text == "":
		err = errors.New("claim, the statement in words, is missing")
	case len(claim.Order) < 2 || slices.ContainsFunc(claim.Order, func(group []string) bool { return len(group) == 0 }):
		err = errors.New("order must list two or more solvers, or groups of them, best first")
	case len(distinct(slices.Clone(names), strings.Clone)) < len(names):
		err = errors.New("order names a solver twice")
	case isProfile && len(claim.Metrics) == 0:
		err = fmt.Errorf("metrics is missing: list some of %s, or say measure: solved", strings.Join(results.MetricNames, ", "))
	case !isProfile && len(claim.Metrics)+len(claim.Taus) > 0:
		err = errors.New("the share solved has no metrics or tau")
	case len(claim.Taus) > 0 && slices.Min(claim.Taus) < 1:
		err = errors.New("tau must be at least 1")
	case claim.Leads() > mostLeads:
		err = fmt.Errorf("its pairs of solvers, metrics and values of tau make %d comparisons; the most is %d", claim.Leads(), mostLeads)
	case isProfile && len(claim.Taus) == 0:
		claim.Taus = []float64{1}
	}
	c.Claims = append(c.Claims, claim)
	return v.Wrap(err)
}

func (c *Config) addScenario(v yml.Value) error {
	scenario := profile.Scenario{Replace: map[caseless.Key]string{}}
	err := v.Read(yml.Readers{
		"name": yml.Into(&scenario.Name, yml.Text),
		"replace": func(v yml.Value) error {
			entries, err := v.Mapping(nil)
			for _, e := range entries {
				if scenario.Replace[caseless.KeyOf(e.Key)], err = yml.Text(e.Value); err != nil {
					break
				}
			}
			return err
		},
	})
	if err == nil && (scenario.Name == "" || len(scenario.Replace) == 0) {
		err = v.Wrap(errors.New("a scenario needs name and replace"))
	}
	c.Scenarios = append(c.Scenarios, scenario)
	return err
}
