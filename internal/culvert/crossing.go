// This file lists the crossings of a routed terrain: the given culverts, and where else streams pass under roads.

package culvert

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/spatial"
)

// OffData is the Cell of a given culvert that lies off the DEM or on nodata.
const OffData = -1

// Crossing is a stream's way under a road.
type Crossing struct {
	Cell    int // of the network: the last above the road, or OffData
	At      orb.Point
	Culvert int     // which of those given, or Assumed
	Roads   []int   // first the one at which it lies, then those that were merged into it
	Merged  int     // further meetings of the stream and a road that it stands for
	Depth   float64 // m by which the DEM was cut to let the stream through

	along float64
	cells []int // of all the meetings
}

// Search says which meetings of streams and roads are crossings.
type Search struct {
	LeastArea    float64 // m2; given culverts are listed whatever their area
	DropsBrushes bool
}

// Crossings lists the given culverts in their order, and then the other crossings along their roads.
// The openings are those of OpenGiven, and then those of OpenPonds; or nil if the DEM was not cut.
func (w *Works) Crossings(n *flowroute.Network, openings []Opening, search Search) []Crossing {
	given := make([]Crossing, len(w.Culverts))
	for i := range given {
		given[i] = w.givenCrossing(n, openingOf(i, openings))
	}
	if w.Roads == nil {
		return given
	}
	found := w.Roads.find(n, openings, search)
	found = w.Roads.mergeIntoGiven(n, found, given)
	slices.SortStableFunc(found, func(a, b Crossing) int { return cmp.Compare(a.along, b.along) })
	return slices.Concat(given, found)
}

// OffData is the crossing of a given culvert that has no cell.
func (w *Works) OffData(culvert int) Crossing {
	c := Crossing{Cell: OffData, At: orb.Point{math.NaN(), math.NaN()}, Culvert: culvert}
	if len(w.Culverts[culvert]) == 0 {
		return c
	}
	c.At = w.Place(culvert)
	if nearest, found := w.Roads.nearest(c.At, sameCulvert); found {
		c.Roads = []int{nearest.road}
	}
	return c
}

func (w *Works) givenCrossing(n *flowroute.Network, o Opening) Crossing {
	c := w.OffData(o.Culvert)
	c.Depth = o.Depth
	if len(w.Culverts[o.Culvert]) == 0 {
		return c
	}
	if cell, found := w.CellOf(n, o); found {
		c.Cell = cell
	}
	return c
}

// find gives the crossings of streams and roads, from the top of the streams down.
func (r *Roads) find(n *flowroute.Network, openings []Opening, search Search) (found []Crossing) {
	depths := map[int]float64{}
	for _, o := range openings {
		for _, cell := range o.Cells {
			depths[cell] = o.Depth
		}
	}
	leastMeeting := search.LeastArea
	if search.DropsBrushes { // a brush may begin where the stream is still too small to list
		leastMeeting /= sameStream
	}
	for cell := range streamCells(n, leastMeeting) {
		below, flowsOn := n.Receiver(cell)
		if !flowsOn {
			continue
		}
		for _, m := range r.meetings(n.Center(cell), n.Center(below)) {
			found = append(found, Crossing{
				Cell: cell, At: m.at, Culvert: Assumed, Roads: []int{m.road}, Depth: depths[cell],
				along: m.along, cells: []int{cell},
			})
		}
	}
	slices.SortStableFunc(found, func(a, b Crossing) int {
		return cmp.Compare(n.Accumulation[a.Cell], n.Accumulation[b.Cell])
	})
	if search.DropsBrushes {
		found = r.dropBrushes(n, found)
	}
	isTooSmall := func(c Crossing) bool { return AreaAt(n, c.Cell) < search.LeastArea }
	return slices.DeleteFunc(r.mergeDoubles(n, found), isTooSmall)
}

// mergeIntoGiven leaves out the crossings that are given culverts, which take over their roads.
func (r *Roads) mergeIntoGiven(n *flowroute.Network, found, given []Crossing) []Crossing {
	var index spatial.Index
	for i, g := range given {
		if g.Cell != OffData {
			index.Add(r.metres(n.Center(g.Cell)).Bound(), i)
		}
	}
	reach := max(widestBase/2, 2*grids.CellSide(n.Grid))
	return slices.DeleteFunc(found, func(c Crossing) (isGiven bool) {
		for _, cell := range c.cells {
			for _, i := range index.Meeting(r.metres(n.Center(cell)).Bound().Pad(reach)) {
				g := &given[i]
				isOneStream := leadsTo(n, cell, g.Cell, reach) || leadsTo(n, g.Cell, cell, reach)
				isOnePlace := n.Distance(g.At, n.Center(cell)) <= sameCulvert+grids.CellSide(n.Grid)
				if isOneStream && (isOnePlace || slices.ContainsFunc(g.Roads, c.isOn)) {
					g.addRoads(c.Roads)
					isGiven = true
				}
			}
		}
		return isGiven
	})
}

// leadsTo tells that one cell is at most some metres down the same stream from another.
func leadsTo(n *flowroute.Network, upper, lower int, reach float64) bool {
	for cell := range downstream(n, upper, reach) {
		if cell == lower {
			return isSameStream(n, upper, lower)
		}
	}
	return false
}

func (c Crossing) isOn(road int) bool { return slices.Contains(c.Roads, road) }

func (c *Crossing) addRoads(roads []int) {
	for _, road := range roads {
		if !c.isOn(road) {
			c.Roads = append(c.Roads, road)
		}
	}
}
