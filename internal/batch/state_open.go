package batch

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

// Claim is how one process comes to a results folder.
type Claim struct {
	Target results.Target
	Resume bool
	Shard  Shard
}

// continues tells that the process adds to a batch that others may have begun.
func (c Claim) continues() bool { return c.Resume || !c.Shard.IsWhole() }

// Open starts a batch, or takes up the same one where that was asked for.
func (c Claim) Open(plan Plan) (*State, error) {
	dir, id := c.Target.Dir, plan.Identity
	found, err := StatesIn(dir)
	if err != nil && !c.Target.Overwrite {
		return nil, err
	}
	same := slices.IndexFunc(found, func(s *State) bool { return len(id.Changes(s.Identity)) == 0 })
	mustBeSame := c.Resume || (c.continues() && !c.Target.Overwrite)
	if same >= 0 && c.continues() {
		if begun := found[same]; !begun.Merged || (c.Resume && hasResults(dir)) {
			begun.Shards = cmp.Or(c.Shard.Count, begun.Shards)
			return begun, nil
		}
	} else if len(found) > 0 && mustBeSame {
		return nil, fmt.Errorf("%s holds a batch made with other inputs or settings (changed: %s); "+
			"restore them, or start afresh with --overwrite and without --resume",
			dir, report.Some(id.Changes(found[0].Identity)))
	}
	if err := c.checkNothingIsLost(found); err != nil {
		return nil, err
	}
	s := &State{dir: filepath.Join(dir, stateFolder, id.Key())}
	s.Plan = plan
	s.Shards, s.Overwrite = c.Shard.Count, c.Target.Overwrite
	for _, old := range found {
		if old.dir != s.dir || !c.continues() {
			_ = os.RemoveAll(old.dir) // other shards may be removing it too
		}
	}
	return s, s.SavePlan()
}

func (c Claim) checkNothingIsLost(found []*State) error {
	if !c.Target.Overwrite && slices.ContainsFunc(found, func(s *State) bool { return !s.Merged }) {
		return fmt.Errorf("%s holds an unfinished batch; add --resume to continue it, or --overwrite to start afresh",
			c.Target.Dir)
	}
	return c.Target.Check("batch", SummaryFile)
}

func hasResults(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, SummaryFile))
	return err == nil
}
