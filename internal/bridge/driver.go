package bridge

import (
	"fmt"
	"math"
	"slices"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
)

// Once its solve is over, a solver may still look at its last iterate a few
// times. Other requests are answered by stop, and one that will not stop is killed.
const (
	maxLastLooks    = 10
	maxLateRequests = 1000
)

// Driver returns a solver.Method's Driver, which has the program make each solve.
// It may be called from several goroutines.
func (h *Host) Driver(name string, program *Program) func(*solver.Session) error {
	return func(session *solver.Session) error {
		d := &drive{session: session, lease: lease{host: h, program: program, owner: "solver " + name, clock: solveClock(&session.Settings.Limits)}}
		if err := d.open(); err != nil {
			return err
		}
		defer d.release()
		if d.process.makesFronts {
			return fmt.Errorf("%v makes a whole front and not single runs; use it with mprpbench front", program)
		}
		return d.converse(d.begin, d.answer, &d.late)
	}
}

// drive is one solve by a program.
type drive struct {
	lease
	session *solver.Session
	// iterate is the last point given to done, or the start.
	iterate []float64
	// largest is each variable's greatest magnitude at an iterate.
	largest []float64
	// searchEnds are those of the last two line searches.
	searchEnds [2]searchEnd
	// late counts the requests since the solve ended.
	late int
}

// converse begins a run, and answers the program's requests until it returns. late counts those since the run ended.
func (l *lease) converse(begin func() error, answer func(message) error, late *int) error {
	err := begin()
	for err == nil {
		var request message
		switch request, err = l.process.receive(); {
		case err != nil:
		case request.word == wordReturn:
			return nil
		case *late >= maxLateRequests:
			err = protocolError("it goes on asking after it is told to stop")
		case l.clock.giveUp(): // it asks only for what is known, so nothing else looks at the clock
			err = errGaveUp
		default:
			err = answer(request)
		}
	}
	return l.fail(err)
}

// ends returns the lower and the upper bounds, which are infinite if there are none.
func ends(bounds *problem.Bounds, n int) [][]float64 {
	if bounds == nil {
		return [][]float64{slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)}
	}
	return [][]float64{bounds.Low, bounds.High}
}

func (d *drive) begin() error {
	s := d.session
	d.largest = make([]float64, s.N)
	d.noteIterate(s.X0)
	if err := d.process.send(wordSolve, []float64{float64(s.N), float64(s.M)}); err != nil {
		return err
	}
	if err := d.process.send(wordBounds, ends(s.Bounds, s.N)...); err != nil {
		return err
	}
	return d.process.send(wordStart, s.X0)
}

func (d *drive) answer(request message) error {
	s := d.session
	if request.word == wordCounts { // asked for, since older programs expect only three messages at a start
		return d.process.send(wordCounts, []float64{float64(s.Inequalities), float64(s.Equalities)})
	}
	parts, err := d.arguments(request)
	if err != nil {
		return err
	}
	x := d.meant(parts[0])
	if s.Over() {
		d.late++
	}
	rows, err := d.compute(request.word, x, parts)
	switch {
	case err != nil:
		return err
	case s.Over() && (rows == nil || d.late > maxLastLooks || !slices.Equal(x, d.iterate)):
		return d.process.send(wordStop)
	}
	return d.process.send(request.word, rows...)
}

// compute answers a request about x. parts are its arguments as they were sent.
// The answer is nil if the end of the solve leaves it without one.
func (d *drive) compute(word string, x []float64, parts [][]float64) ([][]float64, error) {
	switch s := d.session; word {
	case wordF:
		return [][]float64{s.F(x)}, nil
	case wordJacobian:
		return s.Jacobian(x), nil
	case wordHessians:
		return s.Hessians(x), nil
	case wordConstraints:
		return [][]float64{s.Constraints(x)}, nil
	case wordNormals:
		return append([][]float64{}, s.ConstraintJacobian(x)...), nil // no rows are an answer too
	case wordSteepest:
		if len(parts) > 1 && s.HasTerms() {
			return nil, errRowsWithoutTerms
		}
		return [][]float64{d.steepest(x, parts[1:])}, nil
	case wordWeights:
		return [][]float64{s.Weights(x)}, nil
	case wordL1:
		return [][]float64{s.Terms(x)}, nil
	case wordProx:
		if least := slices.Min(parts[1]); least < 0 {
			return nil, misuse{wordProx, fmt.Errorf("lambdas must be 0 or more, not %g", least)}
		}
		return [][]float64{s.Prox(parts[0], parts[1])}, nil
	case wordDone:
		if d.late == 0 {
			d.noteIterate(x)
		}
		if s.Done(x) {
			return [][]float64{{1}}, nil
		}
		return [][]float64{{0}}, nil
	}
	return d.search(word, parts[0], parts[1], parts[2])
}

