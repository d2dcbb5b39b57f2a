// Package report writes an analysis of results as a web page, as Markdown and
// as LaTeX. All three are renderings of one document of plain text.
package report

import (
	"fmt"
	"slices"

	"mprpbench/internal/profile"
	"mprpbench/internal/report/figure"
	"mprpbench/internal/results"
	"mprpbench/internal/text/escape"
	"mprpbench/internal/text/prose"
)

// Input is what a report is made from.
type Input struct {
	Title string
	// Results has the solvers to compare, and All also those that only claims and scenarios name.
	Results, All *results.Results
	Claims       []profile.Claim
	Scenarios    []profile.Scenario
	// Average and Columns, from ColumnNames, shape the table by problem. No columns means the usual ones.
	Average Average
	Columns []string
	Styles  figure.Styles
	// Seed seeds the bootstrap.
	Seed             uint64
	Program, Command string
}

// Report is an analysis, ready to be written.
type Report struct {
	Document
	// Answer is the document's opening, a line for each point.
	Answer    []string
	Verdicts  Verdicts
	ByProblem *ProblemTable
}

type builder struct {
	Input
	bootstrap *profile.Bootstrap
	// costs follows Results.Metrics; evaluations is nil if the results cannot give it.
	costs       []*profile.Costs
	evaluations *profile.Costs
	// findings follows Claims, as does each of scenarioFindings.
	findings         []profile.Finding
	scenarioFindings [][]profile.Finding
}

// Build analyses the results. It fails if they lack one of the columns.
func Build(in Input) (*Report, error) {
	r := in.Results
	b := &builder{Input: in, bootstrap: profile.NewBootstrap(r, in.Seed, profile.Resamples), evaluations: profile.Evaluations(r)}
	for _, metric := range r.Metrics {
		b.costs = append(b.costs, profile.NewCosts(r, metric))
	}
	byProblem, err := b.problemTable()
	if err != nil {
		return nil, err
	}
	b.findings = b.judge(profile.Scenario{})
	for _, scenario := range in.Scenarios {
		b.scenarioFindings = append(b.scenarioFindings, b.judge(scenario))
	}
	answer := b.answer()
	document := Document{
		Title:    in.Title,
		Subtitle: fmt.Sprintf("%s on %s of %s.", prose.Plural(len(r.Solvers), "solver"), prose.Plural(len(r.Instances), "instance"), prose.Plural(len(r.Problems), "problem")),
		Sections: slices.Concat(
			[]Section{answer}, b.warnings(), b.claims(), b.scenarios(), []Section{b.profiles()}, b.pairs(),
			[]Section{b.dataProfiles(), byProblem.section(), b.outcomes(), b.provenance()},
		),
	}
	built := &Report{Document: document, Verdicts: b.verdicts(), ByProblem: byProblem}
	for _, point := range answer.Points {
		built.Answer = append(built.Answer, escape.Line(point))
	}
	return built, nil
}

func (b *builder) warnings() []Section {
	if len(b.Results.Warnings) == 0 {
		return nil
	}
	return []Section{{Title: "Warnings", Points: b.Results.Warnings}}
}

func isTime(costs *profile.Costs) bool { return costs.Name == results.CPUSeconds.String() }

// isComparable is false for the time of a solver in another process.
func (b *builder) isComparable(costs *profile.Costs, solver int) bool {
	return !isTime(costs) || !b.Results.IsExternal(b.Results.Solvers[solver])
}
