package batch

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/timing"
)

// NumberColumns names the numeric columns of basins.csv, in order.
func NumberColumns() []string {
	var example runfolder.Summary
	for _, id := range timing.TerrainFormulaIDs() {
		example.Formulas = append(example.Formulas, timing.FormulaResult{ID: id})
	}
	return numbersOf(&example, 0).Names()
}

// numbersOf gives a basin's numeric columns. Those that come first are fixed by the interface.
func numbersOf(s *runfolder.Summary, expectedArea float64) results.Record {
	b, segments, cells := s.Basin, s.PowerLaws.Segments, s.PowerLaws.Cells
	var numbers results.Record
	add := func(name string, value float64) {
		if !slices.Contains(numbers.Names(), name) {
			numbers = append(numbers, results.Field{Name: name, Value: value})
		}
	}
	add("area_km2", b.Area)
	add("expected_area_km2", cmp.Or(expectedArea, math.NaN()))
	add("longest_flow_path_km", b.LongestFlowPath)
	add("main_stream_slope", b.MainSlope)
	add("tc_h", s.TravelTime.Tc)
	add("t0_h", segments.T0)
	add("beta", segments.Beta)
	add("r2", segments.R2)
	add("cells_t0_h", cells.T0)
	add("cells_beta", cells.Beta)
	for _, field := range slices.Concat(results.FieldsOf(s.TravelTime), results.FieldsOf(b.Outlet),
		results.FieldsOf(b.Measures)) {
		if field.Name == "rain_mm_h" { // a later column, which comes at the end
			continue
		}
		switch value := field.Value.(type) {
		case float64:
			add(field.Name, value)
		case int:
			add(field.Name, float64(value))
		}
	}
	for _, f := range s.Formulas {
		add(f.ID+"_h", f.Hours)
	}
	return numbers
}

// FlowColumns names the numeric columns that end a line of basins.csv.
func FlowColumns() []string { return flowNumbersOf(&runfolder.Summary{}).Names() }

func flowNumbersOf(s *runfolder.Summary) results.Record {
	tr55 := math.NaN()
	if s.TR55 != nil {
		tr55 = s.TR55.Tc
	}
	return append(results.FieldsOf(s.Flow), results.Record{
		{Name: "lake_commanded_fraction", Value: s.Lakes.Commanded},
		{Name: "design_tc_h", Value: s.Recommended.Tc},
		{Name: "design_lag_h", Value: s.Recommended.Lag},
		{Name: "design_intensity_mm_h", Value: s.Recommended.Intensity},
		{Name: "tr55_tc_h", Value: tr55},
		{Name: "rain_mm_h", Value: s.TravelTime.Rain},
		{Name: "design_t0_h", Value: s.PowerLaws.Recommended.T0},
		{Name: "design_beta", Value: s.PowerLaws.Recommended.Beta},
		{Name: "t0_threshold_spread", Value: thresholdSpread(s.Sensitivity)},
	}...)
}

// thresholdSpread is the factor between the greatest and the least t0 of the segment method, over its thresholds.
func thresholdSpread(tried []timing.ThresholdResult) float64 {
	least, most := math.Inf(1), math.Inf(-1)
	for _, r := range tried {
		least, most = min(least, r.T0), max(most, r.T0)
	}
	return most / least
}

// peakNumbersOf are the columns of a basin's design floods, if it has any.
func peakNumbersOf(s *runfolder.Summary) results.Record {
	if s.Floods == nil {
		return nil
	}
	return append(results.Record{{Name: "curve_number", Value: s.Floods.CurveNumber}}, s.Floods.Columns()...)
}
