package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const lockName = ".lock"

// lock is the sole right to write to a folder, and is two locks in one. The
// system's answers at once and dies with its process, but a cluster's file system
// may lack it, or grant it on every node at once. A claim needs only plain files.
type lock struct {
	dir    string
	system *flock.Flock
	claim  *claim
}

// trySystemLock is a variable so that tests can stand in for such file systems.
var trySystemLock = (*flock.Flock).TryLock

func lockFolder(ctx context.Context, dir string, warn func(string)) (*lock, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	system := flock.New(filepath.Join(dir, lockName), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	if locked, err := trySystemLock(system); err == nil && !locked { // after an error the claim must do alone
		return nil, inUse(dir, "")
	}
	own, err := claimFolder(ctx, dir, warn)
	if err != nil {
		_ = system.Unlock()
		return nil, err
	}
	return &lock{dir, system, own}, nil
}

// claimFolder makes a claim and then looks for others. Of two runs that do so at
// once at least one sees the other, and it withdraws and tries again.
func claimFolder(ctx context.Context, dir string, warn func(string)) (*claim, error) {
	const attempts = 10
	for range attempts {
		if err := clearLapsedClaims(ctx, dir, warn); err != nil {
			return nil, err
		}
		own, err := newClaim(dir)
		if err != nil {
			return nil, fmt.Errorf("cannot lock %s: %w", dir, err)
		}
		claims, err := listClaims(dir)
		if err == nil && len(claims) == 1 && claims[0] == own.path {
			return own, nil
		}
		if own.withdraw(); err != nil {
			return nil, err
		}
		time.Sleep(rand.N(beatInterval))
	}
	return nil, inUse(dir, "")
}

func inUse(dir, where string) error {
	return fmt.Errorf("another run is writing to %s%s; wait for it, or give this one its own --out and merge them", dir, where)
}

// check comes before every write, since a run that was suspended for longer than its lease may have a successor.
func (l *lock) check() error {
	file, err := os.Open(l.claim.path) // NFS may answer Stat from its cache, but not Open
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("this run has lost its lock on %s, which another run took over or which was moved or deleted", l.dir)
	} else if err != nil {
		return err
	}
	return file.Close()
}

// release cannot fail in a way that matters: what it leaves ends with the process.
func (l *lock) release() {
	l.claim.withdraw()
	_ = l.system.Unlock()
}
