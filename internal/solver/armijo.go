package solver

import "math"

// armijo takes the first of step, δ·step, δ²·step, … that satisfies (3.7) at a
// point where F and its Jacobian are finite.
func (s *search) armijo(step float64, trial *point) Status {
	refused := 0.0
	for ; ; step *= s.delta {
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
		if s.tryValues(step, trial) < 0 && s.trySlopes(step, trial, math.MaxFloat64) < 0 {
			s.state.line.step = step
			return running
		}
		refused = step
	}
}
