package timing

import (
	"math"

	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// Recommendation is the one answer to design with: t97 as the time of concentration, since a few slow cells cannot
// move it, and the mean as the lag, both in the storm to design for. The range is NaN where it was not measured.
type Recommendation struct {
	Tc        float64 `json:"tc_h"`
	TcLow     float64 `json:"tc_low_h"`
	TcHigh    float64 `json:"tc_high_h"`
	Lag       float64 `json:"lag_h"`
	LagLow    float64 `json:"lag_low_h"`
	LagHigh   float64 `json:"lag_high_h"`
	Intensity float64 `json:"intensity_mm_h"`
	Rain      float64 `json:"rain_mm_h"`
	Storm     string  `json:"storm"` // design: the user's; rare or ordinary: the model's; given: a runoff
	Years     float64 `json:"return_period_years"`

	// The tc by both speeds under that runoff. They are NaN in a brief analysis.
	ByCelerity float64 `json:"tc_by_celerity_h"`
	ByVelocity float64 `json:"tc_by_velocity_h"`
}

// FlowSummary lets a hydrologist judge the runoff at a glance.
type FlowSummary struct {
	Outlet       float64 `json:"outlet_flow_m3s"`
	ChannelSpeed float64 `json:"mean_channel_speed_m_s"` // of what is timed, the wave or the water
}

// SurfaceResult is the basin as if it were all of one surface, with the default laws.
type SurfaceResult struct {
	Surface   string  `json:"surface"`
	Share     float64 `json:"basin_fraction"` // that does have this surface
	Intensity float64 `json:"intensity_mm_h"`
	Tc        float64 `json:"tc_h"` // the lag times the basin's own ratio of tc to lag
	Lag       float64 `json:"lag_h"`
	DesignTc  float64 `json:"design_tc_h"`
}

func (a *Analysis) recommend(times isochrone.Summary, s Steady, design Design) {
	tc, lag, scatter := times.T97/units.Hour, times.Mean/units.Hour, a.Model.Scatter(a.Graph.Areas[0]/units.Km2)
	r := Recommendation{
		Tc: tc, TcLow: tc / scatter, TcHigh: tc * scatter, Lag: lag, LagLow: lag / scatter, LagHigh: lag * scatter,
		Intensity: a.TravelTime.Intensity, Rain: s.Rain / units.MmPerHour, Storm: "ordinary", Years: math.NaN(),
		ByCelerity: math.NaN(), ByVelocity: math.NaN(),
	}
	_, designStorm := a.Model.Storms(a.Settings.Runoff, design)
	if designStorm != nil {
		r.Intensity, r.Storm = s.Runoff/units.MmPerHour, "rare"
	}
	switch isOneStorm := a.Model.Constants.OneCurve; {
	case a.Settings.IsGiven() && (isOneStorm || design.Storm == nil):
		r.Storm = "given"
	case design.Storm != nil:
		r.Storm, r.Years = "design", design.Years
	case isOneStorm:
		r.Storm = "rare"
	}
	a.Recommended = r
}

// compareSurfaces times the basin under each surface. Unless the user named the runoff, each has its own storms.
func (a *Analysis) compareSurfaces(p *Prepared, design Design) error {
	mapStorm, designStorm := a.Model.Storms(a.Settings.Runoff, design)
	ofMaps := Steady{a.TravelTime.Intensity * units.MmPerHour, a.TravelTime.Rain * units.MmPerHour}
	// The quick lag comes from a sample of the cells, whose error is much the same under every surface.
	toHours := a.TravelTime.Mean / p.Travel.Mean().UnderRain(ofMaps.Runoff, ofMaps.Rain)
	for _, kind := range a.Model.Constants.Surfaces {
		if kind.Name == landcover.Water {
			continue
		}
		m := a.Model
		m.Hillslope, m.Channel, m.Surface = m.Constants.Hillslope, m.Constants.Channel, kind.Name
		if m.Constants.OneCurve { // whose storms are those of the wave
			m.Speed = string(isochrone.Celerity)
		}
		m.OverlandN = m.nOf(kind)
		lag, err := p.Travel.Lag(m.OnCells(0, Parameters{Widths: a.Parameters.Widths, Lakes: a.Parameters.Lakes}))
		if err != nil {
			return err
		}
		own := ofMaps
		if mapStorm != nil {
			own, _ = mapStorm.Fit(lag.UnderRain) // which Manning's law always can
		}
		hours := toHours * lag.UnderRain(own.Runoff, own.Rain)
		designLag := hours
		if designStorm != nil {
			rare, _ := designStorm.Fit(lag.UnderRain)
			designLag = toHours * lag.UnderRain(rare.Runoff, rare.Rain)
		}
		a.Surfaces = append(a.Surfaces, SurfaceResult{
			Surface: kind.Name, Share: p.ground.surfaceShares[kind.Name], Intensity: own.Runoff / units.MmPerHour,
			Tc: hours * a.TravelTime.T97 / a.TravelTime.Mean, Lag: hours,
			DesignTc: designLag * a.Recommended.Tc / a.Recommended.Lag,
		})
	}
	return nil
}

// greatestFlood is a line through the world's greatest floods in m3/s, for an area in km2 (Herschy 2002).
func greatestFlood(km2 float64) float64 { return min(100*math.Pow(km2, 0.8), 500*math.Pow(km2, 0.43)) }

// Rivers seldom pass these speeds in m/s. The water's is our own bound, a Froude number near 1 at a depth of 2 m.
const (
	fastestWater = 4.6
	FastestWave  = fastestWater * 5 / 3
)

// reviewFlow warns of a flow or a speed that no river has.
func reviewFlow(flow FlowSummary, km2 float64, speed string, warnings *warn.List) {
	if greatest := greatestFlood(km2); flow.Outlet > greatest {
		warnings.Add("implausible_flow", "the runoff gives %s m3/s at the outlet, but the world's greatest floods "+
			"on basins of this size were about %s m3/s, so the times are too short; give less runoff, or none",
			report.Number(flow.Outlet), report.Number(greatest))
	}
	fastest := fastestWater
	if speed == "celerity" {
		fastest = FastestWave
	}
	if flow.ChannelSpeed > fastest {
		warnings.Add("implausible_flow", "the mean speed in the channels is %s m/s, but rivers seldom pass %.2g m/s, "+
			"so the times are too short; check the runoff and the channels' roughness",
			report.Number(flow.ChannelSpeed), fastest)
	}
}
