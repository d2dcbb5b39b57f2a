package solver

import "mprpbench/internal/problem"

// The stopping rule of the paper's section 5.
const (
	DefaultTolerance     = 5.0 / (1 << 26)
	DefaultMaxIterations = 5000
)

// StopRule is the quantity that the tolerance bounds.
type StopRule int

const (
	// StopOnTheta is the paper's rule, θ ≥ −Tolerance.
	StopOnTheta StopRule = iota
	// StopOnStep is ‖x − x₀‖∞ ≤ Tolerance, with x₀ the previous iterate.
	StopOnStep
	// StopOnRelative is θ ≥ −Tolerance for gradients that are freed of their units.
	StopOnRelative
)

// StopRuleNames spells each StopRule as users do.
var StopRuleNames = []string{StopOnTheta: "theta", StopOnStep: "step", StopOnRelative: "relative"}

func (r StopRule) String() string { return StopRuleNames[r] }

// Settings says when a solve ends and who watches it.
type Settings struct {
	Rule          StopRule
	Tolerance     float64
	MaxIterations int
	// ConstraintTolerances, if not nil, further bound what a feasible point misses each constraint by.
	ConstraintTolerances []float64
	problem.Limits
	// Observe, if not nil, sees the start and every iterate.
	Observe func(Iterate)
}

// DefaultSettings returns the paper's stopping rule.
func DefaultSettings() Settings {
	return Settings{Tolerance: DefaultTolerance, MaxIterations: DefaultMaxIterations}
}
