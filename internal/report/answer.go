package report

import (
	"fmt"
	"slices"

	"mprpbench/internal/profile"
	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/prose"
)

func (b *builder) answer() Section {
	r := b.Results
	table := Table{
		Caption: "Share of instances solved, and ρ(1): the share on which a solver is best or tied. In brackets, 95% intervals.",
		Header:  []string{"Solver", "Solved"}, TextColumns: 1,
	}
	for _, name := range r.Solvers {
		table.Rows = append(table.Rows, texts(name))
	}
	points := b.claimPoints()
	addColumn := func(heading string, intervals []profile.Interval, format func(float64) string, claim profile.Claim) {
		order := ranked(intervals)
		best := intervals[order[0]].Value
		claim.Order = [][]string{{r.Solvers[order[0]]}, nil}
		for _, s := range order[1:] {
			claim.Order[1] = append(claim.Order[1], r.Solvers[s])
		}
		finding := profile.Judge(r, claim)
		for s, interval := range intervals {
			cell := intervalCell(interval, format)
			cell.Best = interval.Value == best && finding.External == nil
			table.Rows[s] = append(table.Rows[s], cell)
		}
		points = append(points, heading+": "+standing(claim.Order[0][0], format(best), finding))
	}
	addColumn("Most instances solved", b.bootstrap.Solved(b.costs[0]), prose.Percent, profile.Claim{})
	for i, costs := range b.costs {
		table.Header = append(table.Header, "ρ(1), "+costs.Label)
		addColumn("Most often best in "+costs.Label, b.bootstrap.Rho(costs, 1), decimals(3), profile.Claim{Metrics: r.Metrics[i : i+1], Taus: []float64{1}})
	}
	return Section{Title: "The answer", Points: append(points, b.caveats()...), Tables: []Table{table}}
}

// standing names a leader, and the solvers that it does not clearly beat.
func standing(leader, value string, finding profile.Finding) string {
	if finding.External != nil {
		return "no verdict."
	}
	text := fmt.Sprintf("%s (%s)", leader, value)
	if len(finding.Leads) == 0 {
		return text + "."
	}
	beyond, onThese := rivals(finding, profile.Beyond), rivals(finding, profile.OnThese)
	if beyond == nil {
		text += ", clearly ahead of every other solver."
	} else {
		text += ", but too close to call against " + prose.List(beyond) + "."
	}
	switch {
	case slices.Equal(beyond, onThese):
	case onThese == nil:
		text += " On these problems alone it leads them all."
	default:
		text += " On these problems alone it is too close to call against " + prose.List(onThese) + "."
	}
	if slices.Contains(finding.TimingNoise[:], true) {
		text += " This rests on timing noise."
	}
	return text
}

func rivals(finding profile.Finding, q profile.Question) (names []string) {
	for _, lead := range finding.Leads {
		if lead.Verdicts[q] != profile.Holds {
			names = append(names, lead.Worse)
		}
	}
	return names
}

// claimPoints spells out the claims that have a decided verdict, and numbers the others.
func (b *builder) claimPoints() (points []string) {
	if len(b.Claims) == 0 {
		return nil
	}
	inOrder := []profile.Verdict{profile.Holds, profile.DoesNotHold, profile.TooClose, profile.Untested}
	for _, beyond := range inOrder {
		for _, onThese := range inOrder {
			verdicts := profile.Verdicts{profile.Beyond: beyond, profile.OnThese: onThese}
			claims := b.claimsWhere(func(i int) bool { return b.findings[i].Verdicts == verdicts })
			if beyond == onThese && (beyond == profile.TooClose || beyond == profile.Untested) && claims != nil {
				points = append(points, fmt.Sprintf("%s: %s.", prose.Capital(beyond.String()), numbered(claims)))
				continue
			}
			for _, i := range claims {
				points = append(points, decided(b.Claims[i].Text, i, verdicts))
			}
		}
	}
	return append(points, "Each claim is judged among the solvers that it names, and the points below among all that are shown.")
}

func decided(text string, claim int, verdicts profile.Verdicts) string {
	beyond, onThese := verdicts[profile.Beyond], verdicts[profile.OnThese]
	if beyond == onThese {
		return fmt.Sprintf("%s: “%s” (claim %d), on these problems and beyond them.", prose.Capital(beyond.String()), text, claim+1)
	}
	return fmt.Sprintf("On these problems, %v; beyond them, %v: “%s” (claim %d).", onThese, beyond, text, claim+1)
}

func (b *builder) claimsWhere(matches func(claim int) bool) (claims []int) {
	for i := range b.Claims {
		if matches(i) {
			claims = append(claims, i)
		}
	}
	return claims
}

// numbered writes "claim 1" or "claims 1 and 2" for places in the list of claims.
func numbered(claims []int) string {
	numbers := make([]string, len(claims))
	for k, i := range claims {
		numbers[k] = fmt.Sprint(i + 1)
	}
	if len(claims) == 1 {
		return "claim " + numbers[0]
	}
	return "claims " + prose.List(numbers)
}

// caveats says what limits the verdicts.
func (b *builder) caveats() (caveats []string) {
	problems := len(b.All.Problems)
	irrefutable := b.claimsWhere(func(i int) bool {
		return b.findings[i].Verdicts[profile.Beyond] == profile.TooClose && problems < profile.LeastToRefute(b.Claims[i].Leads())
	})
	if len(b.Results.Problems) < profile.LeastProblems {
		caveats = append(caveats, fmt.Sprintf("There are too few problems for any verdict beyond them: with fewer than %d problems "+
			"there are no intervals, and every lead could be chance.", profile.LeastProblems))
	} else if irrefutable != nil {
		caveats = append(caveats, fmt.Sprintf("There are too few problems to refute %s beyond them, whatever the results: a claim with more leads needs more problems.", numbered(irrefutable)))
	}
	for _, q := range profile.Questions {
		if noisy := b.claimsWhere(func(i int) bool { return b.findings[i].TimingNoise[q] }); noisy != nil {
			caveats = append(caveats, fmt.Sprintf("For %s, the verdict %v rests on timing noise: another run may change it.", numbered(noisy), q))
		}
	}
	for _, warning := range profile.IncomparableTimes(b.All) {
		caveats = append(caveats, prose.Capital(warning)+".")
	}
	return append(caveats, b.hiddenGaps()...)
}

// hiddenGaps names the solvers that are judged but not shown and lack instances. The warnings cover those shown.
func (b *builder) hiddenGaps() (caveats []string) {
	var judged []string
	for _, claim := range b.Claims {
		for _, scenario := range append([]profile.Scenario{{}}, b.Scenarios...) {
			judged = append(judged, slices.Concat(claim.Under(scenario).Order...)...)
		}
	}
	for s, missing := range b.All.Missing() {
		if name := b.All.Solvers[s]; missing > 0 && b.Results.SolverIndex(name) < 0 && caseless.Index(judged, name) >= 0 {
			caveats = append(caveats, fmt.Sprintf("%s is missing %d of the %d instances, which count as its failures in the verdicts.", name, missing, len(b.All.Instances)))
		}
	}
	return caveats
}
