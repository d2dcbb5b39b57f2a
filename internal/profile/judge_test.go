package profile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"mprpbench/internal/profile"
	"mprpbench/internal/profile/stats"
	"mprpbench/internal/results"
	"mprpbench/internal/testset/reference"
	"mprpbench/internal/text/caseless"
)

// rows is a number of problems with the same costs.
type rows struct {
	count int
	costs string
}

// wide writes a table with a column for each solver.
func wide(solvers string, blocks ...rows) string {
	table := "problem," + solvers + "\n"
	for b, block := range blocks {
		for p := range block.count {
			table += fmt.Sprintf("p%d.%d,%s\n", b, p, block.costs)
		}
	}
	return table
}

// claim ranks groups of solvers, as in "A B > C", in cost at each τ, or with none in the share solved.
func claim(order string, taus ...float64) profile.Claim {
	c := profile.Claim{Taus: taus}
	for group := range strings.SplitSeq(order, ">") {
		c.Order = append(c.Order, strings.Fields(group))
	}
	if len(taus) > 0 {
		c.Metrics = []results.Metric{results.Cost}
	}
	return c
}

// verdict is for tables of one start a problem, where both questions get the same answer.
func verdict(t *testing.T, table string, c profile.Claim) profile.Verdict {
	t.Helper()
	finding := profile.Judge(reference.Results(t, table), c)
	if finding.Verdicts[profile.Beyond] != finding.Verdicts[profile.OnThese] {
		t.Errorf("%v: %+v", c, finding.Verdicts)
	}
	return finding.Verdicts[profile.Beyond]
}

func TestEachVerdictIsReached(t *testing.T) {
	table := wide("Fast,Odd,Even,Broken", rows{10, "1,2,3,"}, rows{10, "1,3,2,"})
	broken := profile.Scenario{Replace: map[caseless.Key]string{"fast": "Broken"}}
	for _, c := range []struct {
		claim profile.Claim
		want  profile.Verdict
	}{
		{claim("Fast > Odd Even", 1), profile.Holds},
		{claim("Fast > Odd Even", 3), profile.TooClose},
		{claim("Odd > Even", 1), profile.TooClose},
		{claim("Odd > Even > Fast", 1), profile.DoesNotHold},
		{claim("Fast Odd > Broken"), profile.Holds},
		{claim("Fast > Odd").Under(broken), profile.DoesNotHold},
		{claim("Fast > Absent", 1), profile.Untested},
	} {
		if got := verdict(t, table, c.claim); got != c.want {
			t.Errorf("%v: %v, want %v", c.claim, got, c.want)
		}
	}
}

func TestARefutationIsCorrectedForTheNumberOfLeads(t *testing.T) {
	table := wide("A,B", rows{9, "1,9"}, rows{21, "9,1"})
	if got := verdict(t, table, claim("A > B", 1)); got != profile.DoesNotHold {
		t.Errorf("with one lead: %v", got)
	}
	eight := []float64{1, 2, 3, 4, 5, 6, 7, 8}
	if got := verdict(t, table, claim("A > B", eight...)); got != profile.TooClose {
		t.Errorf("with eight leads: %v", got)
	}
	if got := verdict(t, table, claim("B > A", eight...)); got != profile.Holds {
		t.Errorf("a claim that needs all eight leads: %v", got)
	}
}

// Among all three, neither A nor B is ever best.
func TestAClaimIsJudgedAmongItsOwnSolvers(t *testing.T) {
	if got := verdict(t, wide("A,B,C", rows{10, "2,3,1"}), claim("A > B", 1)); got != profile.Holds {
		t.Error(got)
	}
}

func TestTiedProblemsDoNotStrengthenALead(t *testing.T) {
	for differing, want := range map[int]profile.Verdict{4: profile.TooClose, 5: profile.TooClose, profile.LeastProblems: profile.Holds} {
		if got := verdict(t, wide("A,B", rows{differing, "1,2"}, rows{44, "1,1"}), claim("A > B", 1)); got != want {
			t.Errorf("ahead on %d problems: %v", differing, got)
		}
	}
}

func TestTheFewestProblemsThatRefute(t *testing.T) {
	c := claim("A > B", 1, 2, 3, 4)
	least := profile.LeastToRefute(c.Leads())
	for problems, want := range map[int]profile.Verdict{least - 1: profile.TooClose, least: profile.DoesNotHold} {
		if got := verdict(t, wide("A,B", rows{problems, "9,1"}), c); got != want {
			t.Errorf("behind on %d problems: %v", problems, got)
		}
	}
}

