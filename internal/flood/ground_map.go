package flood

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/layers"
)

// CurveNumberFile names the map of curve numbers.
const CurveNumberFile = "curve_number"

// WriteCurveNumbers writes that map, from a value for each cell of a grid.
func WriteCurveNumbers(to layers.Rasters, grid dem.Grid, numbers []float32) error {
	return CurveNumberRaster(grid).Write(to, numbers)
}

// CurveNumberRaster describes that map.
func CurveNumberRaster(grid dem.Grid) layers.Styled[float32] {
	band := geotiff.Band[float32]{Grid: grid, Nodata: -9999, Description: "SCS curve number, for normal wetness"}
	return layers.Styled[float32]{Name: CurveNumberFile, Band: band, Style: layers.RampStyle(100, "")}
}

// Write writes the map of a basin's curve numbers, unless the ground is nil.
func (g *Ground) Write(to layers.Rasters, b *flowroute.Basin) error {
	if g == nil {
		return nil
	}
	cells := layers.OnGrid(b, float32(math.NaN()), func(k int) float32 { return g.Numbers[k] })
	return WriteCurveNumbers(to, b.Terrain.Grid, cells)
}
