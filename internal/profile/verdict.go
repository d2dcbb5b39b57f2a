package profile

import (
	"math"

	"mprpbench/internal/profile/stats"
)

// Verdict is what the data say of a lead or a claim. A claim has the greatest of its leads' verdicts.
type Verdict int

const (
	// Holds means that every lead that the claim implies is clear.
	Holds Verdict = iota
	// TooClose means that no lead is clearly reversed, but some could be chance.
	TooClose
	// DoesNotHold means that some lead is clearly reversed.
	DoesNotHold
	// Untested means that the results lack a solver or a metric that the claim needs.
	Untested
)

func (v Verdict) String() string {
	return [...]string{"holds", "too close to call", "does not hold", "not tested"}[v]
}

// Question is one of the two things that a claim can mean.
type Question int

const (
	// Beyond takes the problems as a sample from more of their kind.
	Beyond Question = iota
	// OnThese takes the problems as given, and only the starts as random.
	OnThese
)

// Questions lists both.
var Questions = [...]Question{Beyond, OnThese}

func (q Question) String() string {
	return [...]string{"beyond these problems", "on these problems"}[q]
}

// Verdicts has the answer to each Question.
type Verdicts [len(Questions)]Verdict

// Level is the chance of a false Holds, and again of a false DoesNotHold: 5% together.
const Level = 0.025

// decide judges one of a claim's leads. The claim holds only if all of them do,
// which needs no correction for their number. But one reversed lead refutes it,
// so a reversal must be clear at a level divided by Bonferroni's rule.
func decide(p stats.PValues, leads int) Verdict {
	switch {
	case p.Ahead <= Level:
		return Holds
	case p.Behind <= Level/float64(leads):
		return DoesNotHold
	}
	return TooClose
}

// LeastProblems is the fewest that give an interval, or any verdict beyond
// themselves: five all fall on one side by chance more often than Level.
const LeastProblems = 6

// LeastToRefute is the fewest problems that can refute a claim of so many leads beyond themselves.
func LeastToRefute(leads int) int { return int(math.Ceil(math.Log2(float64(leads) / Level))) }
