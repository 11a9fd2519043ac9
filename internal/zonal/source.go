package zonal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
)

// source is a raster's cells under some polygons.
type source struct {
	grid      dem.Grid           // that of the finest tile, cut or continued to hold the polygons
	polygons  []orb.MultiPolygon // in its CRS
	inDegrees bool
}

func openSource(name string, polygons []orb.MultiPolygon, crs string) (*source, error) {
	tiles, err := rasters.Tiles(name)
	if err != nil {
		return nil, err
	}
	ownCRS := tiles[0].CRS
	tiles = slices.DeleteFunc(tiles, func(r rasters.Raster) bool { return r.CRS != ownCRS })
	stepX := func(r rasters.Raster) float64 { return math.Hypot(r.Transform[1], r.Transform[4]) }
	finest := slices.MinFunc(tiles, func(a, b rasters.Raster) int { return cmp.Compare(stepX(a), stepX(b)) })
	s := &source{polygons: polygons}
	if ownCRS != "" && crs != "" && !gdal.SameCRS(crs, ownCRS) {
		if s.polygons, err = reprojected(polygons, crs, ownCRS); err != nil {
			return nil, fmt.Errorf("%s: the basins cannot be put in its CRS: %w", name, err)
		}
	}
	t := finest.Transform
	g := dem.Grid{West: t[0], North: t[3], StepX: stepX(finest), StepY: math.Hypot(t[2], t[5]), CRS: cmp.Or(ownCRS, crs)}
	bound := orb.Collection(nil).Bound()
	for _, shape := range s.polygons {
		if shape != nil && bound.IsEmpty() {
			bound = shape.Bound()
		} else if shape != nil {
			bound = bound.Union(shape.Bound())
		}
	}
	left, top := g.Locate(bound.LeftTop())
	right, bottom := g.Locate(bound.RightBottom())
	const longestSide = 1 << 22
	if !(right-left < longestSide && bottom-top < longestSide) {
		return nil, fmt.Errorf("%s: the basins span over %d of its cells; check its CRS, or make it coarser", name,
			longestSide)
	}
	left, top = math.Floor(left+sliver), math.Floor(top+sliver)
	cols, rows := max(1, int(math.Ceil(right-left-sliver))), max(1, int(math.Ceil(bottom-top-sliver)))
	g = g.Crop(dem.Window{Col: int(left), Row: int(top), Cols: cols, Rows: rows})

	system, _ := gdal.DescribeCRS(g.CRS)
	s.grid, s.inDegrees = g, system.Geographic
	return s, nil
}

func reprojected(polygons []orb.MultiPolygon, from, to string) ([]orb.MultiPolygon, error) {
	var points orb.Ring // all at once, since a transformation is slow to set up
	for _, shape := range polygons {
		points = append(points, slices.Concat(slices.Concat(shape...)...)...)
	}
	if err := gdal.Reproject(from, to, points); err != nil {
		return nil, err
	}
	moved := make([]orb.MultiPolygon, len(polygons))
	for i, shape := range polygons {
		moved[i] = shape.Clone()
		for _, ring := range slices.Concat(moved[i]...) {
			points = points[copy(ring, points):]
		}
	}
	return moved, nil
}

// cellArea is that of a row's cells, in any one unit.
func (s *source) cellArea(row int) float64 {
	if !s.inDegrees {
		return 1
	}
	return math.Cos((s.grid.North - (float64(row)+0.5)*s.grid.StepY) * math.Pi / 180)
}
