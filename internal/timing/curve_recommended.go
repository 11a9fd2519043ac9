package timing

import (
	"math"
	"slices"

	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// This file finds the one curve: the time within which surface runoff from 97% of the area arrives, against the runoff.

// RecommendedLaw is the power law of that curve.
type RecommendedLaw struct {
	PowerLaw
	WorstResidual float64 `json:"worst_residual"` // the greatest factor between the law and a point of the curve
}

// recommendedCurve has a point for each depth. Its runoff is that of the wave, whichever speed is timed.
// A depth without a solution has NaN, and one of the errors. Earlier releases have no such curve.
func (p *Prepared) recommendedCurve() (curve []CurvePoint, unsolved []error) {
	if !p.Model.Constants.OneCurve {
		return nil, nil
	}
	timed := p.timedCurve()
	for _, depth := range p.Settings.Depths {
		point := CurvePoint{Method: "recommended", Depth: depth, Intensity: math.NaN(), Tc: math.NaN(), Lag: math.NaN()}
		if intensity, err := solveDepth(depth*units.Mm, p.curve().At); err != nil {
			unsolved = append(unsolved, err)
		} else {
			point.Intensity = intensity / units.MmPerHour
			point.Tc, point.Lag = timed.At(intensity)/units.Hour, p.Timed.Mean().At(intensity)/units.Hour
		}
		curve = append(curve, point)
	}
	return curve, unsolved
}

func (a *Analysis) addRecommended(curve []CurvePoint, unsolved []error) {
	for _, err := range unsolved {
		a.Warnings.Add("depth_unreachable", "%v", err)
	}
	law := RecommendedLaw{FitPowerLaw(curve), math.NaN()}
	var worst float64
	for _, point := range curve {
		if !math.IsNaN(point.Tc) {
			worst = max(worst, math.Abs(math.Log(law.Tc(point.Intensity)/point.Tc)))
			law.WorstResidual = math.Exp(worst)
		}
	}
	a.Curve, a.PowerLaws.Recommended = append(a.Curve, curve...), law
}

// CurveOf picks the points of one method that have a time.
func (r *Result) CurveOf(method string) []CurvePoint {
	return slices.DeleteFunc(slices.Clone(r.Curve), func(p CurvePoint) bool { return p.Method != method || !(p.Tc > 0) })
}

// timePeriods gives each design storm its tc. The rarest has that of the headline, unless the runoff was given.
func (a *Analysis) timePeriods(p *Prepared, design Design) error {
	for i, storm := range design.ByPeriod {
		if i == len(design.ByPeriod)-1 && a.Recommended.Storm == "design" {
			a.Tcs = append(a.Tcs, a.Recommended.Tc)
			break
		}
		steady, err := p.Fit(storm)
		if err != nil {
			return err
		}
		a.Tcs = append(a.Tcs, p.Under(steady).Estimate(steady.Runoff).T97/units.Hour)
	}
	return nil
}

// DepthHistogram is the time-area histogram under the runoff that delivers a depth in one tc.
type DepthHistogram struct {
	Depth, Intensity, Tc float64 // mm, mm/h and h
	isochrone.Histogram
}

// compareRunoffs adds what only a run shows: the tc by the other speed, and the histogram of each depth.
// The interval is the user's, or 0.
func (a *Analysis) compareRunoffs(p *Prepared, interval float64) {
	r := &a.Recommended
	intensity := r.Intensity * units.MmPerHour
	bySpeed := func(speed isochrone.Speed) float64 {
		if string(speed) == a.Settings.Speed {
			return r.Tc
		}
		return p.Travel.AtSpeed(speed).UnderRain(r.Rain/r.Intensity).Estimate(intensity).T97 / units.Hour
	}
	r.ByCelerity, r.ByVelocity = bySpeed(isochrone.Celerity), bySpeed(isochrone.Velocity)

	method := "cells"
	if a.Model.Constants.OneCurve {
		method = "recommended"
	}
	for _, point := range a.CurveOf(method) {
		histogram := p.Timed.EstimateTimeArea(point.Intensity*units.MmPerHour, interval)
		a.ByDepth = append(a.ByDepth, DepthHistogram{point.Depth, point.Intensity, point.Tc, histogram})
	}
}

func (p *Prepared) timedCurve() *isochrone.Curve {
	if p.Timed == p.Travel {
		return p.curve()
	}
	return p.Timed.Curve()
}
