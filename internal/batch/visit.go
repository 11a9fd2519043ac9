package batch

import (
	"errors"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
)

// visit does the outlets of one DEM, in as many windows as they need.
func (w *worker) visit(a *area) error {
	requests := make([]snapping.Request, len(a.outlets))
	for i, o := range a.outlets {
		requests[i] = o.Request
	}
	var unreadable error // the batch's only DEM, read whole
	return a.Site.Visit(terrain.Visit{
		Requests: requests, Snap: w.Snap,
		Pending: func(i int) bool { return w.pending[a.outlets[i].index] },
		Load: func(window dem.Window) (*terrain.Terrain, error) {
			routed, err := w.load(a, window)
			if window == a.Site.Extent && len(w.areas) == 1 && len(w.DEM) > 0 {
				unreadable = err
			}
			return routed, err
		},
		Settle: func(t *terrain.Terrain, settled []int) error {
			outlets := make([]*outlet, len(settled))
			for i, request := range settled {
				outlets[i] = a.outlets[request]
			}
			return w.analyzeAll(a, t, outlets)
		},
		Fail: func(i int, problem error) error {
			if unreadable != nil {
				return errors.Join(unreadable, w.state.DiscardIfEmpty())
			}
			return w.fail(a.outlets[i], problem)
		},
	})
}

// load routes a window, and keeps a coarse copy of it for the maps.
func (w *worker) load(a *area, window dem.Window) (*terrain.Terrain, error) {
	progress := w.Progress
	if window != a.Site.Extent || len(w.areas) > 1 {
		progress = nil // the count of basins says more than many such stages
	}
	memory.Release(window.Cols * window.Rows)
	routed, err := a.Site.Load(window, progress, 10)
	if err == nil && a.isFirst {
		err = w.state.SaveOverview(routed.DEM, window, a.Site.Grid, a.span())
	}
	return routed, err
}

// span is how many cells the maps are likely to show from side to side. It is the same in every shard.
func (a *area) span() int {
	const aroundOutlets, wholeUpTo = 4800, 20000
	g := a.Site.Grid
	if longer := max(g.Cols, g.Rows); longer <= wholeUpTo || len(a.mapped) == 0 {
		return longer
	}
	bound := a.mapped[0].Point.Bound()
	for _, o := range a.mapped {
		bound = bound.Extend(o.Point)
	}
	return aroundOutlets + int(max((bound.Right()-bound.Left())/g.StepX, (bound.Top()-bound.Bottom())/g.StepY))
}
