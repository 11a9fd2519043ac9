// This file reads windows of a site that was routed tile by tile, for a command that goes on to time it.

package terrain

import (
	"cmp"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/tiled"
)

// Tiled is a site whose flow is in scratch files.
type Tiled struct {
	*tiled.Flow
	Found Findings

	site   *Site
	counts *tiled.Layer[uint32]
}

// RouteForWindows is RouteTiles with the accumulation kept too.
func (s *Site) RouteForWindows(job *tiled.Job) (*Tiled, error) {
	flow, found, err := s.RouteTiles(job)
	if err != nil {
		return nil, err
	}
	counts, err := flow.StoreCounts()
	return &Tiled{flow, found, s, counts}, err
}

// Window reads a terrain whose accumulation is that of the whole DEM.
func (x *Tiled) Window(w dem.Window) (*Terrain, error) {
	heights, heightsErr := x.Heights.Read(w)
	directions, directionsErr := x.Directions.Read(w)
	counts, err := x.counts.Read(w)
	madeUp, madeUpErr := x.madeUp(w)
	if err = cmp.Or(heightsErr, directionsErr, err, madeUpErr); err != nil {
		return nil, err
	}
	t := &Terrain{Window: w, Findings: x.Found, site: x.site}
	t.noteMadeUp(madeUp)
	t.takeFlow(&dem.DEM{Grid: x.Grid.Crop(w), Heights: heights}, directions, counts)
	if x.site.Works != nil {
		t.Openings = x.site.Works.OpeningsIn(w, x.Openings)
	}
	return t, nil
}

// FindOutlet places the outlet of a target, if it names one. Its cell is numbered on the whole grid.
func (x *Tiled) FindOutlet(target Target) (*snapping.Outlet, error) {
	request, err := x.site.oneRequest(target)
	if request == nil || err != nil {
		return nil, err
	}
	// The search takes a river that reaches the border for one that is cut short, so it gets all the room there is.
	w := visit{Site: x.site, work: Visit{Snap: target.Snap}}.searchWindow(*request)
	for {
		wider := w.Grow(max(w.Cols, w.Rows) / 4).Intersect(x.site.Extent)
		if wider == w || 2*routedBytes*int64(grids.Cells(wider)) > x.Spare() || grids.Cells(wider) > dem.MaxCells/8 {
			break
		}
		w = wider
	}
	t, err := x.Window(w)
	if err != nil {
		return nil, err
	}
	outlet, err := t.FindOutlet(*request, target.Snap)
	outlet.Cell = grids.Number(x.Grid.Whole(), grids.CellIn(w, outlet.Cell))
	return &outlet, err
}

// Coarser routes a window of the site anew, on cells that are so many times as wide.
func (x *Tiled) Coarser(w dem.Window, factor int) (*Terrain, error) {
	s := *x.site
	s.folder, s.Warnings, s.Settings.Edge = nil, nil, "open"
	s.Settings.CellSize = float64(factor) * grids.CellSide(s.Grid)
	s.Grid = coarsening.Grid(s.Source.Grid(), s.Settings.CellSize)
	s.Extent = s.Grid.Whole()
	return s.Load(grids.Over(s.Grid, x.Grid.Crop(w).Bound()).Intersect(s.Extent), nil, 0)
}

// madeUp gives the kind of each cell of a window whose height was made up; nil if the DEM has none.
func (x *Tiled) madeUp(w dem.Window) ([]uint8, error) {
	switch r := x.Found.Repairs; {
	case r.Filled+r.Crossed == 0:
		return nil, nil
	case x.site.folder != nil:
		return x.site.folder.madeUp(w)
	}
	return x.MadeUp(w)
}
