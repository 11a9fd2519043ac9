// Package grids has the small measures of grids and their windows that the library does not export.
package grids

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
)

// MiddleCell is the size of the cells in the middle of a grid. In degrees, those of other rows differ.
func MiddleCell(g dem.Grid) dem.CellSize { return g.Sizes[g.Rows/2] }

// CellSide is the longer side of the middle cell, in metres.
func CellSide(g dem.Grid) float64 { return max(MiddleCell(g).Width, MiddleCell(g).Height) }

// Cells is the size of a window, which may be too great for an int32.
func Cells(w dem.Window) int { return w.Cols * w.Rows }

// Holds tells whether one window lies inside another.
func Holds(outer, inner dem.Window) bool { return outer.Union(inner) == outer }

// CellIn is the window, on the whole grid, of one cell that is numbered within a window.
func CellIn(w dem.Window, cell int) dem.Window {
	return dem.Window{Col: w.Col + cell%w.Cols, Row: w.Row + cell/w.Cols, Cols: 1, Rows: 1}
}

// Number counts along the rows of a window to a cell of the whole grid. It is the inverse of CellIn.
func Number(w, cell dem.Window) int { return (cell.Row-w.Row)*w.Cols + cell.Col - w.Col }

// Over is the window of the cells that a bound meets, which may lie off the grid.
func Over(g dem.Grid, bound orb.Bound) dem.Window {
	whole := func(at float64) int { return int(math.Floor(max(-dem.MaxCells, min(at, dem.MaxCells)))) }
	left, top := g.Locate(bound.LeftTop())
	right, bottom := g.Locate(bound.RightBottom())
	col, row := whole(left), whole(top)
	return dem.Window{Col: col, Row: row, Cols: whole(right) - col + 1, Rows: whole(bottom) - row + 1}
}

// IsAtEdge tells a cell on the frame of a DEM, or beside its nodata.
func IsAtEdge(d *dem.DEM, cell int) bool {
	col, row := cell%d.Cols, cell/d.Cols
	if col == 0 || row == 0 || col == d.Cols-1 || row == d.Rows-1 {
		return true
	}
	var sum float32
	for y := row - 1; y <= row+1; y++ {
		sum += d.Heights[y*d.Cols+col-1] + d.Heights[y*d.Cols+col] + d.Heights[y*d.Cols+col+1]
	}
	return math.IsNaN(float64(sum))
}
