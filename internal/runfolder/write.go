package runfolder

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/output"
)

// Parts name what to write of a folder, besides its summary. None stands for all.
type Parts []string

// Check finds the first fault.
func (p Parts) Check() error {
	var c results.Checks
	for _, name := range p {
		c.OneOf("only", name, "summary", "tables", "report", "rasters", "layers")
	}
	return c.Err
}

func (p Parts) hasAny(names ...string) bool {
	return len(p) == 0 || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(p, name) })
}

// Write fills a folder with the run's results. It uses up the analysis's grids, so it can be called only once.
func (r *Run) Write(folder *results.Folder) error {
	err := folder.WriteJSON(SummaryFile, r.Summary)
	if r.Only.hasAny("tables") {
		err = cmp.Or(err, r.writeTables(folder))
	}
	if err != nil || !r.Only.hasAny("report", "rasters", "layers") {
		r.Analysis.Times = nil
		return err
	}
	return r.writeMaps(folder)
}

func (r *Run) writeMaps(folder *results.Folder) error {
	a, grid := r.Analysis, r.Analysis.Graph.Terrain.Grid
	to := layers.Rasters{Folder: folder, Compression: r.Settings.Compress, Settings: r.Settings}
	extras, err := r.writeExtras(to)
	if err != nil {
		return err
	}
	lines := r.lineLayers()
	a.Travel = nil

	a.Graph.Steps, a.Graph.Areas = nil, nil // to make room for the rasters
	memory.Release(2 * grid.Cells())
	hours := hoursOnGrid(a.Graph, a.Times)
	bands := newBands(a.Histogram, r.TravelTime.Bulk()*units.Hour)
	isochrones := bands.raster(a.Graph, a.Times)
	a.Times = nil
	divide := sync.OnceValue(isochrones.divide)
	timeStyle := layers.RampStyle(r.TravelTime.Bulk(), "h")

	var entries []layers.Layer
	var hillshade layers.Layer
	var group errgroup.Group
	group.SetLimit(parallel.Workers())
	write := func(part string, job func() error) {
		if r.Only.hasAny(part) {
			group.Go(job)
		}
	}
	write("layers", func() (err error) {
		polygons := bands.layer(isochrones.trace(r.Settings.Defaults.Release().PolygonCells), r.timeArea())
		entries, err = layers.WriteGeoPackage(folder, "basin.gpkg", grid.CRS, append(lines, r.basinLayer(divide()), polygons))
		return err
	})
	write("report", func() error { return r.page(bands, r.drawMap(bands, hours, divide())).Write(folder) })
	write("rasters", func() (err error) {
		hillshade, err = layers.WriteHillshade(to, r.Found.Relief)
		return err
	})
	write("rasters", func() error { return r.writeModel(to, hours) })
	write("rasters", func() error { return layers.WriteRaster(to, "travel_time", r.timeRaster(hours), timeStyle) })
	write("rasters", func() error { return isochrones.write(to) })
	if err := group.Wait(); err != nil || !r.Only.hasAny("layers") {
		return err
	}
	if r.Only.hasAny("rasters") {
		entries = append(entries,
			layers.Layer{Title: "Isochrones", File: "isochrones.tif", Style: bands.style()},
			layers.Layer{Title: "Travel time (h)", File: "travel_time.tif", Style: timeStyle, Hidden: true},
		)
		entries = append(append(entries, extras...), hillshade)
	}
	return layers.WriteProject(folder, "basin.qgs", r.Name, grid, entries)
}

func hoursOnGrid(b *flowroute.Basin, seconds []float64) []float32 {
	return layers.OnGrid(b, float32(math.NaN()), func(k int) float32 { return float32(seconds[k] / units.Hour) })
}

func (r *Run) timeRaster(hours []float32) output.Raster[float32] {
	t := r.TravelTime
	return output.Raster[float32]{
		Grid: r.Analysis.Graph.Terrain.Grid, Values: hours, Nodata: -9999, Unit: "h",
		Description: fmt.Sprintf("travel time to the outlet by %s at %s mm/h", t.SpeedName(), report.Number(t.Intensity)),
	}
}
