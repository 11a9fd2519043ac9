// This file assumes a culvert wherever a stream ponds against a road.

package culvert

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/spatial"
)

const (
	leastPond   = 0.3    // m deep, which is the smallest usual pipe
	longestPond = 2000.0 // m along which a pond's overflow is followed
)

// CanAssume tells that culverts are to be assumed, and that a grid is fine enough to show the roads.
func (w *Works) CanAssume(g dem.Grid) bool {
	return w.Assumes && w.Roads != nil && grids.CellSide(g) <= fineCell
}

// OpenPonds cuts a culvert from the low point of each pond that a road holds back, unless one was opened there.
// The network must follow the low line of its hollows, and is out of date afterwards.
func (w *Works) OpenPonds(d *dem.DEM, n *flowroute.Network, opened []Opening) (assumed []Opening) {
	s := pondSearch{DEM: d, network: n, roads: w.Roads, diverted: map[int]float64{}}
	for _, o := range opened {
		if o.Cells != nil {
			s.inlets.Add(s.roads.metres(o.Line[0]).Bound(), 0)
		}
	}
	for _, cell := range s.climbsBesideRoads() {
		area := AreaAt(n, cell) - s.diverted[cell]
		if area < leastArea {
			continue
		}
		if way := s.wayOut(cell); way != nil {
			assumed = append(assumed, cutThrough(d, way, Assumed))
			s.inlets.Add(s.roads.metres(d.Center(way[0])).Bound(), 0)
			for below := range downstream(n, cell, longestPond) {
				s.diverted[below] += area
			}
		}
	}
	return assumed
}

type pondSearch struct {
	*dem.DEM
	network  *flowroute.Network
	roads    *Roads
	inlets   spatial.Index   // of the openings so far
	diverted map[int]float64 // m2 that these take from the network's cells
}

// climbsBesideRoads lists, from the top of the streams down, the cells near a road from which a stream runs uphill.
func (s *pondSearch) climbsBesideRoads() (cells []int) {
	n := s.network
	for cell := range streamCells(n, leastArea) {
		if below, flowsOn := n.Receiver(cell); flowsOn && s.Heights[below] > s.Heights[cell] && s.isBesideRoad(cell) {
			cells = append(cells, cell)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(n.Accumulation[a], n.Accumulation[b]) })
	return cells
}

func (s *pondSearch) isBesideRoad(cell int) bool {
	_, found := s.roads.nearest(s.Center(cell), widestBase/2)
	return found
}

// wayOut lists the cells of a culvert for a stream, if it is at the low point of a pond there.
func (s *pondSearch) wayOut(cell int) []int {
	level := s.levelAt(cell)
	if level < s.Heights[cell]+leastPond {
		return nil
	}
	low, isLowPoint := s.lowPointNear(cell)
	if !isLowPoint || len(s.inlets.Meeting(s.roads.metres(s.Center(low)).Bound().Pad(sameCulvert))) > 0 {
		return nil
	}
	const directions = 32
	var shortest []int
	length := widestBase
	for i := range directions {
		if way := s.underRoad(low, level, 2*math.Pi*float64(i)/directions, length); way != nil {
			shortest, length = way, s.Distance(s.Center(low), s.Center(way[len(way)-1]))
		}
	}
	return shortest
}

// lowPointNear floods the roadside from a cell to the least depth of a pond, and gives the lowest cell under water.
// It fails if that lies further on, where the stream has yet to come.
func (s *pondSearch) lowPointNear(start int) (low int, found bool) {
	low, level := start, s.Heights[start]+leastPond
	seen := map[int]bool{start: true}
	for wet := []int{start}; len(wet) > 0; wet = wet[1:] {
		if cell := wet[0]; s.Heights[cell] < s.Heights[low] {
			if low = cell; s.Distance(s.Center(start), s.Center(low)) > sameCulvert {
				return 0, false
			}
		}
		for other := range cellset.Around(s.Cols, s.Rows, wet[0]) {
			if !seen[other] && s.Heights[other] < level && s.isBesideRoad(other) {
				seen[other], wet = true, append(wet, other)
			}
		}
	}
	return low, true
}

// levelAt is the height to which water must rise on a cell before it runs off.
func (s *pondSearch) levelAt(cell int) float32 {
	level := s.Heights[cell]
	for below := range downstream(s.network, cell, longestPond) {
		level = max(level, s.Heights[below])
	}
	return level
}

// underRoad follows a straight line from a pond's low point across a road, to lower ground that would drain the pond.
// It gives nil if there is none at the road's foot, or if what holds the pond back is not the road.
func (s *pondSearch) underRoad(low int, level float32, direction, longest float64) []int {
	section := cellsUnder(s.DEM, s.Center(low), moved(s.Grid, s.Center(low), direction, longest))
	var roads []int // the places in the section of those that it crosses
	for i := 1; i < len(section); i++ {
		for _, m := range s.roads.meetings(s.Center(section[i-1]), s.Center(section[i])) {
			if m.isCrossedBy(direction) {
				roads = append(roads, i)
			}
		}
	}
	if roads == nil {
		return nil
	}
	for i, cell := range section {
		height, isBehind := s.Heights[cell], i >= roads[0]
		isOnRoad := slices.ContainsFunc(roads, func(road int) bool { return s.isEmbankment(cell, section[road], low) })
		if !isOnRoad && (isBehind || height > level) {
			return nil
		}
		if isBehind && height < s.Heights[low] && s.levelAt(cell) <= level-leastPond {
			return section[:i+1]
		}
	}
	return nil
}

// isEmbankment tells that a cell may be part of the embankment under a road, or of its ditches.
// That is as wide as its height above the pond's low point needs, and not much higher than the road.
func (s *pondSearch) isEmbankment(cell, road, low int) bool {
	const faceRun = 3 // m per m of height
	height := float64(s.Heights[road] - s.Heights[low])
	halfWidth := besideRoad + faceRun*max(0, height)
	return s.Distance(s.Center(cell), s.Center(road)) <= halfWidth && s.Heights[cell] <= s.Heights[road]+2*leastHeight
}
