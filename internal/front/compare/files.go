package compare

import (
	"fmt"
	"iter"
	"slices"

	"mprpbench/internal/report/figure"
	"mprpbench/internal/text/caseless"
	"mprpbench/internal/text/escape"
	"mprpbench/internal/text/prose"
)

// The names, without extensions, of what is written for several problems.
const (
	MeasuresFile  = "measures"
	profilesFile  = "profiles"
	profilePrefix = "profile-"
	sheetFile     = "fronts"
)

// perSheet is the most fronts on one sheet.
const perSheet = 48

// FileNames are the comparisons' files, without extensions. No two are the same
// in any letter case, and none is that of a file for all of them.
func FileNames(comparisons []*Comparison) (names []string) {
	taken := map[caseless.Key]bool{}
	if len(comparisons) > 1 {
		shared := []string{MeasuresFile, profilesFile}
		for _, measure := range measures {
			shared = append(shared, profilePrefix+measure.name)
		}
		for first := 0; first < len(comparisons); first += perSheet {
			shared = append(shared, sheetName(first/perSheet))
		}
		for _, name := range shared {
			taken[caseless.KeyOf(name)] = true
		}
	}
	for _, c := range comparisons {
		name := escape.FileName(c.Name)
		for count := 2; taken[caseless.KeyOf(name)]; count++ {
			name = fmt.Sprint(escape.FileName(c.Name), "_", count)
		}
		names, taken[caseless.KeyOf(name)] = append(names, name), true
	}
	return names
}

func sheetName(index int) string {
	if index == 0 {
		return sheetFile
	}
	return fmt.Sprint(sheetFile, "-", index+1)
}

// Picture is the comparison for drawing.
func (c *Comparison) Picture() figure.Fronts {
	picture := figure.Fronts{Title: c.Name, M: c.Problem.M, Labels: c.Problem.Labels}
	for _, s := range c.Sets {
		picture.Series = append(picture.Series, figure.FrontSeries{Solver: s.Solver, Points: values(s.Points), Overall: s.Overall, IsLead: s.IsMethod && s == c.Sets[0]})
	}
	return picture
}

// Sheets yields the figures that show many fronts at once, by the names of their files.
func Sheets(comparisons []*Comparison, styles figure.Styles) iter.Seq2[string, *figure.Figure] {
	return func(yield func(string, *figure.Figure) bool) {
		for index, some := range slices.Collect(slices.Chunk(comparisons, perSheet)) {
			var pictures []figure.Fronts
			for _, c := range some {
				pictures = append(pictures, c.Picture())
			}
			if !yield(sheetName(index), figure.FrontSheet(pictures, styles)) {
				return
			}
		}
	}
}

// ProfileFigures yields the figure of each profile and then of all four, by the names of their files.
func ProfileFigures(comparisons []*Comparison, styles figure.Styles) iter.Seq2[string, *figure.Figure] {
	return func(yield func(string, *figure.Figure) bool) {
		var charts []figure.Chart
		for _, p := range Profiles(comparisons) {
			chart := figure.PerformanceChart(prose.Capital(p.Label), p.Curves, styles, figure.Axis{})
			if charts = append(charts, chart); !yield(profilePrefix+p.Name, figure.Charts(chart)) {
				return
			}
		}
		yield(profilesFile, figure.Charts(charts...))
	}
}
