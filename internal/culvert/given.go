// This file opens the culverts of an inventory, and finds the cell at which each one's basin ends.

package culvert

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/grids"
)

const (
	surveyError = 5.0  // m by which a culvert's place may be off
	halfPipe    = 10.0 // m from the crest at which a point may have been taken, at one end of its pipe
	leastSill   = 0.1  // m; a lower barrier is the DEM's noise
)

// OpenGiven cuts each given culvert through its embankment. It has an opening for each, in their order.
func (w *Works) OpenGiven(d *dem.DEM) []Opening {
	openings := make([]Opening, len(w.Culverts))
	for i, pipe := range w.Culverts {
		openings[i].Culvert = i
		if len(pipe) == 0 || grids.CellSide(d.Grid) > coarsestCell {
			continue
		}
		var best barrier
		for _, axis := range w.axesOf(d.Grid, pipe) {
			if found := barrierOn(d, axis); found.merit > best.merit {
				best = found
			}
		}
		if best.cells != nil {
			openings[i] = cutThrough(d, best.fromLowPoint(d), i)
		}
	}
	return openings
}

// axesOf lists the ways in which a culvert may lie: along its pipe, across its road, or else in any direction.
func (w *Works) axesOf(g dem.Grid, pipe orb.LineString) (axes []orb.LineString) {
	const directions = 16
	if pipe[0] != pipe[len(pipe)-1] {
		return []orb.LineString{pipe}
	}
	road, isOnRoad := w.Roads.nearest(pipe[0], 2*halfPipe)
	for i := range directions {
		way := math.Pi * float64(i) / directions
		if !isOnRoad || road.isCrossedBy(way) {
			axes = append(axes, orb.LineString{moved(g, pipe[0], way, -halfPipe), moved(g, pipe[0], way, halfPipe)})
		}
	}
	return axes
}

// barrier is the ground across an embankment.
type barrier struct {
	cells []int   // from its upstream toe to the first that is lower
	merit float64 // its height in m, discounted for its length so that the straight way through wins
}

// barrierOn finds the highest barrier whose crest lies on an axis. Its toes may lie beyond the axis's ends.
func barrierOn(d *dem.DEM, axis orb.LineString) (best barrier) {
	first, last := axis[0], axis[len(axis)-1]
	way := direction(d.Grid, first, last)
	onAxis := cellsUnder(d, axis...)
	if len(onAxis) == 0 {
		return best
	}
	before := cellsUnder(d, first, moved(d.Grid, first, way, -widestBase/2))[1:]
	slices.Reverse(before)
	section := slices.Concat(before, onAxis)
	after := cellsUnder(d, last, moved(d.Grid, last, way, widestBase/2))
	if len(after) > 0 && after[0] == onAxis[len(onAxis)-1] { // unless nodata broke the axis off
		section = append(section, after[1:]...)
	}
	height := func(i int) float64 { return float64(d.Heights[section[i]]) }
	for crest := len(before); crest < len(before)+len(onAxis); crest++ {
		inlet, step := toe(d, section, crest, -1), 1
		outlet := toe(d, section, crest, 1)
		if height(outlet) > height(inlet) {
			inlet, outlet, step = outlet, inlet, -1
		}
		rise := height(crest) - height(inlet)
		length := d.Distance(d.Center(section[inlet]), d.Center(section[outlet]))
		merit := rise / (1 + length/widestBase)
		if rise < leastSill || merit <= best.merit {
			continue
		}
		best = barrier{merit: merit}
		for i := inlet; ; i += step {
			best.cells = append(best.cells, section[i])
			if isPastCrest := (i-crest)*step > 0; i == outlet || (isPastCrest && height(i) < height(inlet)) {
				break
			}
		}
	}
	return best
}

// toe follows a section down from a crest, to where the embankment's face gives way to the valley's own slope.
func toe(d *dem.DEM, section []int, crest, step int) int {
	const kerb = 0.5 // m; a greater rise is another barrier
	found, least := crest, float64(d.Heights[section[crest]])
	lowest := least
	for i := crest + step; i >= 0 && i < len(section); i += step {
		height := float64(d.Heights[section[i]])
		if lowest = min(lowest, height); height > lowest+kerb {
			break
		}
		if cost := height + gentleFace*d.Distance(d.Center(section[crest]), d.Center(section[i])); cost < least {
			found, least = i, cost
		}
	}
	return found
}

// gentleFace in m/m is below the slope of any embankment, measured from its crest to its toe.
const gentleFace = 0.01

