package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Commit moves the files into the target, all or none. It replaces only files that basintime wrote.
func (f *Folder) Commit() error {
	moving.Lock()
	defer moving.Unlock()
	fresh, err := filesIn(f.stage)
	if err != nil {
		return err
	}
	owned := f.manifest()
	outdated, err := f.outdated(f.command, f.main, fresh)
	if err != nil {
		return err
	}
	updated := manifest{f.command: fresh}
	for command, names := range owned {
		if command != f.command {
			updated[command] = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(fresh, name) })
		}
	}
	text, _ := json.Marshal(updated)
	if err := f.WriteText(manifestName, string(text)); err != nil {
		return err
	}
	if err := f.exchange(append(outdated, manifestName), append(slices.Clone(fresh), manifestName)); err != nil {
		return fmt.Errorf("%s: cannot move the results into place: %w", f.Dir, err)
	}
	f.removeStage()
	return nil
}

func filesIn(dir string) (names []string, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	return names, err
}

// exchange sets the old files aside and moves the new ones in. If any move fails, it undoes the others.
func (f *Folder) exchange(old, fresh []string) (err error) {
	var done [][2]string
	move := func(from, to string) {
		if err == nil {
			err = os.MkdirAll(filepath.Dir(to), 0o777)
		}
		if err == nil {
			if err = Rename(from, to); err == nil {
				done = append(done, [2]string{from, to})
			}
		}
	}
	for _, name := range old {
		if info, statErr := os.Lstat(filepath.Join(f.Dir, name)); statErr == nil && !info.IsDir() {
			move(filepath.Join(f.Dir, name), filepath.Join(f.stage, ".old", name))
		}
	}
	for _, name := range fresh {
		move(f.Path(name), filepath.Join(f.Dir, name))
	}
	if err != nil {
		for _, pair := range slices.Backward(done) {
			if undoErr := Rename(pair[1], pair[0]); undoErr != nil {
				err, f.stage = errors.Join(err, fmt.Errorf("an earlier file is kept as %s", pair[1])), ""
			}
		}
		return err
	}
	for _, name := range old {
		for dir := filepath.Dir(name); dir != "."; dir = filepath.Dir(dir) {
			_ = os.Remove(filepath.Join(f.Dir, dir)) // only if now empty
		}
	}
	return nil
}
