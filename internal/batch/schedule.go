package batch

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
)

// placed is an outlet on its cell.
type placed struct {
	*outlet
	at snapping.Outlet
}

// analyzeAll does the pending outlets on a terrain, as many at once as the cores and the memory allow.
// Beside a large terrain the basins take half as much again; one that needs more has the memory to itself.
func (w *worker) analyzeAll(a *area, t *terrain.Terrain, outlets []*outlet) error {
	const ample = 400 << 20 // bytes
	room := max(1, min(a.Site.MemoryLimit-t.Bytes(), max(ample, t.Bytes()/2)))
	free := semaphore.NewWeighted(room)
	group, stopped := errgroup.WithContext(context.Background())
	group.SetLimit(parallel.Workers())
	for _, o := range outlets {
		if !w.pending[o.index] || stopped.Err() != nil || w.Progress.Err() != nil {
			continue
		}
		group.Go(func() error {
			snapped, err := w.snap(t, o)
			if err != nil {
				return w.fail(o, err)
			}
			bytes := int64(t.Network.Accumulation[snapped.Cell]) * a.BasinBytes()
			if err := free.Acquire(stopped, min(room, bytes)); err != nil {
				return err
			}
			defer free.Release(min(room, bytes))
			return w.analyze(a, t, placed{o, snapped})
		})
	}
	return cmp.Or(group.Wait(), w.Progress.Err())
}
