package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"mprpbench/internal/bench/periodic"
)

// claim is a file that says that a run is writing to a folder. Its name is
// .lock.PID.MACHINE.RANDOM, which no other run ever uses, so that removing a dead
// run's claim cannot remove a live one's. It holds the host's name and a count,
// which the run raises to show that it is alive. No clocks need to agree.
type claim struct {
	path string
	stop func()
}

const (
	claimPrefix  = lockName + "."
	beatInterval = 250 * time.Millisecond
	// A claim this old by its file's time has lapsed, however far clocks differ in practice.
	lapsedAge = time.Hour
)

// lease is how long a claim must stand still to lapse. Tests shorten it.
var lease = 30 * time.Second

// thisMachine tells apart the places in which a process number has one meaning.
// Containers and cloned nodes share a host name, so Linux is asked for more.
var thisMachine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	digest := sha256.Sum256([]byte(host + string(boot) + namespace))
	return fmt.Sprintf("%x", digest[:8])
})

func newClaim(dir string) (*claim, error) {
	path := filepath.Join(dir, fmt.Sprintf("%s%d.%s.%.8s", claimPrefix, os.Getpid(), thisMachine(), rand.Text()))
	host, _ := os.Hostname()
	beats := 0
	beat := func(flags int) error {
		file, err := os.OpenFile(path, os.O_WRONLY|flags, 0o666)
		if err != nil {
			return err
		}
		beats++
		_, err = fmt.Fprintln(file, host, beats)
		return cmp.Or(err, file.Close()) // closing shows the write to NFS's other clients
	}
	if err := beat(os.O_CREATE); err != nil {
		_ = os.Remove(path)
		return nil, err
	}
	// If beats fail for a whole lease and another run takes over, lock.check says so.
	return &claim{path, periodic.Start(beatInterval, func() { _ = beat(0) })}, nil
}

func (c *claim) withdraw() {
	c.stop()
	_ = os.Remove(c.path) // or else it lapses
}

func listClaims(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), claimPrefix) && strings.Count(entry.Name(), ".") == 4 {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, err
}

// clearLapsedClaims removes the claims of dead runs, and fails if there is a live one.
func clearLapsedClaims(ctx context.Context, dir string, warn func(string)) error {
	paths, err := listClaims(dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		err := awaitLapse(ctx, path, warn)
		if err == nil {
			err = os.Remove(path)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// awaitLapse watches a claim until it is known to be dead, and fails if it beats.
func awaitLapse(ctx context.Context, path string, warn func(string)) error {
	first, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	patience := lease
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > lapsedAge {
		patience = 4 * beatInterval
	}
	dir := filepath.Dir(path)
	host, _, _ := strings.Cut(string(first), " ")
	explain := sync.OnceFunc(func() {
		warn(fmt.Sprintf("a run on %s has locked %s but shows no sign of life; waiting up to %v for its lock to lapse", cmp.Or(host, "another machine"), dir, lease))
	})
	for began := time.Now(); !ownerHasEnded(path) && time.Since(began) < patience; {
		if time.Since(began) > 4*beatInterval {
			explain()
		}
		time.Sleep(beatInterval / 5)
		now, err := os.ReadFile(path)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		if !bytes.Equal(now, first) {
			host, _, _ = strings.Cut(string(now), " ")
			return inUse(dir, " from "+host)
		}
	}
	return nil
}

// ownerHasEnded reports whether a claim is certainly that of a process which has ended on this machine.
func ownerHasEnded(path string) bool {
	parts := strings.Split(strings.TrimPrefix(filepath.Base(path), claimPrefix), ".")
	pid, err := strconv.Atoi(parts[0])
	if err != nil || parts[1] != thisMachine() {
		return false
	}
	if status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)); bytes.Contains(status, []byte("State:\tZ")) {
		return true // killed, and not yet waited for
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return !errors.Is(err, fs.ErrPermission) // only Windows fails here
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
