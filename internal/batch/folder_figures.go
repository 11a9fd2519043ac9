package batch

import (
	"slices"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/timing"
)

// axis is a column of basins.csv with its label.
type axis struct{ column, label string }

func scatters(basins []basin, areasKnown bool) []report.Figure {
	figures := []report.Figure{
		scatter(basins, "The design tc against area.", axis{"area_km2", "Area (km²)"}, axis{"design_tc_h", "tc (h)"}),
		scatter(basins, "The design tc against the longest flow path.",
			axis{"longest_flow_path_km", "Longest flow path (km)"}, axis{"design_tc_h", "tc (h)"}),

		scatter(basins, "t0 of the segment method against area.",
			axis{"area_km2", "Area (km²)"}, axis{"t0_h", "t0 (h)"}),
		scatter(basins, "β of the segment method against slope.",
			axis{"main_stream_slope", "Main-stream slope (m/m)"}, axis{"beta", "β"}),
	}
	if !areasKnown {
		return figures
	}
	return append(figures,
		scatter(basins, "The area found against that expected.",
			axis{"expected_area_km2", "Expected area (km²)"}, axis{"area_km2", "Area found (km²)"}),
		scatter(basins, "The two methods compared.",
			axis{"t0_h", "t0, segments (h)"}, axis{"cells_t0_h", "t0, cells (h)"}))
}

func scatter(basins []basin, caption string, x, y axis) report.Chart {
	chart := report.Chart{Caption: caption, Half: true}
	chart.X, chart.Y = report.Axis{Label: x.label, Log: true}, report.Axis{Label: y.label, Log: y.column != "beta"}
	for _, status := range slices.Backward(drawnStatuses) {
		series := report.Series{Name: statusInWords[status], Mark: report.Dots, Color: statusColors[status]}
		for _, b := range basins {
			if b.Status == status {
				series.X, series.Y = append(series.X, b.Value(x.column)), append(series.Y, b.Value(y.column))
			}
		}
		if series.X != nil {
			chart.Series = append(chart.Series, series)
		}
	}
	return chart.Saved(y.column + "_by_" + x.column)
}

func formulaChart(basins []basin) report.Chart {
	var published []timing.FormulaResult
	for _, id := range timing.TerrainFormulaIDs() {
		f, _ := formulas.Find(id)
		result := formulas.Result{Hours: median(basins, id+"_h"), Range: formulas.InRange}
		if len(f.Limits) == 0 {
			result.Range = formulas.RangeUnknown
		} else if mostlyOutside(basins, id) {
			result.Range = formulas.OutOfRange
		}
		published = append(published, timing.NewFormulaResult(f, result))
	}
	own := []timing.FormulaResult{
		{ID: "recommended", Quantity: "tc", Hours: median(basins, "t97_h")},
		{ID: "recommended", Quantity: "lag", Hours: median(basins, "mean_h")},
		{ID: "segments at 1 mm/h", Quantity: "tc", Hours: median(basins, "t0_h")},
	}
	const caption = "Medians over the basins that are ok. A formula is shown as out of range if it is so for most of them."
	return timing.FormulaChart(own, published, caption).Saved("formulas")
}

// mostlyOutside tells whether most of the basins that are ok lie outside a formula's range.
func mostlyOutside(basins []basin, formula string) bool {
	outside, all := 0, 0
	for _, b := range basins {
		if b.Status != OK {
			continue
		}
		all++
		if slices.Contains(b.Outside, formula) {
			outside++
		}
	}
	return 2*outside > all
}
