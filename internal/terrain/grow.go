package terrain

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/windowing"
)

// firstWindow reaches as far around an outlet as a basin of its expected area is likely to, as far as memory allows.
func (v visit) firstWindow(r snapping.Request, margin int) dem.Window {
	coarser := int(v.Grid.StepX / v.Source.Grid().StepX)
	margin = min(margin/coarser, max(v.Extent.Cols, v.Extent.Rows)/16)
	least := max(margin, 4*windowing.Clearance) + v.inCells(r, v.search(r, v.work.Snap).Horizon())
	reach := max(least, v.inCells(r, 1.5*math.Sqrt(r.ExpectedArea*units.Km2)))
	for reach > least && v.Afford(v.around(r, reach), BasinBytes/4) != nil {
		reach = max(least, reach*3/4)
	}
	return v.around(r, reach)
}

// searchWindow holds all that the search for an outlet may look at.
func (v visit) searchWindow(r snapping.Request) dem.Window {
	return v.around(r, windowing.Clearance+v.inCells(r, v.search(r, v.work.Snap).Horizon()))
}

// inCells converts metres at a request.
func (s *Site) inCells(r snapping.Request, metres float64) int {
	_, row := s.Grid.Locate(r.Point)
	size := s.Grid.Sizes[max(0, min(int(row), s.Grid.Rows-1))]
	return int(min(metres/min(size.Width, size.Height), dem.MaxCells))
}

// around reaches so many cells from the one that is nearest to a request.
func (s *Site) around(r snapping.Request, reach int) dem.Window {
	col, row := s.Grid.Locate(r.Point)
	nearest := dem.Window{Cols: 1, Rows: 1}
	nearest.Col = max(s.Extent.Col, min(int(col), s.Extent.Col+s.Extent.Cols-1))
	nearest.Row = max(s.Extent.Row, min(int(row), s.Extent.Row+s.Extent.Rows-1))
	return nearest.Grow(reach).Intersect(s.Extent)
}

// nextWant has a window inside the terrain's own if that is enough for the request.
func (v visit) nextWant(t *Terrain, last want) want {
	view := windowing.View{DEM: t.DEM, Network: t.Network, Window: t.Window, Extent: v.Extent}
	request, next := v.work.Requests[last.request], last
	outlet, err := t.FindOutlet(request, v.work.Snap)
	next.window = t.Window
	if err != nil {
		return next
	}
	if v.mayBeClipped(t) {
		next.window = v.Extent
		return next
	}
	if v.folder != nil {
		next.window = v.windowOnRouted(view, outlet.Cell).Union(v.searchWindow(request))
		return next
	}
	if needed := v.windowFor(view, outlet.Cell); !grids.Holds(t.Window, needed) {
		next.window = needed.Union(last.window)
		return next
	}
	wider := t.Window
	for _, cell := range view.CutVoids(outlet.Cell) {
		wider = wider.Union(view.Around(cell, max(t.Window.Cols, t.Window.Rows)/2))
	}
	view.Guide = v.guide()
	if rival, found := v.search(request, v.work.Snap).Rival(t.Network, outlet.Cell); found {
		wider = wider.Union(v.windowFor(view, rival))
	}
	for _, exit := range view.FalseExits(outlet.Cell) {
		wider = wider.Union(view.Around(exit, max(t.Window.Cols, t.Window.Rows)/2))
	}
	// A plain never settles the doubt, and must not draw in a continent.
	const mostDoubts, mostCells = 4, 1 << 27
	isTooMuch := last.doubts >= mostDoubts || grids.Cells(wider) > mostCells || v.Afford(wider, BasinBytes/4) != nil
	if wider != t.Window && last.doubts >= mostDoubts/2 && view.Guide != nil && !v.isForced {
		return want{last.request, v.Extent, last.doubts}
	}
	if wider != t.Window && isTooMuch {
		t.unsure[outlet.Cell] = true
		return next
	}
	return want{last.request, wider, last.doubts + 1}
}

// windowFor takes the longest stride that memory allows.
func (v visit) windowFor(view windowing.View, cell int) dem.Window {
	const bold, cautious = 1, 0.25
	if next := view.For(cell, bold); v.Afford(next.Union(view.Window), BasinBytes/4) == nil {
		return next
	}
	return view.For(cell, cautious)
}

// mayBeClipped tells that the data end within the window, in a file whose whole outline can be had and judged.
func (v visit) mayBeClipped(t *Terrain) bool {
	if v.isForced || v.Settings.Edge == "open" || v.Settings.isPublic() || len(v.Source.Files()) > fewFiles {
		return false
	}
	d := t.DEM
	for col := range d.Cols {
		if cellset.IsMissing(d.Heights[col] + d.Heights[d.Cells()-1-col]) {
			return true
		}
	}
	for row := range d.Rows {
		if cellset.IsMissing(d.Heights[row*d.Cols] + d.Heights[(row+1)*d.Cols-1]) {
			return true
		}
	}
	return false
}
