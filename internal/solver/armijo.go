package solver

import "math"

// armijo takes the first of step, δ·step, δ²·step, … that satisfies (3.7) at a
// point where F and its Jacobian are finite.
func (s *search) armijo(step float64, trial *point) Status {
	var refused, share float64
	for ; ; step *= share {
		share = s.delta
		plainlyNew := s.plainlyDiffers(step, 0, refused)
		if !plainlyNew && (s.tooShort(step) || s.samePoint(step, 0)) {
			return LineSearchFailed
		}
		if s.evaluator.Halted() {
			return Stopped
		}
		if !plainlyNew && refused > 0 && s.samePoint(step, refused) {
			continue
		}
		i := s.tryValues(step, trial)
		if i < 0 && s.trySlopes(step, trial, math.MaxFloat64) < 0 {
			s.state.line.step = step
			return running
		}
		if refused = step; s.interpolates && i >= 0 {
			share = s.parabolaShare(step, i, trial)
		}
	}
}

// parabolaShare returns the share of a step at which row i's parabola is least, or δ if that is near either end.
func (s *search) parabolaShare(step float64, i int, trial *point) float64 {
	fall := -step * s.state.line.slope[i]
	if share := fall / (2 * (trial.Value[i] - s.state.now.Value[i] + fall)); share >= 0.05 && share <= 0.95 {
		return share
	}
	return s.delta
}
