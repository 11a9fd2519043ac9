package terrain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/units"
)

// Requests reads X,Y or a file of points.
func (s *Site) Requests(text, crs, layer string) ([]snapping.Request, error) {
	given, err := snapping.ReadPoints(text, crs, layer, s.Settings.Options)
	if err != nil {
		return nil, err
	}
	s.Warnings.Merge(given.Doubt)
	return s.Place(given.Points, given.CRS)
}

// Place converts points from a CRS, empty for the DEM's own.
func (s *Site) Place(given []orb.Point, crs string) ([]snapping.Request, error) {
	placed := append([]orb.Point(nil), given...)
	if err := features.Place(placed, crs, s.Grid); err != nil {
		return nil, err
	}
	requests := make([]snapping.Request, len(given))
	for i := range given {
		requests[i] = snapping.Request{Point: placed[i], Given: given[i], GivenCRS: crs}
	}
	return requests, nil
}

// CheckOnGrid explains a request that is out of reach of the DEM, with the slip that most likely caused it.
func (s *Site) CheckOnGrid(r snapping.Request, snap *float64) error {
	bound := s.Grid.Bound()
	nearest := orb.Point{
		max(bound.Left(), min(r.Point.X(), bound.Right())), max(bound.Bottom(), min(r.Point.Y(), bound.Top())),
	}
	if !math.IsNaN(nearest.X()+nearest.Y()) && s.Grid.Distance(r.Point, nearest) <= s.SnapRadius(snap) {
		return nil
	}
	fits := func(p orb.Point, crs string) bool {
		placed := []orb.Point{p}
		err := features.Place(placed, crs, s.Grid)
		_, inside := s.Grid.CellAt(placed[0])
		return err == nil && inside
	}
	swapped, hint := orb.Point{r.Given[1], r.Given[0]}, "check the coordinates and --outlet-crs"
	switch {
	case fits(swapped, r.GivenCRS):
		hint = "x and y seem swapped: give x (longitude) first"
	case fits(r.Given, gdal.WGS84):
		hint = "it looks like longitude and latitude: add --outlet-crs EPSG:4326"
	case fits(swapped, gdal.WGS84):
		hint = "it looks like latitude and longitude: swap them and add --outlet-crs EPSG:4326"
	case fits(r.Given, ""):
		hint = "it fits the DEM's own CRS: correct or drop the outlet's"
	case s.Grid.CRS == "" && r.GivenCRS != "":
		hint = "the DEM has no CRS to convert it to: give --crs"
	}
	return fmt.Errorf("the outlet %s lies outside the DEM, %s; %s", r, s.extent(), hint)
}

// SnapRadius is how far in metres an outlet with no known area may move.
func (s *Site) SnapRadius(setting *float64) float64 {
	return slices.Max(s.search(snapping.Request{}, setting).Radii)
}

func (s *Site) search(r snapping.Request, radius *float64) snapping.Search {
	search := snapping.Search{Point: r.Point, StreamArea: s.Settings.ChannelArea * units.Km2}
	search.ExpectedArea = r.ExpectedArea * units.Km2
	search.Radii = snapping.DefaultRadii(grids.CellSide(s.Grid), search.ExpectedArea)
	search.RespectsPlacing = s.Settings.Rules.RespectsPlacing && radius == nil
	if radius != nil || s.Settings.Rules.ShortReach {
		search.Radii = []float64{option.Or(radius, search.Radii[0])}
	}
	return search
}

// FindOutlet moves a request onto a stream: within the radius in metres if one is given, or else by the default search.
func (t *Terrain) FindOutlet(r snapping.Request, radius *float64) (snapping.Outlet, error) {
	ground := snapping.Ground{
		DEM: t.DEM, Network: t.Network,
		HasSea: t.Repairs.HasSea(), CrossesWater: t.site.Settings.crossesWater(), Crossed: t.crossed,
	}
	outlet, err := ground.Place(r, t.site.search(r, radius), radius != nil)
	switch {
	case err == nil:
		return t.atCulvert(r, outlet), nil
	case t.site.mask != nil:
		return outlet, fmt.Errorf("the outlet %s lies outside the mask, or on nodata; move it, or raise --snap", r)
	case errors.Is(err, flowroute.ErrNoData) && t.site.Settings.isPublic():
		return outlet, fmt.Errorf("the outlet %s: %s: %w", r, t.site.Name(), errUncovered)
	case errors.Is(err, flowroute.ErrNoData):
		return outlet, fmt.Errorf("the outlet %s lies on nodata in the DEM, %s; "+
			"move it onto the terrain, or check its CRS", r, t.site.extent())
	}
	return outlet, fmt.Errorf("the outlet %s %w, %s", r, err, t.site.extent())
}

// atCulvert makes the outlet that of a given culvert, if the request names the culvert's place.
// Otherwise the two would be snapped apart, and the culvert could fall outside its own basin.
func (t *Terrain) atCulvert(r snapping.Request, snapped snapping.Outlet) snapping.Outlet {
	cell, isAtCulvert := t.site.Works.CellAt(t.Network, t.Openings, r.Point)
	if !isAtCulvert || cell == snapped.Cell {
		return snapped
	}
	return snapping.Outlet{Cell: cell, SnapDistance: t.DEM.Distance(r.Point, t.DEM.Center(cell)),
		ExpectedArea: r.ExpectedArea}
}
