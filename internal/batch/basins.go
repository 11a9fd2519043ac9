package batch

import (
	"cmp"
	"fmt"
	"os"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
)

func (w *worker) snap(t *terrain.Terrain, o *outlet) (snapping.Outlet, error) {
	if o.cell >= 0 {
		return snapping.Outlet{Cell: o.cell}, nil
	}
	return t.FindOutlet(o.Request, w.Snap)
}

// analyze saves an outlet's row. Its own faults go in the row; only a failure to write stops the batch.
func (w *worker) analyze(a *area, t *terrain.Terrain, p placed) error {
	o := p.outlet
	j, err := a.For(o.overrides)
	if err != nil {
		return w.fail(o, err)
	}
	found, err := t.Delineate(p.at, true)
	if err != nil {
		return w.fail(o, err)
	}
	if w.PerBasin {
		found.Relief = report.NewRelief(t.DEM, found.Basin.Window)
	}
	basin, err := j.Time(found)
	if err != nil {
		return w.fail(o, err)
	}
	run := runfolder.New(basin)
	r := NewRow(&run.Summary, o.ExpectedArea)
	r.CRS, r.Embankments, r.Reservoirs = a.Site.Grid.CRS, found.Embankments, basin.Reservoirs()
	if w.LandCover != "" {
		r.SurfaceShares = basin.SurfaceShares
	}
	if r.Outline, err = wkb.Marshal(basin.Divide()); err != nil {
		return err
	}
	if w.PerBasin {
		r.Folder = "basins/" + o.folder
		if err := os.RemoveAll(w.state.Path(r.Folder)); err != nil { // what a killed run left
			return err
		}
		folder, err := results.Scratch(w.state.Path(r.Folder))
		if err == nil {
			run.Name = cmp.Or(o.name, o.id)
			err = run.Write(folder)
		}
		if err != nil {
			return err
		}
	}
	return w.save(o, r)
}

func (w *worker) fail(o *outlet, problem error) error {
	if public.IsOutage(problem) { // no fault of the outlet's
		return fmt.Errorf("%w; the finished basins are kept, so repeat the batch with --resume", problem)
	}
	w.failures.Add(1)
	return w.save(o, FailedRow(problem, o.ExpectedArea))
}

func (w *worker) save(o *outlet, r Row) error {
	defer w.finished()
	r.ID, r.Name, r.Attributes = o.id, o.name, o.attributes
	return w.state.SaveRow(o.index, r)
}
