package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheScriptHandsOnEveryWordUnchanged(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no sh")
	}
	dir := filepath.Join(t.TempDir(), `it's a "$(dir)" 100%s`)
	job := Job{Program: filepath.Join(dir, "echo"), WorkDir: dir, Out: filepath.Join(dir, "`out`"), Shards: 4, RunArgs: []string{"--solvers=a b';\n$HOME"}}
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(job.Program, []byte("#!/bin/sh\nprintf '%s|' \"$@\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(job.Out, fstest.MapFS{"manifest.json": {}}); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "sh", "-c", job.Script())
	command.Env = []string{"SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=8"}
	out, err := command.CombinedOutput()
	want := []string{"run", job.RunArgs[0], "--workers", "8", "--overwrite=false", "--shard", "3/4", "--skip", job.Out, "--out", job.Out + "/shards/3-of-4", ""}
	if got := strings.Split(string(out), "|"); err != nil || !slices.Equal(got, want) {
		t.Errorf("the program got %q, %v; want %q", got, err, want)
	}
}

func TestRanges(t *testing.T) {
	if got := ranges([]int{1, 2, 3, 5, 7, 8}); got != "1-3,5,7-8" {
		t.Error(got)
	}
}

func TestOptionsThatWouldBreakTheJobAreTakenOut(t *testing.T) {
	for _, c := range []struct {
		words, environ, handedOn string
		throttle, warnings       int
		wait                     bool
	}{
		{words: "--array=1-4%1 --time=5", handedOn: "--time=5", throttle: 1},
		{words: "--arr %2 -p short", handedOn: "-p short", throttle: 2},
		{words: "-a 0-9%3", throttle: 3, warnings: 1},
		{words: "-QHa1-4%2 -A physics", environ: "SBATCH_ARRAY_INX=%7", handedOn: "-H -A physics", throttle: 2},
		{environ: "SBATCH_ARRAY_INX=1-4%7 SLURM_CPUS_PER_TASK=2 SBATCH_WAIT=1", throttle: 7, wait: true},
		{environ: "SBATCH_WAIT=", wait: true},
		{environ: "SBATCH_WAIT=Yes", wait: true},
		{environ: "SBATCH_WAIT=-02", wait: true},
		{environ: "SBATCH_WAIT=00"},
		{environ: "SBATCH_WAIT=false"},
		{environ: "SBATCH_WAIT=true"},
		{words: "--quiet --qui --qos=high -W", handedOn: "--qos=high", wait: true},
		{words: "--wait-all-nodes=1 --account=Q -JQW", handedOn: "--wait-all-nodes=1 --account=Q -JQW"},
	} {
		o, err := ParseOptions(strings.Fields(c.words), strings.Fields(c.environ+" HOME=/home"), 4)
		if err != nil || strings.Join(o.words, " ") != c.handedOn || o.throttle != c.throttle || o.Wait != c.wait ||
			len(o.Warnings) != c.warnings || !slices.Equal(o.environ, []string{"HOME=/home"}) {
			t.Errorf("%s with %s gave %+v, %v", c.words, c.environ, o, err)
		}
	}
	if _, err := ParseOptions([]string{"--array=1-4%few"}, nil, 4); err == nil {
		t.Error("a limit that is no number was accepted")
	}
}

// One node cannot show a choice among clusters, so a script stands in for sbatch.
func TestTheMergeGoesToTheArraysCluster(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no sh")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\necho \"$*\" >\"$0.log\"\necho '77;west'\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	job := Job{Out: dir, Shards: 1, Pending: []int{1}, Options: &Options{words: []string{"--clusters=east,west"}}}
	err := job.Submit(t.Context(), func(string, ID) {})
	if merge, _ := os.ReadFile(filepath.Join(dir, "sbatch.log")); err != nil || !strings.Contains(string(merge), "--dependency=afterany:77 --clusters=west /") {
		t.Errorf("%v; the merge had %s", err, merge)
	}
}

func TestAProgramFromGoRunIsRefused(t *testing.T) {
	for program, refused := range map[string]bool{
		"/tmp/go-build3817465/b001/exe/mprpbench":                                 true,
		"/home/a/.cache/go-build/3f/" + strings.Repeat("3f", 32) + "-d/mprpbench": true,
		"/home/a/go-build/mprpbench":                                              false,
	} {
		if err := (&Job{Program: program}).CheckProgram(); (err != nil) != refused {
			t.Errorf("%s: %v", program, err)
		}
	}
}
