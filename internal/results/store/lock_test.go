package store

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"mprpbench/internal/bench/periodic"
	"mprpbench/internal/results"
)

// onFileSystem makes the system's lock answer as a cluster's file system might.
func onFileSystem(t *testing.T, locked bool, err error) {
	usual := trySystemLock
	trySystemLock = func(*flock.Flock) (bool, error) { return locked, err }
	t.Cleanup(func() { trySystemLock = usual })
}

func withLease(t *testing.T, shorter time.Duration) {
	usual := lease
	lease = shorter
	t.Cleanup(func() { lease = usual })
}

func TestOneOfManyGetsTheLockWhateverFlockDoes(t *testing.T) {
	for name, flockErr := range map[string]error{"flock does not exclude": nil, "there is no flock": errors.ErrUnsupported} {
		t.Run(name, func(t *testing.T) {
			onFileSystem(t, flockErr == nil, flockErr)
			dir := t.TempDir()
			var holders atomic.Int32
			var tried, released sync.WaitGroup
			tried.Add(6)
			for range 6 {
				released.Go(func() {
					l, err := lockFolder(t.Context(), dir, ignore)
					tried.Done()
					if err == nil {
						holders.Add(1)
						tried.Wait()
						l.release()
					} else if !strings.Contains(err.Error(), "another run is writing") {
						t.Error(err)
					}
				})
			}
			if released.Wait(); holders.Load() != 1 {
				t.Errorf("%d runs held the lock at once", holders.Load())
			}
			if claims, _ := listClaims(dir); claims != nil {
				t.Errorf("left behind: %v", claims)
			}
		})
	}
}

func leaveClaim(t *testing.T, dir string, pid int, machine string) string {
	path := filepath.Join(dir, fmt.Sprintf("%s%d.%s.LEFT", claimPrefix, pid, machine))
	must(t, os.WriteFile(path, []byte("node7 12\n"), 0o600))
	return path
}

func TestADeadRunsClaimBlocksNothing(t *testing.T) {
	ended := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^$")
	must(t, ended.Run())
	withLease(t, 6*beatInterval)
	for name, c := range map[string]struct {
		machine  string
		age      time.Duration
		isWaited bool
	}{
		"on this machine":     {machine: thisMachine()},
		"elsewhere":           {machine: "other", isWaited: true},
		"elsewhere, long ago": {machine: "other", age: 2 * lapsedAge},
	} {
		dir := t.TempDir()
		path := leaveClaim(t, dir, ended.Process.Pid, c.machine)
		must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-c.age)))
		var said string
		l, err := lockFolder(t.Context(), dir, func(warning string) { said = warning })
		must(t, err)
		if l.release(); strings.Contains(said, "a run on node7") != c.isWaited {
			t.Errorf("%s: it said %q", name, said)
		}
	}
}

// The number of a process that has ended here says nothing of one on another node.
func TestALiveRunOnAnotherMachineIsNotDisplaced(t *testing.T) {
	dir := t.TempDir()
	path := leaveClaim(t, dir, 1<<30, "other")
	beats := 12
	defer periodic.Start(beatInterval, func() {
		beats++
		_ = os.WriteFile(path, fmt.Appendln(nil, "node7", beats), 0o600)
	})()
	if _, err := lockFolder(t.Context(), dir, ignore); err == nil || !strings.Contains(err.Error(), "another run is writing") {
		t.Errorf("error %v", err)
	}
}

func TestARunThatLostItsLockWritesNothing(t *testing.T) {
	dir := t.TempDir()
	f, err := Open(t.Context(), dir, manifestOf("1", 2, "S"), Options{Warn: ignore})
	must(t, err)
	row := Row{Instance: results.Instance{Problem: problem, Start: 1}, Solver: "S"}
	must(t, f.Add(&row, nil, nil))
	must(t, os.Remove(f.lock.claim.path))
	if err := f.Close(t.Context(), true); err == nil || !strings.Contains(err.Error(), "lost its lock") {
		t.Errorf("error %v", err)
	}
	if _, err := os.Stat(filepath.Join(dir, "S.csv")); err == nil {
		t.Error("the row was written")
	}
}
