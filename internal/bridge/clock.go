package bridge

import (
	"time"

	"mprpbench/internal/problem"
)

// answerGrace is how long a program has to answer once its solve must stop.
// Most are merely in the middle of an evaluation, and need not be killed.
const answerGrace = time.Second

// clock is a solve's time, as far as waiting for a process concerns it.
type clock struct {
	began time.Time
	// stop reports whether the solve must end, and charge adds to its time.
	stop   func() bool
	charge func(time.Duration)
	// stoppedAt is when a wait first found that the solve must end.
	stoppedAt time.Time
}

// solveClock follows the limits of a solve that begins now.
func solveClock(limits *problem.Limits) *clock {
	c := &clock{began: time.Now(), stop: limits.Stop, charge: limits.Charge}
	if c.stop == nil {
		c.stop = never
	}
	if c.charge == nil {
		c.charge = func(time.Duration) {}
	}
	return c
}

// limitedClock gives work outside any solve the time limit of one. Zero is no limit.
func limitedClock(limit time.Duration, interrupted func() bool) *clock {
	c := &clock{began: time.Now()}
	var charged time.Duration
	c.stop = func() bool { return interrupted() || limit > 0 && time.Since(c.began)+charged > limit }
	c.charge = func(extra time.Duration) { charged += extra }
	return c
}

func never() bool { return false }

// giveUp reports whether a process has had its grace.
func (c *clock) giveUp() bool {
	if c.stoppedAt.IsZero() && c.stop() {
		c.stoppedAt = time.Now()
	}
	return !c.stoppedAt.IsZero() && time.Since(c.stoppedAt) >= answerGrace
}

// refunder returns a function that takes the time since now, or since its last
// call, off the solve's.
func (c *clock) refunder() func() {
	last := time.Now()
	return func() {
		now := time.Now()
		c.charge(last.Sub(now))
		last = now
	}
}
