// Package batch times the basins of many outlets: all of them, one shard, or all shards through Slurm.
package batch

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
)

// Request is one process's part in a batch.
type Request struct {
	Settings
	Claim
	Progress *results.Progress
}

// NewRequest has the default settings.
func NewRequest() Request { return Request{Settings: DefaultSettings()} }

// worker does one process's outlets.
type worker struct {
	*Request
	job      *job.Job // on no DEM
	state    *State
	outlets  []*outlet
	areas    []*area
	pending  map[int]bool // by index; fixed before the work starts
	finished func()
	failures atomic.Int64
}

// Run does the batch, or one shard of it. A whole batch ends with its merge.
func Run(r Request) (results.Result, error) {
	target, release, err := r.Target.Hold(!r.Shard.IsWhole())
	if err != nil {
		return nil, err
	}
	defer release()
	r.Target = target
	w, err := prepare(&r)
	if err != nil {
		return nil, err
	}
	if !w.state.Merged {
		if err := w.work(); err != nil {
			return nil, err
		}
	}
	if r.Shard.IsWhole() {
		return WriteFolder([]*State{w.state}, r.Target, r.Progress)
	}
	return w.shardSummary(), nil
}

func (w *worker) work() (err error) {
	memory.Confine(w.MemoryLimit())
	var routed *terrain.Terrain
	if w.Auto != nil {
		if routed, err = w.pickOutlets(); err != nil {
			return err
		}
	}
	if err := w.plan(); err != nil {
		return err
	}
	for _, o := range w.outlets {
		if o.problem != nil && w.pending[o.index] {
			if err := w.fail(o, o.problem); err != nil {
				return err
			}
		}
	}
	for _, a := range w.areas {
		switch {
		case !w.anyPending(a.outlets):
		case routed != nil:
			err = w.analyzeAll(a, routed, a.outlets)
		default:
			err = w.visit(a)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// plan settles which outlets are left to this process.
func (w *worker) plan() error {
	nameFolders(w.outlets)
	w.state.Ranks, w.pending = spatialRanks(w.outlets), map[int]bool{}
	for i, rank := range w.state.Ranks {
		if w.Shard.Holds(rank, len(w.outlets)) && !w.state.Done(i) {
			w.pending[i] = true
		}
	}
	w.finished = w.Progress.Count(10, 95, len(w.pending), "basins")
	return w.state.SavePlan()
}

func (w *worker) anyPending(outlets []*outlet) bool {
	return slices.ContainsFunc(outlets, func(o *outlet) bool { return w.pending[o.index] })
}

// pickOutlets routes the DEM and chooses the basins of --auto.
func (w *worker) pickOutlets() (*terrain.Terrain, error) {
	a, least, most := w.areas[0], w.Auto[0], w.Auto[1]
	routed, err := w.load(a, a.Site.Extent)
	if err != nil {
		return nil, cmp.Or(w.state.DiscardIfEmpty(), err)
	}
	for i, cell := range routed.Network.OutletsBetween(least*units.Km2, most*units.Km2) {
		o := &outlet{index: i, id: strconv.Itoa(i + 1), cell: cell}
		o.Point, o.Given = a.Site.Grid.Center(cell), a.Site.Grid.Center(cell)
		w.outlets = append(w.outlets, o)
	}
	a.outlets = w.outlets
	if len(w.outlets) == 0 {
		none := fmt.Errorf("%s has no basin of %g to %g km2; widen --auto", a.Site.Name(), least, most)
		return nil, cmp.Or(w.state.DiscardIfEmpty(), none)
	}
	return routed, nil
}
