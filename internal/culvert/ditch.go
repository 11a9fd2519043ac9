package culvert

import (
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
)

// DitchShare is the share of a crossing's basin whose water reaches it along a road, from over 100 m away.
// A cross-drain that the DEM does not show would take that water. It is NaN if no road is known there.
func (w *Works) DitchShare(n *flowroute.Network, c Crossing) float64 {
	if len(c.Roads) == 0 || c.Cell == OffData {
		return math.NaN()
	}
	reach := max(besideRoad, grids.CellSide(n.Grid))
	anyRoad := func(int) bool { return true }
	var cells float64
	for todo := []int{c.Cell}; len(todo) > 0; {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n.Distance(n.Center(cell), c.At) > max(shortLoop, 2*reach) {
			cells += float64(n.Accumulation[cell])
			continue
		}
		for donor := range cellset.Around(n.Cols, n.Rows, cell) {
			if below, flowsOn := n.Receiver(donor); flowsOn && below == cell && w.Roads.isNear(n.Center(donor), reach, anyRoad) {
				todo = append(todo, donor)
			}
		}
	}
	return cells / float64(n.Accumulation[c.Cell])
}
