//go:build languages && unix

package main

import (
	"os"
	"strings"
	"testing"
)

func TestLanguagesReadmeExample(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile("../../" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	_, definition, _ := strings.Cut(read("configs/spring.yaml"), "\nproblems:")
	const command = "front Spring --config configs/spring.yaml --allow-exec --solvers Fill --calls 300"
	for _, block := range []string{read("configs/languages/spring.py"), "problems:" + definition, command} {
		if !strings.Contains(read("README.md"), block) {
			t.Errorf("the README lacks\n%s", block)
		}
	}
	// The stress constraint ends the front at a safety of 1.
	newWorkbench(t, nil).run(0, command, `Spring\.html`, `safety +[45]\.\d+ +1(\.0\d*)? `)
}
