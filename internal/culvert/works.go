// Package culvert leads streams under roads. It reads roads and inventories of culverts, opens the embankments that a
// DEM shows as dams, finds the crossings, and draws what it did.
package culvert

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
)

// Works are the roads and culverts that are known to stand on a terrain, in its coordinates.
type Works struct {
	Roads    *Roads           // nil if there are none
	Culverts []orb.LineString // each is a pipe or a single point, or is empty if its place is unknown
	Assumes  bool             // a further culvert wherever a stream ponds against a road
}

// Assumed is the Culvert of an opening that no inventory lists.
const Assumed = -1

// Opening is a culvert's way through its embankment.
type Opening struct {
	Culvert int            // which of those given, or Assumed
	Cells   []int          // from the inlet to the outlet; none if the DEM shows no barrier
	Line    orb.LineString // through their centres
	Depth   float64        // m by which the crest was lowered

	crest int // which of the cells that was
}

// cutThrough gives cells an even fall from the first to the last, unless they are lower already.
func cutThrough(d *dem.DEM, cells []int, culvert int) Opening {
	o := Opening{Culvert: culvert, Cells: cells}
	inlet, outlet := d.Heights[cells[0]], d.Heights[cells[len(cells)-1]]
	for i, cell := range cells {
		bed := inlet + (outlet-inlet)*float32(i)/float32(len(cells)-1)
		if depth := float64(d.Heights[cell] - bed); depth > o.Depth {
			o.Depth, o.crest = depth, i
		}
		d.Heights[cell] = min(d.Heights[cell], bed)
		o.Line = append(o.Line, d.Center(cell))
	}
	return o
}
