// Package tiled routes a DEM that does not fit in memory, one square tile at a time, with scratch files.
//
// Each stage reduces a tile to what happens on its rim, solves the graph of all the rims, and then finishes the tile,
// as Barnes (2016, 2017) does for filling and accumulation. The flow is that of routing in memory, cell for cell,
// so neither the size of the tiles nor the number of threads changes it.
package tiled

import (
	"iter"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
)

// Tile is a square of the grid, cut short at its east and south edges.
type Tile struct {
	dem.Window
	Number int // row by row
}

func (t Tile) rim() d8.Rim { return d8.Rim{Cols: t.Cols, Rows: t.Rows} }

func (t Tile) withMargin() dem.Window { return t.Grow(d8.Margin) }

// layout divides a grid into tiles.
type layout struct {
	Grid         dem.Grid
	side, across int
	tiles        []Tile
}

func newLayout(grid dem.Grid, side int) layout {
	l := layout{Grid: grid, side: side, across: (grid.Cols + side - 1) / side}
	for row := 0; row < grid.Rows; row += side {
		for col := 0; col < grid.Cols; col += side {
			square := dem.Window{Col: col, Row: row, Cols: side, Rows: side}
			l.tiles = append(l.tiles, Tile{square.Intersect(grid.Whole()), len(l.tiles)})
		}
	}
	return l
}

func holds(w dem.Window, col, row int) bool {
	return col >= w.Col && row >= w.Row && col < w.Col+w.Cols && row < w.Row+w.Rows
}

// indexIn is the number in a window of a cell of the grid.
func indexIn(w dem.Window, col, row int) int { return (row-w.Row)*w.Cols + col - w.Col }

func (l *layout) tileAt(col, row int) Tile { return l.tiles[row/l.side*l.across+col/l.side] }

// meeting gives the tiles that have cells in a window.
func (l *layout) meeting(w dem.Window) iter.Seq[Tile] {
	return func(yield func(Tile) bool) {
		w := w.Intersect(l.Grid.Whole())
		for row := w.Row / l.side * l.side; grids.Cells(w) > 0 && row < w.Row+w.Rows; row += l.side {
			for col := w.Col / l.side * l.side; col < w.Col+w.Cols; col += l.side {
				if !yield(l.tileAt(col, row)) {
					return
				}
			}
		}
	}
}

// gridOf is the grid of a window that may reach beyond the DEM, where the cells keep the size of the nearest row.
func (l *layout) gridOf(w dem.Window) dem.Grid {
	g := l.Grid
	g.Sizes = nil
	g = g.Crop(w)
	g.Sizes = make([]dem.CellSize, w.Rows)
	for row := range g.Sizes {
		g.Sizes[row] = l.Grid.Sizes[max(0, min(w.Row+row, l.Grid.Rows-1))]
	}
	return g
}

// rims hold a value for each cell on the rim of each tile. A tile's list may be nil, for zeros.
type rims[T any] [][]T

// at is the value of a cell of the grid, which must be on a rim. It is zero off the grid.
func (r rims[T]) at(l *layout, col, row int) (value T) {
	if holds(l.Grid.Whole(), col, row) {
		if t := l.tileAt(col, row); r[t.Number] != nil {
			return r[t.Number][t.rim().Index(col-t.Col, row-t.Row)]
		}
	}
	return value
}

// step leads from a cell of the grid to its neighbour in another tile.
type step struct {
	col, row  int
	direction d8.Direction
}

func (s step) to() (col, row int) {
	return s.col + d8.ColStep[s.direction], s.row + d8.RowStep[s.direction]
}

var (
	// forwards are the directions that give each pair of neighbours once.
	forwards = []d8.Direction{d8.East, d8.SouthEast, d8.South, d8.SouthWest}
	allRound = slices.Concat(forwards, []d8.Direction{d8.West, d8.NorthWest, d8.North, d8.NorthEast})
)

// stepsOut gives the steps in some directions from a tile's cells into other tiles.
func (l *layout) stepsOut(t Tile, directions []d8.Direction) iter.Seq[step] {
	return func(yield func(step) bool) {
		for col, row := range t.rim().All() {
			for _, d := range directions {
				s := step{t.Col + col, t.Row + row, d}
				if col, row := s.to(); !holds(t.Window, col, row) && holds(l.Grid.Whole(), col, row) && !yield(s) {
					return
				}
			}
		}
	}
}
