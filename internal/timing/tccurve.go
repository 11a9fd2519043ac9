// This file finds how the time of concentration falls as runoff grows, and fits its power law. Its numbers are in the
// users' units: mm, mm/h and hours.

package timing

import (
	"math"

	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/regional"
	"github.com/basintime/basintime/segments"
)

// CurvePoint is the time of concentration for one depth of runoff, and a row of tc_curve.csv.
type CurvePoint struct {
	Method    string  `json:"method"`
	Depth     float64 `json:"runoff_depth_mm"`
	Intensity float64 `json:"intensity_mm_h"`
	Tc        float64 `json:"tc_h"`
	DesignTc  float64 `json:"design_tc_h"` // the basin's one, in every row
	Lag       float64 `json:"lag_h"`       // NaN but for the recommended curve
}

// CurveByCells solves i = P/tc(i) for each depth P. A depth without a solution has NaN, and one of the errors.
func CurveByCells(travel *isochrone.Travel, depths []float64) (curve []CurvePoint, unsolved []error) {
	for _, depth := range depths {
		intensity, err := travel.IntensityFor(depth * units.Mm)
		if err != nil {
			intensity, unsolved = math.NaN(), append(unsolved, err)
		}
		intensity /= units.MmPerHour
		curve = append(curve, CurvePoint{Method: "cells", Depth: depth, Intensity: intensity, Tc: depth / intensity,
			Lag: math.NaN()})
	}
	return curve, unsolved
}

// CurveBySegments sends each depth down the segments of the main stream.
func CurveBySegments(stream []segments.Segment, depths []float64) (curve []CurvePoint) {
	for _, depth := range depths {
		flows := segments.Route(stream, depth*units.Mm)
		tc := flows[len(flows)-1].Elapsed / units.Hour
		curve = append(curve, CurvePoint{Method: "segments", Depth: depth, Intensity: depth / tc, Tc: tc, Lag: math.NaN()})
	}
	return curve
}

// PowerLaw is regional.PowerLaw with the names that files give it; all NaN if there was nothing to fit.
type PowerLaw struct {
	T0               float64 `json:"t0_h"`
	Beta             float64 `json:"beta"`
	R2               float64 `json:"r2"`
	DepthCoefficient float64 `json:"depth_coefficient_h"`
	DepthExponent    float64 `json:"depth_exponent"`
}

// FitPowerLaw fits tc = t0·i^−β to the points that have a time.
func FitPowerLaw(curve []CurvePoint) PowerLaw {
	var points []regional.Point
	for _, p := range curve {
		if !math.IsNaN(p.Tc) {
			points = append(points, regional.Point{Intensity: p.Intensity, Tc: p.Tc})
		}
	}
	law, err := regional.FitPowerLaw(points)
	if err != nil {
		nan := math.NaN()
		return PowerLaw{nan, nan, nan, nan, nan}
	}
	return PowerLaw(law)
}

// Tc is the law's time at an intensity.
func (l PowerLaw) Tc(intensity float64) float64 { return regional.PowerLaw(l).Tc(intensity) }
