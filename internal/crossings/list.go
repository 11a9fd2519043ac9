package crossings

import (
	"math"
	"reflect"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// This file lists the crossings. A DEM in memory is one window, and a tiled one has a window for each tile.

// Touches tells whether any road or culvert lies on a grid.
func (s *Set) Touches(g dem.Grid) bool { return s.inventory.Within(g) != nil }

// Find adds the crossings of a routed window whose cells lie in a part of it.
func (s *Set) Find(t *terrain.Terrain, part dem.Window) {
	for _, site := range s.inventory.Crossings(t.Network, t.Openings, s.search) {
		switch isOnData := site.Cell != culvert.OffData; {
		case isOnData && !grids.Holds(part, grids.CellIn(t.Window, site.Cell)):
		case site.Culvert == culvert.Assumed:
			s.assumed = append(s.assumed, s.newCrossing(site, t))
		case s.given[site.Culvert] == nil || (isOnData && s.given[site.Culvert].Cells == 0):
			s.given[site.Culvert] = s.newCrossing(site, t)
		}
	}
}

// LinkFinder gives the link that a cell of the whole grid lies on or first drains to; nil if there is none.
type LinkFinder func(cell dem.Window) *streams.Stream

// List numbers the rows, as yet without times: the given culverts in their order, and then the other crossings along
// their roads. If the links are those of one basin, only its crossings are kept.
func (s *Set) List(linkBelow LinkFinder, isOneBasin bool, warnings *warn.List) {
	culvert.AlongRoads(s.assumed, func(c *Crossing) culvert.Crossing { return c.site })
	for i, c := range s.given {
		if c == nil { // no window came near it
			s.given[i] = s.newCrossing(s.inventory.OffData(i), nil)
		}
	}
	leftOut := 0
	for _, c := range slices.Concat(s.given, s.assumed) {
		var link *streams.Stream
		if c.Cells > 0 {
			link = linkBelow(c.At)
		}
		switch hasPlace := !math.IsNaN(c.site.At.X()); {
		case link != nil:
			c.StreamID = link.ID
		case isOneBasin && hasPlace && c.isGiven():
			leftOut++
			continue
		case isOneBasin && hasPlace:
			continue
		}
		c.ID, s.Rows = len(s.Rows)+1, append(s.Rows, c)
	}
	if leftOut > 0 {
		warnings.Add("culverts_left_out", "%d of the culverts lie outside the basin of --outlet, and have no row", leftOut)
	}
	if len(s.Rows) == 0 {
		warnings.Add("no_crossings", "no stream of %g km2 or more crosses the lines; lower --crossing-area",
			s.search.LeastArea/units.Km2)
	}
}

func (c *Crossing) isGiven() bool { return c.site.Culvert != culvert.Assumed }

func (s *Set) newCrossing(site culvert.Crossing, t *terrain.Terrain) *Crossing {
	c := &Crossing{Culvert: culvert.Kind(site.Culvert), Merged: site.Merged, site: site}
	blankNumbers(reflect.ValueOf(c).Elem())
	c.X, c.Y, c.Roads, c.CutDepth = site.At.X(), site.At.Y(), s.inventory.RoadNames(site.Roads), site.Depth
	if c.isGiven() {
		c.CulvertID = s.inventory.CulvertIDs[site.Culvert]
		if problem := s.inventory.CulvertFeatures[site.Culvert].Problem; problem != nil {
			c.Reason = report.WithoutFolders(problem.Error())
			return c
		}
	}
	if site.Cell == culvert.OffData {
		c.Reason = "the culvert lies outside the DEM, or on nodata"
		return c
	}
	c.At, c.Cells, c.centre = grids.CellIn(t.Window, site.Cell), int(t.Network.Accumulation[site.Cell]),
		t.DEM.Center(site.Cell)
	c.Area = culvert.AreaAt(t.Network, site.Cell) / units.Km2
	c.Ditch = 100 * s.inventory.DitchShare(t.Network, site)
	c.doubts = s.doubtsOf(c, t)
	return c
}

// blankNumbers makes the figures of a row NaN, so that one which is never found is written as empty and not as 0.
func blankNumbers(row reflect.Value) {
	for i := range row.NumField() {
		switch field := row.Field(i); {
		case !field.CanSet():
		case field.Kind() == reflect.Float64:
			field.SetFloat(math.NaN())
		case field.Kind() == reflect.Struct:
			blankNumbers(field)
		}
	}
}

// doubtsOf are the signs that the DEM leads the wrong water to a crossing.
func (s *Set) doubtsOf(c *Crossing, t *terrain.Terrain) (doubts warn.List) {
	const muchOfIt = 100.0 / 3
	if c.Ditch > muchOfIt {
		doubts.Add("ditch_flow", "%.0f%% of its area arrives along the road from over 100 m away; if a culvert takes "+
			"that water on the way, add it to --crossings", c.Ditch)
	}
	if !c.isGiven() {
		return doubts
	}
	if stream, isFarLarger := s.inventory.StreamBeside(t.Network, c.site.Culvert, c.site.Cell); isFarLarger {
		doubts.Add("stream_beside_culvert", "a stream of %s km2 passes %.0f m from it but not through it; if that is "+
			"its stream, correct its place or give the stream as --burn",
			report.Number(culvert.AreaAt(t.Network, stream)/units.Km2), t.DEM.Distance(c.site.At, t.DEM.Center(stream)))
	}
	return doubts
}

// Timeable lists the rows that have not failed.
func (s *Set) Timeable() []*Crossing {
	return slices.DeleteFunc(slices.Clone(s.Rows), func(c *Crossing) bool { return c.Reason != "" })
}
