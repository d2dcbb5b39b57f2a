package measure

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// randomPoints are on a coarse grid, so that they often tie.
func randomPoints(random *rand.Rand, count, m int) [][]float64 {
	points := make([][]float64, count)
	for i := range points {
		for range m {
			points[i] = append(points[i], float64(random.IntN(7)))
		}
	}
	return points
}

func inclusionExclusion(points [][]float64, reference []float64) (volume float64) {
	for subset := uint(1); subset < 1<<len(points); subset++ {
		box := float64(bits.OnesCount(subset)%2*2 - 1)
		for j, limit := range reference {
			corner := math.Inf(-1)
			for i, point := range points {
				if subset>>i&1 == 1 {
					corner = max(corner, point[j])
				}
			}
			box *= max(0, limit-corner)
		}
		volume += box
	}
	return volume
}

func TestHypervolumeEqualsInclusionExclusion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		m := 1 + random.IntN(6)
		points, reference := randomPoints(random, random.IntN(9), m), []float64{5.5, 7, 6, 8, 7, 6.5}[:m]
		if got, want := Hypervolume(points, reference), inclusionExclusion(points, reference); got != (Volume{Value: want}) {
			t.Fatalf("%v: %v, want %v", points, got, want)
		}
	}
}

func TestNondominatedEqualsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		points := randomPoints(random, random.IntN(15), 1+random.IntN(4))
		var want []int
		for i, point := range points {
			if !slices.ContainsFunc(points, func(other []float64) bool {
				for j := range point {
					if other[j] > point[j] {
						return false
					}
				}
				return !slices.Equal(other, point)
			}) {
				want = append(want, i)
			}
		}
		if got := Nondominated(points, nil); !slices.Equal(got, want) {
			t.Fatalf("%v: %v, want %v", points, got, want)
		}
	}
}

func TestAConeCutsOffSteepTradeOffs(t *testing.T) {
	points := [][]float64{{0, 10}, {1, 2}, {2, 1}, {10, 0}}
	if got := Nondominated(points, [][]float64{{3, 1}, {1, 3}}); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("kept %v, want the middle two", got)
	}
}

func TestQualitiesWorkedOnPaper(t *testing.T) {
	even, uneven := [][]float64{{0, 4}, {2, 2}, {4, 0}}, [][]float64{{1, 3}, {3, 2.5}}
	got, reference := Compare([][][]float64{even, uneven, nil}, nil, []float64{5, 5})
	// uneven's gaps in f2 are 2.5, 0.5 and 1, so Δ = (2.5 + 1)/4.
	for i, want := range [][]float64{{1, 2, 0, 13}, {0.5, 2.5, 0.875, 9}} {
		if q := got[i]; !slices.Equal([]float64{q.Purity, q.Gamma, q.Delta, q.Hypervolume.Value}, want) {
			t.Errorf("front %d against %v: %+v, want %v", i, reference, q, want)
		}
	}
	if !math.IsNaN(got[2].Purity) || got[2].Hypervolume.Value != 0 {
		t.Errorf("an empty front: %+v", got[2])
	}
	if _, reference = Compare([][][]float64{even}, nil, nil); reference[0] < 4.4 || reference[0] > 4.411 {
		t.Errorf("the reference point is %v, want a tenth beyond 4", reference)
	}
}

func TestSpreadsLookAtEveryObjectiveAndBothEnds(t *testing.T) {
	ends := [][]float64{{0, 16}, {16, 0}}
	// The gaps are 1, 1, 3, 11 in one objective, so Δ = (12 + 1 + 1)/16, and all 4 in the other.
	for name, points := range map[string][][]float64{
		"upper end of f1": {{1, 12}, {2, 8}, {5, 4}},
		"upper end of f2": {{12, 1}, {8, 2}, {4, 5}},
		"lower end of f1": {{11, 12}, {14, 8}, {15, 4}},
	} {
		if got, _ := Compare([][][]float64{points, ends}, nil, nil); got[0].Gamma != 11 || got[0].Delta != 14.0/16 {
			t.Errorf("%s: Γ = %v and Δ = %v, want 11 and 0.875", name, got[0].Gamma, got[0].Delta)
		}
	}
}

func TestARivalsDominatedPointChangesNothing(t *testing.T) {
	mine := [][]float64{{0, 4}, {1, 2}, {4, 0}}
	alone, want := Compare([][][]float64{mine}, nil, nil)
	beside, got := Compare([][][]float64{mine, {{13780, 0.5}}}, nil, nil)
	if !reflect.DeepEqual(alone[0], beside[0]) || !slices.Equal(got, want) {
		t.Errorf("alone: %+v against %v; beside the rival: %+v against %v", alone[0], want, beside[0], got)
	}
}

