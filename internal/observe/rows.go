package observe

import (
	"math"
	"reflect"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/warn"
)

// Response is what was measured at a gauge.
type Response struct {
	Events          int     `json:"events"`
	Rejected        int     `json:"rejected_events"`
	NetRise         float64 `json:"tp_net_rise_h"`
	Triangular      float64 `json:"tp_triangular_h"`
	Linear          float64 `json:"tp_linear_h"`
	R2              float64 `json:"r2"`
	Spread          float64 `json:"spread_pct"`
	NetRiseLower    float64 `json:"tp_net_rise_lower_h"`
	NetRiseUpper    float64 `json:"tp_net_rise_upper_h"`
	TriangularLower float64 `json:"tp_triangular_lower_h"`
	TriangularUpper float64 `json:"tp_triangular_upper_h"`
	LinearLower     float64 `json:"tp_linear_lower_h"`
	LinearUpper     float64 `json:"tp_linear_upper_h"`
	BaseflowIndex   float64 `json:"baseflow_index"`
	Threshold       float64 `json:"threshold_m3s"`
	Area            float64 `json:"area_km2"`
	StormTimes
	T0     float64 `json:"t0_h"`
	Beta   float64 `json:"beta"`
	LawFit float64 `json:"power_law_r2"`
}

// StormTimes are those of gauge.Storm: of one event, or the medians of a gauge.
type StormTimes struct {
	TcInflection float64 `json:"tc_inflection_h"`
	TcMaryland   float64 `json:"tc_maryland_h"`
	TcCentroid   float64 `json:"tc_centroid_h"`
	TcBurst      float64 `json:"tc_burst_h"`
	TcRise       float64 `json:"tc_rise_h"`
	LagDirect    float64 `json:"lag_direct_peak_h"`
	LagTotal     float64 `json:"lag_total_peak_h"`
	LagCentroids float64 `json:"lag_centroids_h"`
}

// RecordInfo describes a record as it was read.
type RecordInfo struct {
	Format       string  `json:"format"`
	First        string  `json:"first"`
	Last         string  `json:"last"`
	Step         float64 `json:"step_h"`
	Years        int     `json:"complete_years"`
	Rows         int     `json:"rows"`
	Missing      int     `json:"missing_values"`
	Estimated    int     `json:"estimated_values"`
	Duplicates   int     `json:"duplicate_rows"`
	Disordered   int     `json:"disordered_rows"`
	Interpolated int     `json:"interpolated_steps"`
	Gaps         int     `json:"gaps"`
}

// Gauge is a row of gauges.csv.
type Gauge struct {
	ID     string `json:"id"`
	Status string `json:"status"`
	Response
	RecordInfo
	Source string `json:"source"`
	Reason string `json:"reason"`
	LagCurve

	lagged   []laggedFlood
	read     records.Readings
	warnings warn.List
	rows     []EventRow
	sections []report.Section
}

func (g *Gauge) fail(err error) {
	g.Status, g.Reason = "failed", err.Error()
	g.warnings.Add("gauge_failed", "%v", err)
}

// EventRow is a row of events.csv.
type EventRow struct {
	Gauge         string  `json:"gauge"`
	Number        int     `json:"event"`
	Start         string  `json:"start"`
	End           string  `json:"end"`
	PeakTime      string  `json:"peak_time"`
	Peak          float64 `json:"peak_m3s"`
	Total         float64 `json:"total_volume_m3"`
	Direct        float64 `json:"direct_volume_m3"`
	Base          float64 `json:"base_volume_m3"`
	BaseflowIndex float64 `json:"baseflow_index"`
	EffectiveRain float64 `json:"effective_rain_mm"`
	NetRise       float64 `json:"tp_net_rise_h"`
	Shape         float64 `json:"shape_k"`
	Triangular    float64 `json:"tp_triangular_h"`
	Recession     float64 `json:"recession_h"`
	BaseTime      float64 `json:"base_time_h"`
	Rain          float64 `json:"rain_mm"`
	Phi           float64 `json:"phi_mm_h"`
	Intensity     float64 `json:"excess_intensity_mm_h"`
	StormTimes
	Reason string `json:"reason"`

	event gauge.Event
	storm *gauge.Storm
}

// unknown is a struct in which every float64, also of those embedded in it, is NaN.
func unknown[T any]() (row T) {
	fillWithNaN(reflect.ValueOf(&row).Elem())
	return row
}

func fillWithNaN(v reflect.Value) {
	for i := range v.NumField() {
		if field := v.Field(i); field.Kind() == reflect.Float64 {
			field.SetFloat(math.NaN())
		} else if v.Type().Field(i).Anonymous {
			fillWithNaN(field)
		}
	}
}
