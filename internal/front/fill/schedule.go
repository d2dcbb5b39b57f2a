package fill

import (
	"math"

	"mprpbench/internal/front"
)

// move is one way of spending calls. It either proposes a point, which is evaluated
// in a batch with others, or solves, and evaluates as it goes.
type move struct {
	propose func(*search) []float64
	// learn, if not nil, is told the sample of each proposal in turn, which may be nil.
	learn func(*search, *front.Sample)
	solve func(*search)
	// isReady, if not nil, says when it has something to do.
	isReady func(*search) bool
	// floor is the share of the calls that it gets whatever it gains. prior is its
	// weight once no move gains more than negligible.
	floor, prior float64

	// gained and cost are sums that fade as the run goes on, and were last added to at the call when.
	gained, cost, when float64
	// credit is the calls that it is owed.
	credit, share float64
}

const (
	// batchSize does not depend on the workers, so that the front does not.
	batchSize = 8
	// fading is the power of the calls with which old gains are forgotten.
	fading = 3.0
	// negligible is the hypervolume that is not worth doubling the calls for.
	negligible = 1e-2
)

// newMoves returns those that suit a problem.
func (s *search) newMoves() []*move {
	// Where gradients cost differences, exact points are a luxury.
	solving := 1.0
	if !s.HasJacobian() {
		solving /= float64(s.pointCost())
	}
	solves := []*move{
		{solve: (*search).findEnds, isReady: (*search).lacksEnds, floor: 0.02, prior: solving},
		{solve: (*search).refine, isReady: (*search).hasUnsolved, floor: 0.01, prior: solving * solving},
		{solve: (*search).fillGaps, isReady: (*search).hasGaps, floor: 0.04, prior: solving},
		{solve: (*search).explore, isReady: (*search).hasEnds, floor: 0.03, prior: solving / 2},
	}
	if s.needsSolves() {
		return solves
	}
	return append([]*move{
		// The model's optima begin with a gain to their name, so that they go first.
		{propose: (*search).optimumOrRestoration, learn: (*search).noteInfeasible, isReady: (*search).shouldModel, floor: 0.02, prior: 0.02, gained: 10, cost: 1, when: 16},
		{propose: (*search).modelVariation, isReady: (*search).shouldModel, floor: 0.02, prior: 0.02},
		{propose: (*search).mutant, floor: 0.12, prior: 0.03},
		{propose: (*search).child, floor: 0.04, prior: 0.02},
		{propose: (*search).stride, floor: 0.02, prior: 0.02},
	}, solves...)
}

// needsSolves reports whether only solves should find points: under ℓ₁ terms, no other move hits their kinks.
func (s *search) needsSolves() bool {
	return s.Problem.L1 != nil && s.HasJacobian() && len(s.Problem.Integer) == 0
}

// record counts a gain in hypervolume for some calls. Gains fall as the front
// fills, about as spent^−1.5, and are scaled up so that those of different times compare.
func (m *move) record(gain float64, calls, spent int) {
	now := float64(max(1, spent))
	fade := math.Pow(m.when/now, fading)
	m.gained, m.cost, m.when = fade*m.gained+gain*now*math.Sqrt(now), fade*m.cost+float64(calls), now
}

// nextMove shares the calls among the moves that are ready, by what they have
// lately gained for a call, and returns the one that is owed most.
func (s *search) nextMove() (next *move) {
	var total, floors float64
	for _, m := range s.moves {
		if m.share = 0; m.isReady != nil && !m.isReady(s) {
			continue
		}
		yield := m.gained/(m.cost+1) + m.prior*negligible*math.Sqrt(float64(s.Spent()+1))
		m.share = yield * math.Sqrt(yield)
		total, floors = total+m.share, floors+m.floor
		if next == nil || m.credit > next.credit {
			next = m
		}
	}
	for _, m := range s.moves {
		if m.share > 0 {
			m.share = m.floor + (1-floors)*m.share/total
		}
	}
	return next
}

// charge takes calls from one move's credit, and deals them out to all by their shares.
func (s *search) charge(m *move, calls int) {
	m.credit -= float64(calls)
	for _, other := range s.moves {
		other.credit = min(other.credit+other.share*float64(calls), batchSize) // or else a long solve would leave some in credit for ever
	}
}

// advance makes moves until a batch of proposals is full, and evaluates that.
func (s *search) advance() {
	var batch [][]float64
	var proposers []*move
	for len(batch) < batchSize && !s.Done() {
		m := s.nextMove()
		if m.propose != nil {
			batch, proposers = append(batch, m.propose(s)), append(proposers, m)
			s.charge(m, 1)
			continue
		}
		before := s.Spent()
		s.gained = 0
		m.solve(s)
		calls := max(1, s.Spent()-before) // a move that finds all known is not free for ever
		m.record(s.gained, calls, s.Spent())
		if s.charge(m, calls); len(batch) == 0 {
			return
		}
	}
	before := s.Spent()
	samples := s.EvaluateAll(batch)
	s.isExhausted = s.Spent() == before
	for k, p := range samples {
		s.gained = 0
		s.offer(p)
		proposers[k].record(s.gained, 1, s.Spent())
		if learn := proposers[k].learn; learn != nil {
			learn(s, p)
		}
	}
}
