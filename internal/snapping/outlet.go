package snapping

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Request is a place at which a basin is wanted.
type Request struct {
	Point        orb.Point // in the DEM's coordinates
	Given        orb.Point // as the user wrote it
	GivenCRS     string
	ExpectedArea float64 // km2; 0 if unknown
}

func (r Request) String() string { return fmt.Sprintf("%.10g, %.10g", r.Given[0], r.Given[1]) }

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

// Ground is the routed terrain on which outlets are placed.
type Ground struct {
	DEM     *dem.DEM
	Network *flowroute.Network

	HasSea       bool
	CrossesWater bool        // an outlet on a lake or a wide river may be moved to where its water gathers
	Crossed      cellset.Set // the cells of large voids, which may be such water
}

// Place moves a request onto a stream. A reach that the user set is never exceeded. Its errors are those of Snap.
func (g Ground) Place(r Request, search Search, isReachSet bool) (Outlet, error) {
	found, err := search.On(g.Network)
	if err != nil {
		return Outlet{}, err
	}
	outlet := Outlet{Cell: found.Cell, SnapDistance: found.Distance, SnapRadius: found.Radius}
	outlet.ExpectedArea = r.ExpectedArea
	if g.placeOnWater(r, search, isReachSet, &outlet) {
		return outlet, nil
	}
	if left := found.Left; left != nil {
		outlet.Warnings.Add("snap_left_stream", "the given point lies on a stream of %s km2, but the outlet was moved "+
			"%.0f m to one of %s km2; if the point is well placed, keep it there with --snap %.0f",
			km2(left.Area), found.Distance, km2(areaAt(g.Network, found.Outlet)), math.Ceil(left.Distance))
	}
	if found.RivalArea > 0 {
		outlet.Warnings.Add("snap_ambiguous", "a stream of about %s km2 is also within %.0f m of the outlet; "+
			"check that the right one was taken, or give the basin's expected area", km2(found.RivalArea), found.Radius)
	}
	usualReach := slices.Max(DefaultRadii(grids.CellSide(g.DEM.Grid), 0))
	if !isReachSet && found.Distance > max(FarMove, usualReach) {
		outlet.Warnings.Add("snap_far", "the outlet was moved %.0f m to match the expected area; "+
			"check that it is still on the right river, or limit the move with --snap", found.Distance)
	}
	isPinned := isReachSet && search.Radii[0] == 0 && r.ExpectedArea == 0
	if better := found.Better; better != nil && !isPinned {
		outlet.Warnings.Add("stream_beyond_reach", "a stream of about %s km2 lies %.0f m from the given point, at %s; "+
			"if that was meant, move the outlet there or raise --snap",
			km2(better.Area), better.Distance, report.Place(g.DEM.Center(better.Cell)))
	}
	return outlet, nil
}

func km2(area float64) string { return report.Number(area / units.Km2) }
