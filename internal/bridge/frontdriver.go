package bridge

import (
	"errors"
	"fmt"
	"slices"

	"mprpbench/internal/front"
	"mprpbench/internal/problem"
)

// FrontMethod starts a solver's program, and returns it as a front method if its greeting says
// that it is one, and else nil. The process is kept for the first run.
func (h *Host) FrontMethod(name string, program *Program) (*front.Method, error) {
	owner := "solver " + name
	l := lease{host: h, program: program, owner: owner, clock: limitedClock(0, h.interrupted)}
	if err := l.open(); err != nil {
		return nil, fmt.Errorf("%s: %w", owner, err)
	}
	defer l.release()
	if !l.process.makesFronts {
		return nil, nil
	}
	return &front.Method{Name: name, Scope: problem.Scope{Constraints: true, Integer: true, L1: true}, Search: func(run *front.Run) error {
		stop := func() bool { return run.Context().Err() != nil }
		d := &frontDrive{run: run, lease: lease{host: h, program: program, owner: owner, clock: solveClock(&problem.Limits{Stop: stop})}}
		return d.search()
	}}, nil
}

// frontDrive is one run of a front method that is a program.
type frontDrive struct {
	lease
	run *front.Run
	// late counts the requests that were answered by stop.
	late int
}

func (d *frontDrive) search() error {
	err := d.open()
	if err == nil {
		defer d.release()
		err = d.converse(d.begin, d.answer, &d.late)
	}
	if errors.Is(err, problem.ErrStopped) {
		return d.run.Context().Err()
	}
	switch r := d.run; {
	case err != nil || r.Left() == 0 || r.Err() != nil:
	case d.late > 0:
		r.Warn("it was stopped before its budget was spent: it had long asked for no new point, or filled the memory")
	case r.Spent() == 0:
		r.Warn("it returned without evaluating a point")
	}
	return err
}

func (d *frontDrive) begin() error {
	p := &d.run.Problem
	integer := make([]float64, p.N)
	for _, j := range p.Integer {
		integer[j] = 1
	}
	// 32 bits are a seed that every language takes.
	if err := d.process.send(wordFront, []float64{float64(p.N), float64(p.Rows()), float64(d.run.Left()), float64(d.run.Random.Uint32())}); err != nil {
		return err
	}
	if err := d.process.send(wordBounds, ends(p.Bounds, p.N)...); err != nil {
		return err
	}
	return d.process.send(wordBox, p.Box.Low, p.Box.High, integer)
}

// answer sends stop in place of whatever is asked once the run is done, or that it could not pay for.
func (d *frontDrive) answer(request message) error {
	r := d.run
	if request.word == wordCounts {
		return d.process.send(wordCounts, []float64{float64(r.Problem.Inequalities), float64(r.Problem.Equalities)})
	}
	if !slices.Contains([]string{wordStart, wordF, wordJacobian, wordConstraints, wordNormals, wordSteepest}, request.word) {
		return unexpected(request, "start, f, jacobian, counts, constraints, normals, steepest or return")
	}
	var points [][]float64
	if request.word != wordStart {
		var err error
		if points, err = request.points(r.Problem.N, request.word != wordJacobian && request.word != wordNormals); err != nil {
			return err
		}
	}
	if request.word == wordSteepest && len(points) > 1 && r.Problem.L1 != nil {
		return errRowsWithoutTerms
	}
	if !r.Done() {
		if rows, isKnown := d.compute(request.word, points); isKnown || !r.Done() {
			return d.process.send(request.word, rows...)
		}
	}
	d.late++
	return d.process.send(wordStop)
}

// compute returns an answer, and whether none of it stands in for what could not be evaluated.
func (d *frontDrive) compute(word string, points [][]float64) (rows [][]float64, isKnown bool) {
	r, p := d.run, &d.run.Problem
	switch word {
	case wordStart:
		return [][]float64{r.Start()}, true
	case wordF, wordConstraints:
		samples := r.EvaluateAll(points)
		for _, s := range samples {
			at := d.valuesOf(s)
			if word == wordF {
				rows = append(rows, at.Value)
			} else {
				rows = append(rows, at.Constraint)
			}
		}
		return rows, !slices.Contains(samples, nil)
	}

	x, given := points[0], points[1:]
	r.Snap(x)
	at, isKnown := problem.Point{X: x}, true
	if len(given) == 0 || p.Constraints() > 0 {
		s := r.Evaluate(x)
		isKnown = r.Differentiate(s)
		if at = d.valuesOf(s); !isKnown {
			at.Grad, at.Normal = undefined(p.Rows(), p.N), undefined(p.Constraints(), p.N)
		}
	}
	switch word {
	case wordJacobian:
		return at.Grad, isKnown
	case wordNormals:
		return at.Normal, isKnown
	}
	if len(given) > 0 {
		at.Grad = given
	}
	return [][]float64{steepest(*p, at)}, isKnown
}

// valuesOf returns a sample's point, or one of NaN for nil.
func (d *frontDrive) valuesOf(s *front.Sample) problem.Point {
	if p := &d.run.Problem; s == nil {
		return problem.Point{X: nans(p.N), Value: nans(p.Rows()), Constraint: nans(p.Constraints())}
	}
	return s.Point
}
