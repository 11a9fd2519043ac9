package terrain

import (
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
)

// Route is for commands that keep the terrain. It routes what the target's basin needs, and finds its outlet.
// If the target names no outlet it routes the whole DEM, with extra bytes to spare for each cell, and gives none.
func (s *Site) Route(target Target, extra int, progress *results.Progress) (*Terrain, *snapping.Outlet, error) {
	request, err := s.oneRequest(target)
	if err == nil && request == nil {
		err = s.Afford(s.Extent, extra)
	}
	if err != nil {
		return nil, nil, err
	}
	routed, err := s.loadFor(request, target.Snap, progress)
	if err != nil || request == nil {
		return routed, nil, err
	}
	outlet, err := routed.FindOutlet(*request, target.Snap)
	return routed, &outlet, err
}

// TruncatedAbove gives the test of whether the basin above a cell of a basin probably continues beyond the data.
func (t *Terrain) TruncatedAbove(b *flowroute.Basin) func(k int) bool {
	if t.site.Settings.isOneBasin() && !b.Truncated {
		return func(int) bool { return false }
	}
	return t.Network.TruncatedAbove(t.DEM, b)
}

// CellOf is the number in the terrain of a cell of a basin.
func (t *Terrain) CellOf(b *flowroute.Basin, k int) int {
	cell, cols := uint32(b.Cells[k]), uint32(b.Terrain.Cols)
	return (b.Window.Row+int(cell/cols))*t.DEM.Cols + b.Window.Col + int(cell%cols)
}
