package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mprpbench/internal/solver/vector"
)

// boundedDual solves the direction subproblem with low ≤ d ≤ high through its
// dual. For weights λ on the simplex let w = Σλᵢgᵢ and d = clip(−w). Then
// φ(λ) = ⟨w,d⟩ + ½‖d‖² is a lower bound on θ, and equals θ at its maximum.
//
// φ is concave and piecewise quadratic, and its gradient is the rows' slopes
// ⟨gᵢ,d⟩. Each step is Newton's on the rows that have weight and one that should,
// followed by an exact search, and takes O(n) for a fixed number of rows.
type boundedDual struct {
	// stop, if not nil, can end a solve early.
	stop func() bool

	low, high []float64
	weight    []float64
	// lastWeight is the last answer, if isWarm.
	lastWeight []float64
	isWarm     bool

	// w is Σλᵢgᵢ, and change its change along a step.
	w, change []float64
	// By row: ‖gᵢ‖, and by how much its slope exceeds the weighted mean, beyond rounding.
	length, excess, rounding []float64

	// By position among the rows that a step moves, of which the first absorbs the others' moves.
	moving           []int
	scale, rhs, move []float64
	factor           cholesky
	// free and undecided hold indices of variables.
	free, undecided []int32
}

const (
	// slopeRounding bounds a slope's error, as a share of the sum of its terms' sizes.
	slopeRounding = 1e-15
	// slopeMargin is by how much, in the same measure, every slope is kept below
	// its exact value, so that rounding cannot make a huge row's slope positive.
	slopeMargin = 1e-13
	// refiningShare is the most that a step changes a weight if it only corrects rounding.
	refiningShare = 1e-6
)

func newBoundedDual(weight []float64, n int) *boundedDual {
	rows := len(weight)
	q := &boundedDual{
		low: vector.New(n), high: vector.New(n), w: vector.New(n), change: vector.New(n),
		weight: weight, lastWeight: make([]float64, rows),
		length: make([]float64, rows), excess: make([]float64, rows), rounding: make([]float64, rows),
		moving: make([]int, 0, rows), scale: make([]float64, rows), rhs: make([]float64, rows), move: make([]float64, rows),
		factor: newCholesky(min(rows, n+2)), free: make([]int32, 0, n), undecided: make([]int32, 0, n),
	}
	vector.Fill(q.low, math.Inf(-1))
	vector.Fill(q.high, math.Inf(1))
	return q
}

func (q *boundedDual) reset() { q.isWarm = false }

func (q *boundedDual) admits(d []float64) bool {
	for j, change := range d {
		if change < q.low[j] || change > q.high[j] {
			return false
		}
	}
	return true
}

// solve starts from the weights without bounds, or with many rows from the last answer.
func (q *boundedDual) solve(rows [][]float64, d, slope []float64) (theta float64) {
	for i, row := range rows {
		q.length[i] = vector.Norm(row)
	}
	if q.isWarm && len(rows) > 3 {
		copy(q.weight, q.lastWeight)
	}
	least := slices.Min(q.length)
	vector.Combine(q.w, q.weight, rows)
	refinements := 0
	for steps := 0; ; steps++ {
		theta = q.measure(rows, d, slope)
		entering, balanced := q.price()
		if balanced = balanced || refinements >= maxRefinements; !balanced {
			entering = -1 // entering early can make two rows take turns, with ever shorter steps
		}
		done := balanced && entering < 0 || -theta < negligibleSquare*min(1, least*least)
		if done || steps > 200+20*len(rows) || q.stop != nil && q.stop() || !q.newtonStep(rows, entering, refinements == 0) {
			break
		}
		if refinements++; !q.takeStep(rows) {
			refinements = 0
		}
	}
	copy(q.lastWeight, q.weight)
	q.isWarm = true
	return min(theta, 0)
}

// measure sets d and the rows' slopes from w, and returns φ.
func (q *boundedDual) measure(rows [][]float64, d, slope []float64) (phi float64) {
	q.free = q.free[:0]
	for j, w := range q.w {
		d[j] = vector.Clamp(-w, q.low[j], q.high[j])
		if q.low[j] < -w && -w < q.high[j] {
			q.free = append(q.free, int32(j))
		}
		phi += d[j] * (w + d[j]/2)
	}
	var mean, meanSize float64
	rounding := slopeRounding * vector.Clamp(math.Sqrt(float64(len(d)))/4, 1, 40) // a long sum loses more
	for i, row := range rows {
		var sum, size float64
		for j, change := range d {
			term := row[j] * change
			sum, size = sum+term, size+math.Abs(term)
		}
		slope[i], q.excess[i], q.rounding[i] = sum, sum+slopeMargin*size, rounding*size
		mean, meanSize = mean+q.weight[i]*q.excess[i], meanSize+q.weight[i]*size
	}
	for i := range rows {
		q.excess[i] -= mean
		q.rounding[i] += rounding * meanSize
	}
	return phi
}

