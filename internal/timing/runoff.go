package timing

import (
	"errors"
	"fmt"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// Runoff is the steady runoff of the travel-time map, given in at most one way.
// With none, it is that of a storm which fits the basin.
type Runoff struct {
	Intensity *float64 `json:"intensity_mm_h"`
	Depth     *float64 `json:"depth_mm"`
	PeakFlow  *float64 `json:"peak_flow_m3s"`
}

// IsGiven tells whether the user named the runoff.
func (r Runoff) IsGiven() bool { return r != Runoff{} }

func (r Runoff) check() error {
	var c results.Checks
	c.That(r.Intensity == nil || r.Depth == nil, "give --intensity or --depth, not both")
	c.That(r.PeakFlow == nil || (r.Intensity == nil && r.Depth == nil),
		"give --peak-flow in place of --intensity or --depth, not both")
	c.Positive("intensity", option.Or(r.Intensity, 1))
	c.Positive("depth", option.Or(r.Depth, 1))
	c.Positive("peak-flow", option.Or(r.PeakFlow, 1))
	return c.Err
}

// Steady is a runoff and the rain that causes it, both in m/s.
type Steady struct{ Runoff, Rain float64 }

// Storm gives the steady state that stands for a storm which lasts so many hours.
type Storm func(hours float64) Steady

// StormOf is a release's storm, whose rain is the usual multiple of its runoff.
func (m Model) StormOf(s release.Storm) Storm {
	return func(hours float64) Steady { return m.Steady(s.Runoff(hours) * units.MmPerHour) }
}

// Steady gives a runoff in m/s its usual rain.
func (m Model) Steady(runoff float64) Steady {
	return Steady{runoff, m.Constants.Paths.RainPerRunoff * runoff}
}

// Fit finds the storm that lasts twice the lag which it causes. The lag is in seconds.
func (s Storm) Fit(lag func(runoff, rain float64) float64) (own Steady, found bool) {
	at := func(perSecond float64) Steady { return s(1 / perSecond / units.Hour) }
	perSecond, found := hydraulics.SolveIntensity(1, func(perSecond float64) float64 {
		own := at(perSecond)
		return max(1e-3, 2*lag(own.Runoff, own.Rain))
	})
	return at(perSecond), found
}

// Design is a design storm as the timing sees it. Its zero value is none.
type Design struct {
	Storm       Storm
	Years       float64 // NaN if not known
	TwoYearRain float64 // mm in 24 h; 0 if not known
}

// Designer makes the design storm of a basin. It may route floods on the Travel, which is still whole.
type Designer func(*Prepared, *warn.List) (Design, error)

// Storms gives the storm of the maps, which is nil if the user named their runoff, and the storm to design with,
// which is nil if it is that of the maps.
func (m Model) Storms(r Runoff, d Design) (maps, design Storm) {
	hasRare := m.Constants.Rare != release.Storm{}
	switch {
	case r.IsGiven():
		return nil, d.Storm
	case d.Storm != nil && hasRare:
		return d.Storm, nil
	case hasRare:
		return m.StormOf(m.Constants.Ordinary), m.StormOf(m.Constants.Rare)
	}
	return m.StormOf(m.Constants.Ordinary), d.Storm
}

// Runoffs finds the steady state of the maps, and the one to design with.
func (p *Prepared) Runoffs(d Design) (maps, design Steady, err error) {
	mapStorm, designStorm := p.Model.Storms(p.Settings.Runoff, d)
	if mapStorm != nil {
		maps, err = p.Fit(mapStorm)
	} else {
		maps, err = p.givenRunoff()
	}
	design = maps
	if err == nil && designStorm != nil {
		design, err = p.Fit(designStorm)
	}
	return maps, design, err
}

// Fit finds the storm of the length that suits the basin.
func (p *Prepared) Fit(s Storm) (Steady, error) {
	own, found := s.Fit(p.Travel.Mean().UnderRain)
	if !found {
		return own, errors.New("the basin stores more than the usual storm at any flow; give --intensity")
	}
	return own, nil
}

// Under is the basin's Travel in a steady state.
func (p *Prepared) Under(s Steady) *isochrone.Travel { return p.Travel.UnderRain(s.Rain / s.Runoff) }

func (p *Prepared) givenRunoff() (Steady, error) {
	switch r := p.Settings.Runoff; {
	case r.Intensity != nil:
		return p.Model.Steady(*r.Intensity * units.MmPerHour), nil
	case r.PeakFlow != nil:
		return p.Model.Steady(*r.PeakFlow / p.Basin.Areas[0]), nil
	default:
		intensity, err := p.Travel.IntensityFor(*r.Depth * units.Mm)
		if err != nil {
			err = fmt.Errorf("%w; give a larger --depth, or --intensity", err)
		}
		return p.Model.Steady(intensity), err
	}
}
