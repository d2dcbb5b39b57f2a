package fill

import (
	"cmp"
	"container/heap"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gap is a place that may lack a point: midway between from and to, or if to is
// nil, some way out from from.
type gap struct {
	// width is its priority: at most the distance from the place to the nearest point.
	width    float64
	from, to *point
	// An outward gap lies where row is less, or with allBut where the other rows
	// are. It is forced if the points that are there already may be worse.
	row            int
	allBut, forced bool
}

// gaps is a heap, widest first.
type gaps []gap

func (g gaps) Len() int           { return len(g) }
func (g gaps) Less(i, j int) bool { return g[i].width > g[j].width }
func (g gaps) Swap(i, j int)      { g[i], g[j] = g[j], g[i] }
func (g *gaps) Push(x any)        { *g = append(*g, x.(gap)) }
func (g *gaps) Pop() any {
	last := (*g)[len(*g)-1]
	*g = (*g)[:len(*g)-1]
	return last
}

const (
	// narrowest is the gap that is not worth filling.
	narrowest = 1e-7
	// An outward gap lies reach times its width from its point, so that the edges
	// lag the interior, which is cheaper to fill. Its width is at most widestOutward.
	reach, widestOutward = 3, 0.1
	// outwardShare of the evaluations may go on outward gaps that are missed.
	outwardShare = 0.1
	// accurate is the distance from the front within which a point is on it.
	accurate = 1e-6
	// breakthrough is the gain over a listed point that shows a better basin.
	breakthrough = 1e-4
	// One interpolated point in spotCheck is solved although its chord is straight.
	spotCheck      = 16
	mostNeighbours = 16
)

func (s *search) queue(g gap) {
	if g.width >= narrowest {
		heap.Push(&s.gaps, g)
	}
}

func (s *search) queueBetween(a, b *point) {
	s.queue(gap{width: floats.Distance(a.place, b.place, 2) / 2, from: a, to: b})
}

// remeasure gives the gaps their widths in a new scale.
func (s *search) remeasure() {
	s.gaps = slices.DeleteFunc(s.gaps, func(g gap) bool { return g.from.dropped || g.to != nil && g.to.dropped })
	for i, g := range s.gaps {
		if g.to != nil {
			s.gaps[i].width = floats.Distance(g.from.place, g.to.place, 2) / 2
		}
	}
	heap.Init(&s.gaps)
}

// queueHoles queues the wide gaps in each row's sorted values. A point's nearest
// neighbours can all lie on its own side of a hole.
func (s *search) queueHoles() {
	var widest float64
	if len(s.gaps) > 0 {
		widest = s.gaps[0].width
	}
	order := slices.Clone(s.points)
	for i, scale := range s.scale {
		slices.SortFunc(order, func(a, b *point) int { return cmp.Compare(a.Value[i], b.Value[i]) })
		for k := 1; k < len(order); k++ {
			if order[k].Value[i]-order[k-1].Value[i] > scale*widest {
				s.queueBetween(order[k-1], order[k])
			}
		}
	}
}

// list adds p to the archive if it has room there, and queues the gaps around it. It
// reports whether p was listed, and whether it is much better than what it displaced.
func (s *search) list(p *point, room float64, parents ...*point) (listed, better bool) {
	displaced, listed := s.add(p, max(room, narrowest/2))
	if !listed {
		return false, false
	}
	s.listings++
	p.isEdge = len(parents) < 2
	partners := slices.Clone(parents)
	for _, old := range displaced {
		better = better || mean(s.scaled(old.Value, p.Value)) > breakthrough
		for _, n := range s.neighbours(old.place, 2) { // one of them is across the hole that is left
			partners = append(partners, n.Item)
		}
	}
	width := widestOutward
	for _, n := range s.neighbours(p.place, min(2*len(p.Value), mostNeighbours)+1) {
		if partners = append(partners, n.Item); n.Item != p && !better {
			width = min(width, n.Distance)
		}
	}
	for i, partner := range partners {
		if isListed(partner) && !slices.Contains(partners[:i], partner) {
			s.queueBetween(p, partner)
		}
	}
	for row := range p.Value {
		s.queue(gap{width: width, from: p, row: row, forced: better})
		if len(p.Value) > 2 { // of two, all but one is the other
			s.queue(gap{width: width, from: p, row: row, allBut: true, forced: better})
		}
	}
	s.isStale = s.isStale || better
	return true, better
}

// fillWidest takes the widest gap from the queue. Most have been narrowed since they were queued.
func (s *search) fillWidest() {
	g := heap.Pop(&s.gaps).(gap)
	switch {
	case g.from.dropped:
	case g.to == nil:
		s.fillOutward(g)
	case !g.to.dropped:
		half := floats.Distance(g.from.place, g.to.place, 2) / 2
		clearance := s.clearance(midpoint(g.from.place, g.to.place), half)
		if clearance >= 0.99*g.width {
			s.fillBetween(g.from, g.to, clearance)
		} else if g.width = clearance; clearance > half/2 {
			s.queue(g)
		}
	}
}

// fillBetween starts from the midpoint of two neighbours' x. Where that has
// been optimal as it was, the next ones cost no gradients.
func (s *search) fillBetween(a, b *point, clearance float64) {
	target, chord := midpoint(a.Value, b.Value), s.distance(a.Sample, b.Sample)
	start, aim := a.origin, target
	mid := s.at(midpoint(a.X, b.X))
	if mid != nil {
		rise, shift := mean(s.scaled(mid.Value, target)), floats.Distance(s.placeOf(mid.Value), s.placeOf(target), 2)
		isCentral := shift < 0.4*clearance
		straight := min(a.straight, b.straight)
		if isCentral && rise < clearance/10 && chord <= 1.01*straight && s.Random.IntN(spotCheck) > 0 {
			if listed, _ := s.list(&point{Sample: mid, origin: a.origin, straight: straight}, clearance/4, a, b); listed {
				return
			}
		}
		// A midpoint far from the gap lies between two basins, and is a worse start than either end.
		if rise < clearance && shift < floats.Distance(a.place, b.place, 2)/2 && s.DifferentiateCentrally(mid) {
			if start.Sample = mid; isCentral {
				aim = mid.Value
			}
		}
	}
	p := s.solve(s.goalAt(aim, slightAugment), start)
	if p != nil && start.Sample == mid {
		if floats.Norm(s.scaled(p.Value, mid.Value), 2) < accurate {
			p.straight, a.straight, b.straight = chord, max(a.straight, chord), max(b.straight, chord)
		} else if chord <= min(a.straight, b.straight) {
			a.straight, b.straight = 0, 0
		}
	}
	s.settle(p, target, clearance/4, a, b)
}

// settle lists a solve's end, which may be nil, or else notes a miss.
func (s *search) settle(p *point, target []float64, room float64, parents ...*point) (hit bool) {
	if p != nil {
		hit, _ = s.list(p, room, parents...)
	}
	if hit {
		s.extendEnds(p)
	} else {
		s.addMiss(target)
	}
	return hit
}

// fillOutward finds the front's edges, which no midpoint reaches. After a miss,
// and always from a point at an edge, it goes on to try half as far.
func (s *search) fillOutward(g gap) {
	target := slices.Clone(g.from.Value)
	for i := range target {
		if (i == g.row) != g.allBut {
			target[i] = max(target[i]-reach*g.width*s.scale[i], min(target[i], s.ideal[i]))
		}
	}
	place := s.placeOf(target)
	distance := floats.Distance(place, g.from.place, 2)
	if distance < g.width/10 { // those rows are at their least
		return
	}
	again := g.from.isEdge
	if g.forced || float64(s.outwardWaste) < outwardShare*float64(s.Spent()) && s.clearance(place, distance/2) >= distance/2 {
		before := s.Spent()
		p := s.solve(s.goalAt(target, firmAugment), g.from.origin)
		if p != nil && s.passesOpenEnd(p) {
			p = nil
		}
		if !s.settle(p, target, distance/4, g.from) {
			s.outwardWaste, again = s.outwardWaste+s.Spent()-before, true
		}
	}
	if again {
		g.width, g.forced = g.width/2, false
		s.queue(g)
	}
}
