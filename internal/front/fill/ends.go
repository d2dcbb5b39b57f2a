package fill

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

const (
	mostRounds = 6
	// An end is polished to a tolerance as slight as the weights that polish it.
	polishTolerance = 1e-14
)

// end is the least of some rows, with little or no regard for the others.
type end struct {
	over []int
	solution
	status solver.Status
	// isConfined says that the rows have no minimum, so that the box made the end.
	isConfined bool
}

// begin finds the ends from a fresh start, if that is finite. They are each row's
// own minimum and, if those were cheap, the minima of all rows but one, where that one is largest.
func (s *search) begin() {
	p := s.Evaluate(s.freshX())
	if !s.DifferentiateCentrally(p) {
		if p != nil && (!p.Finite() || !s.Done()) {
			s.Tally(solver.NonFinite.String())
		}
		return
	}
	for i := range p.Grad {
		if s.scale[i] = max(s.slope(p, i), 1e-6*math.Abs(p.Value[i])); s.scale[i] < tiny {
			s.scale[i] = 1
		}
		s.ideal[i] = p.Value[i] - s.scale[i]
	}
	s.findEnds(solution{Sample: p}, singly(s.allRows))
	if len(s.allRows) > 2 && s.Spent() < s.Budget()/8 {
		var allButOne [][]int
		for i := range s.allRows {
			allButOne = append(allButOne, slices.Delete(slices.Clone(s.allRows), i, i+1))
		}
		s.findEnds(solution{Sample: p}, allButOne)
	}
}

func singly(rows []int) [][]int { return slices.Collect(slices.Chunk(rows, 1)) }

// extendEnds seeks the ends anew in any rows in which p is the best yet, and reports whether there are such.
func (s *search) extendEnds(p *point) bool {
	rows := s.newBests(p)
	if rows != nil {
		s.findEnds(p.origin, singly(rows))
	}
	return rows != nil
}

// findEnds minimises each subset of the rows from start, and lists the results.
// A minimiser may be only weakly optimal, so it is then polished with a slight
// weight on the other rows. What is slight depends on the scale, which depends
// on the ends: the two are found in turn until the scale settles.
func (s *search) findEnds(start solution, subsets [][]int) {
	ends := make([]*end, len(subsets))
	for k, over := range subsets {
		ends[k] = &end{over: over, solution: start}
	}
	rescale := func() bool {
		samples := s.samples()
		for _, e := range ends {
			samples = append(samples, e.Sample)
		}
		return s.rescale(samples)
	}
	for round := range mostRounds {
		for _, e := range ends {
			if round == 0 || len(e.over) == 1 {
				s.improve(e, 0, start)
			}
		}
		changed := rescale()
		for _, e := range ends {
			e.steps = nil // they know nothing of the directions in which its rows are flat
			s.improve(e, firmAugment, start)
			s.improve(e, slightAugment, start)
		}
		if changed = rescale() || changed; !changed || s.Spent() > s.Budget()/3 {
			break
		}
	}
	s.reindex()
	for _, e := range ends {
		if len(e.over) == 1 {
			s.isOpen[e.over[0]] = e.isConfined
		}
		s.list(newPoint(e.solution, e.status), 0)
	}
	s.rebuild()
}

// improve moves an end to its goal's minimiser. If there is none, it takes the
// least from start within the box, and descends from there to the front.
func (s *search) improve(e *end, augment float64, start solution) {
	if e.isConfined {
		return
	}
	g := &solver.Goal{Target: s.ideal, Scale: s.scale, Over: e.over, Augment: augment, Tolerance: tolerance}
	if len(e.over) == 1 {
		g.Target = e.Value // any will do, and this one loses no digits
	}
	if augment > 0 {
		g.Tolerance = polishTolerance
	}
	e.solution, e.status = s.minimise(g, e.solution, s.allowance()/2)
	e.isConfined = e.status == solver.Unbounded || e.status == solver.Converged && augment == 0 && s.fallsFarther(g, e.Sample)
	if !e.isConfined {
		return
	}
	g.Bounds = s.boxAround(start.X)
	inBox, _ := s.minimise(g, start, s.allowance())
	e.solution, e.status = s.minimise(s.goalAt(inBox.Value, firmAugment), inBox, s.allowance())
	if floats.Norm(s.difference(inBox.X, e.X), math.Inf(1)) > 1 { // that has run away too
		e.solution, e.status = inBox, solver.Unbounded
	}
}

// fallsFarther reports whether the goal is lower twice as far outside the box
// as p, as it is where a row only levels off.
func (s *search) fallsFarther(g *solver.Goal, p *front.Sample) bool {
	x := slices.Clone(p.X)
	for j, value := range x {
		x[j] += value - min(max(value, s.Problem.Box.Low[j]), s.Problem.Box.High[j])
	}
	farther := s.at(x)
	return farther != nil && value(g, farther.Value) < value(g, p.Value)
}

// boxAround is the box, widened to hold x.
func (s *search) boxAround(x []float64) *problem.Bounds {
	box := &problem.Bounds{Low: slices.Clone(s.Problem.Box.Low), High: slices.Clone(s.Problem.Box.High)}
	for j, value := range x {
		box.Low[j], box.High[j] = min(box.Low[j], value), max(box.High[j], value)
	}
	return box
}

// newBests are the rows in which p is below every point of the last rebuild.
func (s *search) newBests(p *point) (rows []int) {
	for i, lead := range s.scaled(s.ideal, p.Value) {
		if lead > breakthrough {
			rows = append(rows, i)
		}
	}
	return rows
}

// passesOpenEnd reports whether p extends the front outside the box where it
// has no end. Such points would take the whole budget.
func (s *search) passesOpenEnd(p *point) bool {
	if !slices.ContainsFunc(s.newBests(p), func(i int) bool { return s.isOpen[i] }) {
		return false
	}
	box := s.boxAround(p.X)
	return !slices.Equal(box.Low, s.Problem.Box.Low) || !slices.Equal(box.High, s.Problem.Box.High)
}

// rescale fits the scale to some samples, and reports whether it more than
// doubled or halved. A row keeps its scale if its range is only noise: beside
// its size, or beside what its slope would make of the way between its extremes.
func (s *search) rescale(samples []*front.Sample) (changed bool) {
	for i, old := range s.scale {
		byRow := func(p, q *front.Sample) int { return cmp.Compare(p.Value[i], q.Value[i]) }
		low, high := slices.MinFunc(samples, byRow), slices.MaxFunc(samples, byRow)
		noise := max(1e-13*math.Abs(low.Value[i]), tiny)
		if high.Grad != nil {
			noise = max(noise, 1e-8*s.slope(high, i)*s.distance(low, high))
		}
		s.ideal[i] = low.Value[i]
		if extent := high.Value[i] - low.Value[i]; extent > noise && extent <= math.MaxFloat64 {
			s.scale[i], changed = extent, changed || extent > 2*old || extent < old/2
		}
	}
	return changed
}
