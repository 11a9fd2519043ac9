package observe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/gauge"
)

// This file finds the single, clean floods of all sizes in a record, and the lag of each.

// laggedFlood is a row of lags.csv.
type laggedFlood struct {
	Gauge    string  `json:"gauge"`
	PeakTime string  `json:"peak_time"`
	Rain     float64 `json:"rain_mm"`
	Runoff   float64 `json:"runoff_mm"`
	Peak     float64 `json:"peak_mm_h"` // of the direct runoff
	// The lags run from the centre of the excess to that of the direct runoff, and to its crest.
	ToCentre float64 `json:"lag_centroid_h"`
	ToCrest  float64 `json:"lag_crest_h"`

	peakStep int
}

// A flood is taken if it at least doubles the flow, and then falls to a fifth of its rise with no second peak of that
// size.
const (
	leastPeak  = 0.05 // mm/h
	leastRain  = 5.0  // mm
	lastShare  = 0.2
	mostLate   = 0.25 // of its rain, that may fall after its peak
	leastShare = 0.03 // of its rain that runs off; less may be only the rain on the streams
	crestFrom  = 0.7  // of the peak
)

// findLaggedFloods takes flow in mm/h, and the mm of rain between each value of flow and the next.
func findLaggedFloods(flow, rain []float64, stepHours float64) (floods []laggedFlood) {
	earlierEnd := 0
	for peak := 1; peak < len(flow)-1; peak++ {
		if !(flow[peak] > flow[peak-1] && flow[peak] >= flow[peak+1] && flow[peak] >= leastPeak) {
			continue
		}
		foot, end, isClean := limitsOf(flow, peak)
		if !isClean {
			continue
		}
		start := startOfRain(rain, foot, peak, earlierEnd, stepHours)
		earlierEnd = peak
		if f, isSound := measureLags(flow[foot:end+1], rain[start:end], foot-start, peak-foot, stepHours); isSound {
			f.peakStep = peak
			floods = append(floods, f)
		}
	}
	return floods
}

// limitsOf finds the foot and the end of the flood around a peak.
func limitsOf(flow []float64, peak int) (foot, end int, isClean bool) {
	foot = peak
	for i := peak - 1; i >= 0 && flow[i] < flow[peak]; i-- {
		if flow[i] < flow[foot] {
			foot = i
		} else if flow[i]-flow[foot] > 0.05*(flow[peak]-flow[foot]) && flow[foot] < flow[peak]/2 || flow[foot] == 0 {
			break // the recession of an earlier flood
		}
	}
	rise := flow[peak] - flow[foot]
	for foot+1 < peak && flow[foot+1] < flow[peak]-0.99*rise {
		foot++
	}
	if rise < flow[peak]/2 || foot == 0 || math.IsNaN(flow[foot-1]) {
		return 0, 0, false
	}
	highest := flow[foot]
	for _, value := range flow[foot:peak] {
		highest = max(highest, value)
		if highest-value > lastShare*rise {
			return 0, 0, false
		}
	}
	lowest := flow[peak]
	for end = peak + 1; end < len(flow) && flow[end] <= flow[peak] && flow[end]-lowest < lastShare*rise; end++ {
		lowest = min(lowest, flow[end])
		if lowest < flow[peak]-(1-lastShare)*rise {
			return foot, end, true
		}
	}
	return 0, 0, false
}

// startOfRain goes back from a flood's foot to the last dry spell that is as long as its rise, within 1 to 6 hours.
func startOfRain(rain []float64, foot, peak, earliest int, stepHours float64) int {
	spell := int(math.Ceil(max(1, min(6, float64(peak-foot)*stepHours)) / stepHours))
	start := foot
	for i := foot - 1; i >= earliest && start-i <= spell; i-- {
		if !(rain[i] < 0.1*stepHours) {
			start = i
		}
	}
	return start
}

// measureLags takes the baseflow as a straight line under the flood. The rain starts some steps before the flow.
func measureLags(flow, rain []float64, lead, peak int, stepHours float64) (f laggedFlood, isSound bool) {
	direct := floats.Span(make([]float64, len(flow)), flow[0], flow[len(flow)-1])
	hours, crest := make([]float64, len(flow)), make([]float64, len(flow))
	for i := range direct {
		direct[i], hours[i] = max(0, flow[i]-direct[i]), float64(lead+i)*stepHours
	}
	f.Rain, f.Runoff, f.Peak = floats.Sum(rain), floats.Sum(direct)*stepHours, slices.Max(direct)
	share, late := f.Runoff/f.Rain, floats.Sum(rain[lead+peak:])/f.Rain
	if !(f.Rain >= leastRain && late < mostLate && f.Peak >= leastPeak && share > leastShare && share < 1.2) {
		return f, false
	}
	for i, value := range direct {
		crest[i] = max(0, value-crestFrom*f.Peak)
	}
	middles := floats.Span(make([]float64, len(rain)), stepHours/2, (float64(len(rain))-0.5)*stepHours)
	centre := stat.Mean(middles, excessOf(rain, min(f.Runoff, f.Rain)))
	f.ToCentre, f.ToCrest = stat.Mean(hours, direct)-centre, stat.Mean(hours, crest)-centre
	return f, true
}

// excessOf is the rain's excess under the curve number that yields a runoff, with an initial abstraction of 0.05·S.
func excessOf(rain []float64, runoff float64) []float64 {
	total := floats.Sum(rain)
	// The retention S is the smaller root of (P − 0.05·S)² = Q·(P + 0.95·S).
	b := 0.1*total + 0.95*runoff
	retention := max(0, (b-math.Sqrt(b*b-0.01*total*(total-runoff)))/0.005)
	excess := make([]float64, len(rain))
	var fallen, before float64
	for i, depth := range rain {
		fallen += depth
		if over := fallen - 0.05*retention; over > 0 {
			excess[i] = over*over/(over+retention) - before
			before += excess[i]
		}
	}
	return excess
}

// rainBetween shares a record of rain among the steps of a flow. A step is NaN if any of its rain is unknown.
func rainBetween(flow, rain gauge.Series) []float64 {
	depths := make([]float64, len(flow.Values))
	for i := range depths {
		// A value of rain is the depth in the step that ends at its time.
		from, to := rain.Index(flow.Time(i))+1, rain.Index(flow.Time(i+1))+1
		for j := int(math.Floor(from + 1e-9)); float64(j) < to-1e-9; j++ {
			if j < 0 || j >= len(rain.Values) {
				depths[i] = math.NaN()
				break
			}
			depths[i] += rain.Values[j] * (min(to, float64(j+1)) - max(from, float64(j)))
		}
	}
	return depths
}
