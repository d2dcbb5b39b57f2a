package store

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/results"
)

func madeBy(level string, solvers ...string) *results.Manifest {
	m := manifestOf("1", 2, solvers...)
	m.Builds = []results.Maker{{Build: results.Build{Program: "mprpbench", Level: level}, Solvers: solvers}}
	return m
}

func levelsIn(t *testing.T, dir string) (levels []string) {
	t.Helper()
	m, err := results.ReadManifest(dir)
	must(t, err)
	for _, build := range m.UsedBuilds() {
		levels = append(levels, build.Level)
	}
	return levels
}

func TestTheManifestHasTheBuildsThatMadeItsRowsAndNoOthers(t *testing.T) {
	one, two, twin, out := t.TempDir(), t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "out")
	fill(t, one, madeBy("v1", "A", "B"), false, 1)
	fill(t, one, madeBy("idle", "A", "B"), false, 1)
	fill(t, two, madeBy("v3", "A"), false, 2)
	fill(t, twin, madeBy("redundant", "A"), false, 2)
	var said string
	_, err := Merge(t.Context(), out, []string{one, two, twin}, func(warning string) { said += warning })
	must(t, err)
	if levels := levelsIn(t, out); !slices.Equal(levels, []string{"v1", "v3"}) || !strings.Contains(said, "different builds") {
		t.Errorf("the merge has %v, and said %q", levels, said)
	}
	fill(t, out, madeBy("v4", "A"), true, 1)
	if levels := levelsIn(t, out); !slices.Equal(levels, []string{"v1", "v4"}) {
		t.Errorf("after A was replaced, the folder has %v", levels)
	}
}

func TestNamesInAnyLetterCaseShareAFile(t *testing.T) {
	for _, names := range [][2]string{{"Λς", "ΛΣ"}, {"Maß", "MASS"}, {"é", "E\u0301"}} {
		dir := t.TempDir()
		fill(t, dir, manifestOf("1", 2, names[0]), false, 1)
		fill(t, dir, manifestOf("1", 2, names[1]), false, 1, 2)
		if files, _ := filepath.Glob(filepath.Join(dir, "*.csv")); len(files) != 1 || strings.Count(contentOf(t, files[0]), "\n") != 3 {
			t.Errorf("%v gave %v", names, files)
		}
	}
}
