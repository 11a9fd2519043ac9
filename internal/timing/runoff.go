package timing

import (
	"errors"
	"fmt"
	"math"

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
func (s Storm) Fit(lag func(runoff, rain float64) float64) (steady Steady, found bool) {
	at := func(perSecond float64) Steady { return s(1 / perSecond / units.Hour) }
	perSecond, found := hydraulics.SolveIntensity(1, func(perSecond float64) float64 {
		steady := at(perSecond)
		return max(1e-3, 2*lag(steady.Runoff, steady.Rain))
	})
	return at(perSecond), found
}

// Design is a design storm as the timing sees it. Its zero value is none.
type Design struct {
	Storm       Storm   // the rarest
	ByPeriod    []Storm // all, from the most frequent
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
	case m.Constants.OneCurve && r.IsGiven():
		return nil, nil
	case m.Constants.OneCurve && d.Storm == nil:
		return m.StormOf(m.Constants.Rare), nil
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
	steady, found := s.Fit(p.Travel.Mean().UnderRain)
	if !found {
		return steady, errors.New("the basin stores more than the usual storm at any flow; give --intensity")
	}
	return steady, nil
}

// Under is the basin as it is Timed, in a steady state.
func (p *Prepared) Under(s Steady) *isochrone.Travel { return p.Timed.UnderRain(s.Rain / s.Runoff) }

func (p *Prepared) givenRunoff() (Steady, error) {
	switch r := p.Settings.Runoff; {
	case r.Intensity != nil:
		return p.Model.Steady(*r.Intensity * units.MmPerHour), nil
	case r.PeakFlow != nil:
		return p.Model.Steady(*r.PeakFlow / p.Basin.Areas[0]), nil
	default:
		intensity, err := p.intensityFor(*r.Depth * units.Mm)
		if err != nil {
			err = fmt.Errorf("%w; give a larger --depth, or --intensity", err)
		}
		return p.Model.Steady(intensity), err
	}
}

// intensityFor solves i = depth/tc(i) in SI, for the tc that the map will show.
func (p *Prepared) intensityFor(depth float64) (float64, error) {
	if !p.Model.Constants.OneCurve {
		return p.Travel.IntensityFor(depth)
	}
	curve := p.curve()
	intensity, err := solveDepth(depth, curve.At)
	// The curve is good to about 1%, so it is corrected by the whole map.
	const rounds = 2
	for i := 0; i < rounds && err == nil; i++ {
		correction := isochrone.Summarize(p.Basin, p.Travel.Times(intensity)).T97 / curve.At(intensity)
		intensity, err = solveDepth(depth/correction, curve.At)
	}
	return intensity, err
}

func solveDepth(depth float64, tc func(intensity float64) float64) (float64, error) {
	intensity, found := hydraulics.SolveIntensity(depth, tc)
	if !found {
		return math.NaN(), fmt.Errorf("no steady intensity delivers %.4g mm in one time of concentration: "+
			"the basin stores more than that at any flow", depth/units.Mm)
	}
	return intensity, nil
}