// price reports whether the rows with weight have equal slopes, and returns the
// row without weight whose slope is highest for its length, if above theirs, or −1.
func (q *boundedDual) price() (entering int, balanced bool) {
	entering, balanced = -1, true
	var worst float64
	for i, excess := range q.excess {
		switch {
		case math.Abs(excess) <= q.rounding[i]:
		case q.weight[i] > 0:
			balanced = false
		case excess > worst*q.length[i]:
			entering, worst = i, excess/q.length[i]
		}
	}
	return entering, balanced
}

// newtonStep sets the moves that would equalise the slopes of the rows with
// weight and the entering one, if no variable met or left a bound. It reports
// whether there is such a step. With untangle, rows that are dependent on the free
// variables move along that dependency alone, which rounding would mix with the rest.
func (q *boundedDual) newtonStep(rows [][]float64, entering int, untangle bool) bool {
	q.moving = q.moving[:0]
	for i, weight := range q.weight {
		if weight > 0 {
			q.moving = append(q.moving, i)
			// Differences from the shortest row lose least.
			if q.length[i] < q.length[q.moving[0]] {
				q.moving[0], q.moving[len(q.moving)-1] = i, q.moving[0]
			}
		}
	}
	if entering >= 0 {
		q.moving = append(q.moving, entering)
	}
	base, others := q.moving[0], q.moving[1:]
	if len(others) == 0 || len(others) > len(q.factor.rows) {
		return false
	}
	q.factor.size = 0
	for k, i := range others {
		q.rhs[k] = q.excess[i] - q.excess[base]
		if independent := q.factorise(rows, k); !independent && untangle && entering < 0 {
			q.moving = q.moving[:k+2]
			clear(q.rhs)
			q.rhs[k] = 1
			break
		}
	}
	all := q.move[:len(q.moving)]
	move := all[1:]
	floats.Mul(q.rhs[:len(move)], q.scale[:len(move)])
	q.factor.solve(move, q.rhs)
	floats.Mul(move, q.scale[:len(move)])
	all[0] = -floats.Sum(move)
	if q.rise() < 0 {
		floats.Scale(-1, all)
	}
	return vector.AllFinite(all) && (entering < 0 || move[len(move)-1] > 0)
}

// rise is the slope of φ along the moves.
func (q *boundedDual) rise() (slope float64) {
	for k, i := range q.moving {
		slope += q.move[k] * (q.excess[i] - q.excess[q.moving[0]])
	}
	return slope
}

// factorise adds to the factor the k-th of the other moving rows, less the first
// one, on the free variables and at unit length.
func (q *boundedDual) factorise(rows [][]float64, k int) (independent bool) {
	base, others := rows[q.moving[0]], q.moving[1:]
	row, column := rows[others[k]], q.factor.next()
	for position, i := range others[:k+1] {
		var sum float64
		for _, j := range q.free {
			sum += (row[j] - base[j]) * (rows[i][j] - base[j])
		}
		column[position] = sum
	}
	if q.scale[k] = 1 / math.Sqrt(column[k]); !vector.Finite(q.scale[k]) {
		q.scale[k] = 1 / q.length[others[k]] // φ is linear this way, and the search finds the length
	}
	for position := range column {
		column[position] *= q.scale[k] * q.scale[position]
	}
	q.factor.extend(0)
	return column[k] > 1e-7
}

// takeStep moves the weights as far as φ rises, and reports whether that only corrected rounding.
func (q *boundedDual) takeStep(rows [][]float64) (refined bool) {
	base := rows[q.moving[0]]
	longest, leaving, rise := math.Inf(1), -1, q.rise()
	clear(q.change)
	for k, i := range q.moving {
		move := q.move[k]
		if q.weight[i] < -move*longest {
			longest, leaving = q.weight[i]/-move, i
		}
		for j, entry := range rows[i] {
			q.change[j] += move * (entry - base[j])
		}
	}
	if leaving < 0 || !(rise > 0) {
		return true
	}
	step := q.maximise(rise, longest)
	refined = true
	for k, i := range q.moving {
		refined = refined && math.Abs(step*q.move[k]) < refiningShare*q.weight[i]
		q.weight[i] = max(0, q.weight[i]+step*q.move[k])
	}
	if refined { // a move too small to change λ still changes a w that is much shorter than the rows
		vector.AddScaled(q.w, q.w, step, q.change)
		return true
	}
	if step == longest {
		q.weight[leaving] = 0
	}
	floats.Scale(1/floats.Sum(q.weight), q.weight)
	vector.Combine(q.w, q.weight, rows)
	return false
}
