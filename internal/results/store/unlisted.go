package store

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/text/caseless"
)

// unlistedTables finds the files of rows that a folder's manifest does not describe.
func unlistedTables(dir string, m *results.Manifest) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		file, isTable := strings.CutSuffix(entry.Name(), rowFormat.extension)
		isListed := slices.ContainsFunc(m.Solvers, func(d results.Definition) bool { return caseless.Equal(d.File, file) })
		if path := filepath.Join(dir, entry.Name()); isTable && !isListed && hasRowHeader(path) {
			paths = append(paths, path)
		}
	}
	return paths, err
}

func hasRowHeader(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := bufio.NewReader(file).Peek(len(results.Header))
	return string(head) == results.Header
}
