// This file places an outlet whose point lies on water, where the paths of the flow are made up.

package snapping

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/screening"
)

// placeOnWater moves an outlet to a lake's spillway or to the middle of a wide river, or says why it is in doubt.
// It tells whether that settles the outlet. One that matches a known area needs none of this.
func (g Ground) placeOnWater(r Request, search Search, keepsRadius bool, outlet *Outlet) (isSettled bool) {
	n := g.Network
	pointCell, inside := g.DEM.CellAt(r.Point)
	if !inside || (r.ExpectedArea > 0 && search.misfit(n, flowroute.Outlet{Cell: outlet.Cell}) <= AreaTolerance) {
		return false
	}
	mayMove := g.CrossesWater && !keepsRadius
	moveTo := func(cell int) {
		outlet.Cell, outlet.SnapDistance = cell, g.DEM.Distance(r.Point, g.DEM.Center(cell))
		outlet.SnapRadius = max(outlet.SnapRadius, outlet.SnapDistance)
	}
	isAtSeaLevel := g.DEM.Heights[pointCell] == 0
	if isAtSeaLevel && g.HasSea && n.Directions[pointCell] == flowroute.Exit {
		outlet.Warnings.Add("outlet_in_sea", "the outlet lies in what was taken for the sea, so it gets only what enters "+
			"beside it; if it is on a tidal river, give --sea none")
		return false
	}
	if cellset.IsMissing(g.DEM.Heights[pointCell]) && g.hasLandOnBothSides(pointCell) {
		outlet.Warnings.Add("outlet_on_void", "the outlet lies on nodata between two banks, perhaps on a river, and gets "+
			"only what drains to one of them; give the river heights, or move the outlet above the void")
		return false
	}
	var lake []int32
	if !isAtSeaLevel {
		lake = lakes.At(g.DEM, n, pointCell)
	}
	switch {
	case lake != nil:
		spillway := g.spillwayOf(lake)
		if n.Accumulation[outlet.Cell] >= n.Accumulation[spillway]/10*9 {
			return false
		}
		area := km2(float64(len(lake)) * n.Sizes[pointCell/n.Cols].Area)
		if !mayMove {
			outlet.Warnings.Add("outlet_in_lake", "the outlet lies in a lake of %s km2, where flow paths are arbitrary, "+
				"so it gets only a part of the lake's basin; the lake spills at %s", area, report.Place(n.Center(spillway)))
			return false
		}
		moveTo(spillway)
		outlet.Warnings.Add("outlet_in_lake", "the given point lies in a lake of %s km2, so the outlet was moved %.0f m to "+
			"where that spills; for a river that enters the lake, give a point above the shore", area, outlet.SnapDistance)
		return true
	case mayMove && r.ExpectedArea == 0 && (isAtSeaLevel || g.Crossed.Has(pointCell)):
		line := g.midstream(pointCell)
		if n.Accumulation[line] > 2*n.Accumulation[outlet.Cell] {
			moveTo(line)
			return true
		}
	}
	return false
}

// spillwayOf is the first cell through which nearly all of a lake's outflow passes. A wide sill has several ways over
// it, which join further down. If they do not, it is the lake's cell that drains most.
func (g Ground) spillwayOf(lake []int32) int {
	const nearlyAll = 0.98
	n, level := g.Network, g.DEM.Heights[lake[0]]
	var outflow float64
	for _, cell := range lake {
		if below, flowsOn := n.Receiver(int(cell)); !flowsOn || g.DEM.Heights[below] != level {
			outflow += float64(n.Accumulation[cell])
		}
	}
	largest := int(slices.MaxFunc(lake, func(a, b int32) int { return cmp.Compare(n.Accumulation[a], n.Accumulation[b]) }))
	cell, flowsOn := largest, true
	for steps := math.Sqrt(float64(len(lake))); flowsOn && steps > 0; steps-- {
		if share := float64(n.Accumulation[cell]) / outflow; share >= nearlyAll && share < 1/nearlyAll {
			return cell
		}
		cell, flowsOn = n.Receiver(cell)
	}
	return largest
}

// midstream follows the flow from a cell of a wide river to the line that carries the river, if that is near.
func (g Ground) midstream(start int) int {
	n := g.Network
	var path []int
	for cell, flowsOn := start, true; flowsOn; cell, flowsOn = n.Receiver(cell) {
		isWater := g.Crossed.Has(cell) || g.DEM.Heights[cell] == g.DEM.Heights[start]
		if !isWater || n.Distance(n.Center(start), n.Center(cell)) > screening.TidalWidth {
			break
		}
		path = append(path, cell)
	}
	most := n.Accumulation[path[len(path)-1]]
	return path[slices.IndexFunc(path, func(cell int) bool { return n.Accumulation[cell] >= most/2 })]
}

// hasLandOnBothSides tells that a cell of nodata has heights within a river's width both ways along its row or column.
func (g Ground) hasLandOnBothSides(cell int) bool {
	d, reach := g.DEM, int(screening.TidalWidth/grids.CellSide(g.DEM.Grid))
	meetsLand := func(across, down int) bool {
		for step := 1; step <= reach; step++ {
			col, row := cell%d.Cols+step*across, cell/d.Cols+step*down
			if col >= 0 && row >= 0 && col < d.Cols && row < d.Rows && !cellset.IsMissing(d.Heights[row*d.Cols+col]) {
				return true
			}
		}
		return false
	}
	return (meetsLand(-1, 0) && meetsLand(1, 0)) || (meetsLand(0, -1) && meetsLand(0, 1))
}
