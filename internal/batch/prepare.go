package batch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/identity"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
)

// area is a DEM with the outlets on it.
type area struct {
	*job.Job
	outlets []*outlet
	mapped  []*outlet // those on all grids of its DEM
	isFirst bool      // its DEM is the backdrop of the maps
}

// prepare opens every input and the state, so that a fault shows before any long work or submission.
func prepare(r *Request) (w *worker, err error) {
	if r.Resume || (!r.Shard.IsWhole() && !r.Target.Overwrite) {
		r.takeUpDefaults(r.Target.Dir)
	}
	if err := r.Check(); err != nil {
		return nil, err
	}
	r.Defaults = r.Defaults.Release().Name
	w = &worker{Request: r}
	plan := Plan{Heading: results.NewHeading("batch"), Settings: r.Settings}
	if r.Outlets != "" {
		if plan.Columns, err = w.readOutlets(&plan.Warnings); err != nil {
			return nil, err
		}
	}
	files, err := r.zonalFiles()
	if err != nil {
		return nil, err
	}
	if err := w.openJob(); err != nil {
		return nil, err
	}
	if err := w.openAreas(); err != nil {
		return nil, err
	}
	if r.Auto != nil {
		site := w.areas[0].Site
		if err := site.Afford(site.Extent, terrain.AreaBytes); err != nil {
			return nil, fmt.Errorf("--auto needs the whole DEM in memory: %w", err)
		}
	}
	files = slices.Concat(r.Files(), []string{r.Outlets}, files)
	for _, a := range w.areas {
		files = append(files, a.Site.InputFiles()...)
	}
	if len(w.areas) > 0 {
		plan.Settings.TimingSettings = w.areas[0].Method.Applied()
	}
	plan.Warnings.Merge(w.job.Warnings...)
	plan.Identity, plan.Reservoirs = identity.Of(r.resolved(), files), w.job.Design.Reservoirs()
	r.Target.Inputs = slices.Concat(r.Target.Inputs, features.FilesNamed(files...))
	if w.state, err = r.Open(plan); err == nil {
		w.state.Columns = plan.Columns
	}
	return w, err
}

// openJob reads all that the DEMs share. The outlets may complete the losses.
func (w *worker) openJob() (err error) {
	s := w.CommonSettings
	if w.Auto != nil && w.Defaults.Release().Batch.PicksOnRawHeights {
		s.Edge, s.Repair = cmp.Or(s.Edge, "open"), cmp.Or(s.Repair, "none")
	}
	hasLosses := func(o *outlet) bool {
		return o.overrides.Losses != flood.LossSettings{} || o.overrides.IndexFlood != nil
	}
	w.job, err = job.Open(s, job.Use{
		HasManyBasins: true, LossesByBasin: slices.ContainsFunc(w.outlets, hasLosses), IsBrief: !w.PerBasin,
	})
	return err
}

// openAreas opens the batch's DEM, and those that outlets name. A fault in one of the latter fails only its outlets.
func (w *worker) openAreas() error {
	byDEM := map[string][]*outlet{}
	if len(w.DEM) > 0 {
		byDEM[""] = nil
	}
	for _, o := range w.outlets {
		if o.problem == nil {
			byDEM[o.dem] = append(byDEM[o.dem], o)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(byDEM)) {
		switch areas, err := w.openGrids(name, byDEM[name]); {
		case err == nil:
			w.areas = append(w.areas, areas...)
		case name == "" || public.IsOutage(err):
			return err
		default:
			for _, o := range byDEM[name] {
				o.problem = err
			}
		}
	}
	return nil
}

// openGrids opens a DEM once for each of its grids, so that no outlet changes the cells of another's basin.
func (w *worker) openGrids(name string, outlets []*outlet) (areas []*area, err error) {
	groups := [][]*outlet{outlets}
	if name == "" && len(outlets) > 0 {
		points, crs := placesOf(outlets)
		grids, err := w.GridsAt(points, crs)
		if err != nil {
			return nil, err
		}
		groups = make([][]*outlet, slices.Max(grids)+1)
		for i, o := range outlets {
			groups[grids[i]] = append(groups[grids[i]], o)
		}
	}
	var mapped []*outlet
	for _, group := range groups {
		a, err := w.openArea(name, group)
		if err != nil {
			return nil, err
		}
		areas, mapped = append(areas, a), append(mapped, a.outlets...)
	}
	for _, a := range areas {
		a.isFirst, a.mapped = len(w.areas) == 0, mapped
	}
	return areas, nil
}

func placesOf(outlets []*outlet) (points []orb.Point, crs string) {
	for _, o := range outlets {
		points, crs = append(points, o.Given), o.GivenCRS
	}
	return points, crs
}

func (w *worker) openArea(name string, outlets []*outlet) (*area, error) {
	names := w.DEM
	if name != "" {
		names = []string{name}
	}
	if public.IsDEM(name) {
		return nil, fmt.Errorf("%s: a public source is reached only as an argument, not from the column dem", name)
	}
	points, crs := placesOf(outlets)
	onDEM, err := w.job.On(names, points, crs)
	if err != nil {
		return nil, err
	}
	a := &area{Job: onDEM}
	if len(outlets) == 0 {
		return a, nil
	}
	requests, err := a.Site.Place(points, crs)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.Outlets, err)
	}
	for i, o := range outlets {
		o.Point = requests[i].Point
		if o.problem = a.Site.CheckOnGrid(o.Request, w.Snap); o.problem == nil {
			a.outlets = append(a.outlets, o)
		}
	}
	return a, nil
}
