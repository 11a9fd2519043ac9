package flood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// DesignSettings are Settings for a command that reads no records, and so has no other place for their units.
type DesignSettings struct {
	Settings
	RainUnit string `json:"rain_unit"`
	FlowUnit string `json:"flow_unit"`
}

// Check refuses what would have no effect. Some commands have a use for losses without a storm.
func (s DesignSettings) Check(takesLossesAlone bool) error {
	kind, err := s.Kind()
	c := results.Checks{Err: err}
	hasStormFlags := len(s.ReturnPeriods) > 0 || s.Pattern != "" || s.PeakPosition != nil || s.Reduction != ""
	c.That(s.IDF != "" || (!hasStormFlags && s.RainUnit == "" && !s.HasGauge()),
		"a design storm needs its table of rain; give --idf FILE")
	c.That(s.IDF != "" || takesLossesAlone || (kind == nil && s.Reservoirs == ""),
		"losses and reservoirs act on a design storm; give --idf FILE")
	c.That(s.FlowUnit == "" || s.AnnualPeaks != "", "--flow-unit is that of --annual-peaks")
	return c.Err
}

// Reader says how the settings' files are read.
func (s DesignSettings) Reader(tables table.Options) Reader {
	return Reader{Options: tables, Unit: s.RainUnit, FlowUnit: s.FlowUnit, AllByDefault: true, NoStorm: s.IDF == ""}
}

// Outcome is the design floods of one basin that was timed.
type Outcome struct {
	Peaks       []Peak          `json:"peaks"`
	Tcs         []float64       `json:"tc_h"` // for each of the peaks
	CurveNumber float64         `json:"mean_curve_number"`
	Gauge       *Gauge          `json:"gauge"`
	Reservoirs  []ReservoirPeak `json:"reservoirs"`
	Rain        *idf.Reading    `json:"idf_read"`
	Warnings    []string        `json:"warnings"` // the codes of those that concern the storm and its losses

	Design *Design `json:"-"`
	Basin  Basin   `json:"-"`
	Ground *Ground `json:"-"`
	Factor float64 `json:"-"` // by which a gauge made the losses wetter
}

// Designer finds a basin's design floods while it is being timed, and has it timed for the rarest of their storms.
// It is nil for a nil design, or one without a storm.
func (d *Design) Designer(into *Outcome) timing.Designer {
	if d == nil || d.Storms == nil {
		return nil
	}
	return func(p *timing.Prepared, warnings *warn.List) (design timing.Design, err error) {
		var tc float64
		if !d.Rules.OneStormLength {
			_, usual, err := p.Runoffs(timing.Design{})
			if err != nil {
				return design, err
			}
			tc = p.Under(usual).Estimate(usual.Runoff).T97 / units.Hour
		}
		var own warn.List
		if *into, err = d.FloodsOn(TerrainOf(p), tc, &own); err != nil {
			return design, err
		}
		for _, warning := range own {
			into.Warnings = append(into.Warnings, warning.Code)
		}
		warnings.Merge(own...)
		return d.Timing(into.Basin.Area, into.Basin.Losses), nil
	}
}

// StormTc is the tc in hours that sets the length and the step of a basin's design storms. It is that of the assumed
// rare storm, so that no flag for the maps, and no choice of return periods, can change a peak.
// Earlier releases took the tc that each command had at hand.
func (d *Design) StormTc(t Terrain, tcAtHand float64) float64 {
	if !d.Rules.OneStormLength {
		return tcAtHand
	}
	rare, _ := t.Model.StormOf(t.Model.Constants.Rare).Fit(t.Travel.Mean().UnderRain)
	return t.Travel.UnderRain(rare.Rain/rare.Runoff).Estimate(rare.Runoff).T97 / units.Hour
}

// FloodsOn routes the design storms on a basin. The tc is as for StormTc.
func (d *Design) FloodsOn(t Terrain, tcAtHand float64, warnings *warn.List) (o Outcome, err error) {
	o = Outcome{Design: d, Gauge: d.Gauge, Rain: d.Storms.Reading}
	if o.Ground, err = d.GroundOn(t, warnings); err != nil {
		return o, err
	}
	b := Basin{Area: t.Basin.Areas[0] / units.Km2, IsMeasured: t.Model.IsMeasured, PeakOnly: d.Rules.Condensed}
	b.Tc = d.StormTc(t, tcAtHand)
	if b.Losses, err = d.LossesOn(b.Area, o.Ground, warnings); err != nil {
		return o, err
	}
	stores, err := d.StoresOn(t, o.Ground)
	if err != nil {
		return o, err
	}
	b.Transform, b.Reservoirs = stores.Storage, stores.Reservoirs
	if o.Basin, o.Factor, err = d.Adjust(b, warnings); err != nil {
		return o, err
	}
	if o.Peaks, err = d.Peaks(o.Basin, warnings); err != nil {
		return o, err
	}
	rarest := o.Peaks[len(o.Peaks)-1].Storm
	if b.Reservoirs != nil {
		o.Reservoirs = o.Basin.ReservoirPeaks(o.Basin.Lose(rarest.Depths, rarest.StepHours()), warnings)
	}
	o.CurveNumber = MeanCurveNumber(o.Basin.Losses)
	return o, nil
}

// LagPerTc is the ratio of the NRCS unit hydrograph.
const LagPerTc = 0.6

// PeakBySCS is the peak that the NRCS unit hydrograph with a tc in hours makes of a design flood's storm and losses.
func (o Outcome) PeakBySCS(p Peak, tc float64) float64 {
	b := o.Basin
	b.Transform, b.Tc, b.PeakOnly = hydrograph.SCS{Lag: LagPerTc * tc}, tc, true
	storm := hydrograph.Storm{Excess: b.Losses.Excess(p.Storm.Depths, p.Storm.StepHours()), StepHours: p.Storm.StepHours()}
	return floats.Max(b.FlowOf(b.Runoff(storm), storm.StepHours))
}

// steadyStorm is one of the storms as steady runoff on a basin of some km2: the rain of its wettest part that lasts so
// long, and the excess of that after the rain before it has wetted the ground.
func (storms *Storms) steadyStorm(period int, area float64, losses Losses) timing.Storm {
	const leastRunoff = 0.1 // mm/h, for a storm that the losses take whole
	curve, years := storms.Curves[period], storms.years[period]
	longest := min(curve.Hours[len(curve.Hours)-1], storms.reduction.Longest())
	overBasin := func(hours float64) float64 {
		hours = min(hours, longest)
		return depthOf(curve, hours) * storms.reduction.Factor(area, hours, years)
	}
	return func(hours float64) timing.Steady {
		burst := overBasin(hours)
		before := storms.pattern.Peak * max(0, overBasin(fittingHours(hours))-burst)
		runoff := max(leastRunoff, losses.Excess([]float64{before, burst}, hours)[1]/hours+baseflowOf(losses))
		return timing.Steady{Runoff: runoff * units.MmPerHour, Rain: burst / hours * units.MmPerHour}
	}
}

// Timing is the design storms as the timing of a basin of some km2 takes them.
func (d *Design) Timing(area float64, losses Losses) (design timing.Design) {
	storms := d.Storms
	for period, years := range storms.years {
		design.Storm, design.Years = storms.steadyStorm(period, area, losses), years
		design.ByPeriod = append(design.ByPeriod, design.Storm)
	}
	if storms.twoYears != nil {
		design.TwoYearRain, _ = storms.twoYears.Curves[0].Depth(24) // 0 if the table ends before a day
		if math.IsNaN(design.TwoYearRain) {
			design.TwoYearRain = 0
		}
	}
	return design
}
