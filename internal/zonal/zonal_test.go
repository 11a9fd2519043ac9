package zonal

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/output"
)

// raster writes 10 by 10 cells of 10 m, and gives a function that places a box by its columns and rows.
func raster(
	t *testing.T, value func(col, row int) float64,
) (path string, box func(west, north, east, south float64) orb.Ring) {
	d, path := fixture.Surface(10, 10, 10, value), filepath.Join(t.TempDir(), "values.tif")
	fixture.Must(0, output.Raster[float32]{Grid: d.Grid, Values: d.Heights, Nodata: -1}.WriteGeoTIFF(path))
	return path, func(west, north, east, south float64) orb.Ring {
		return orb.MultiPoint{d.Position(west, north), d.Position(east, south)}.Bound().ToRing()
	}
}

// The expected values are sums over rectangles, worked by hand from the definition.
func TestACellCountsByThePartOfItThatIsInside(t *testing.T) {
	path, box := raster(t, func(col, row int) float64 {
		if row == 9 {
			return math.NaN()
		}
		return float64(col + 10*row)
	})
	clockwise := box(0.5, 0, 2, 1.5)
	clockwise.Reverse()
	polygons := []orb.MultiPolygon{
		{{box(0.5, 0, 2, 1.5)}}, {{clockwise}}, {{box(0, 0, 3, 3), box(0, 0, 1, 1)}}, {{box(8, 8, 12, 10)}},
		{{box(20, 0, 22, 2)}}, nil,
	}
	sums := fixture.Must(Sum(path, false, polygons, ""))
	const ofHalves = (0*0.5 + 1 + 10*0.25 + 11*0.5) / 2.25
	for i, want := range []float64{ofHalves, ofHalves, 99.0 / 8, 88.5} {
		fixture.Near(t, "mean", sums[i].Mean(), want, 1e-9)
	}
	fixture.Near(t, "a whole polygon's coverage", sums[2].Coverage(), 1, 1e-9)
	fixture.Near(t, "that of one over the edge and the gap", sums[3].Coverage(), 0.25, 1e-9)
	if !math.IsNaN(sums[4].Mean()) || !math.IsNaN(sums[5].Mean()) {
		t.Errorf("polygons without values have the means %g and %g", sums[4].Mean(), sums[5].Mean())
	}
}

func TestClassesHaveTheirAreas(t *testing.T) {
	path, box := raster(t, func(col, _ int) float64 { return float64(41 + col/3) })
	sums := fixture.Must(Sum(path, true, []orb.MultiPolygon{{{box(2.5, 1, 7, 3)}}}, ""))[0]
	for code, cells := range map[int]float64{41: 1, 42: 6, 43: 2} {
		fixture.Near(t, "share", sums.Classes[code]/sums.Covered, cells/9, 1e-9)
	}
	path, box = raster(t, func(col, _ int) float64 { return float64(col) / 2 })
	if _, err := Sum(path, true, []orb.MultiPolygon{{{box(0, 0, 5, 5)}}}, ""); err == nil {
		t.Error("0.5 was taken for a class")
	}
}
