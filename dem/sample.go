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
	tiles, err := rasters.Tiles(name)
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
	values, err := g.readOrWarp(raster, r)
	if err != nil {
		return nil, fileError(r.Name, fmt.Errorf("cannot be put on the DEM's grid: %w", err))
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

// readOrWarp gives a raster's own values on the grid, with NaN for its nodata.
func (g Grid) readOrWarp(raster *gdal.Raster, r rasters.Raster) ([]float32, error) {
	if w, isPart := g.windowIn(r); isPart && !r.HasMask && slices.Contains(plainTypes, r.DataType) {
		values := make([]float32, g.Cells())
		err := raster.Read(w, values, w.Cols)
		for i := 0; r.HasNodata && i < len(values); i++ {
			if values[i] == float32(r.Nodata) {
				values[i] = missing
			}
		}
		return values, err
	}
	// GDAL holds several copies of what it warps, so it gets a strip at a time.
	const stripCells = 1 << 18
	values, stripRows := make([]float32, 0, g.Cells()), max(1, stripCells/g.Cols)
	for row := 0; row < g.Rows; row += stripRows {
		strip, err := raster.Warp(g.Crop(Window{Row: row, Cols: g.Cols, Rows: min(stripRows, g.Rows-row)}).frame(), "near")
		if err != nil {
			return nil, err
		}
		values = append(values, strip...)
	}
	return values, nil
}

// windowIn tells whether the grid's cells are some of a raster's own, and which.
func (g Grid) windowIn(r rasters.Raster) (w gdal.Window, isPart bool) {
	t := r.Transform
	if r.CRS != g.CRS || t[1] != g.StepX || t[5] != -g.StepY || t[2] != 0 || t[4] != 0 {
		return w, false
	}
	col, row := math.Round((g.West-t[0])/g.StepX), math.Round((t[3]-g.North)/g.StepY)
	isAligned := math.Abs(t[0]+col*g.StepX-g.West) < g.StepX/100 && math.Abs(t[3]-row*g.StepY-g.North) < g.StepY/100
	w = gdal.Window{Col: int(col), Row: int(row), Cols: g.Cols, Rows: g.Rows}
	return w, isAligned && w.Col >= 0 && w.Row >= 0 && w.Col+w.Cols <= r.Cols && w.Row+w.Rows <= r.Rows
}

// plainTypes are those whose nodata can still be told as a float32.
var plainTypes = []string{"Byte", "Int16", "UInt16", "Float32"}
