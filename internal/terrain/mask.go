package terrain

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/grids"
)

// readMask narrows the site's extent to the mask, if there is one.
func (s *Site) readMask() (err error) {
	s.Extent = s.Grid.Whole()
	if s.Settings.Mask == "" {
		return nil
	}
	if s.mask, err = features.ReadAreas(s.Settings.Mask, s.Grid, &s.Warnings); err != nil {
		return fmt.Errorf("--mask: %w", err)
	}
	bound := s.maskBound()
	if !bound.Intersects(s.Grid.Bound()) {
		return fmt.Errorf("--mask: %s lies outside the DEM, %s; check its CRS", s.Settings.Mask, s.extent())
	}
	s.Extent = grids.Over(s.Grid, bound).Grow(1).Intersect(s.Extent)
	return nil
}

func (s *Site) maskBound() orb.Bound {
	var rings orb.MultiLineString
	for _, area := range s.mask {
		rings = append(rings, area.Rings...)
	}
	return rings.Bound()
}

// applyMask makes nodata of all outside the mask, and notes whether the DEM lacks a part of what is inside.
func (t *Terrain) applyMask() error {
	if t.site.mask == nil {
		return nil
	}
	inside := features.Covered(t.site.mask, t.DEM.Grid)
	var kept, lacking float64
	for cell, height := range t.DEM.Heights {
		switch {
		case !inside.Has(cell):
			t.DEM.Heights[cell] = float32(math.NaN())
		case cellset.IsMissing(height):
			lacking++
		default:
			kept++
		}
	}
	if kept < 2 {
		return fmt.Errorf("--mask: %s covers no heights of the DEM; check its CRS", t.site.Settings.Mask)
	}
	const sliver, overhang = 0.02, 2 // a share, and cells
	wanted, grid := grids.Over(t.site.Grid, t.site.maskBound()), t.site.Grid.Whole().Grow(overhang)
	t.lacksPartOfMask = lacking > sliver*kept || wanted.Intersect(grid) != wanted
	return nil
}
