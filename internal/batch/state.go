package batch

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/basintime/basintime/internal/identity"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
)

const (
	stateFolder = ".basintime-state"
	// SummaryFile marks the results of a finished batch.
	SummaryFile = "batch.json"
)

// The work of a batch is kept on disk. Each outlet's result is saved as it is finished, so that a batch can be resumed,
// or split into shards and merged.

// Plan is what a merge must know of a batch.
type Plan struct {
	results.Heading
	Identity   identity.Identity `json:"identity"`
	Settings   Settings          `json:"settings"`
	Shards     int               `json:"shards"`
	Ranks      []int             `json:"ranks"`     // by outlet, in the spatial order; empty until the outlets are known
	Overwrite  bool              `json:"overwrite"` // the batch may replace earlier results
	Merged     bool              `json:"merged"`
	Columns    []string          `json:"outlet_columns,omitempty"` // of the outlets' file, that were used
	Reservoirs int               `json:"reservoirs,omitempty"`     // how many were given
}

// State is the folder in which one batch keeps its work. It is named by the
// batch's identity, so that shards can start at the same moment.
type State struct {
	dir string
	Plan
}

// StatesIn lists the batches that a results folder holds.
func StatesIn(dir string) ([]*State, error) {
	entries, _ := os.ReadDir(filepath.Join(dir, stateFolder))
	var states []*State
	for _, entry := range entries {
		s := &State{dir: filepath.Join(dir, stateFolder, entry.Name())}
		s.Settings.TimingSettings = timing.DefaultSettings()
		s.Settings.Laws = timing.FirstLaws()
		if _, err := os.Stat(s.Path("plan.json")); err != nil {
			continue
		}
		if err := results.ReadJSON(s.Path("plan.json"), "batch", &s.Plan); err != nil {
			return nil, err
		}
		if given := s.Settings.TimingSettings; given.OldFormat != nil && s.Identity != nil { // from an earlier release
			s.Identity.SetSettings(s.Settings.resolved())
			_, s.Settings.TimingSettings, _ = timing.Resolve(given, timing.Facts{}, given.Defaults.Release().Model)
		}
		states = append(states, s)
	}
	return states, nil
}

// takeUpDefaults fills in the defaults that the batch in a folder was begun with, so that its rows stay alike.
func (s *Settings) takeUpDefaults(dir string) {
	states, _ := StatesIn(dir)
	if len(states) == 0 {
		return
	}
	begun := states[0].Settings
	s.Defaults = cmp.Or(s.Defaults, begun.Defaults)
	if begun.Lakes == "auto" { // as release 1.2 had it even with --repair none
		s.Lakes = cmp.Or(s.Lakes, begun.Lakes)
	}
}

// Path names a file of the state.
func (s *State) Path(names ...string) string { return filepath.Join(s.dir, filepath.Join(names...)) }

// Home is the results folder that holds the state.
func (s *State) Home() string { return filepath.Dir(filepath.Dir(s.dir)) }

// IsIn tells whether a folder is the state's home.
func (s *State) IsIn(dir string) bool {
	home, homeErr := os.Stat(s.Home())
	other, otherErr := os.Stat(dir)
	return homeErr == nil && otherErr == nil && os.SameFile(home, other)
}

// SavePlan writes the plan as it now stands.
func (s *State) SavePlan() error { return saveJSON(s.Path("plan.json"), s.Plan) }

// MarkMerged drops the saved work. The plan stays, so that resuming a finished batch can tell that it is finished.
func (s *State) MarkMerged() error {
	s.Merged = true
	if err := s.SavePlan(); err != nil {
		return err
	}
	return errors.Join(os.RemoveAll(s.Path("rows")), os.RemoveAll(s.Path("basins")), os.RemoveAll(s.Path("overview")))
}

// DiscardIfEmpty removes a state that holds no result, and the folders around it if they hold nothing else.
func (s *State) DiscardIfEmpty() error {
	if _, err := os.Stat(s.Path("rows")); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	err := os.RemoveAll(s.dir)
	_ = os.Remove(filepath.Dir(s.dir))
	_ = os.Remove(s.Home())
	return err
}

func saveJSON(path string, value any) error {
	text, err := results.JSON(value)
	if err != nil {
		return err
	}
	return saveWhole(path, func(temporary string) error { return os.WriteFile(temporary, text, 0o666) })
}

// saveWhole writes under another name and then renames, so that a killed process leaves all or nothing.
func saveWhole(path string, write func(temporary string) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(path), ".writing-")
	if err != nil {
		return err
	}
	temporary := filepath.Join(scratch, filepath.Base(path))
	if err = write(temporary); err == nil {
		err = results.Rename(temporary, path)
	}
	return errors.Join(err, os.RemoveAll(scratch))
}
