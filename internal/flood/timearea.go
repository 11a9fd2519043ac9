package flood

import (
	"math"
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// curveLevels are the shares of the area at which a time-area curve is held.
const curveLevels = 200

// TimeAreaCurve gives the times within which each 200th of a basin's area arrives. The cells' times are in seconds.
func TimeAreaCurve(b *flowroute.Basin, times []float64) (hydrograph.TimeArea, error) {
	const fineBands = 4000
	histogram, err := isochrone.TimeArea(b, times, slices.Max(times)/fineBands)
	curve, area := hydrograph.TimeArea{Hours: []float64{0}, Shares: []float64{0}}, 0.0
	for band, bandArea := range histogram.Areas {
		area += bandArea
		arrived := area / b.Areas[0]
		for level := len(curve.Hours); level <= curveLevels && arrived >= float64(level)/curveLevels-1e-9; level++ {
			curve.Hours = append(curve.Hours, float64(band+1)*histogram.Interval/units.Hour)
			curve.Shares = append(curve.Shares, float64(level)/curveLevels)
		}
	}
	return curve, err
}

// CurveFamily makes a TimeAreaCurve quick to have for any roughness multiplier within a range.
// It times the basin at 13 multipliers, and interpolates between those curves on logarithms.
func CurveFamily(
	multipliers hydrograph.Bound, curveAt func(multiplier float64) (hydrograph.TimeArea, error),
) (func(multiplier float64) hydrograph.TimeArea, error) {
	const intervals = 12
	span := math.Log(multipliers.Max / multipliers.Min)
	var curves [intervals + 1]hydrograph.TimeArea
	for i := range curves {
		var err error
		if curves[i], err = curveAt(multipliers.Min * math.Exp(span*float64(i)/intervals)); err != nil {
			return nil, err
		}
	}
	return func(multiplier float64) hydrograph.TimeArea {
		at := math.Log(multiplier/multipliers.Min) / span * intervals
		i := min(int(at), intervals-1)
		smoother, rougher := curves[i].Hours, curves[i+1].Hours
		curve := hydrograph.TimeArea{Hours: make([]float64, len(smoother)), Shares: curves[i].Shares}
		for level := 1; level < len(smoother); level++ {
			curve.Hours[level] = smoother[level] * math.Pow(rougher[level]/smoother[level], at-float64(i))
		}
		return curve
	}, nil
}
