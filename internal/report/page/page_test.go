package page

import (
	"encoding/binary"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
)

func html(tb testing.TB, f Front) string {
	tb.Helper()
	page, err := f.HTML()
	if err != nil {
		tb.Fatal(err)
	}
	return string(page)
}

func TestValuesKeepEveryBit(t *testing.T) {
	f := extremes()
	c, notes := f.content()
	var expected []byte
	for _, p := range f.Methods[0].Points {
		expected, _ = binary.Append(expected, binary.LittleEndian, slices.Concat(p.F, p.X, p.C))
	}
	if !slices.Equal(c.Values, expected) || len(notes) > 0 {
		t.Errorf("the values differ, or there are notes: %q", notes)
	}
}

func TestNamesAreNoMarkup(t *testing.T) {
	f := oddNames()
	f.Methods[1].Name = "a\u202eb\x1b"
	page := html(t, f)
	if strings.Contains(page, "<img") || strings.Count(page, "</script>") != 2 || strings.ContainsAny(page, "\u202e\x1b") {
		t.Error("a name is in the page as it was given")
	}
}

func TestAMethodKeepsItsColour(t *testing.T) {
	f := beam()
	f.Methods[1].Colour = color.RGBA{R: 1, G: 0xab, B: 0x20, A: 0xff}
	if c, _ := f.content(); c.Methods[0].Colour != palette[0] || c.Methods[1].Colour != "#01ab20" {
		t.Errorf("got %v", c.Methods)
	}
}

func TestAPointOfTheWrongSizeIsRefused(t *testing.T) {
	f := beam()
	f.Methods[1].Points[1].C = nil
	if _, err := f.HTML(); err == nil || !strings.Contains(err.Error(), "a point of SQN has 2 objectives, 3 variables and 0 constraints") {
		t.Errorf("got %v", err)
	}
}

func TestThePageIsBoundedAndSaysWhatItLeavesOut(t *testing.T) {
	for says, f := range map[string]Front{
		"No method found a point":         sphere(0, 2, 2),
		"This page is thinned to 99":      sphere(12_000, 3, 2),
		"This page is thinned to 4":       sphere(2000, 2, 1000),
		"The 6000 variables are too many": sphere(200, 2, 6000),
	} {
		if page := html(t, f); !strings.Contains(page, says) || len(page) > 6e6 {
			t.Errorf("a page of %d bytes should say %q", len(page), says)
		}
	}
	if strings.Contains(html(t, sphere(maxPoints, 3, 30)), "thinned") {
		t.Error("a front that fits is thinned")
	}
}

func TestSmallMethodsKeepAllTheirPoints(t *testing.T) {
	if got := share([]int{5000, 10, 0, 900}, 1000); !slices.Equal(got, []int{495, 10, 0, 495}) {
		t.Errorf("got %v", got)
	}
}

func TestThinningIsEvenAndKeepsTheEnds(t *testing.T) {
	// Half of the points crowd the first 256th of the line, and they come in no order.
	const size, quota = 20_001, 100
	points := make([]Point, size)
	for i := range points {
		u := math.Pow(float64((7919*i+size/2)%size)/(size-1), 8)
		points[i].F = []float64{u, 1e9 * (1 - u), 3}
	}
	var kept []float64
	for _, p := range thin(points, quota) {
		kept = append(kept, p.F[0])
	}
	slices.Sort(kept)
	if len(kept) > quota || len(kept) < 0.9*quota || kept[0] != 0 || kept[len(kept)-1] != 1 {
		t.Fatalf("kept %v", kept)
	}
	for k := range kept[1:] {
		if gap := kept[k+1] - kept[k]; gap > 4.0/quota { // two cells, at quota/2 along each objective; every 200th point would leave 8.0/quota
			t.Errorf("a gap of %g at %g", gap, kept[k])
		}
	}
}

func TestThinningFillsItsQuotaInAnyDimension(t *testing.T) {
	for _, m := range []int{2, 3, 10, 100} {
		if kept := len(thin(sphere(3000, m, 0).Methods[0].Points, 500)); kept > 500 || kept < 450 {
			t.Errorf("kept %d in %d objectives", kept, m)
		}
	}
}
