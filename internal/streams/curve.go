package streams

import (
	"math"
	"slices"

	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// Rates are the runoff intensities, rising, at which the channels are timed.
type Rates []float64

// NewRates spans 0.002 to 2000 mm/h. An intensity above 0 is among them, so that its times are exact.
// Two paths bend the curves where the runoff passes from one to the other, so there the rates stand closer.
func NewRates(exact float64, paths isochrone.Paths) Rates {
	const least, most, ratio, bendRatio = 0.002 * units.MmPerHour, 1800 * units.MmPerHour, 2.5, 1.25
	rates := Rates{least}
	for rate := least; rate < most; rates = append(rates, rate) {
		if share := paths.QuickShare(paths.RainPerRunoff * rate); share > 0.1 && share < 0.9 {
			rate *= bendRatio
		} else {
			rate *= ratio
		}
	}
	if exact > 0 {
		rates = slices.DeleteFunc(rates, func(rate float64) bool { return max(rate/exact, exact/rate) < 1.2 })
		rates = append(rates, exact)
		slices.Sort(rates)
	}
	return rates
}

// RunoffCurve is a time in seconds at each of the rates. Between and beyond them it is a power law.
type RunoffCurve struct {
	rates   Rates
	seconds []float32
}

// exponent is that of the power law that leads up to a rate.
func (c RunoffCurve) exponent(upper int) float64 {
	return math.Log(float64(c.seconds[upper]/c.seconds[upper-1])) / math.Log(c.rates[upper]/c.rates[upper-1])
}

// At is the time at an intensity.
func (c RunoffCurve) At(intensity float64) float64 {
	upper, _ := slices.BinarySearch(c.rates, intensity)
	upper = max(1, min(upper, len(c.rates)-1))
	if c.seconds[upper] == 0 {
		return 0
	}
	return float64(c.seconds[upper]) * math.Exp(c.exponent(upper)*math.Log(intensity/c.rates[upper]))
}

// Delivering solves i·time(i) = depth for the intensity i.
func (c RunoffCurve) Delivering(depth float64) float64 {
	delivered := func(j int) float64 { return c.rates[j] * float64(c.seconds[j]) }
	upper := 1
	for upper < len(c.rates)-1 && delivered(upper) < depth {
		upper++
	}
	if delivered(upper) == 0 {
		return math.Inf(1)
	}
	return c.rates[upper] * math.Exp(math.Log(depth/delivered(upper))/(1+c.exponent(upper)))
}

// Law fits the time as a power of the intensity, at the intensities with which a setter delivers some depths in mm.
func (c RunoffCurve) Law(depths []float64, setter RunoffCurve) timing.PowerLaw {
	points := make([]timing.CurvePoint, len(depths))
	for i, depth := range depths {
		intensity := setter.Delivering(depth * units.Mm)
		points[i] = timing.CurvePoint{Depth: depth, Intensity: intensity / units.MmPerHour, Tc: c.At(intensity) / units.Hour}
	}
	return timing.FitPowerLaw(points)
}
