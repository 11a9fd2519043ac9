package runfolder

import (
	"fmt"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/timing"
)

func (s *Summary) curveTable() report.Table {
	byCells, bySegments := s.shownCurves()
	t := report.Table{
		Caption: "tc by runoff depth", Half: true,
		Header: []string{"Depth (mm)", byCells.name + ": i (mm/h)", "tc (h)", "Segments: i (mm/h)", "tc (h)"},
	}
	for i, cell := range byCells.points {
		segment := bySegments.points[i]
		t.Rows = append(t.Rows, []any{cell.Depth, cell.Intensity, cell.Tc, segment.Intensity, segment.Tc})
	}
	return t
}

func (r *Run) lawTable() report.Table {
	byCells, bySegments := r.shownCurves()
	c, s := byCells.law, bySegments.law
	return report.Table{
		Caption: "Power laws: tc = t0 × i^-β and tc = a × P^-b", Header: []string{"", byCells.name, bySegments.name},
		Half: true,
		Rows: [][]any{
			{"t0 (h at 1 mm/h)", c.T0, s.T0}, {"β", c.Beta, s.Beta}, {"R² on logarithms", c.R2, s.R2},
			{"a (h at 1 mm)", c.DepthCoefficient, s.DepthCoefficient}, {"b", c.DepthExponent, s.DepthExponent},
		},
	}
}

func measureTables(b timing.BasinSummary) []report.Table {
	return []report.Table{
		{Caption: "Size and shape", Half: true, Rows: [][]any{
			{"Area (km²)", b.Area},
			{"Perimeter (km)", b.Perimeter},
			{"Longest flow path (km)", b.LongestFlowPath},
			{"Along it to the centroid (km)", b.CentroidDistance},
			{"Elongation ratio", b.Elongation},
			{"Circularity ratio", b.Circularity},
			{"Drainage density (km/km²)", b.DrainageDensity},
			{"Strahler order", b.StrahlerOrder},
		}},
		{Caption: "Heights and slopes", Half: true, Rows: [][]any{
			{"Outlet (m)", b.Outlet.Elevation},
			{"Mean elevation (m)", b.MeanElevation},
			{"Relief (m)", b.Relief},
			{"Main stream, fall over length (%)", 100 * b.MainSlope},
			{"Main stream, 10-85 (%)", 100 * b.Slope1085},
			{"Main stream, equal-area (%)", 100 * b.EqualAreaSlope},
			{"Mean slope of the land (%)", 100 * b.MeanSlope},
			{"Outlet moved by snapping (m)", b.Outlet.SnapDistance},
		}},
	}
}

func (r *Run) segmentSection() report.Section {
	sensitivity := report.TableOf("Sensitivity to the threshold", r.Sensitivity,
		"Threshold (% of basin)", "Threshold (km²)", "Segments", "t0 (h)", "β")
	depth := r.Settings.Depths[(len(r.Settings.Depths)-1)/2]
	detail := report.Table{
		Caption: fmt.Sprintf("Segments for %g mm of runoff, from the top down", depth),
		Header: []string{
			"Segment", "Length (m)", "Slope (%)", "Area (km²)", "Width (m)", "n",
			"Flow (m³/s)", "Depth (m)", "Speed (m/s)", "Time so far (h)",
		},
	}
	for _, s := range segmentRows(r.Analysis.Segments, depth) {
		detail.Rows = append(detail.Rows, []any{
			fmt.Sprint(s.Segment, " ", s.Kind), s.Length, 100 * s.Slope, s.Area, s.Width, s.N,
			s.Discharge, s.FlowDepth, s.Speed, s.Elapsed,
		})
	}
	text := fmt.Sprintf("Flow is overland until the main stream drains %s km², "+
		"and below that the stream is cut at each tributary of at least that area. "+
		"The threshold is a choice, and the result depends on it.", report.Number(*r.Settings.SegmentArea))
	return report.Section{Title: "Segment method", Text: []string{text}, Tables: []report.Table{sensitivity, detail}}
}
