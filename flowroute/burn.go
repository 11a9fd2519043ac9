package flowroute

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/trench"
)

// Burn copies a DEM with a trench along each line, for routing only. The trench
// never rises from the line's higher end to its lower one, so it cuts through an
// embankment of any height, and lies depth metres below that.
func Burn(d *dem.DEM, lines []orb.LineString, depth float64) *dem.DEM {
	burned := &dem.DEM{Grid: d.Grid, Heights: memory.Make[float32](d.Cells())}
	copy(burned.Heights, d.Heights)
	for _, path := range trench.Paths(d.Grid, lines) {
		for i, station := range path {
			path[i].Height = d.Heights[station.Cell]
		}
		for _, bed := range trench.Dig(path, depth) {
			burned.Heights[bed.Cell] = min(burned.Heights[bed.Cell], bed.Height)
		}
	}
	return burned
}
