package streams

import (
	"math"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// Runoff says how each basin is timed: at one intensity for all, or at that which delivers a depth in its own
// greatest time, or with neither in a storm that fits it.
type Runoff struct {
	Intensity, Depth float64
	Model            timing.Model
	// Design gives the user's design storm for a basin of some km2 with a mean curve number, or NaN. It may be nil.
	Design       func(area, curveNumber float64) timing.Design
	CurveNumbers []float32 // the mean above each cell; may be nil
	CellNumbers  []float32 // the curve number of each cell itself; nil with CurveNumbers
	Tables       *HillslopeTables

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
// from its greatest and its mean time at an intensity of 1.
func (r Runoff) hillslopeWeights(travel *isochrone.Travel) func(k int, greatest, mean byPath) byPath {
	weightsOf := func(s timing.Steady) (w byPath) {
		w.Slow, w.Quick = travel.PathWeights(s.Runoff, s.Rain)
		return w
	}
	_, exponent := travel.HillslopeTimes()
	if r.Intensity > 0 || exponent == 0 {
		weights := weightsOf(r.Model.Steady(r.Intensity))
		return func(int, byPath, byPath) byPath { return weights }
	}
	// With one path and one depth, i·time·i^exponent = depth has a closed form.
	usual, raise := r.Model.Constants, hydraulics.Power(exponent/(1+exponent))
	hasOneDepth := usual.Ordinary.Growth == 0 && usual.Rare == release.Storm{}
	switch hasOnePath := travel.Paths().HalfRain == 0; {
	case hasOnePath && r.Depth > 0:
		return func(_ int, greatest, _ byPath) byPath { return byPath{Slow: raise(r.Depth / greatest.Slow)} }
	case hasOnePath && hasOneDepth:
		least := math.Pow(usual.Ordinary.Heaviest*units.MmPerHour, exponent)
		depth := usual.Ordinary.Deepest * units.Mm
		return func(_ int, _, mean byPath) byPath { return byPath{Slow: max(least, raise(depth/2/mean.Slow))} }
	}
	lookUp := r.Tables.lookUp(func(lag byPath, curveNumber float64) byPath {
		storm, _ := r.storms(r.Tables.area, curveNumber)
		if r.Depth > 0 {
			storm = func(hours float64) timing.Steady { return r.Model.Steady(r.Depth / (hours * units.Hour)) }
		}
		steady, _ := storm.Fit(func(runoff, rain float64) float64 {
			return lag.Dot(weightsOf(timing.Steady{Runoff: runoff, Rain: rain}))
		})
		return weightsOf(steady)
	})
	return func(k int, greatest, mean byPath) byPath {
		if r.Depth > 0 { // a storm lasts twice the lag, and this one the greatest time
			mean = byPath{Slow: greatest.Slow / 2, Quick: greatest.Quick / 2}
		}
		return lookUp(mean, r.curveNumberAt(k))
	}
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