// misuse is a well-formed request that cannot be met.
type misuse struct {
	what   string
	reason error
}

func (e misuse) Error() string { return fmt.Sprintf("asked for %s, but %v", e.what, e.reason) }

// arguments checks a request, and returns its point and then whatever else it holds.
func (d *drive) arguments(request message) ([][]float64, error) {
	n := d.session.N
	switch request.word {
	case wordF, wordJacobian, wordHessians, wordConstraints, wordNormals, wordSteepest, wordWeights, wordL1, wordDone:
		return request.points(n, request.word == wordSteepest)
	case wordProx:
		return request.parts("z, and a lambda for each objective", n, d.session.M)
	case solver.Wolfe.String(), solver.StrongWolfe.String(), solver.Armijo.String():
		return request.parts("x, d, trial, rho and sigma", n, n, 3)
	}
	return nil, unexpected(request, "f, jacobian, hessians, counts, constraints, normals, steepest, weights, l1, prox, wolfe, strong-wolfe, armijo, done or return")
}

// search answers with the step of a line search, or NaN.
func (d *drive) search(kind string, sent, direction, settings []float64) ([][]float64, error) {
	step, end, err := d.session.Search(d.meant(sent), direction, solver.SearchRequest{
		Kind: solver.Search(slices.Index(solver.SearchNames, kind)), Trial: settings[0], Rho: settings[1], Sigma: settings[2],
	})
	switch {
	case err != nil:
		return nil, misuse{"a search", err}
	case d.session.Over():
		return nil, nil
	case end != nil:
		theirs := make([]float64, len(end))
		for j := range theirs {
			theirs[j] = sent[j] + float64(step*direction[j]) // the conversion keeps the two roundings apart
		}
		d.searchEnds = [2]searchEnd{{theirs, slices.Clone(end)}, d.searchEnds[0]}
	}
	return [][]float64{{step}}, nil
}

// searchEnd is x + step·d as the solver will work it out, and as the search did. They
// can differ by rounding: the search lands exactly on a bound or a centre.
type searchEnd struct{ theirs, ours []float64 }

// meant returns the point that a solver means by the one that it sent.
func (d *drive) meant(sent []float64) []float64 {
	for _, end := range d.searchEnds {
		if slices.Equal(sent, end.theirs) {
			return end.ours
		}
	}
	x := slices.Clone(sent)
	d.forgiveRounding(x)
	return x
}

// steepest is v for some gradients, or if there are none for the objectives' own.
func (d *drive) steepest(x []float64, gradients [][]float64) []float64 {
	s, at := d.session, problem.Point{X: x, Grad: gradients}
	if len(gradients) == 0 {
		return s.Steepest(x)
	}
	if s.Inequalities+s.Equalities > 0 {
		at.Constraint, at.Normal = s.Constraints(x), s.ConstraintJacobian(x)
	}
	return steepest(problem.Problem{N: s.N, Inequalities: s.Inequalities, Equalities: s.Equalities, Bounds: s.Bounds}, at)
}

func (d *drive) noteIterate(x []float64) {
	d.iterate = x
	for j, entry := range x {
		d.largest[j] = max(d.largest[j], math.Abs(entry))
	}
}

// forgiveRounding moves onto its bound an entry that only rounding has put
// beyond it, as x + (low − x) can be. The solver's own copy keeps that error,
// so it is measured against all earlier iterates.
func (d *drive) forgiveRounding(x []float64) {
	const roundings = 4 * 0x1p-52
	bounds := d.session.Bounds
	if bounds == nil {
		return
	}
	for j, entry := range x {
		nearest := min(max(entry, bounds.Low[j]), bounds.High[j])
		if math.Abs(entry-nearest) <= roundings*max(d.largest[j], math.Abs(nearest)) {
			x[j] = nearest
		}
	}
}
