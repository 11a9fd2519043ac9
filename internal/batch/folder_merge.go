// This file turns the saved rows of a batch into its results: tables, layers and a page.

package batch

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/results"
)

// WriteFolder joins the work of one or more states of the same batch into the target.
func WriteFolder(states []*State, target results.Target, progress *results.Progress) (*Summary, error) {
	first := states[0]
	summary := &Summary{Heading: first.Heading, Columns: first.Columns, Settings: first.Settings}
	if first.Merged {
		if !first.IsIn(target.Dir) {
			return nil, fmt.Errorf("the shards are merged already, into %s", first.Home())
		}
		return summary, results.ReadJSON(filepath.Join(target.Dir, SummaryFile), "batch", summary)
	}
	basins, err := collect(states)
	if err != nil {
		return nil, err
	}

	progress.Stage(95, "writing results")
	crs, err := place(basins)
	if err != nil {
		return nil, err
	}
	findNesting(basins)
	if err := first.Settings.describe(basins, crs); err != nil {
		return nil, err
	}

	summary.count(basins)
	summary.warn(basins, first.Reservoirs)

	target.Overwrite = target.Overwrite || first.Overwrite && first.IsIn(target.Dir)
	folder, err := results.Begin(target, "batch", SummaryFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	if err := summary.write(folder, basins, crs, Overview(states)); err != nil {
		return nil, err
	}
	if err := folder.Commit(); err != nil || !first.IsIn(target.Dir) {
		return summary, err
	}
	return summary, first.MarkMerged()
}

// collect reads every outlet's row and notes where it was, or names the shards that are missing.
func collect(states []*State) ([]basin, error) {
	planned := slices.MaxFunc(states, func(a, b *State) int { return len(a.Ranks) - len(b.Ranks) })
	if len(planned.Ranks) == 0 {
		return nil, errors.New("no shard of the batch has run yet; run them, then merge")
	}
	var basins []basin
	var missingRanks []int
	for i, rank := range planned.Ranks {
		at := slices.IndexFunc(states, func(s *State) bool { return s.Done(i) })
		if at < 0 {
			missingRanks = append(missingRanks, rank)
			continue
		}
		row, err := states[at].ReadRow(i)
		if err != nil {
			return nil, err
		}
		basins = append(basins, basin{Row: &row, home: states[at]})
	}
	if len(missingRanks) > 0 {
		return nil, errUnfinished(planned.Plan, missingRanks)
	}
	return basins, nil
}

func errUnfinished(plan Plan, missingRanks []int) error {
	if plan.Shards == 0 {
		return fmt.Errorf("%d outlets are not done; go on with `basintime batch --resume`", len(missingRanks))
	}
	var names []string
	for _, rank := range slices.Sorted(slices.Values(missingRanks)) {
		names = append(names, ShardOf(rank, len(plan.Ranks), plan.Shards).String())
	}
	return fmt.Errorf("missing or unfinished shards: %s; run each again, as `basintime batch --shard` or "+
		"with --slurm --resume, and then merge",
		strings.Join(slices.Compact(names), ", "))
}
