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
		if err := d.converse(); err != nil {
			return d.fail(err)
		}
		return nil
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

func (d *drive) converse() error {
	if err := d.begin(); err != nil {
		return err
	}
	for d.late < maxLateRequests {
		request, err := d.process.receive()
		if err != nil || request.word == wordReturn {
			return err
		}
		if d.clock.giveUp() { // it asks only for what is known, so the session never looks at the clock
			return errGaveUp
		}
		if err := d.answer(request); err != nil {
			return err
		}
	}
	return protocolError("it goes on asking after it is told to stop")
}

func (d *drive) begin() error {
	s := d.session
	d.largest = make([]float64, s.N)
	d.noteIterate(s.X0)
	bounds := s.Bounds
	if bounds == nil {
		bounds = &problem.Bounds{Low: slices.Repeat([]float64{math.Inf(-1)}, s.N), High: slices.Repeat([]float64{math.Inf(1)}, s.N)}
	}
	if err := d.process.send(wordSolve, []float64{float64(s.N), float64(s.M)}); err != nil {
		return err
	}
	if err := d.process.send(wordBounds, bounds.Low, bounds.High); err != nil {
		return err
	}
	return d.process.send(wordStart, s.X0)
}

func (d *drive) answer(request message) error {
	s, x := d.session, request.numbers
	if request.word == wordCounts { // asked for, since older programs expect only three messages at a start
		return d.process.send(wordCounts, []float64{float64(s.Inequalities), float64(s.Equalities)})
	}
	if !slices.Contains([]string{wordF, wordJacobian, wordConstraints, wordNormals, wordSteepest, wordDone}, request.word) {
		return unexpected(request, "f, jacobian, counts, constraints, normals, steepest, done or return")
	}
	if !request.hasShape(1, s.N) {
		return shapeError{request, fmt.Sprintf("a point of n = %d variables was due", s.N)}
	}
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
		rows = [][]float64{s.Steepest(x)}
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