// A's leads by problem are 3, 3, 1 and −1 of three starts. Of the 16 patterns of signs,
// three sum to 6 or more, and all but one to 6 or less.
func TestALeadOfManyStartsHoldsOnTheseProblemsOnly(t *testing.T) {
	wins := []int{3, 3, 2, 1}
	table := func(copies int) *results.Results {
		return simulated(4, 3*copies, 2, func(problem, start, solver int) float64 {
			if (start%3 < wins[problem]) == (solver == 0) {
				return 1
			}
			return 2
		})
	}
	lead := profile.Judge(table(1), claim("A > B", 1)).Leads[0]
	if lead.Value != 0.5 || lead.Ahead != 3 || lead.Behind != 1 || lead.P[profile.Beyond] != (stats.PValues{Ahead: 3.0 / 16, Behind: 15.0 / 16}) {
		t.Errorf("%+v", lead)
	}
	if got := profile.Judge(table(10), claim("A > B", 1)).Verdicts; got != (profile.Verdicts{profile.Beyond: profile.TooClose, profile.OnThese: profile.Holds}) {
		t.Errorf("with 30 starts: %+v", got)
	}
}

func inTime(c profile.Claim) profile.Claim {
	c.Metrics = []results.Metric{results.CPUSeconds}
	return c
}

func TestTimesWithinATenthAreTied(t *testing.T) {
	for _, c := range []struct {
		slower, noise float64
		want          profile.Verdict
		timingNoise   bool
	}{
		{1.02, 0, profile.TooClose, false},
		{1.02, 0.04, profile.TooClose, false},
		{1.02, 0.08, profile.TooClose, false},
		{1.1, 0, profile.TooClose, true},
		{1.12, 0, profile.Holds, true},
		{1.3, 0.04, profile.Holds, false},
		{1 / 1.3, 0.04, profile.DoesNotHold, false},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		r := simulated(48, 100, 2, func(_, _, solver int) float64 {
			return math.Pow(c.slower, float64(solver)) * math.Exp(c.noise*random.NormFloat64())
		})
		got := profile.Judge(r, inTime(claim("A > B", 1)))
		if got.Verdicts != (profile.Verdicts{c.want, c.want}) || got.TimingNoise != [2]bool{c.timingNoise, c.timingNoise} {
			t.Errorf("%+v: %+v", c, got)
		}
		if counted := profile.Judge(r, claim("A > B", 1)); counted.Verdicts[profile.Beyond] == profile.TooClose || counted.TimingNoise != [2]bool{} {
			t.Errorf("%+v, in a cost that is not time: %+v", c, counted)
		}
	}
}

func TestTimesAreTiedWithEachOtherAndWithTheBest(t *testing.T) {
	for _, c := range []struct {
		why   string
		times []float64
		tau   float64
		want  profile.Verdict
	}{
		{"A and B are tied, though only A is tied with C", []float64{1.09, 1.12, 1}, 1, profile.TooClose},
		{"A and B are tied, though only A is within τ", []float64{1.99, 2.02, 1}, 2, profile.TooClose},
		{"A is tied with the best", []float64{1.01, 2, 1}, 1, profile.Holds},
	} {
		r := simulated(8, 1, 3, func(_, _, solver int) float64 { return c.times[solver] })
		if got := profile.Judge(r, inTime(claim("A C > B", c.tau))).Verdicts[profile.Beyond]; got != c.want {
			t.Errorf("%s: %v", c.why, got)
		}
	}
}

func TestTimesAreTiedStartByStart(t *testing.T) {
	for _, c := range []struct {
		why        string
		usual, odd float64
		want       profile.Verdict
	}{
		{"B is far slower from one start in three", 1, 3, profile.Holds},
		{"B is past τ only where it is tied with A", 0.6, 1.05, profile.TooClose},
	} {
		r := simulated(8, 3, 3, func(_, start, solver int) float64 {
			return []float64{1, []float64{c.usual, c.usual, c.odd}[start], 0.51}[solver]
		})
		if got := profile.Judge(r, inTime(claim("A C > B", 2))).Verdicts[profile.Beyond]; got != c.want {
			t.Errorf("%s: %v", c.why, got)
		}
	}
}

func TestAnExternalSolversTimeGetsNoVerdict(t *testing.T) {
	r := simulated(8, 1, 3, func(_, _, solver int) float64 { return float64(1 + solver) })
	r.Manifests = []*results.Manifest{{Solvers: []results.Definition{{Name: "C", Fields: results.Fields{results.ExternalField: "python"}}}}}
	for _, c := range []struct {
		claim profile.Claim
		want  profile.Verdict
	}{
		{inTime(claim("A > c", 1)), profile.Untested}, {inTime(claim("A > B", 1)), profile.Holds}, {claim("A > C", 1), profile.Holds},
	} {
		if got := profile.Judge(r, c.claim).Verdicts; got != (profile.Verdicts{c.want, c.want}) {
			t.Errorf("%v: %+v", c.claim, got)
		}
	}
}
