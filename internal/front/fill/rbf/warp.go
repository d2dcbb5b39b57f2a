package rbf

import (
	"cmp"
	"math"
	"slices"
)

// warp maps a value y to z = (y − shift)/scale, or to log z. None depends on y's units.
type warp struct {
	shift, scale float64
	isLog        bool
}

// warps returns the linear one, and logarithms of the distance from a pole: some way
// beyond the end at which the values crowd, and last at 0 if they are of one sign.
func warps(values []float64) []warp {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	near, middle, far := sorted[0], sorted[len(sorted)/2], sorted[len(sorted)-1]
	if middle-near > far-middle {
		near, far = far, near
	}
	all := []warp{{shift: middle, scale: cmp.Or(math.Abs(middle-near), math.Abs(far-near), 1)}}
	if near == far {
		return all
	}
	step := cmp.Or(middle-near, (far-near)/100)
	for _, share := range [...]float64{2, 0.2} {
		all = append(all, warp{near - share*step, step, true})
	}
	if near > 0 && far > 0 || near < 0 && far < 0 {
		all = append(all, warp{0, middle, true})
	}
	return all
}

func (w warp) apply(values []float64) []float64 {
	warped := make([]float64, len(values))
	for k, y := range values {
		if warped[k] = (y - w.shift) / w.scale; w.isLog {
			warped[k] = math.Log(warped[k])
		}
	}
	return warped
}

// undo returns y, and its derivative by the warped value.
func (w warp) undo(warped float64) (y, slope float64) {
	if w.isLog {
		slope = w.scale * math.Exp(warped)
		return w.shift + slope, slope
	}
	return w.shift + w.scale*warped, w.scale
}
