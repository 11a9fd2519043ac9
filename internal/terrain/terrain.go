package terrain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// Terrain is a window of a site, read and routed.
type Terrain struct {
	DEM     *dem.DEM // true heights, cut at culverts but never burned
	Network *flowroute.Network
	Window  dem.Window
	Findings
	Openings []culvert.Opening // cut in the DEM for the site's culverts; nil if the routing was given

	site    *Site
	coarse  *coarsening.Surfaces // nil on the DEM's own cells
	sinks   []int32
	filled  cellset.Set  // voids that were given heights
	crossed cellset.Set  // seams and large voids that were
	unsure  map[int]bool // outlets to which more may drain from beyond the window

	lacksPartOfMask bool
	isForOneBasin   bool // so its network may be used up
}

// Load reads and routes a window. Progress runs from 0 to untilPercent.
func (s *Site) Load(window dem.Window, progress *results.Progress, untilPercent int) (*Terrain, error) {
	progress.Stage(0, "reading "+s.Name())
	t := &Terrain{Window: window, Findings: s.findings(), site: s}
	if s.folder != nil {
		return t, t.readRouted()
	}
	if err := t.read(); err != nil {
		return nil, err
	}
	if err := s.checkRelief(t.DEM); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name(), err)
	}
	t.screen()
	memory.Release(t.DEM.Cells())
	progress.Stage(untilPercent/4, "routing")
	if s.Settings.FlowDirection != "" {
		return t, t.importDirections()
	}
	if err := t.route(); err != nil {
		return nil, err
	}
	if t.coarse != nil {
		t.DEM, t.coarse = t.coarse.Heights(t.Network, s.Settings.ChannelArea*units.Km2), nil
	}
	return t, nil
}

// Filled is the terrain with its depressions filled, except those that are kept.
func (t *Terrain) Filled() (*dem.DEM, error) {
	heights, err := flowroute.Filled(t.DEM, t.sinks)
	return &dem.DEM{Grid: t.DEM.Grid, Heights: heights}, err
}

// reliefError is the fault of heights that give water no direction.
type reliefError struct{ error }

func (s *Site) checkRelief(d *dem.DEM) error {
	first := slices.IndexFunc(d.Heights, func(height float32) bool { return !cellset.IsMissing(height) })
	differs := func(height float32) bool { return height != d.Heights[first] && !cellset.IsMissing(height) }
	switch {
	case first < 0 && s.Settings.isPublic():
		return reliefError{errUncovered}
	case first < 0:
		return reliefError{errors.New("every cell is nodata; check the file, or correct its tag with --nodata")}
	case d.Cells() == 1:
		return errors.New("a single cell is too small to route; use a larger DEM")
	case s.Settings.isPublic() && d.Heights[first] == 0 && !slices.ContainsFunc(d.Heights[first:], differs):
		return reliefError{errors.New("there is only open sea here; check that the outlet is given as longitude,latitude")}
	case !slices.ContainsFunc(d.Heights[first:], differs):
		return reliefError{fmt.Errorf("the terrain is perfectly flat (every height is %g m), "+
			"so water has no direction; is this a DEM?", d.Heights[first])}
	}
	return nil
}

// Site is that of which the terrain is a window.
func (t *Terrain) Site() *Site { return t.site }