// fromLowPoint starts the barrier's cells at the lowest ground beside its upstream toe, where the pipe must be.
func (b barrier) fromLowPoint(d *dem.DEM) []int {
	inlet, outlet := b.cells[0], b.cells[len(b.cells)-1]
	low := inlet
	for cell := range cellsWithin(d.Grid, d.Center(inlet), surveyError) {
		isUpstream := d.Distance(d.Center(cell), d.Center(inlet)) < d.Distance(d.Center(cell), d.Center(outlet))/2
		if isUpstream && d.Heights[cell] < d.Heights[low] && d.Heights[cell] > d.Heights[outlet] {
			low = cell
		}
	}
	lead := cellsUnder(d, d.Center(low), d.Center(inlet))
	if len(lead) == 0 || lead[len(lead)-1] != inlet {
		return b.cells
	}
	return slices.Concat(lead, b.cells[1:])
}

// Place is the middle of a given culvert.
func (w *Works) Place(culvert int) orb.Point { return features.Middle(w.Culverts[culvert]) }

// CellOf is where the basin of a given culvert ends: the cell that drains most, of those in its opening as far as
// the crest and those within the error of its place. It is not found off the data.
func (w *Works) CellOf(n *flowroute.Network, o Opening) (cell int, found bool) {
	candidates := slices.Collect(cellsWithin(n.Grid, w.Place(o.Culvert), placeError(n.Grid)))
	if o.Cells != nil {
		candidates = append(candidates, o.Cells[:o.crest+1]...)
	}
	var most uint32
	for _, candidate := range candidates {
		if n.Accumulation[candidate] > most {
			cell, most = candidate, n.Accumulation[candidate]
		}
	}
	if most == 0 {
		return nearestData(n, w.Place(o.Culvert))
	}
	return cell, true
}

// nearestData is for a culvert just off the data, as under a road that a DEM's clip line follows.
func nearestData(n *flowroute.Network, p orb.Point) (nearest int, found bool) {
	reach := 2 * placeError(n.Grid)
	for cell := range cellsWithin(n.Grid, p, reach) {
		if distance := n.Distance(p, n.Center(cell)); n.Accumulation[cell] > 0 && distance <= reach {
			nearest, found, reach = cell, true, distance
		}
	}
	return nearest, found
}

// placeError in metres allows for the survey, and for a grid's streams keeping to the centres of its cells.
func placeError(g dem.Grid) float64 { return max(surveyError, grids.CellSide(g)) }

// StreamBeside is the largest stream that passes close to a given culvert, but not through it.
// If that is far larger, the DEM may have led the culvert's own stream past it.
func (w *Works) StreamBeside(n *flowroute.Network, culvert, own int) (cell int, isFarLarger bool) {
	const farLarger = 10
	cell = own
	for other := range cellsWithin(n.Grid, w.Place(culvert), placeError(n.Grid)+besideRoad) {
		if n.Accumulation[other] > n.Accumulation[cell] {
			cell = other
		}
	}
	return cell, AreaAt(n, cell) >= max(farLarger*AreaAt(n, own), leastArea)
}

// AreaAt is the m2 that drain through a cell, taking those upstream to be of its size.
func AreaAt(n *flowroute.Network, cell int) float64 {
	return float64(n.Accumulation[cell]) * n.Sizes[cell/n.Cols].Area
}

// CellAt is CellOf for the given culvert that is nearest to a point, if that is within the error of its place.
// The works may be nil, and the openings are as for Crossings.
func (w *Works) CellAt(n *flowroute.Network, openings []Opening, p orb.Point) (cell int, found bool) {
	if w == nil {
		return 0, false
	}
	nearest, reach := Assumed, surveyError
	for i, pipe := range w.Culverts {
		if len(pipe) > 0 && n.Distance(p, w.Place(i)) <= reach {
			nearest, reach = i, n.Distance(p, w.Place(i))
		}
	}
	if nearest == Assumed {
		return 0, false
	}
	return w.CellOf(n, openingOf(nearest, openings))
}

func openingOf(culvert int, openings []Opening) Opening {
	if openings == nil {
		return Opening{Culvert: culvert}
	}
	return openings[culvert]
}

// WouldCut tells that the works may change the heights of a DEM on this grid, and so its flow.
func (w *Works) WouldCut(g dem.Grid) bool {
	return w.CanAssume(g) || (len(w.Culverts) > 0 && grids.CellSide(g) <= coarsestCell)
}
