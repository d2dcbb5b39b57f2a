package reference

import (
	"os"
	"path/filepath"
	"testing"

	"mprpbench/internal/results"
	"mprpbench/internal/results/importer"
)

// Results reads a table given as text.
func Results(t testing.TB, table string) *results.Results {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	runs, err := importer.Read([]string{path}, importer.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return runs
}
