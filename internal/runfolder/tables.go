package runfolder

import (
	"cmp"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/segments"
)

// TimeAreaRow is a row of time_area.csv.
type TimeAreaRow struct {
	Start          float64 `json:"time_start_h"`
	End            float64 `json:"time_end_h"`
	Area           float64 `json:"area_km2"`
	CumulativeArea float64 `json:"cumulative_area_km2"`
	Fraction       float64 `json:"cumulative_fraction"`
}

type depthAreaRow struct {
	RunoffDepth float64 `json:"runoff_depth_mm"`
	Intensity   float64 `json:"intensity_mm_h"`
	TimeAreaRow
}

// SegmentAttributes describe a segment at any runoff.
type SegmentAttributes struct {
	Segment int     `json:"segment"`
	Kind    string  `json:"kind"`
	Length  float64 `json:"length_m"`
	Slope   float64 `json:"slope"`
	Area    float64 `json:"area_km2"`
	Width   float64 `json:"width_m"`
	N       float64 `json:"n"`
	K       float64 `json:"k_m_s"`
}

// SegmentRow is a row of segments.csv.
type SegmentRow struct {
	RunoffDepth float64 `json:"runoff_depth_mm"`
	SegmentAttributes
	Discharge float64 `json:"discharge_m3s"`
	FlowDepth float64 `json:"flow_depth_m"`
	Speed     float64 `json:"speed_m_s"`
	Time      float64 `json:"time_h"`
	Elapsed   float64 `json:"cumulative_time_h"`
}

func (r *Run) writeTables(folder *results.Folder) (err error) {
	if r.TR55 != nil {
		err = results.WriteCSV(folder, "tr55.csv", r.TR55.Segments)
	}
	if r.Floods != nil {
		err = cmp.Or(err, results.WriteCSV(folder, "design_peaks.csv", r.Floods.Peaks))
	}
	return cmp.Or(err,
		results.WriteCSV(folder, "time_area.csv", r.timeArea()),
		results.WriteCSV(folder, "time_area_by_depth.csv", r.timeAreaByDepth()),
		results.WriteCSV(folder, "tc_curve.csv", r.Curve),
		results.WriteCSV(folder, "segments.csv", segmentRows(r.Analysis.Segments, r.Settings.Depths...)),
	)
}

func (r *Run) timeArea() []TimeAreaRow { return r.rowsOf(r.Analysis.Histogram) }

// timeAreaByDepth are the rows of time_area_by_depth.csv.
func (r *Run) timeAreaByDepth() (rows []depthAreaRow) {
	for _, storm := range r.Analysis.ByDepth {
		for _, row := range r.rowsOf(storm.Histogram) {
			rows = append(rows, depthAreaRow{storm.Depth, storm.Intensity, row})
		}
	}
	return rows
}

func (r *Run) rowsOf(h isochrone.Histogram) (rows []TimeAreaRow) {
	interval, total := h.Interval/units.Hour, 0.0
	for band, area := range h.Areas {
		total += area / units.Km2
		rows = append(rows, TimeAreaRow{
			Start: float64(band) * interval, End: float64(band+1) * interval,
			Area: area / units.Km2, CumulativeArea: total, Fraction: total / r.Basin.Area,
		})
	}
	return rows
}

func segmentRows(stream []segments.Segment, depths ...float64) (rows []SegmentRow) {
	for _, depth := range depths {
		for i, f := range segments.Route(stream, depth*units.Mm) {
			rows = append(rows, SegmentRow{
				RunoffDepth: depth, SegmentAttributes: attributesOf(stream, i),
				Discharge: f.Discharge, FlowDepth: f.Depth, Speed: f.Velocity,
				Time: f.Time / units.Hour, Elapsed: f.Elapsed / units.Hour,
			})
		}
	}
	return rows
}

func attributesOf(stream []segments.Segment, i int) SegmentAttributes {
	s, kind := stream[i], "channel"
	if s.Overland {
		kind = "overland"
	}
	return SegmentAttributes{
		Segment: i + 1, Kind: kind, Length: s.Length, Slope: s.Slope, Area: s.Area / units.Km2,
		Width: s.Width, N: s.N, K: s.K,
	}
}
