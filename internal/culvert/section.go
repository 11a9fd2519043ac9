package culvert

import (
	"iter"
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
)

// moved is the point some metres from another, in a direction given in radians anticlockwise from east.
func moved(g dem.Grid, from orb.Point, direction, metres float64) orb.Point {
	_, row := g.Locate(from)
	size := g.Sizes[int(max(0, min(row, float64(g.Rows-1))))]
	north, east := math.Sincos(direction)
	return orb.Point{from.X() + metres*east*g.StepX/size.Width, from.Y() + metres*north*g.StepY/size.Height}
}

// direction is that from one point to another on the ground, as moved takes it.
func direction(g dem.Grid, from, to orb.Point) float64 {
	size := grids.MiddleCell(g)
	return math.Atan2((to.Y()-from.Y())*size.Height/g.StepY, (to.X()-from.X())*size.Width/g.StepX)
}

// cellsUnder lists the cells along a line, each touching the one before, as far as they have heights.
func cellsUnder(d *dem.DEM, line ...orb.Point) (cells []int) {
	backwards := orb.LineString(line).Clone()
	backwards.Reverse()
	for p := range backAlong(d, backwards) {
		cell, inside := d.CellAt(p)
		if !inside || cellset.IsMissing(d.Heights[cell]) {
			break
		}
		if len(cells) == 0 || cells[len(cells)-1] != cell {
			cells = append(cells, cell)
		}
	}
	return cells
}

// cellsWithin gives a point's own cell, and those whose centres lie within some metres of it.
func cellsWithin(g dem.Grid, p orb.Point, reach float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		own, inside := g.CellAt(p)
		col, row := g.Locate(p)
		around := dem.Window{Cols: 1, Rows: 1}
		around.Col, around.Row = int(max(0, min(col, float64(g.Cols-1)))), int(max(0, min(row, float64(g.Rows-1))))
		size := g.Sizes[around.Row]
		around = around.Grow(1 + int(reach/min(size.Width, size.Height))).Intersect(g.Whole())
		for i := range around.Cols * around.Rows {
			cell := (around.Row+i/around.Cols)*g.Cols + around.Col + i%around.Cols
			if ((inside && cell == own) || g.Distance(p, g.Center(cell)) <= reach) && !yield(cell) {
				return
			}
		}
	}
}
