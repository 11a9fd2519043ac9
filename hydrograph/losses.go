// Package hydrograph turns rain into a flood: losses, transforms and their calibration.
// Rain, excess and runoff are depths in mm per step, and times are in hours.
package hydrograph

import (
	"fmt"
	"math"
)

// Losses is the SCS curve-number method, for a basin that may be made of several kinds of ground.
type Losses struct {
	Parts []Part
	Ratio float64 // initial abstraction over retention; 0.2 by custom
}

// Part is a share of the basin with one potential retention in mm.
type Part struct{ Share, Retention float64 }

// Retention is that of a curve number in mm.
// Wetness is dry, normal or wet, converted as by Chow, Maidment and Mays (1988).
func Retention(curveNumber float64, wetness string) (float64, error) {
	factor, known := map[string]float64{"dry": 1 / 0.42, "normal": 1, "wet": 1 / 2.3}[wetness]
	if known && curveNumber > 0 && curveNumber <= 100 {
		return factor * (25400/curveNumber - 254), nil
	}
	return 0, fmt.Errorf("a curve number is above 0 and at most 100, and wetness is dry, normal or wet; not %g and %q",
		curveNumber, wetness)
}

// Excess applies Q = (P − Ia)²/(P − Ia + S) to the cumulative rain. Each part has its
// own excess, since the method is not linear and a mean curve number would give too little.
func (l Losses) Excess(rain []float64) []float64 {
	excess := make([]float64, len(rain))
	fallen, before := 0.0, 0.0
	for i, depth := range rain {
		fallen += depth
		if depth > 0 {
			now := l.cumulative(fallen)
			excess[i], before = max(0, now-before), now
		}
	}
	return excess
}

func (l Losses) cumulative(rain float64) (excess float64) {
	for _, part := range l.Parts {
		if beyond := rain - l.Ratio*part.Retention; beyond > 0 {
			excess += part.Share * beyond * beyond / (beyond + part.Retention)
		}
	}
	return excess
}

// retentionFor is the retention at which a depth of rain gives a depth of excess; 0 if that is all of it.
func retentionFor(rain, excess, ratio float64) float64 {
	// The smaller root of ratio²·S² − b·S + c = 0, in the form that holds at a ratio of 0.
	b, c := 2*ratio*rain+(1-ratio)*excess, rain*(rain-excess)
	return max(0, 2*c/(b+math.Sqrt(b*b-4*ratio*ratio*c)))
}
