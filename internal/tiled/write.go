package tiled

import (
	"cmp"
	"os"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/results"
)

// Nanoseconds per cell, to write a raster of bytes and one of wider values.
const (
	WriteBytesCost = 8
	WriteCost      = 24
)

// WriteRaster writes a raster from its tiles, at the cost that was planned for it.
// It stays among the scratch files, where a job that goes on finds it, until Deliver.
func WriteRaster[T geotiff.Value](
	j *Job, to layers.Rasters, raster layers.Styled[T], cost float64, valuesOf func(Tile) ([]T, error),
) error {
	return WriteWindow(j, to, raster, j.Grid.Whole(), cost, valuesOf)
}

// WriteWindow is WriteRaster for a window of the grid.
func WriteWindow[T geotiff.Value](
	j *Job, to layers.Rasters, raster layers.Styled[T], w dem.Window, cost float64, valuesOf func(Tile) ([]T, error),
) error {
	name := raster.Name + ".tif"
	j.rasters = append(j.rasters, name)
	band, err := raster.Begin(to)
	if _, absent := os.Stat(j.Path(name)); err != nil || absent == nil {
		j.pace.Skip(cost * float64(j.Grid.Cells()))
		return scratchError(err)
	}
	unfinished := j.Path("unfinished.tif")
	_ = os.Remove(unfinished) // GDAL would try to open what a killed job left
	stream, err := band.Stream(unfinished)
	if err != nil {
		return err
	}
	err = inOrder(j, "writing "+name, cost, func(t Tile) ([]T, error) {
		part := t.Intersect(w)
		if grids.Cells(part) == 0 {
			return nil, nil
		}
		values, err := valuesOf(t)
		for row := 0; err == nil && part != t.Window && row < part.Rows; row++ {
			copy(values[row*part.Cols:][:part.Cols], values[indexIn(t.Window, part.Col, part.Row+row):])
		}
		return values, err
	}, func(t Tile, values []T) error {
		part := t.Intersect(w)
		part.Col, part.Row = part.Col-w.Col, part.Row-w.Row
		return stream.Put(part, values[:grids.Cells(part)])
	})
	if err = cmp.Or(err, stream.Close()); err != nil {
		return err
	}
	return scratchError(results.Rename(unfinished, j.Path(name)))
}

// Deliver moves the rasters into the folder of results, and commits it.
func (j *Job) Deliver(folder *results.Folder) error {
	for _, name := range j.rasters {
		if err := results.Rename(j.Path(name), folder.Path(name)); err != nil {
			return scratchError(err)
		}
	}
	// A file that is in the way of the results should not cost the whole job.
	return scratchError(folder.Commit())
}
