package terrain

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/clipped"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/screening"
)

func (t *Terrain) route() (err error) {
	t.fillVoids()
	settings := t.site.Settings
	if err := t.applyMask(); err != nil {
		return err
	}
	if err := t.findSinks(); err != nil {
		return err
	}
	options := flowroute.Options{Fill: settings.Depressions == "fill", Sinks: t.sinks}
	if err := t.openCulverts(); err != nil {
		return err
	}
	surface := t.burned()
	if t.Network == nil || options.Fill {
		if t.Network, err = flowroute.Route(surface, options); err != nil {
			return err
		}
	}
	mayBeClipped := settings.looksForClip() && t.Window == t.site.Extent
	if settings.isOneBasin() || (mayBeClipped && clipped.Is(t.DEM, t.Network)) {
		return t.drainToOutlet(surface, options)
	}
	return nil
}

// burned is the surface to route: the DEM, with a trench along each of the user's lines.
func (t *Terrain) burned() *dem.DEM {
	s := t.site
	if len(s.burnLines) == 0 {
		return t.DEM
	}
	return flowroute.Burn(t.DEM, slices.Concat(s.burnLines, s.bridgesOn(t.DEM)), s.Settings.BurnDepth)
}

// bridgesOn are further lines to burn, across the gaps that the user's have at roads.
func (s *Site) bridgesOn(d *dem.DEM) []orb.LineString {
	if !s.Settings.repairs() {
		return nil
	}
	return culvert.Bridges(d, s.burnLines)
}

// openCulverts cuts the site's culverts into the DEM. It takes the flow to show where streams pond, and a stream that
// is let through one road may pond against the next, so it routes in rounds. It leaves the last network if that holds.
func (t *Terrain) openCulverts() error {
	const mostRounds = 4
	works := t.site.Works
	if works == nil {
		return nil
	}
	t.Openings = works.OpenGiven(t.DEM)
	for round := 0; round < mostRounds && works.CanAssume(t.DEM.Grid); round++ {
		network, err := flowroute.Route(t.burned(), flowroute.Options{Sinks: t.sinks})
		if err != nil {
			return err
		}
		assumed := works.OpenPonds(t.DEM, network, t.Openings)
		if len(assumed) == 0 {
			t.Network = network
			break
		}
		t.Openings = append(t.Openings, assumed...)
		memory.Release(t.DEM.Cells())
	}
	return nil
}

func (t *Terrain) findSinks() (err error) {
	if t.site.Settings.Sea != "none" && len(t.sinks) == 0 {
		t.sinks = flowroute.Sea(t.DEM)
		t.Repairs.Sea = len(t.sinks)
	}
	if t.Repairs.HasSea() && t.site.Settings.crossesWater() {
		t.sinks = screening.WithoutTidalRivers(t.DEM, t.sinks, grids.CellSide(t.site.Grid))
	}
	var marked []int
	for _, point := range t.site.sinks {
		if cell, inside := t.DEM.CellAt(point); inside {
			marked = append(marked, cell)
		}
	}
	t.sinks, err = flowroute.ClosedBasins(t.DEM, t.sinks, marked, t.site.Settings.SinkDepth)
	return err
}

// drainToOutlet routes a DEM that is clipped to its basin again, with no way out across its edge.
func (t *Terrain) drainToOutlet(surface *dem.DEM, open flowroute.Options) error {
	walled := func(outlets []int32) (*flowroute.Network, error) {
		if err := t.site.Afford(t.Window, secondRouterBytes); err != nil {
			return nil, fmt.Errorf("draining a clipped basin to its outlet takes more memory than --edge open: %w", err)
		}
		sinks := slices.Concat(outlets, open.Sinks)
		return flowroute.Route(surface, flowroute.Options{Fill: open.Fill, Walled: true, Sinks: sinks})
	}
	drained, err := clipped.Drain(t.DEM, t.Network, t.site.Settings.isOneBasin(), walled)
	if err != nil {
		return err
	}
	t.Network, t.Repairs.Joined = drained.Network, drained.Joined
	for _, exit := range drained.Others {
		t.Repairs.OtherRivers = append(t.Repairs.OtherRivers, t.DEM.Center(exit))
	}
	return nil
}
