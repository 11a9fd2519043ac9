package terrain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Outlet is the cell that a basin drains through.
type Outlet struct {
	Cell         int
	SnapDistance float64
	SnapRadius   float64 // m within which it was found; 0 if it was not searched for
	ExpectedArea float64
	Warnings     warn.List
}

// FarMove is the distance in metres beyond which an outlet may well have moved to another river.
const FarMove = 1000

// SnapRadius is how far in metres an outlet with no known area may move.
func (s *Site) SnapRadius(setting *float64) float64 {
	return slices.Max(s.search(Request{}, setting).Radii)
}

func (s *Site) search(r Request, radius *float64) SnapSearch {
	search := SnapSearch{Point: r.Point, StreamArea: s.Settings.ChannelArea * units.Km2}
	search.ExpectedArea = r.ExpectedArea * units.Km2
	search.Radii = DefaultSnapRadii(grids.CellSide(s.Grid), search.ExpectedArea)
	search.RespectsPlacing = s.Settings.Rules.RespectsPlacing && radius == nil
	if radius != nil || s.Settings.Rules.ShortReach {
		search.Radii = []float64{option.Or(radius, search.Radii[0])}
	}
	return search
}

// FindOutlet moves a request onto a stream: within the radius in metres if one is given, or else by the default search.
func (t *Terrain) FindOutlet(r Request, radius *float64) (Outlet, error) {
	search := t.site.search(r, radius)
	found, err := search.On(t.Network)
	switch {
	case err != nil && t.site.mask != nil:
		return Outlet{}, fmt.Errorf("the outlet %s lies outside the mask, or on nodata; move it, or raise --snap", r)
	case errors.Is(err, flowroute.ErrNoData) && t.site.Settings.isPublic():
		return Outlet{}, fmt.Errorf("the outlet %s: %s: %w", r, t.site.Name(), errUncovered)
	case errors.Is(err, flowroute.ErrNoData):
		return Outlet{}, fmt.Errorf("the outlet %s lies on nodata in the DEM, %s; "+
			"move it onto the terrain, or check its CRS", r, t.site.extent())
	case err != nil:
		return Outlet{}, fmt.Errorf("the outlet %s %w, %s", r, err, t.site.extent())
	}
	outlet := Outlet{Cell: found.Cell, SnapDistance: found.Distance, SnapRadius: found.Radius}
	outlet.ExpectedArea = r.ExpectedArea
	if t.placeOnWater(r, search, radius != nil, &outlet) {
		return outlet, nil
	}
	if left := found.Left; left != nil {
		outlet.Warnings.Add("snap_left_stream", "the given point lies on a stream of %s km2, but the outlet was moved "+
			"%.0f m to one of %s km2; if the point is well placed, keep it there with --snap %.0f",
			km2(left.Area), found.Distance, km2(areaAt(t.Network, found.Outlet)), math.Ceil(left.Distance))
	}
	if found.RivalArea > 0 {
		outlet.Warnings.Add("snap_ambiguous", "a stream of about %s km2 is also within %.0f m of the outlet; "+
			"check that the right one was taken, or give --expected-area", km2(found.RivalArea), found.Radius)
	}
	if radius == nil && found.Distance > max(FarMove, t.site.SnapRadius(nil)) {
		outlet.Warnings.Add("snap_far", "the outlet was moved %.0f m to match the expected area; "+
			"check that it is still on the right river, or limit the move with --snap", found.Distance)
	}
	if better := found.Better; better != nil && (radius == nil || *radius > 0 || r.ExpectedArea > 0) {
		outlet.Warnings.Add("stream_beyond_reach", "a stream of about %s km2 lies %.0f m from the given point, at %s; "+
			"if that was meant, move the outlet there or raise --snap",
			km2(better.Area), better.Distance, placeText(t.DEM.Center(better.Cell)))
	}
	return outlet, nil
}

func km2(area float64) string { return report.Number(area / units.Km2) }
