package streams

import (
	"cmp"
	"math"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// Runoff says how each basin is timed: at one intensity for all, or at that which delivers a depth in its own
// tc, or with neither in a storm that fits it.
type Runoff struct {
	Intensity, Depth float64
	Model            timing.Model
	// Design gives the user's design storm for a basin of some km2 with a mean curve number, or NaN. It may be nil.
	Design       func(area, curveNumber float64) timing.Design
	CurveNumbers []float32 // the mean above each cell; may be nil
	CellNumbers  []float32 // the curve number of each cell itself; nil with CurveNumbers
	Tables       *HillslopeTables
	Wave         *isochrone.Travel // sets the storms, where the Travel that is timed does not; otherwise nil

	numbered []float32 // m2 above each cell that have a curve number
}

// CellTimes are those of one basin.
type CellTimes struct{ Intensity, Greatest, Mean float64 }

func (r Runoff) curveNumberAt(k int) float64 {
	if r.CurveNumbers == nil {
		return math.NaN()
	}
	return float64(r.CurveNumbers[k])
}

// storms are those of timing.Model.Storms for a basin of some m2.
func (r Runoff) storms(area, curveNumber float64) (maps, design timing.Storm) {
	var given timing.Runoff
	if r.Intensity > 0 || r.Depth > 0 {
		given.Intensity = &r.Intensity
	}
	return r.Model.Storms(given, r.designOf(area, curveNumber))
}

// hillslopeWeights gives the function that finds the weights of the two paths for the basin above a hillslope cell,
// from its tc and its mean time at an intensity of 1.
func (r Runoff) hillslopeWeights(travel *isochrone.Travel) func(k int, tc, mean byPath) byPath {
	_, exponent := travel.HillslopeTimes()
	if r.Intensity > 0 || exponent == 0 {
		weights := weightsIn(travel, r.Model.Steady(r.Intensity))
		return func(int, byPath, byPath) byPath { return weights }
	}
	// With one path and one depth, i·time·i^exponent = depth has a closed form.
	usual, raise := r.Model.Constants, hydraulics.Power(exponent/(1+exponent))
	hasOneDepth := usual.Ordinary.Growth == 0 && usual.Rare == release.Storm{}
	switch hasOnePath := travel.Paths().HalfRain == 0 && r.Wave == nil; {
	case hasOnePath && r.Depth > 0:
		return func(_ int, tc, _ byPath) byPath { return byPath{Slow: raise(r.Depth / tc.Slow)} }
	case hasOnePath && hasOneDepth:
		least := math.Pow(usual.Ordinary.Heaviest*units.MmPerHour, exponent)
		depth := usual.Ordinary.Deepest * units.Mm
		return func(_ int, _, mean byPath) byPath { return byPath{Slow: max(least, raise(depth/2/mean.Slow))} }
	}
	wave := cmp.Or(r.Wave, travel)
	lookUp := r.Tables.lookUp(func(lag byPath, curveNumber float64) byPath {
		storm, _ := r.storms(r.Tables.area, curveNumber)
		if r.Depth > 0 {
			storm = func(hours float64) timing.Steady { return r.Model.Steady(r.Depth / (hours * units.Hour)) }
		}
		steady, _ := storm.Fit(func(runoff, rain float64) float64 {
			return lag.Dot(weightsIn(wave, timing.Steady{Runoff: runoff, Rain: rain}))
		})
		return weightsIn(travel, steady)
	})
	return func(k int, tc, mean byPath) byPath {
		if r.Depth > 0 { // a storm lasts twice the lag, and this one the tc
			mean = byPath{Slow: tc.Slow / 2, Quick: tc.Quick / 2}
		}
		return lookUp(mean, r.curveNumberAt(k))
	}
}

func weightsIn(travel *isochrone.Travel, steady timing.Steady) (weights byPath) {
	weights.Slow, weights.Quick = travel.PathWeights(steady.Runoff, steady.Rain)
	return weights
}

type byPath = hydraulics.ByPath

// DesignOfWhole is the design storm of the whole basin, which has some m2. It is zero if there is none.
func (r Runoff) DesignOfWhole(area float64) timing.Design {
	return r.designOf(area, r.curveNumberAt(0))
}

func (r Runoff) designOf(area, curveNumber float64) timing.Design {
	if r.Design == nil {
		return timing.Design{}
	}
	return r.Design(area/units.Km2, curveNumber)
}
