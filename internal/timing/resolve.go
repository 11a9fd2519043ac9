package timing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
)

// Facts are what the user's files say, as far as that chooses a law.
type Facts struct {
	SurveyGivesN bool // for some channel
	TableGivesN  bool // the user's own table of land cover does, for some class
}

// Resolve takes what the user gave, and a release's defaults, to the model. It refuses a flag that it would not use.
// It also gives the settings as they were used, which resolve to the same model.
func Resolve(given Settings, facts Facts, usual release.Model) (Model, Settings, error) {
	s := given
	s.Laws = s.Upgraded()
	if err := s.checkValues(); err != nil {
		return Model{}, s, err
	}
	givesOverlandN, givesChannelN := !s.OverlandN.IsZero(), !s.ChannelN.IsZero()
	if s.Hillslope == "" && (givesOverlandN || facts.TableGivesN) { // a measured n is that of one sheet of water
		s.Hillslope = "manning"
	}
	if s.Channel == "" && (givesChannelN || (facts.SurveyGivesN && usual.SurveyRectangles)) {
		s.Channel = "manning"
	}
	s.Hillslope, s.Channel = cmp.Or(s.Hillslope, usual.Hillslope), cmp.Or(s.Channel, usual.Channel)
	s.Surface, s.Lakes = cmp.Or(s.Surface, usual.Surface), cmp.Or(s.Lakes, usual.Lakes)
	s.Defaults = s.Defaults.Release().Name
	if !s.IsGiven() && usual.Intensity > 0 {
		s.Intensity = new(usual.Intensity)
	}

	m := Model{
		Speed: s.Speed, Hillslope: s.Hillslope, Channel: s.Channel, Surface: s.Surface, Numbers: usual.Numbers,
		ChannelWidth: s.ChannelWidth, Multiplier: s.RoughnessMultiplier, Constants: usual,
	}
	if s.Surface != "" {
		m.OverlandN = m.nOf(m.surfaceNamed(s.Surface))
	}
	surfacesN := m.OverlandN
	var c results.Checks
	c.That(usual.OneCurve || (s.Hillslope != "rills" && s.Channel != "valley"),
		"the laws rills and valley came after release %s; drop --defaults", s.Defaults)
	for _, p := range s.parameters(&m.Numbers) {
		isRead := p.isReadBy(s.Hillslope, s.Channel)
		c.That(isRead || !p.isGiven(), "--%s would not be used; it goes with --%s %s",
			p.flag, p.lawFlag, strings.Join(p.laws, " or "))
		p.take()
		// An n that was not given stays unsaid where saying it would fix it in every cell.
		wouldFix := (p.flag == "overland-n" && s.LandCover != "" && !usual.CoverBeatsN) ||
			(p.flag == "channel-n" && hasBanks(s.Channel))
		if isRead && !wouldFix {
			p.state()
		}
	}
	c.That(m.SoilStorage > 0 && m.SoilStorage <= m.SoilPorosity && m.SoilPorosity <= 1,
		"the soil needs 0 < --soil-storage ≤ --soil-porosity ≤ 1")

	m.FixesOverlandN = givesOverlandN && s.OverlandN.Raster == "" && s.LandCover != "" && !usual.CoverBeatsN
	m.FixesChannelN = givesChannelN && s.ChannelN.Raster == "" && hasBanks(s.Channel)
	m.HasEffectiveN = s.Surface != "" && m.OverlandN == surfacesN && !m.FixesOverlandN
	hasOwnRoughness := !m.HasEffectiveN || s.OverlandN.Raster != "" || facts.TableGivesN || givesChannelN
	m.IsMeasured = usual.Scatter.Large > 0 && s.Hillslope == usual.Hillslope && s.Channel == usual.Channel &&
		!hasOwnRoughness && s.Speed == "celerity" && s.RoughnessMultiplier == 1 &&
		slices.Equal(s.ChannelWidth, defaultLaws().ChannelWidth)
	return m, s, c.Err
}

// assumesSurface tells that nobody said what the ground is like, although the times depend on it.
func assumesSurface(given Settings, m Model) bool {
	setsHillslopes := m.Hillslope == "rills" || (m.HillslopeFlag() == "overland-n" && given.OverlandN.IsZero())
	isUnsaid := given.Surface == "" && given.LandCover == "" && m.Surface != ""
	return isUnsaid && (setsHillslopes || hasBanks(m.Channel))
}
