package timing

import (
	"errors"
	"fmt"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Across is the method for the many basins of one routed grid. It reads each raster once, for all of them.
func (m *Method) Across(grid dem.Grid, warnings *warn.List) (*Method, error) {
	across := *m
	across.rasters = map[string]*Raster{}
	for flag, name := range m.given.Rasters() {
		var err error
		if across.rasters[name], err = ReadRaster(name, grid); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	var err error
	if name := m.given.LandCover; name != "" && m.legend == nil {
		across.legend, err = recognize(name, across.rasters[name].values, grid, warnings)
	}
	return &across, err
}

// Applied is the settings with their defaults filled in.
func (m *Method) Applied() Settings {
	s := m.used
	if m.legend != nil {
		s.LandCoverTable = m.legend.Name
	}
	return s
}

// PrepareStreams is Prepare for a basin of which no main stream is wanted.
func (m *Method) PrepareStreams(b *flowroute.Basin, warnings *warn.List) (*Prepared, error) {
	channelArea := m.channelArea * units.Km2
	if b.Areas[0] < channelArea { // one of the many slivers along a DEM's edge, which no survey or lake concerns
		sliver := *m
		sliver.used.Lakes, sliver.survey = "none", nil
		m = &sliver
	}
	return m.Prepare(b, func(k int) bool { return b.Areas[k] >= channelArea }, warnings)
}

func (g *ground) sample(name, role, fallback string) ([]float32, error) {
	raster := g.rasters[name]
	if raster == nil {
		return Sample(g.basin, name, role, fallback, g.warnings)
	}
	values, gaps := raster.On(g.basin)
	WarnOfGaps(gaps, len(values), role, fallback, g.warnings)
	return values, nil
}

// Within is Across for a window of the grid that the method was taken across. A raster may have no value there.
func (m *Method) Within(window dem.Grid) (*Method, error) {
	within := *m
	within.rasters = map[string]*Raster{}
	for flag, name := range m.given.Rasters() {
		raster, err := ReadRaster(name, window)
		if err != nil && !errors.Is(err, ErrNoValue) {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		within.rasters[name] = raster
	}
	return &within, nil
}
