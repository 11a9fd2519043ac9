package tiled

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/basintime/basintime/internal/identity"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/results"
)

const (
	// ScratchName is the folder, among the results, that holds the files of a job until it is done.
	ScratchName  = ".basintime-scratch"
	identityName = "job.json"
)

// BeginFolder is results.Begin for a command that may work tile by tile. The scratch files of a job that was
// interrupted there stay if it is to be resumed, and go if the target may be overwritten.
func BeginFolder(target results.Target, resume bool, command, main string) (*results.Folder, error) {
	folder, err := results.Begin(target, command, main)
	if err != nil || resume || !Interrupted(target.Dir) {
		return folder, err
	}
	if target.Overwrite {
		err = os.RemoveAll(Scratch{Dir: target.Dir}.folder())
	} else {
		err = fmt.Errorf("%s holds a job that was interrupted; add --resume to go on with it, "+
			"or --overwrite to start again", target.Dir)
	}
	if err != nil {
		folder.Discard()
		return nil, err
	}
	return folder, nil
}

// Scratch says where a job keeps its files.
type Scratch struct {
	Dir      string // of the results
	Identity identity.Identity
}

// stored is the job's own file.
type stored struct {
	Identity identity.Identity `json:"identity"`
	Side     int               `json:"tile_side"`
}

func (s Scratch) folder() string { return filepath.Join(s.Dir, ScratchName) }

// Interrupted tells that a folder holds the scratch files of a job that did not finish.
func Interrupted(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, ScratchName, identityName))
	return err == nil
}

// earlierSide is the size of the tiles of the job that is to go on, or 0 if a new one begins.
func (s Scratch) earlierSide() (int, error) {
	if !Interrupted(s.Dir) {
		return 0, os.RemoveAll(s.folder())
	}
	var earlier stored
	text, err := os.ReadFile(filepath.Join(s.folder(), identityName))
	if err == nil {
		err = json.Unmarshal(text, &earlier)
	}
	if err != nil {
		return 0, fmt.Errorf("the interrupted job in %s cannot be read (%w); start again with --overwrite", s.Dir, err)
	}
	if changed := s.Identity.Changes(earlier.Identity); len(changed) > 0 {
		return 0, fmt.Errorf("the %s is not what it was when the job in %s was interrupted; "+
			"restore it, or start again with --overwrite in place of --resume", changed[len(changed)-1], s.Dir)
	}
	return earlier.Side, nil
}

// checkDisk refuses a job that would need more bytes than it has already and can still get.
func (s Scratch) checkDisk(needed int64) error {
	var held int64
	_ = filepath.WalkDir(s.folder(), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil {
			if info, err := entry.Info(); err == nil {
				held += info.Size()
			}
		}
		return nil
	})
	if free, isKnown := freeDisk(s.Dir); isKnown && free+held < needed {
		return fmt.Errorf("the scratch files and results need about %s of disk, but %s has %s free; "+
			"make room, or write to another disk with -o", memory.FormatSize(needed-held), s.Dir, memory.FormatSize(free))
	}
	return nil
}

func (s Scratch) create(side int) error {
	text, err := json.Marshal(stored{s.Identity, side})
	if err = errors.Join(err, os.MkdirAll(s.folder(), 0o777)); err != nil {
		return err
	}
	return saveWhole(filepath.Join(s.folder(), identityName), text)
}

// saveWhole writes a file so that it is either complete or absent.
func saveWhole(path string, content []byte) error {
	if err := os.WriteFile(path+".part", content, 0o666); err != nil {
		return err
	}
	return results.Rename(path+".part", path)
}

// errScratch marks a fault of the disk, after which the job can go on.
var errScratch = errors.New("the job cannot use its folder")

func scratchError(err error) error {
	if err == nil || errors.Is(err, errScratch) {
		return err
	}
	return fmt.Errorf("%w: %w", errScratch, err)
}

// Path is where the job keeps a file of its caller's.
func (j *Job) Path(name string) string { return filepath.Join(j.scratch.folder(), name) }

func (j *Job) path(name string, number int) string { return j.Path(name + "." + strconv.Itoa(number)) }

// remove deletes the files of layers or lists that have served their purpose.
func (j *Job) remove(names ...string) {
	entries, _ := os.ReadDir(j.scratch.folder())
	for _, entry := range entries {
		if name, _, _ := strings.Cut(entry.Name(), "."); slices.Contains(names, name) {
			_ = os.Remove(j.Path(entry.Name())) // what is left goes with the folder
		}
	}
}

// saveList stores a tile's list of values that hold no pointers.
func saveList[T any](j *Job, name string, t Tile, values []T) error {
	return scratchError(os.WriteFile(j.path(name, t.Number), bytesOf(values), 0o666))
}

func loadList[T any](j *Job, name string, t Tile) ([]T, error) {
	content, err := os.ReadFile(j.path(name, t.Number))
	values := make([]T, len(content)/int(unsafe.Sizeof(*new(T))))
	copy(bytesOf(values), content)
	return values, scratchError(err)
}
