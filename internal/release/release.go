// Package release holds, as one value for each release, every default and constant that shapes a result.
// No other code asks which release it is: it reads the value. A released value never changes.
package release

import (
	"math"
	"slices"
)

// Release is the model and the defaults of one release.
type Release struct {
	Name    Name
	Terrain Terrain
	Model   Model
	Floods  Floods
	Batch   Batch
	// PolygonCells is the most cells that the isochrones' polygons are traced on. Beyond it they would follow
	// the noise of the DEM with millions of corners, which no map can show.
	PolygonCells int
}

// All are the releases, from the first.
var All = []Release{
	{Name: First, Terrain: terrain10, Model: model10, Floods: floods10, Batch: batch10, PolygonCells: math.MaxInt32},
	{Name: "1.1", Terrain: terrain11, Model: model11, Floods: floods11, PolygonCells: 400_000},
	{Name: "1.2", Terrain: terrain12, Model: model12, Floods: floods12, PolygonCells: 400_000},
	{Name: Current, Terrain: terrain12, Model: model13, Floods: floods13, PolygonCells: 400_000},
}

// Release is the one of that name, or the current one for no name.
func (n Name) Release() Release {
	if i := slices.IndexFunc(All, func(r Release) bool { return r.Name == n }); i >= 0 {
		return All[i]
	}
	return All[len(All)-1]
}

// Earlier is the older of two releases. No name stands for the current one.
func Earlier(a, b Name) Release {
	a, b = a.Release().Name, b.Release().Name
	return All[slices.IndexFunc(All, func(r Release) bool { return r.Name == a || r.Name == b })]
}

// Batch is how a release reads outlets and picks basins.
type Batch struct {
	RowNumbersAsIDs   bool // even where a layer has ids of its own
	IgnoresOwnStorms  bool // in the outlets' columns
	PicksOnRawHeights bool // --auto leaves the DEM unrepaired, and open at its edge
}

var batch10 = Batch{RowNumbersAsIDs: true, IgnoresOwnStorms: true, PicksOnRawHeights: true}
