package timing

import (
	"sync"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// Prepared is a basin with its flow laws laid on its cells, ready to be timed at any runoff.
type Prepared struct {
	Settings   Settings // as they were used
	Model      Model
	Basin      *flowroute.Basin
	Parameters Parameters
	Legend     *landcover.Table // nil without land cover
	// Travel sets the storm and carries its floods, and Timed gives the times. They differ only for the water's velocity.
	Travel, Timed *isochrone.Travel

	ground *ground
	curve  func() *isochrone.Curve // of Travel
}

// Prepare lays the laws on a basin. A survey applies to the cells that isStream tells.
func (m *Method) Prepare(b *flowroute.Basin, isStream func(k int) bool, warnings *warn.List) (*Prepared, error) {
	p := &Prepared{Settings: m.used, Model: m.model, Basin: b}
	var err error
	if p.ground, err = m.groundOf(b, isStream, warnings); err != nil {
		return nil, err
	}
	if p.Legend = p.ground.legend; p.Legend != nil {
		p.Settings.LandCoverTable = p.Legend.Name
	}
	p.Parameters = p.ground.parameters(p.Model)
	p.Parameters.Lakes = m.lakesIn(b, warnings)
	model := p.Model.OnCells(m.channelArea, p.Parameters)
	if p.Model.Constants.OneCurve {
		model.Speed = isochrone.Celerity
	}
	if p.Travel, err = isochrone.New(b, model); err != nil {
		return nil, err
	}
	p.Timed = p.Travel.AtSpeed(isochrone.Speed(p.Model.Speed))
	p.curve = sync.OnceValue(p.Travel.Curve)
	m.reviewChoices(warnings)

	return p, nil
}

// reviewChoices warns of what the model takes for granted.
func (m *Method) reviewChoices(warnings *warn.List) {
	given, usual := m.given, m.model.Constants
	if assumesSurface(given, m.model) {
		warnings.Add("surface_assumed", "the basin is taken as rural; towns, deserts and bare soil respond several "+
			"times faster and flood higher, so give --surface forest, rural, arid or urban, or --land-cover")
	}
	if usual.SurveyRectangles && m.survey.GivesN() && given.Channel == "" && given.ChannelN.IsZero() {
		warnings.Add("old_defaults", "under these defaults, a surveyed n turns every channel into a rectangle with no "+
			"flood plain, which is far too fast; give --channel natural to change only the surveyed ones")
	}
	if usual.CoverBeatsN && given.LandCover != "" && given.OverlandN.Value > 0 && given.OverlandN.Raster == "" {
		warnings.Add("old_defaults", "under these defaults, --overland-n holds only where the land cover has no class")
	}
}
