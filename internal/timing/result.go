package timing

import (
	"github.com/basintime/basintime/isochrone"
)

// Result is a basin's figures, as summary.json holds them.
type Result struct {
	Recommended Recommendation    `json:"recommended"`
	TR55        *TR55             `json:"tr55"` // nil for a large basin
	Basin       BasinSummary      `json:"basin"`
	TravelTime  TravelSummary     `json:"travel_time"`
	Flow        FlowSummary       `json:"flow"`
	Lakes       LakeSummary       `json:"lakes"`
	Surfaces    []SurfaceResult   `json:"surfaces"`
	PowerLaws   PowerLaws         `json:"power_laws"`
	Curve       []CurvePoint      `json:"tc_curve"`
	Sensitivity []ThresholdResult `json:"segment_sensitivity"`
	Formulas    []FormulaResult   `json:"formulas"`
}

// TravelSummary condenses the travel-time map.
type TravelSummary struct {
	Speed     string  `json:"speed"`
	Intensity float64 `json:"intensity_mm_h"`
	Depth     float64 `json:"runoff_depth_mm"`
	Tc        float64 `json:"tc_h"`
	T97       float64 `json:"t97_h"`
	Mean      float64 `json:"mean_h"`
	Rain      float64 `json:"rain_mm_h"`
}

// Bulk is the hours that plots and colours are spread over.
func (t TravelSummary) Bulk() float64 { return isochrone.Summary{Max: t.Tc, T97: t.T97}.Bulk() }

// SpeedName keeps the two kinds of time apart wherever one is shown.
func (t TravelSummary) SpeedName() string {
	if t.Speed == "velocity" {
		return "water velocity"
	}
	return "wave celerity"
}

// PowerLaws are the fits of the three curves.
type PowerLaws struct {
	Recommended RecommendedLaw `json:"recommended"` // NaN under the defaults of earlier releases
	Segments    PowerLaw       `json:"segments"`
	Cells       PowerLaw       `json:"cells"`
}

// ThresholdResult is the segment method's law at one threshold.
type ThresholdResult struct {
	Share    float64 `json:"segment_area_pct"`
	Area     float64 `json:"segment_area_km2"`
	Segments int     `json:"segments"`
	T0       float64 `json:"t0_h"`
	Beta     float64 `json:"beta"`
}
