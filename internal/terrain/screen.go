package terrain

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/screening"
)

// screen takes out the values that are not heights of land, and warns of those that may not be.
func (t *Terrain) screen() {
	settings := t.site.Settings
	check := t.removeFalseHeights(t.DEM)
	isTooSteep := t.doubtValues()
	switch {
	case settings.Sea == "below-zero":
		t.sinks = check.FloodShallowSea()
	case settings.Sea == "auto" && settings.Detects() && !isTooSteep && check.HasDepths() && t.site.isOnEarth():
		t.sinks = check.FloodSeaFloor()
	}
	t.Repairs.SeaFloor = len(t.sinks)
}

// removeFalseHeights makes nodata of such values in some of the terrain's heights, unless repairs are off.
func (t *Terrain) removeFalseHeights(d *dem.DEM) *screening.Screen {
	check := screening.NewScreen(d)
	check.KeepZeros = t.site.Settings.Sea == "none"
	if t.site.Settings.repairs() {
		for _, field := range check.RemoveFalseValues() {
			t.Repairs.FalseHeights += field.Cells.Size()
		}
	}
	return check
}

// doubtValues warns of a wrong unit of height, or of a raster that is no DEM. It tells whether the land is too steep.
func (t *Terrain) doubtValues() bool {
	slope, isTooSteep := screening.TooSteep(t.DEM)
	if screening.LooksDrawn(t.DEM, t.site.holdsBytes) || (isTooSteep && t.site.holdsBytes()) {
		t.Doubts.Add("not_heights", "the raster does not look like heights but like a hillshade, or a map of slope "+
			"or aspect; check that it is the DEM")
		return false
	}
	if seam, found := screening.UnitSeam(t.DEM); found {
		t.Doubts.Add("mixed_height_units", "heights jump by a factor of %.3g along a seam through %s, so the two "+
			"sides seem to differ in their unit of height, as feet and metres do, and basins there are wrong; "+
			"convert the tiles to one unit", seam.Ratio, report.Place(t.DEM.Center(seam.Cell)))
	}
	if isTooSteep && t.site.Settings.ZUnit == "" {
		t.Doubts.Add("too_steep", "half of the land is steeper than %.0f%%, which is implausible; "+
			"if the heights are in centimetres, decimetres or feet, give --z-unit", 100*slope)
	}
	return isTooSteep
}

// holdsBytes tells that the DEM's first file is of 8 bits, as pictures are.
func (s *Site) holdsBytes() bool {
	files := s.Files()
	described, err := rasters.Describe(files[:min(1, len(files))])
	return err == nil && len(described) == 1 && described[0].DataType == "Byte" && described[0].Scale == 1
}

// isOnEarth is false for a map of the Moon or Mars, where great depths are dry.
func (s *Site) isOnEarth() bool {
	const radius, tolerance = 6.37e6, 0.1e6
	crs, err := gdal.DescribeCRS(s.Grid.CRS)
	return err != nil || (!crs.Geographic && !crs.Projected) || math.Abs(crs.SemiMajor-radius) < tolerance
}
