package dem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
)

// Sample reads any raster or set of tiles onto the grid, taking the value under each cell's centre from the finest
// tile that has one. Cells without one are NaN. A raster with no CRS is taken to share the grid's.
func (g Grid) Sample(name string) ([]float32, error) {
	gdal.AllowNetworkFor(name)
	files, err := rasters.Expand([]string{name})
	if err != nil {
		return nil, err
	}
	tiles, err := rasters.Describe(files)
	if err != nil {
		return nil, err
	}
	if len(tiles) == 1 {
		return g.sampleTile(tiles[0])
	}
	if !slices.ContainsFunc(tiles, func(r rasters.Raster) bool { return r.CRS != tiles[0].CRS }) {
		tenthsCoarser := func(a, b rasters.Raster) int { return int(10 * math.Log(a.Transform[1]/b.Transform[1])) }
		slices.SortStableFunc(tiles, tenthsCoarser)
	}
	all := reading{window: g.Whole(), heights: slices.Repeat([]float32{missing}, g.Cells())}
	for _, r := range tiles {
		if part := g.under(r); part.Cols*part.Rows > 0 {
			values, err := g.Crop(part).sampleTile(r)
			if err != nil {
				return nil, err
			}
			all.fillGaps(part, values)
		}
	}
	return all.heights, nil
}

// under is the part of the grid that a raster may cover.
func (g Grid) under(r rasters.Raster) Window {
	extent := extentOf(r)
	own := Grid{Cols: 1, Rows: 1, West: extent.Left(), North: extent.Top(), CRS: r.CRS}
	own.StepX, own.StepY = extent.Right()-extent.Left(), extent.Top()-extent.Bottom()
	isRotated := r.Transform[2] != 0 || r.Transform[4] != 0
	crs, _ := gdal.DescribeCRS(g.CRS)
	sameCRS := g.CRS == "" || r.CRS == "" || (!crs.Geographic && gdal.SameCRS(g.CRS, r.CRS))
	b, err := own.boxOn(g, crs, sameCRS)
	if err != nil || isRotated || !b.isSane() || (crs.Geographic && own.StepX > 180) {
		return g.Whole()
	}
	return b.window().Grow(2 + b.window().Cols/100).Intersect(g.Whole())
}

func (g Grid) sampleTile(r rasters.Raster) ([]float32, error) {
	if r.Picture {
		return nil, fileError(r.Name, errors.New("this is a colour picture; use the single-band raster it was drawn from"))
	}
	raster, err := gdal.OpenRaster(r.Name)
	if err != nil {
		return nil, fileError(r.Name, fmt.Errorf("cannot be read as a raster: %w", err))
	}
	defer raster.Release()
	// GDAL holds several copies of what it warps, so it gets a strip at a time.
	const stripCells = 1 << 18
	values, stripRows := make([]float32, 0, g.Cells()), max(1, stripCells/g.Cols)
	for row := 0; row < g.Rows; row += stripRows {
		strip, err := raster.Warp(g.Crop(Window{Row: row, Cols: g.Cols, Rows: min(stripRows, g.Rows-row)}).frame(), "near")
		if err != nil {
			return nil, fileError(r.Name, fmt.Errorf("cannot be put on the DEM's grid: %w", err))
		}
		values = append(values, strip...)
	}
	for i, raw := range values {
		if raw == -9999 || raw == -32768 || math.Abs(float64(raw)) > 1e37 {
			values[i] = missing
		} else {
			values[i] = float32(float64(raw)*r.Scale + r.Offset)
		}
	}
	return values, nil
}
