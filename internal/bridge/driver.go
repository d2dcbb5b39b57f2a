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
	if !slices.Contains([]string{wordF, wordJacobian, wordConstraints, wordNormals, wordSteepest, wordDone}, request.word) {
		return unexpected(request, "f, jacobian, counts, constraints, normals, steepest, done or return")
	}
	points, err := request.points(s.N, request.word == wordSteepest)
	if err != nil {
		return err
	}
	x := points[0]
	d.forgiveRounding(x)
	if s.Over() {
		d.late++
	}
	var rows [][]float64
	switch request.word {
	case wordF:
		rows = [][]float64{s.F(x)}
	case wordJacobian:
		rows = s.Jacobian(x)
	case wordConstraints:
		rows = [][]float64{s.Constraints(x)}
	case wordNormals:
		rows = s.ConstraintJacobian(x)
	case wordSteepest:
		rows = [][]float64{d.steepest(x, points[1:])}
	case wordDone:
		if d.late == 0 {
			d.noteIterate(x)
		}
		rows = [][]float64{{0}}
		if s.Done(x) {
			rows[0][0] = 1
		}
	}
	if s.Over() && (d.late > maxLastLooks || !slices.Equal(x, d.iterate)) {
		return d.process.send(wordStop)
	}
	return d.process.send(request.word, rows...)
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
