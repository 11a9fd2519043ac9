package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// lockName is the file that a job keeps locked in its folder. The system lets go of it if the job is killed.
const lockName = ".basintime-lock"

// hold is one job's claim on a folder.
type hold struct {
	lock    *flock.Flock // nil on a file system that has no locks
	created []string     // folders that were made for the job, deepest first
}

// holds are those of this process. They are guarded by moving.
var holds = map[*hold]bool{}

// Hold makes the target's folder, and keeps other commands out of it until release is called.
// Shards of a batch may share it with each other. Release removes a new folder that is still empty.
func (t Target) Hold(isShared bool) (held Target, release func(), err error) {
	if t.Dir == "" {
		return t, nil, Usage("give the output folder with -o DIR")
	}
	if t.hold != nil {
		return t, func() {}, nil
	}
	moving.Lock()
	defer moving.Unlock()
	h := &hold{}
	for dir := filepath.Clean(t.Dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		h.created = append(h.created, dir)
	}
	if err := h.take(t.Dir, isShared); err != nil {
		h.release()
		return t, nil, err
	}
	t.hold, holds[h] = h, true
	return t, func() {
		moving.Lock()
		defer moving.Unlock()
		h.release()
	}, nil
}

func (h *hold) take(dir string, isShared bool) error {
	// A job that is just ending, or a shard that looks whether it is the last, has the lock for a moment.
	const tries, pause = 10, 20 * time.Millisecond
	for range tries {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return errUnwritable(dir, err)
		}
		lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		try := lock.TryLock
		if isShared {
			try = lock.TryRLock
		}
		isTaken, err := try()
		switch {
		case isTaken && isStillThere(lock):
			h.lock = lock
			return nil
		case err != nil && !errors.Is(err, fs.ErrNotExist): // some cluster file systems have no locks
			_ = os.Remove(lock.Path())
			return nil
		}
		_ = lock.Unlock()
		time.Sleep(pause)
	}
	return errBusy(dir)
}

// isStillThere is false if the lock's last holder removed its file while this job was opening it.
func isStillThere(lock *flock.Flock) bool {
	held, heldErr := lock.Stat()
	named, namedErr := os.Stat(lock.Path())
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

// isAlone tells that no other process can be at work in the folder.
func (h *hold) isAlone() bool { return h.lock != nil && h.lock.Locked() }

func (h *hold) release() {
	delete(holds, h)
	if lock := h.lock; lock != nil {
		if !h.isAlone() {
			_ = lock.Unlock()
			_, _ = lock.TryLock() // which only the last of those that share it gets
		}
		isLast := h.isAlone() && isStillThere(lock)
		isRemoved := isLast && os.Remove(lock.Path()) == nil
		_ = lock.Unlock()
		if isLast && !isRemoved { // Windows removes no open file
			_ = os.Remove(lock.Path())
		}
	}
	for _, dir := range h.created {
		_ = os.Remove(dir) // only if still empty
	}
	*h = hold{}
}

// CheckIdle refuses a folder in which a job is at work.
func CheckIdle(dir string) error {
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_RDONLY))
	defer func() { _ = lock.Unlock() }()
	if isTaken, err := lock.TryRLock(); err == nil && !isTaken {
		return errBusy(dir)
	}
	return nil
}

func errBusy(dir string) error {
	return fmt.Errorf("%s is in use by another basintime command that is still running; "+
		"wait for it to end, or choose another folder", dir)
}

func errUnwritable(dir string, cause error) error {
	return fmt.Errorf("%s: cannot write there: %w", dir, errors.Unwrap(cause))
}
