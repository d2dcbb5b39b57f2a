package fill

import (
	"cmp"
	"container/heap"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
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
	// outwardShare of the gaps' calls may go on outward gaps that are missed.
	outwardShare = 0.25
	// exactWorth multiplies the gain of an exact point, which provisional ones around it would hide.
	exactWorth = 8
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
	order := slices.DeleteFunc(slices.Clone(s.points), func(p *point) bool { return !p.isSolved })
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
	if s.remember(p); !p.Feasible() || !s.isUsable(p.Sample) {
		return false, false
	}
	// In a large front, a sample of the gains is enough to share the calls by.
	var gain float64
	if stride := 1 + s.count/mostModelledCalls; len(s.points)%stride == 0 {
		gain = float64(stride) * s.gain(p.Value, nil)
	}
	displaced, listed := s.add(p, max(room, narrowest/2))
	if !listed {
		return false, false
	}
	if s.HasJacobian() && (s.isCritical(p) || p.straight > 0) {
		gain *= exactWorth
	}
	s.gained += gain
	p.isEdge = len(parents) < 2
	partners := slices.Clone(parents)
	for _, old := range displaced {
		if !old.isSolved {
			continue
		}
		better = better || mean(s.scaled(old.Value, p.Value)) > breakthrough
		for _, n := range s.solvedNeighbours(old.place, 2) { // one of them is across the hole that is left
			partners = append(partners, n.Item)
		}
	}
	s.isStale = s.isStale || len(displaced) > 0 || s.newBests(p) != nil
	if p.isSolved {
		s.queueAround(p, partners, false)
	} else {
		s.unsolved = append(s.unsolved, p)
	}
	return true, better
}

// queueAround queues the gaps between a listed point and its neighbours and partners, and those beyond it.
func (s *search) queueAround(p *point, partners []*point, better bool) {
	width := widestOutward
	for _, n := range s.solvedNeighbours(p.place, min(2*len(p.Value), mostNeighbours)+1) {
		if partners = append(partners, n.Item); n.Item != p && !better {
			width = min(width, n.Distance)
		}
	}
	for i, partner := range partners {
		if partner.isListed() && !slices.Contains(partners[:i], partner) {
			s.queueBetween(p, partner)
		}
	}
	for row := range p.Value {
		s.queue(gap{width: width, from: p, row: row, forced: better})
		if len(p.Value) > 2 { // of two, all but one is the other
			s.queue(gap{width: width, from: p, row: row, allBut: true, forced: better})
		}
	}
}

func (s *search) hasGaps() bool { return len(s.gaps) > 0 && s.count > 0 }

// opening is a gap between two points that is being filled.
type opening struct {
	a, b *point
	// target is midway between their rows, and clearance its distance from the nearest point.
	target    []float64
	clearance float64
	// mid is the sample midway between their x, if it is a good start, and aim is where its solve heads.
	mid *front.Sample
	aim []float64
}

// fillGaps fills the widest gap. Without a Jacobian it fills a batch of them,
// whose midpoints and differences can be evaluated side by side.
func (s *search) fillGaps() {
	defer func(before int) { s.gapCalls += s.Spent() - before }(s.Spent())
	size := batchSize
	if s.HasJacobian() {
		size = 1
	}
	var openings []*opening
	var midpoints [][]float64
	for began := s.Spent(); len(openings) < size && len(s.gaps) > 0 && s.Spent() == began && !s.Done(); {
		if o := s.takeWidest(openings); o != nil {
			openings, midpoints = append(openings, o), append(midpoints, midpoint(o.a.X, o.b.X))
		}
	}
	var unsettled []*opening
	var starts []*front.Sample
	for k, mid := range s.EvaluateAll(midpoints) {
		if o := openings[k]; !s.interpolate(o, mid) {
			unsettled, starts = append(unsettled, o), append(starts, o.mid)
		}
	}
	s.Differentiate(starts...)
	for _, o := range unsettled {
		s.solveBetween(o)
	}
}

// takeWidest takes a gap from the queue, and returns it if it lies between two points and is
// still the widest. Most have been narrowed since they were queued. An outward one it fills itself.
func (s *search) takeWidest(taken []*opening) *opening {
	g := heap.Pop(&s.gaps).(gap)
	switch {
	case g.from.dropped:
	case g.to == nil:
		s.fillOutward(g)
	case !g.to.dropped:
		place, half := midpoint(g.from.place, g.to.place), floats.Distance(g.from.place, g.to.place, 2)/2
		clearance := s.clearance(place, half)
		for _, o := range taken {
			clearance = min(clearance, floats.Distance(place, s.placeOf(o.target), 2))
		}
		if clearance >= 0.99*g.width {
			return &opening{a: g.from, b: g.to, target: midpoint(g.from.Value, g.to.Value), clearance: clearance}
		}
		if g.width = clearance; clearance > half/2 {
			s.queue(g)
		}
	}
	return nil
}

// interpolate lists the midpoint as it is, and says so, where such midpoints have
// proved optimal. Otherwise it decides whether a solve should start from it.
func (s *search) interpolate(o *opening, mid *front.Sample) bool {
	o.aim = o.target
	if s.watch(mid); !s.isUsable(mid) {
		return false
	}
	rise, shift := mean(s.scaled(mid.Value, o.target)), floats.Distance(s.placeOf(mid.Value), s.placeOf(o.target), 2)
	isCentral, straight := shift < 0.4*o.clearance, min(o.a.straight, o.b.straight)
	if isCentral && rise < o.clearance/10 && s.distance(o.a.X, o.b.X) <= 1.01*straight && s.Random.IntN(spotCheck) > 0 {
		if listed, _ := s.list(&point{Sample: mid, origin: o.a.origin, straight: straight, isSolved: true}, o.clearance/4, o.a, o.b); listed {
			return true
		}
	}
	// A midpoint far from the gap lies between two basins, and is a worse start than either end.
	if rise < o.clearance && shift < floats.Distance(o.a.place, o.b.place, 2)/2 {
		if o.mid = mid; isCentral {
			o.aim = mid.Value
		}
	}
	return false
}

// solveBetween solves for a gap, and notes whether its midpoint was optimal as it was.
func (s *search) solveBetween(o *opening) {
	a, b, start := o.a, o.b, o.a.origin
	if o.mid != nil && o.mid.Grad != nil {
		start.Sample = o.mid
	}
	p := s.solve(s.goalAt(o.aim, slightAugment), start)
	if chord := s.distance(a.X, b.X); p != nil && start.Sample == o.mid {
		if floats.Norm(s.scaled(p.Value, o.mid.Value), 2) < accurate {
			p.straight, a.straight, b.straight = chord, max(a.straight, chord), max(b.straight, chord)
		} else if chord <= min(a.straight, b.straight) {
			a.straight, b.straight = 0, 0
		}
	}
	s.settle(p, o.target, o.clearance/4, a, b)
}

// settle lists a solve's end, which may be nil, or else notes a miss.
func (s *search) settle(p *point, target []float64, room float64, parents ...*point) (hit bool) {
	if p != nil {
		hit, _ = s.list(p, room, parents...)
	}
	if !hit {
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
	if g.forced || float64(s.outwardWaste) < outwardShare*float64(s.gapCalls) && s.clearance(place, distance/2) >= distance/2 {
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
