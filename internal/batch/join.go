// This file joins the shards of a batch.

package batch

import (
	"fmt"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Merged is the summary of a batch as `merge` gives it.
type Merged struct{ *Summary }

// Doubts implements results.Result.
func (m Merged) Doubts() (doubts warn.List) {
	for _, w := range m.Warnings {
		doubts = append(doubts, w.From("batch"))
	}
	return doubts
}

// Merge joins the shards that were written to the folders.
func Merge(dirs []string, target results.Target, progress *results.Progress) (results.Result, error) {
	target, release, err := target.Hold(false)
	if err != nil {
		return nil, err
	}
	defer release()
	var states []*State
	for _, dir := range dirs {
		state, err := onlyBatchIn(dir)
		if err != nil {
			return nil, err
		}
		states = append(states, state)
		if changed := state.Identity.Changes(states[0].Identity); len(changed) > 0 {
			return nil, fmt.Errorf("%s and %s were made with other inputs or settings (changed: %s)",
				dirs[0], dir, report.Some(changed))
		}
	}
	summary, err := WriteFolder(states, target, progress)
	return Merged{summary}, err
}

func onlyBatchIn(dir string) (*State, error) {
	found, err := StatesIn(dir)
	if err != nil {
		return nil, err
	}
	if len(found) != 1 {
		const notShards = "%s does not hold the shards of one batch; name the -o folder of `basintime batch --shard`"
		return nil, fmt.Errorf(notShards, dir)
	}
	return found[0], nil
}
