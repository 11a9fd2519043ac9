package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/internal/records"
)

// FloodFile is the JSON of both `hydrograph` and `calibrate`.
const FloodFile = "hydrograph.json"

// Outcome is the flood by one transform.
type Outcome struct {
	Transform  string  `json:"transform"`
	Peak       float64 `json:"peak_m3s"`
	PeakTime   string  `json:"peak_time"`
	TimeToPeak float64 `json:"time_to_peak_h"`
	Rain       float64 `json:"rain_mm"`
	Excess     float64 `json:"excess_mm"`
	Runoff     float64 `json:"runoff_mm"`

	Flow []float64 `json:"-"` // m3/s
}

// NewOutcome condenses a flood, whose flow is at the times of the rain. Excess and runoff are totals in mm.
func NewOutcome(transform string, rain gauge.Series, excess, runoff float64, flow []float64) Outcome {
	peak := floats.MaxIdx(flow)
	firstWet := slices.IndexFunc(rain.Values, func(depth float64) bool { return depth > 0 })
	o := Outcome{
		Transform: transform, Flow: flow, Peak: flow[peak], PeakTime: records.Stamp(rain.Time(peak)),
		TimeToPeak: float64(peak-firstWet+1) * rain.Step.Hours(),
		Rain:       floats.Sum(rain.Values), Excess: excess, Runoff: runoff,
	}
	if o.Excess == 0 || o.TimeToPeak < 0 {
		o.TimeToPeak = math.NaN()
	}
	return o
}
