package terrain

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/grids"
)

// readGuide is a coarse first pass, which shows the hollows that are too wide for any window to see.
// It is nil for a DEM that takes more than a second or two to read.
func (s *Site) readGuide() *dem.DEM {
	const mostCells, mostFiles, guideCells = 1 << 27, 256, 1 << 18
	fine := s.Source.Grid()
	if s.Settings.isPublic() || fine.Cells() > mostCells || len(s.Source.Files()) > mostFiles {
		return nil
	}
	factor := math.Ceil(math.Sqrt(float64(fine.Cells()) / guideCells))
	grid := coarsening.Grid(fine, factor*grids.MiddleCell(fine).Height)
	surfaces, err := coarsening.Read(fine, grid, grid.Whole(), func(w dem.Window) (*dem.DEM, error) {
		d, _, err := s.Source.Read(w)
		return d, err
	})
	if err != nil {
		return nil // a damaged tile matters only if the basin needs it
	}
	guide := &dem.DEM{Grid: grid, Heights: surfaces.Floors}
	if guide.Heights, err = flowroute.Filled(guide, nil); err != nil {
		return nil
	}
	return guide
}
