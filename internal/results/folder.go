package results

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/basintime/basintime/internal/table"
)

// Target is where a command's results go.
type Target struct {
	Dir       string
	Overwrite bool
	Inputs    []string // files that the command reads, and so must not replace

	hold *hold // nil until the folder is held
}

// Folder collects files out of sight, until Commit moves them all into the target.
type Folder struct {
	Target
	command, main string
	stage         string
	release       func()
}

var (
	// moving is held while files change places, so that an interrupt waits for a consistent state.
	moving sync.Mutex
	open   = map[*Folder]bool{}
)

// Begin checks that the target may be written, before any work is done, and holds it. The caller defers Discard.
// Main is the command's JSON file, by which earlier results are known.
func Begin(target Target, command, main string) (*Folder, error) {
	target, release, err := target.Hold(false)
	if err != nil {
		return nil, err
	}
	f := &Folder{Target: target, command: command, main: main, release: release}
	if err = target.Check(command, main); err == nil {
		err = f.makeStage()
	}
	if err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

func (f *Folder) makeStage() (err error) {
	moving.Lock()
	defer moving.Unlock()
	if f.hold.isAlone() {
		sweep(f.Dir)
	}
	if f.stage, err = os.MkdirTemp(f.Dir, stagePrefix); err == nil {
		f.stage, err = filepath.Abs(f.stage)
	}
	if err != nil {
		return errUnwritable(f.Dir, err)
	}
	open[f] = true
	return nil
}

// ErrEarlier is the refusal to replace results unasked.
func ErrEarlier(dir string) error {
	return fmt.Errorf("%s holds earlier results; add --overwrite to replace them, or choose another folder", dir)
}

// Publish writes a finished result as the file main, with what more adds. It does nothing if the target has no folder.
func Publish(target Target, command, main string, result Result, more func(*Folder) error) error {
	if target.Dir == "" {
		return nil
	}
	folder, err := Begin(target, command, main)
	if err != nil {
		return err
	}
	defer folder.Discard()
	if err := errors.Join(folder.WriteJSON(main, result), more(folder)); err != nil {
		return err
	}
	return folder.Commit()
}

// Scratch is a folder at dir that is written in place and never committed.
func Scratch(dir string) (*Folder, error) { return &Folder{stage: dir}, os.MkdirAll(dir, 0o777) }

// Path is where to write a file of the results.
func (f *Folder) Path(name string) string { return filepath.Join(f.stage, name) }

// Write makes a file from what fill writes.
func (f *Folder) Write(name string, fill func(io.Writer) error) error {
	file, err := os.Create(f.Path(name))
	if err == nil {
		buffered := bufio.NewWriter(file)
		if err = fill(buffered); err == nil {
			err = buffered.Flush()
		}
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	return nil
}

// WriteText makes a file of text.
func (f *Folder) WriteText(name, text string) error {
	return f.Write(name, func(out io.Writer) error {
		_, err := io.WriteString(out, text)
		return err
	})
}

// WriteJSON makes a JSON file of a struct.
func (f *Folder) WriteJSON(name string, value any) error {
	return f.Write(name, func(out io.Writer) error { return WriteJSON(out, value) })
}

// WriteCSV makes a CSV file with a row per struct or record.
func WriteCSV[T any](f *Folder, name string, items []T) error {
	header, rows := Rows(items)
	return f.Write(name, func(out io.Writer) error { return table.WriteRows(out, header, rows) })
}
