// Package windowing tells whether a window of a DEM is enough to find a basin in, and how to widen it if not.
package windowing

import (
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
)

// Clearance is the least number of cells between a basin and the border of its window.
const Clearance = 16

// View is a routed window. All windows here are on the grid of the whole DEM.
type View struct {
	DEM     *dem.DEM
	Network *flowroute.Network
	Window  dem.Window
	Extent  dem.Window // of all the data
	Guide   *dem.DEM   // all the data on a coarse grid with its hollows filled; nil if that would take too long
}

// Around is a cell of the view with a margin.
func (v View) Around(cell, margin int) dem.Window {
	return grids.CellIn(v.Window, cell).Grow(margin).Intersect(v.Extent)
}

// For is the window that the basin above a cell needs. It lies inside the view if the basin is well clear of the
// border. Otherwise it adds, on each side where the basin came near, a share of the basin's size.
func (v View) For(outlet int, growth float64) dem.Window {
	basin := v.Network.Extent(outlet)
	basin.Col, basin.Row = basin.Col+v.Window.Col, basin.Row+v.Window.Row
	size := max(basin.Cols, basin.Rows)
	needed := basin.Grow(max(Clearance, size/8)).Intersect(v.Extent)
	if grids.Holds(v.Window, needed) {
		return needed
	}
	next, more := basin.Grow(max(2*Clearance, size/4)), max(4*Clearance, int(growth*float64(size)))
	if needed.Col < v.Window.Col {
		next.Col, next.Cols = next.Col-more, next.Cols+more
	}
	if needed.Row < v.Window.Row {
		next.Row, next.Rows = next.Row-more, next.Rows+more
	}
	if needed.Col+needed.Cols > v.Window.Col+v.Window.Cols {
		next.Cols += more
	}
	if needed.Row+needed.Rows > v.Window.Row+v.Window.Rows {
		next.Rows += more
	}
	return next.Intersect(v.Extent)
}

// IsOnBorder tells a cell beyond which the data go on.
func (v View) IsOnBorder(cell int) bool { return !grids.Holds(v.Window, v.Around(cell, 1)) }
