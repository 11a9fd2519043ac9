package timing

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// ground is the parameters of the laws on one basin's cells.
type ground struct {
	basin                 *flowroute.Basin
	fields                map[string]isochrone.Field // by flag
	widths                []float32
	rasters               map[string]*Raster
	flashy                []float32
	quickSpeed, slowSpeed []float32 // of rills
	surfaceShares         map[string]float64
	cover                 []float32
	legend                *landcover.Table // nil without land cover
	warnings              *warn.List
}

// groundOf lays, each over the one before, the numbers, the land cover, the rasters and the survey.
func (m *Method) groundOf(b *flowroute.Basin, isStream func(k int) bool, warnings *warn.List) (*ground, error) {
	s, model := m.used, m.model
	g := &ground{basin: b, fields: map[string]isochrone.Field{}, warnings: warnings, rasters: m.rasters}
	g.surfaceShares = map[string]float64{s.Surface: 1}
	parameters := s.parameters(&model.Numbers)
	for _, p := range parameters {
		g.fields[p.flag] = isochrone.Field{Value: *p.number}
	}
	if s.LandCover != "" {
		if err := g.addLandCover(s.LandCover, m.legend, model); err != nil {
			return nil, err
		}
	}
	for _, p := range parameters {
		if p.quantity != nil && p.quantity.Raster != "" {
			if err := g.addRaster(p.flag, p.quantity.Raster); err != nil {
				return nil, err
			}
		}
	}
	if m.survey != nil {
		g.addSurvey(m.survey, isStream, *s.ChannelsReach)
	}
	return g, nil
}

func (g *ground) parameters(m Model) Parameters {
	p := Parameters{
		Hillslope: g.fields[m.HillslopeFlag()].Cells, Channel: g.fields[m.ChannelFlag()].Cells,
		Widths: g.widths, Cover: g.cover,
	}
	if m.Hillslope == "rills" {
		p.Hillslope, p.QuickSpeed = g.slowSpeed, g.quickSpeed
	}
	if !hasBanks(m.Channel) {
		return p
	}
	p.Flashy = g.flashy
	if m.FixesChannelN { // a natural channel has a fixed n only where a cell does
		n := g.fields["channel-n"]
		p.Channel = make([]float32, len(g.basin.Cells))
		for k := range p.Channel {
			p.Channel[k] = float32(n.At(k))
		}
	}
	return p
}

func (g *ground) overlay(flag string, values []float32) {
	g.fields[flag] = Overlay(g.fields[flag], values)
}

func (g *ground) addRaster(flag, name string) error {
	fallback := fmt.Sprintf("the default, %g,", g.fields[flag].Value)
	values, err := g.sample(name, "--"+flag, fallback)
	if err != nil {
		return err
	}
	if k := slices.IndexFunc(values, func(value float32) bool { return value <= 0 }); k >= 0 {
		at := g.basin.Terrain.Center(int(g.basin.Cells[k]))
		return fmt.Errorf("%s: --%s must be positive, but is %g at %.10g, %.10g; "+
			"correct the raster, or tag that value as nodata", name, flag, values[k], at[0], at[1])
	}
	g.overlay(flag, values)
	return nil
}

func (g *ground) addSurvey(survey Survey, isStream func(k int) bool, reach float64) {
	match := survey.Match(g.basin, isStream, reach)
	if match.Unmatched > 0 {
		g.warnings.Add("channels_unmatched", "%d of %d surveyed channels lie more than %.0f m "+
			"from this basin's streams and are not used; see --channels-reach", match.Unmatched, len(survey), reach)
	}
	spread := func(property int) []float32 {
		values := slices.Repeat([]float32{float32(math.NaN())}, len(g.basin.Cells))
		for k, value := range match.Values[property] {
			values[k] = float32(value)
		}
		return values
	}
	g.widths = spread(SurveyedWidth)
	g.overlay("channel-n", spread(N))
	g.overlay("overland-k", spread(OverlandK))
}
