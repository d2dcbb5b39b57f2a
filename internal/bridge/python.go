package bridge

import (
	_ "embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

//go:embed adapter.py
var adapter string

// findPython returns the absolute path of the chosen interpreter, or of the usual one.
func findPython(chosen string) (string, error) {
	if chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("the Python interpreter %s that --python names is not found, or cannot be run", chosen)
		}
		return filepath.Abs(path)
	}
	for _, name := range usualPythons {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is not found on the PATH: install Python with numpy, or name an interpreter with --python", usualPythons[0])
}

var importStatement = regexp.MustCompile(`(?m)(?:^|[;:\x{FEFF}])[ \t]*(?:from[ \t]+([\pL\pN_.]+)[ \t]+import\b|import[ \t]+([^#;\r\n]+))`)

// libraryName finds the shared libraries that a source names, as it does for ctypes.
var libraryName = regexp.MustCompile(`["']([^"'\s]+\.(?:so|dylib|dll))["']`)

// moduleExtensions are those of the files that make a module: source, or compiled as by f2py or Cython.
var moduleExtensions = []string{".py", ".pyx", ".so", ".pyd"}

// localModules lists the files of the modules, packages and libraries beside a
// script that it imports, directly or through each other. It reads them, and runs nothing.
func localModules(script string) []string {
	folders := []string{filepath.Dir(script)}
	if target, err := filepath.EvalSymlinks(script); err == nil && !sameFile(filepath.Dir(target), folders[0]) {
		folders = append(folders, filepath.Dir(target))
	}
	files, seen := []string{script}, map[string]bool{}
	for i := 0; i < len(files); i++ {
		if i > 0 && !strings.HasSuffix(files[i], ".py") {
			continue
		}
		source, _ := os.ReadFile(files[i]) // hashing it reports the error
		for _, folder := range folders {
			for _, name := range importedNames(string(source)) {
				if stem := filepath.Join(folder, name); !seen[stem] {
					seen[stem] = true
					files = append(files, moduleFiles(stem)...)
				}
			}
			for _, match := range libraryName.FindAllStringSubmatch(string(source), -1) {
				if info, err := os.Stat(filepath.Join(folder, match[1])); err == nil && info.Mode().IsRegular() {
					files = append(files, filepath.Join(folder, match[1]))
				}
			}
		}
	}
	return slices.Sorted(slices.Values(files[1:]))
}

func sameFile(one, other string) bool {
	a, errA := os.Stat(one)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// importedNames returns the top-level name in each absolute import.
func importedNames(source string) (names []string) {
	for _, match := range importStatement.FindAllStringSubmatch(source, -1) {
		for clause := range strings.SplitSeq(match[1]+match[2], ",") {
			module, _, _ := strings.Cut(strings.TrimSpace(clause), " ")
			if name, _, _ := strings.Cut(module, "."); name != "" && !strings.ContainsAny(name, `/\`) {
				names = append(names, name)
			}
		}
	}
	return names
}

// moduleFiles returns the files of the module stem, such as stem.py and
// stem.cpython-311-x86_64-linux-gnu.so, and those under the folder stem.
func moduleFiles(stem string) (files []string) {
	folder, name := filepath.Split(stem)
	entries, _ := os.ReadDir(folder) // nor can Python import from a folder that it cannot list
	for _, entry := range entries {
		module, rest, _ := strings.Cut(entry.Name(), ".")
		isCompiled := strings.HasSuffix(rest, ".so") || strings.HasSuffix(rest, ".pyd")
		if module == name && !entry.IsDir() && (isCompiled || slices.Contains(moduleExtensions, "."+rest)) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	_ = filepath.WalkDir(stem+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && slices.Contains(moduleExtensions, filepath.Ext(path)) {
			files = append(files, path)
		}
		return nil
	})
	return files
}
