package batch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
)

// area is a DEM with the outlets on it.
type area struct {
	site    *terrain.Site
	method  *timing.Method
	outlets []*outlet
	mapped  []*outlet // those on all grids of its DEM
	isFirst bool      // its DEM is the backdrop of the maps
}

// prepare opens every input and the state, so that a fault shows before any long work or submission.
func prepare(job *Job) (w *worker, err error) {
	if job.Resume || (!job.Shard.IsWhole() && !job.Target.Overwrite) {
		job.Defaults = cmp.Or(job.Defaults, DefaultsIn(job.Target.Dir))
	}
	checks := results.Checks{Err: job.Check()}
	checks.That(job.Target.Dir != "", "give the output folder with -o DIR")
	if checks.Err != nil {
		return nil, checks.Err
	}
	job.Defaults = job.Defaults.Release().Name
	job.Rules = job.Defaults.Release().Terrain
	applied := *job
	if job.Auto != nil && job.Defaults.Release().Batch.PicksOnRawHeights {
		applied.Edge, applied.Repair = cmp.Or(job.Edge, "open"), cmp.Or(job.Repair, "none")
	}
	w = &worker{Job: &applied}
	var warnings warn.List
	var columns []string
	if job.Outlets != "" {
		if columns, err = w.readOutlets(&warnings); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(w.openDesign(&warnings), w.openAreas()); err != nil {
		return nil, err
	}
	if job.Auto != nil {
		site := w.areas[0].site
		if err := site.Afford(site.Extent, terrain.AreaBytes); err != nil {
			return nil, fmt.Errorf("--auto needs the whole DEM in memory: %w", err)
		}
	}
	var files []string
	for _, a := range w.areas {
		files = append(files, a.site.InputFiles()...)
	}
	used := job.Settings
	if len(w.areas) > 0 {
		used.TimingSettings = w.areas[0].method.Applied()
	}
	w.state, err = job.Open(used, NewIdentity(job.Settings, files), warnings)
	if err == nil {
		w.state.Columns = columns
	}
	return w, err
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
	settings := w.TerrainSettings
	if name != "" {
		settings.DEM = []string{name}
	}
	if public.IsDEM(name) {
		return nil, fmt.Errorf("%s: a public source is reached only as an argument, not from the column dem", name)
	}
	points, crs := placesOf(outlets)
	site, err := terrain.OpenNear(settings, points, crs)
	if err != nil {
		return nil, err
	}
	a := &area{site: site}
	a.method, err = timing.NewMethod(w.TimingSettings, site.Grid, w.ChannelArea, w.Options)
	if err != nil {
		return nil, err
	}
	a.method.Brief = !w.PerBasin
	if len(outlets) == 0 {
		return a, nil
	}
	requests, err := site.Place(points, crs)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.Outlets, err)
	}
	for i, o := range outlets {
		o.Point = requests[i].Point
		if o.problem = site.CheckOnGrid(o.Request, w.Snap); o.problem == nil {
			a.outlets = append(a.outlets, o)
		}
	}
	return a, nil
}
