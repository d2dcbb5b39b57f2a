package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Stratum counts a group of paired trials. Those neither won nor lost are ties.
type Stratum struct{ Trials, Wins, Losses int }

// Lead is the wins less the losses.
func (s Stratum) Lead() int { return s.Wins - s.Losses }

// StratifiedSign tests whether wins outnumber losses in expectation, when the
// strata are fixed and only their trials are random.
//
// It is the sign test on all the trials, with the lead scaled up for the part of
// its variance that lies between strata, which new trials would not change.
// With one trial in each stratum it is the exact sign test.
func StratifiedSign(strata []Stratum) PValues {
	var trials, untied, lead float64
	for _, s := range strata {
		if s.Wins+s.Losses > 0 {
			trials += float64(s.Trials)
			untied += float64(s.Wins + s.Losses)
			lead += float64(s.Lead())
		}
	}
	if untied == 0 {
		return PValues{1, 1}
	}
	variance := untied
	for _, s := range strata {
		if s.Wins+s.Losses > 0 {
			variance -= s.between(lead / trials)
		}
	}
	lead *= math.Sqrt(untied / variance)
	return PValues{Ahead: atLeast((untied+lead)/2, untied), Behind: atLeast((untied-lead)/2, untied)}
}

// between estimates the stratum's sum of squares about the overall mean that is
// not chance, from the products of its distinct trials' deviations.
func (s Stratum) between(mean float64) float64 {
	trials, lead := float64(s.Trials), float64(s.Lead())
	sum := lead - trials*mean
	squares := float64(s.Wins+s.Losses) - 2*mean*lead + trials*mean*mean
	return (sum*sum - squares) / trials
}

// atLeast is the chance of so many heads or more in tosses of a coin, interpolated between whole numbers.
func atLeast(heads, tosses float64) float64 {
	if heads <= 0 {
		return 1
	}
	heads = min(heads, tosses)
	return mathext.RegIncBeta(heads, tosses-heads+1, 0.5)
}