func TestAPointCountsOnceWhateverItsRoundingAndUnits(t *testing.T) {
	for _, unit := range []float64{1, 1e-20, 1e20} {
		repeated := [][]float64{{-4 * unit, 1}, {-3 * unit, 0}, {-4 * unit, 1}, {-3.0000000000001 * unit, 1e-13}, {-3.5 * unit, 0.9}}
		rival := [][]float64{{-4 * unit, 0.9999999999999996}, {-3.5 * unit, 0.5}}
		got, _ := Compare([][][]float64{repeated, rival}, nil, nil)
		if !slices.Equal(got[0].Kept, []int{0, 1, 4}) || !slices.Equal(got[0].Overall, []bool{true, true, false}) {
			t.Errorf("unit %g: kept %v, of which overall %v", unit, got[0].Kept, got[0].Overall)
		}
	}
}

// lattice has the points of whole numbers from 0 that add up to sum.
func lattice(m, sum int) (points [][]float64) {
	if m == 1 {
		return [][]float64{{float64(sum)}}
	}
	for last := range sum + 1 {
		for _, point := range lattice(m-1, sum-last) {
			points = append(points, append(point, float64(last)))
		}
	}
	return points
}

// Of the unit cells below (s, …, s), a lattice leaves undominated those whose
// corner adds up to less than s, and there are C(s − 1 + m, m) of them.
func TestHypervolumesOfLattices(t *testing.T) {
	for m, sum := range map[int]int{2: 5000, 3: 100, 5: 8, 22: 3} {
		got := Hypervolume(lattice(m, sum), slices.Repeat([]float64{float64(sum)}, m))
		if want := math.Pow(float64(sum), float64(m)) - float64(combin.Binomial(sum-1+m, m)); got != (Volume{Value: want}) {
			t.Errorf("m = %d: %+v, want %v", m, got, want)
		}
	}
}

func TestAHardVolumeIsEstimated(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	points := make([][]float64, 400)
	for i := range points {
		for range 14 {
			points[i] = append(points[i], random.Float64())
		}
	}
	if got := Hypervolume(points, slices.Repeat([]float64{1.1}, 14)); !got.Estimated || !(got.Error > 0 && got.Error < got.Value/20) {
		t.Errorf("%+v", got)
	}
}

func TestAnEstimateIsWithinItsError(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for m := 4; m <= 12; m += 2 {
		points, reference := randomPoints(random, 10, m), slices.Repeat([]float64{7}, m)
		var corners [][]float64
		for _, point := range points {
			corners = append(corners, floats.SubTo(make([]float64, m), reference, point))
		}
		got, want := estimateUnion(corners), inclusionExclusion(points, reference)
		if math.Abs(got.Value-want) > 4*got.Error || got.Error > want/20 {
			t.Errorf("m = %d: %+v, want %v", m, got, want)
		}
	}
}

func TestIGDPlusEqualsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 200 {
		m := 2 + random.IntN(4)
		sets := [][][]float64{randomPoints(random, 1+random.IntN(150), m), randomPoints(random, 1+random.IntN(20), m)}
		for _, point := range slices.Concat(sets...) {
			point[0] = 1e6 * (point[0] - 0.9*floats.Sum(point[1:])) // near a plane, in other units
		}
		all := slices.Concat(sets...)
		overall := Pick(all, Nondominated(all, nil))
		slices.SortFunc(overall, slices.Compare)
		overall = slices.CompactFunc(overall, slices.Equal)
		best, worst := Extremes(overall)
		got, _ := Compare(sets, nil, nil)
		for k, set := range sets {
			want := 0.0
			for _, target := range overall {
				nearest := math.Inf(1)
				for _, point := range set {
					distance := 0.0
					for j := range m {
						distance = math.Hypot(distance, max(0, point[j]-target[j])/cmp.Or(worst[j]-best[j], math.Abs(worst[j]), 1))
					}
					nearest = min(nearest, distance)
				}
				want += nearest / float64(len(overall))
			}
			if math.Abs(got[k].IGDPlus-want) > 1e-12 {
				t.Fatalf("m = %d, set %d: %v, want %v", m, k, got[k].IGDPlus, want)
			}
		}
	}
}

func TestGrowthFollowsTheExactVolumes(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for m := 2; m <= 5; m++ {
		reference, sets := slices.Repeat([]float64{1.1}, m), make([][][][]float64, 2)
		var all [][]float64
		for i := range 8 {
			batch := randomPoints(random, i*i, m)
			for _, point := range batch {
				floats.AddConst(0.1+random.Float64(), point)
				floats.Scale(1/floats.Norm(point, 2), point)
			}
			sets[i%2], all = append(sets[i%2], batch), append(all, batch...)
		}
		for k, shares := range Growth(sets, reference) {
			for i, got := range shares {
				want := Hypervolume(slices.Concat(sets[k][:i+1]...), reference).Value / Hypervolume(all, reference).Value
				if math.Abs(got-want) > 0.02*float64(m)*(1-want) {
					t.Errorf("m = %d, set %d, batch %d: %v, want %v", m, k, i, got, want)
				}
			}
		}
	}
	if got := Growth([][][][]float64{{{{2, 0}}}}, []float64{1, 1}); got != nil {
		t.Errorf("%v of no volume", got)
	}
}
