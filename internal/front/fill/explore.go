package fill

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/solver"
)

// An exploration chooses a start and a goal that may lead to a part of the front not
// yet seen. Its start may have no sample.
type exploration func(*search) (solution, *solver.Goal)

// Which kind of start finds most depends on the problem, so the entries
// share the work equally. The most general has two.
var explorations = []exploration{
	(*search).forOneRow, (*search).forTarget, (*search).forAnyPart, (*search).forAnyPart, (*search).alongVariable, (*search).alongChord,
}

// explorer is the state of the search for parts not yet seen.
type explorer struct {
	// starts counts the fresh starts.
	starts int
	// charges are the explorations' costs, less their rewards, and cost their true sum.
	charges []float64
	cost    int
	// rowTurns counts the solves for one row.
	rowTurns int
}

const (
	// exploreShare of the budget is charged to the explorations, in its first half.
	// With their rewards, or with no gap left, they may spend up to mostExploreShare.
	exploreShare, mostExploreShare = 0.4, 0.6
	// They wait for firstListings points a row: where solves are costly, a rough front comes first.
	firstListings = 16
	// reward multiplies a exploration's charge when it finds a better part.
	reward = 0.7
	// roughTolerance is enough to tell whether a solve leads anywhere new.
	roughTolerance = 1e-3
	// isolated is a distance from the listed points that is novel however wide the gaps are.
	isolated = 0.05
	// familiar is the distance, in widths of the box, within which a start is in a listed point's basin.
	familiar = 0.2
)

func (s *search) shouldExplore() bool {
	isDue := floats.Sum(s.charges) < exploreShare*float64(min(s.Budget(), 2*s.Spent()))
	return (isDue && s.listings >= firstListings*len(s.allRows) || len(s.gaps) == 0) && float64(s.cost) < mostExploreShare*float64(s.Budget())
}

// explore sends out the exploration that has been charged least.
func (s *search) explore() {
	before, k := s.Spent(), floats.MinIdx(s.charges)
	found := s.follow(explorations[k](s))
	cost := max(s.Spent()-before, s.pointCost()) // a start that was known is not free for ever
	if s.cost += cost; found {
		s.charges[k] *= reward
	} else {
		s.charges[k] += float64(cost)
	}
}

// follow solves roughly, and finishes the solve if it leads somewhere new. It
// reports whether the front moved.
func (s *search) follow(start solution, g *solver.Goal) (found bool) {
	if start.Sample == nil || !s.DifferentiateCentrally(start.Sample) {
		return false
	}
	g.Tolerance = roughTolerance
	p := s.solve(g, start)
	if p == nil || !s.isNovel(p) {
		return false
	}
	found = s.extendEnds(p)
	if p = s.solve(s.goalAt(p.Value, firmAugment), p.origin); p == nil || !s.isNovel(p) {
		return found
	}
	_, better := s.list(p, 0)
	return found || better
}

// isNovel reports whether p is better than a listed point, or far from them all.
// Another copy of a known part would only spoil the interpolation there.
func (s *search) isNovel(p *point) bool {
	if s.byRows.Dominates(p.Value) || s.passesOpenEnd(p) {
		return false
	}
	room := breakthrough
	if len(s.gaps) > 0 {
		room = min(2*s.gaps[0].width, isolated)
	}
	return s.byRows.IsDominatedBy(s.shifted(p.Value, breakthrough)) || s.newBests(p) != nil || s.distanceTo(s.placeOf(p.Value), room, isListed) >= room
}

func (s *search) freshX() []float64 {
	s.starts++
	return s.Start()
}

// screen draws a few starts, and then takes the first that has a lower
// score: values are cheap beside a solve. It cannot go back to an earlier one,
// whose gradients would need its values again.
func (s *search) screen(draw func() []float64, score func(*front.Sample) float64) (p *front.Sample) {
	const passedOver, mostDraws = 2, 8
	least := math.Inf(1)
	for count := range mostDraws {
		if p = s.at(draw()); p == nil {
			continue
		}
		own := score(p)
		if count >= passedOver && own < least {
			break
		}
		least = min(least, own)
	}
	return p
}

// depth is about how far p lies behind the front, or infinite if it would only lead to a known part.
func (s *search) depth(p *front.Sample) float64 {
	near := s.nearest(p.Value)
	if s.distance(p, near.Sample) < familiar {
		return math.Inf(1)
	}
	return mean(s.scaled(p.Value, near.Value))
}

// forOneRow seeks a better minimum of each row in turn.
func (s *search) forOneRow() (solution, *solver.Goal) {
	i := s.rowTurns % len(s.allRows)
	s.rowTurns++
	g := s.goalAt(s.ideal, 0)
	g.Over = []int{i}
	p := s.screen(s.freshX, valueOf(g))
	if s.isOpen[i] && p != nil {
		g.Bounds = s.boxAround(p.X)
	}
	return solution{Sample: p}, g
}

// forTarget aims a fresh start at a random part of the front.
func (s *search) forTarget() (solution, *solver.Goal) {
	g := s.goalAt(s.randomTarget(), firmAugment)
	return solution{Sample: s.screen(s.freshX, valueOf(g))}, g
}

// forAnyPart descends from a fresh start to the part of the front that is before it.
func (s *search) forAnyPart() (solution, *solver.Goal) {
	return s.straightDown(solution{Sample: s.screen(s.freshX, s.depth)})
}

// alongVariable moves one variable of a listed point, a little or a long way.
func (s *search) alongVariable() (solution, *solver.Goal) {
	const shortest = 1.0 / 30
	near := s.nearest(s.randomTarget())
	x, j := slices.Clone(near.X), s.Random.IntN(s.Problem.N)
	x[j] += (s.freshX()[j] - x[j]) * math.Pow(shortest, s.Random.Float64())
	return solution{s.at(x), near.origin.steps}, s.goalAt(near.Value, firmAugment)
}

// alongChord moves a listed point along the line through another. The pieces of
// a broken front often lie on one line.
func (s *search) alongChord() (solution, *solver.Goal) {
	near := s.nearest(s.randomTarget())
	chord, box := s.difference(near.X, s.points[s.Random.IntN(len(s.points))].X), s.boxAround(near.X)
	// The variable that changes most along the line takes a fresh value.
	most := 0
	for j, length := range chord {
		if math.Abs(length) > math.Abs(chord[most]) {
			most = j
		}
	}
	x := s.freshX()
	length := s.difference(near.X, x)[most] / chord[most]
	for j := range x {
		x[j] = min(max(near.X[j]+length*chord[j]*s.width[j], box.Low[j]), box.High[j])
	}
	return s.straightDown(solution{s.at(x), near.origin.steps})
}

func (s *search) randomTarget() []float64 {
	target := slices.Clone(s.ideal)
	for i := range target {
		target[i] += s.scale[i] * s.Random.Float64()
	}
	return target
}

// straightDown gives a start the goal of lowering every row alike.
func (s *search) straightDown(start solution) (solution, *solver.Goal) {
	if start.Sample == nil {
		return start, nil
	}
	return start, s.goalAt(start.Value, firmAugment)
}

func valueOf(g *solver.Goal) func(*front.Sample) float64 {
	return func(p *front.Sample) float64 { return value(g, p.Value) }
}
