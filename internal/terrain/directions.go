package terrain

import (
	"cmp"
	"fmt"
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/diagnose"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
)

// importDirections takes the flow from another tool's raster.
func (t *Terrain) importDirections() error {
	settings := t.site.Settings
	if err := sameCells(settings.FlowDirection, t.DEM.Grid); err != nil {
		return fmt.Errorf("--flow-direction: %w", err)
	}
	codes, err := t.DEM.Sample(settings.FlowDirection)
	if err != nil {
		return err
	}
	// In a void, a code beyond every encoding's is the file's own untagged nodata.
	const greatestCode = 128
	for cell, height := range t.DEM.Heights {
		if cellset.IsMissing(height) && math.Abs(float64(codes[cell])) > greatestCode {
			codes[cell] = height
		}
	}
	t.fillVoids()
	if err := t.applyMask(); err != nil {
		return err
	}
	for cell, height := range t.DEM.Heights {
		if cellset.IsMissing(height) {
			codes[cell] = height
		}
	}
	if t.Network, err = importCodes(t.DEM.Grid, codes, settings); err != nil {
		return err
	}
	return t.checkDownhill()
}

// checkDownhill finds a wrong encoding: it turns every direction, which need not make a loop but sends water uphill.
func (t *Terrain) checkDownhill() error {
	const wrong, doubtful = 0.4, 0.1
	name, encoding := t.site.Settings.FlowDirection, t.site.Settings.FlowEncoding
	switch uphill := diagnose.UphillShare(t.Network, t.DEM.Heights); {
	case math.IsNaN(uphill):
		return fmt.Errorf("%s: it gives no direction on the DEM; check that they cover the same ground", name)
	case uphill > wrong:
		return fmt.Errorf("%s: read as %s, %.0f%% of its directions lead uphill; give the right --flow-encoding",
			name, encoding, 100*uphill)
	case uphill > doubtful:
		t.Doubts.Add("directions_uphill",
			"%.0f%% of the imported directions lead uphill on this DEM; check --flow-encoding", 100*uphill)
	}
	return nil
}

// Directions imports a raster of directions that was opened in place of a DEM.
func (s *Site) Directions() (*flowroute.Network, error) {
	codes, _, err := s.Source.Read(s.Grid.Whole())
	if err != nil {
		return nil, err
	}
	return importCodes(codes.Grid, codes.Heights, s.Settings)
}

func importCodes(grid dem.Grid, codes []float32, settings Settings) (*flowroute.Network, error) {
	for cell, code := range codes {
		if settings.FlowNodata != nil && float64(code) == *settings.FlowNodata {
			codes[cell] = float32(math.NaN())
		}
	}
	network, err := flowroute.Import(grid, codes, settings.FlowEncoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; check --flow-encoding, or give --flow-nodata", settings.FlowDirection, err)
	}
	return network, nil
}

// sameCells requires a raster to have the grid's cells, since directions cannot be resampled.
func sameCells(name string, grid dem.Grid) error {
	files, err := rasters.Expand([]string{name})
	if err != nil {
		return err
	}
	tiles, err := rasters.Describe(files)
	for _, tile := range tiles {
		err = cmp.Or(err, isOnCells(tile.Header, grid))
	}
	return err
}

func isOnCells(h gdal.Header, grid dem.Grid) error {
	const slack = 0.1 // cells
	left, top := grid.Locate([2]float64{h.Transform[0], h.Transform[3]})
	offsets := math.Abs(math.Remainder(left, 1)) + math.Abs(math.Remainder(top, 1))
	driftAcross := math.Abs(h.Transform[1]/grid.StepX-1) * float64(h.Cols)
	driftDown := math.Abs(math.Abs(h.Transform[5])/grid.StepY-1) * float64(h.Rows)
	if offsets+driftAcross+driftDown > slack {
		return fmt.Errorf("its cells (%.6g wide) are not those of the DEM (%.6g wide); "+
			"directions cannot be resampled, so use the DEM they were made from", h.Transform[1], grid.StepX)
	}
	return nil
}
