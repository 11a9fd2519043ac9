package terrain

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/warn"
)

// isCoarsened tells that the site's grid is not its source's.
func (s *Site) isCoarsened() bool {
	return s.Grid.StepX != s.Source.Grid().StepX || s.Grid.StepY != s.Source.Grid().StepY
}

// read loads the terrain's window. On a coarser grid its heights are the valley floors, which are what is routed.
func (t *Terrain) read() error {
	s := t.site
	if !s.isCoarsened() {
		d, warnings, err := s.Source.Read(t.Window)
		t.DEM = d
		mergeWarnings(&t.Doubts, warnings)
		return err
	}
	surfaces, err := coarsening.Read(s.Source.Grid(), s.Grid, t.Window, t.readBlock)
	if err == nil {
		t.coarse, t.DEM = &surfaces, &dem.DEM{Grid: surfaces.Mean.Grid, Heights: surfaces.Floors}
	}
	return err
}

// readBlock takes out false values while they can still be told, before they are mixed with true ones.
func (t *Terrain) readBlock(w dem.Window) (*dem.DEM, error) {
	d, warnings, err := t.site.Source.Read(w)
	if err != nil {
		return nil, err
	}
	t.removeFalseHeights(d)
	for _, warning := range warnings {
		t.Doubts.MergeNewKinds(warn.Warning(warning))
	}
	return d, nil
}

// onSource is the part of the source's grid under a window of the site's.
func (s *Site) onSource(w dem.Window) dem.Window {
	fine := s.Source.Grid()
	across, down := s.Grid.StepX/fine.StepX, s.Grid.StepY/fine.StepY
	scaled := func(cells int, factor float64) int { return int(math.Round(float64(cells) * factor)) }
	return dem.Window{
		Col: scaled(w.Col, across), Row: scaled(w.Row, down), Cols: scaled(w.Cols, across), Rows: scaled(w.Rows, down),
	}
}
