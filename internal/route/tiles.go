package route

import (
	"math"

	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
)

// price is what writing a raster costs per cell: nanoseconds, and bytes on disk with its overviews.
type price struct{ time, plain, compressed float64 }

// The compressed sizes are those for noisy heights, rounded up.
var prices = map[string]price{
	terrain.DirectionRaster:    {tiled.WriteBytesCost, 1.1, 0.6},
	terrain.AccumulationRaster: {tiled.TotalsCost + tiled.WriteCost, 4.4, 2},
	terrain.ElevationRaster:    {tiled.WriteCost, 4.4, 3.3},
	"filled":                   {tiled.WriteCost, 4.4, 3.3},
	"area":                     {tiled.TotalsCost + tiled.WriteCost, 4.4, 3.3},
	"streams":                  {tiled.TotalsCost + tiled.WriteBytesCost, 1.1, 0.2},
	"basins":                   {tiled.TotalsCost + tiled.WriteBytesCost, 4.4, 0.2},
}

// plan allows for the heights being stored, which is known only once they are repaired.
func (r *routing) plan() tiled.Plan {
	plan := tiled.Plan{Side: r.tileSide, WantsFilled: r.wants("filled")}
	for name, p := range prices {
		isUsual := name == terrain.DirectionRaster || name == terrain.AccumulationRaster || name == terrain.ElevationRaster
		if !isUsual && !r.wants(name) {
			continue
		}
		plan.Cost += p.time
		if r.Compress == "none" {
			plan.Disk += p.plain
		} else {
			plan.Disk += p.compressed
		}
	}
	return plan
}

// inTiles routes a DEM that does not fit.
func (r *routing) inTiles(tooLarge error) error {
	job, err := r.site.BeginTiles(terrain.TiledJob{
		Plan: r.plan(), Dir: r.Target.Dir, Settings: r.Settings, Progress: r.Progress,
	}, tooLarge)
	if err != nil {
		return err
	}
	flow, found, err := r.site.RouteTiles(job)
	if err == nil {
		r.summary.TileSide = job.Side()
		r.noteFindings(found)
		largest := flow.Largest()
		r.noteLargest(flow.Grid.Center(int(largest.Row)*flow.Grid.Cols+int(largest.Col)), int(largest.Cells))
		err = r.writeTiles(flow)
	}
	if err == nil {
		err = r.to.Folder.WriteJSON(terrain.RouteFile, r.summary)
	}
	if err == nil {
		err = job.Deliver(r.to.Folder)
	}
	return job.End(err)
}

func (r *routing) writeTiles(f *tiled.Flow) (err error) {
	g, most := f.Grid, r.summary.LargestBasin.Cells
	heights := func(layer *tiled.Layer[float32]) func(tiled.Tile) ([]float32, error) {
		return func(t tiled.Tile) ([]float32, error) { return layer.Read(t.Window) }
	}
	if r.noteHeights(nil) {
		write(r, f, &err, elevationRaster(g), heights(f.Heights))
	} else {
		f.Pace().Skip(prices[terrain.ElevationRaster].time * float64(g.Cells()))
	}
	if f.Findings.Filled+f.Findings.Crossed > 0 {
		write(r, f, &err, madeUpRaster(g), func(t tiled.Tile) ([]uint8, error) { return f.MadeUp(t.Window) })
	}
	if r.wants("filled") {
		write(r, f, &err, filledRaster(g), heights(f.Filled))
	}
	write(r, f, &err, layers.Directions(terrain.DirectionRaster, g), func(t tiled.Tile) ([]uint8, error) {
		directions, err := f.Directions.Read(t.Window)
		d8.ToEsri(directions, d8.Recast[uint8](directions))
		return d8.Recast[uint8](directions), err
	})
	if most > r.mostInUint32 {
		write(r, f, &err, accumulationRaster[float64](g, most), accumulationAs[float64](f))
	} else {
		write(r, f, &err, accumulationRaster[uint32](g, most), accumulationAs[uint32](f))
	}
	if r.wants("area") {
		write(r, f, &err, areaRaster(g, most), f.Areas)
	}
	if r.wants("streams") {
		write(r, f, &err, streamRaster(g, r.ChannelArea), func(t tiled.Tile) ([]uint8, error) {
			areas, err := f.Areas(t)
			return streamClasses(areas, r.ChannelArea), err
		})
	}
	if r.wants("basins") && err == nil {
		count, numbersIn, basinsErr := f.Basins()
		err = basinsErr
		write(r, f, &err, basinRaster(g, count), numbersIn)
	}
	return err
}

// write does a raster unless an earlier one has failed.
func write[T uint8 | uint32 | float32 | float64](
	r *routing, f *tiled.Flow, failure *error, raster layers.Styled[T], valuesOf func(tiled.Tile) ([]T, error),
) {
	if *failure == nil {
		*failure = tiled.WriteRaster(f.Job, r.to, raster, prices[raster.Name].time, valuesOf)
	}
}

// usualMostInUint32 is the greatest count that is stored in 32 bits. Beyond it, Float64 is exact up to 2^53.
const usualMostInUint32 = math.MaxUint32

func accumulationAs[T uint32 | float64](f *tiled.Flow) func(tiled.Tile) ([]T, error) {
	return func(t tiled.Tile) ([]T, error) {
		totals, err := f.Accumulation(t)
		values := make([]T, len(totals))
		for cell, total := range totals {
			values[cell] = T(total)
		}
		return values, err
	}
}
