package figure

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func frontOf(name string, isOverall bool, points ...[]float64) FrontSeries {
	return FrontSeries{Solver: name, Points: points, Overall: slices.Repeat([]bool{isOverall}, len(points))}
}

func TestDegenerateFrontsDrawWithTheirLabels(t *testing.T) {
	for m := 1; m <= 4; m++ {
		labels := []string{"cost <€>", "mass", "drag", "noise"}[:m]
		for _, points := range [][][]float64{nil, {make([]float64, m)}, {slices.Repeat([]float64{1e40}, m)}} {
			lead := frontOf("Lead", true, points...)
			lead.IsLead = true
			fronts := Fronts{Title: "Wing", M: m, Labels: labels, Series: []FrontSeries{lead, frontOf("Solo", true, points...)}}
			svg := encode(t, Front(fronts, nil), "svg")
			if !bytes.Contains(svg, []byte("Solo")) || bytes.Contains(svg, []byte("NaN")) || points != nil && !bytes.Contains(svg, []byte("cost &lt;€&gt;")) {
				t.Errorf("m = %d, %v: no legend or label, or a NaN", m, points)
			}
			if svg := encode(t, FrontSheet([]Fronts{fronts, fronts, fronts}, nil), "svg"); bytes.Count(svg, []byte("Wing")) != 3 {
				t.Errorf("m = %d, %v: the sheet lacks a title", m, points)
			}
		}
	}
}

func TestAStrayPointStaysOffThePlotAndIsCounted(t *testing.T) {
	fronts := Fronts{M: 2, Series: []FrontSeries{
		frontOf("Good", true, []float64{0, 4}, []float64{4, 0}), frontOf("Poor", false, []float64{5, 1}, []float64{13780, 0.5}),
	}}
	if v := newView(fronts, nil, 1); !slices.Equal(v.high, []float64{5, 4}) {
		t.Errorf("the view reaches to %v, want (5, 4)", v.high)
	}
	if !bytes.Contains(encode(t, Front(fronts, nil), "svg"), []byte("Poor (1 off the plot)")) {
		t.Error("the legend does not count the stray point")
	}
}

func TestAFarWeakPointDoesNotSqueezeTheLead(t *testing.T) {
	lead := frontOf("Lead", true, []float64{0, 4}, []float64{4, 0})
	lead.IsLead = true
	fronts := Fronts{M: 2, Series: []FrontSeries{lead, frontOf("Weak", true, []float64{-1, 20}, []float64{1e6, -1e-9})}}
	if v := newView(fronts, nil, 1); !slices.Equal(v.high, []float64{4, 20}) {
		t.Errorf("the view reaches to %v, want (4, 20)", v.high)
	}
}

func TestAPictureDoesNotGrowWithItsPoints(t *testing.T) {
	size := func(count int) int {
		var points [][]float64
		for i := range count {
			points = append(points, []float64{float64(i), float64(count - i)})
		}
		return len(encode(t, Front(Fronts{M: 2, Series: []FrontSeries{frontOf("Dense", true, points...)}}, nil), "svg"))
	}
	if few, many := size(2000), size(100_000); many > 2*few {
		t.Errorf("%d bytes for 2,000 points, and %d for 100,000", few, many)
	}
}

func TestTheSurfaceIsSeenFromItsLargeValues(t *testing.T) {
	_, _, origin := corner{}.project()
	for j := range 3 {
		var p corner
		p[j] = 1
		right, up, near := p.project()
		if length := right*right + up*up + near*near; near <= origin || length < 0.999 || length > 1.001 || (up > 0) != (j == 2) {
			t.Errorf("axis %d goes to (%v, %v, %v)", j, right, up, near)
		}
	}
}

func TestLongLabelsFitAndKeepTheirEnds(t *testing.T) {
	label := "Mass " + strings.Repeat("of the wing ", 40) + "[kg]"
	for m := 2; m <= 4; m++ {
		fronts := Fronts{M: m, Labels: slices.Repeat([]string{label}, m), Series: []FrontSeries{frontOf("Solo", true, make([]float64, m))}}
		svg := encode(t, Front(fronts, nil), "svg")
		if !bytes.Contains(svg, []byte("Mass of")) || !bytes.Contains(svg, []byte("[kg]")) || !bytes.Contains(svg, []byte("…")) {
			t.Errorf("m = %d: a label has lost an end, or is whole", m)
		}
		for _, line := range regexp.MustCompile(`>([^<]*wing[^<]*)</text>`).FindAllSubmatch(svg, -1) {
			if width := textStyle(9).Width(string(line[1])); width > 4.5*72 {
				t.Errorf("m = %d: a line is %v points wide", m, width)
			}
		}
	}
}
