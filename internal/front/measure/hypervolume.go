package measure

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"mprpbench/internal/front/kdtree"
)

// Volume is a hypervolume, and its standard error if it is an estimate.
type Volume struct {
	Value, Error float64
	Estimated    bool
}

// mostWork is the number of coordinates that may be read for a volume of more
// than three objectives, exact or estimated: under a second's worth.
// A limit on time would make the answer depend on the machine.
const mostWork = 1e8

// Hypervolume is the volume that the points dominate, in the usual order, below
// the reference point. Beyond three objectives it is estimated if the exact
// value would take long.
func Hypervolume(points [][]float64, reference []float64) Volume {
	// Seen from the reference point, each point is the far corner of a box.
	var corners [][]float64
	for _, point := range points {
		if corner := floats.SubTo(make([]float64, len(point)), reference, point); floats.Min(corner) > 0 {
			corners = append(corners, corner)
		}
	}
	u := union{work: mostWork}
	if len(reference) <= 3 {
		u.work = math.Inf(1)
	}
	volume := u.volume(corners, make([]float64, len(reference)), slices.Repeat([]float64{math.Inf(1)}, len(reference)))
	if u.work < 0 {
		return estimateUnion(corners)
	}
	return Volume{Value: volume}
}

// union measures a union of boxes that share a corner, until its work runs out.
type union struct{ work float64 }

// volume is that of the part between low and high, where every corner is beyond
// low. It takes the largest box whole, and cuts what is left into one region
// for each axis: beyond that box on this axis, and within it on those before.
func (u *union) volume(corners [][]float64, low, high []float64) (total float64) {
	if u.work -= float64((len(corners) + 4) * len(low)); len(corners) == 0 || u.work < 0 {
		return 0
	}
	pivot := corners[0]
	for _, corner := range corners {
		box := 1.0
		for j, side := range corner {
			box *= min(side, high[j]) - low[j]
		}
		if box > total {
			pivot, total = corner, box
		}
	}
	high = slices.Clone(high)
	for j, side := range pivot {
		if side >= high[j] {
			continue
		}
		beyond := 0
		for i, corner := range corners {
			if corner[j] > side {
				corners[i], corners[beyond] = corners[beyond], corner
				beyond++
			}
		}
		before := low[j]
		low[j] = side
		total += u.volume(corners[:beyond], low, high)
		low[j], high[j] = before, side
	}
	return total
}

// estimateUnion sends rays from the shared corner through random points of the
// enclosing box. If the union holds the share ρ of a ray, it holds ρ^m of the
// thin pyramid around it. Unlike a count of hits, this sees a union however small.
func estimateUnion(corners [][]float64) Volume {
	const leastRays, mostRays = 1000, 200_000
	_, sides := extremes(corners)
	entries := make([]kdtree.Entry[int], len(corners))
	for i, corner := range corners {
		entries[i].At = floats.DivTo(make([]float64, len(sides)), corner, sides)
	}
	tree, random := kdtree.New(entries), rand.New(rand.NewPCG(1, 1))
	end, work := make([]float64, len(sides)), 0.0
	shareInside := func(corner []float64) float64 {
		work += float64(len(corner))
		share := 1.0
		for j, side := range corner {
			share = min(share, side/end[j])
		}
		return share
	}
	var shares []float64
	for len(shares) < leastRays || len(shares) < mostRays && work < mostWork {
		for j := range end {
			end[j] = 1 - random.Float64()
		}
		floats.Scale(1/floats.Max(end), end) // the ray ends on a face
		shares = append(shares, math.Pow(tree.Greatest(shareInside, 0), float64(len(sides))))
	}
	mean, deviation := stat.MeanStdDev(shares, nil)
	box := floats.Prod(sides)
	return Volume{box * mean, box * stat.StdErr(deviation, float64(len(shares))), true}
}
