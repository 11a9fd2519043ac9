package batch

import (
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/stats"
)

func (s *Summary) page(basins []basin, relief *report.Relief) report.Page {
	var names []string
	for _, name := range s.Settings.DEM {
		names = append(names, filepath.Base(name))
	}
	page := report.Page{
		Title:    "Response times of a region's basins",
		Subtitle: report.Some(names),
		Answers:  s.answers(basins),
		Lead: fmt.Sprintf("Medians are of the basins that are ok. %d basins lie inside another. "+
			"The fit command turns this folder into a regional formula.", s.Nested),
		Warnings: s.Warnings,
		Notices:  s.Licences,
		Settings: s.Settings,
	}
	show := func(title string, figures ...report.Figure) {
		page.Sections = append(page.Sections, report.Section{Title: title, Figures: figures})
	}
	if relief != nil {
		page.Sections = append(page.Sections, report.Section{
			Title: "Basins", Choices: []string{"Colour by status", "Colour by tc"},
			Figures: []report.Figure{statusMap(basins, relief), timeMap(basins, relief)},
		})
	}
	if s.Failed < s.Outlets {
		show("Results", scatters(basins, s.WithArea > 0)...)
	}
	if s.OK > 0 {
		show("Published formulas", formulaChart(basins))
	}
	page.Sections = append(page.Sections, report.Section{Title: "Outlets", Tables: tables(basins)})
	return page
}

func (s *Summary) answers(basins []basin) []report.Answer {
	others := fmt.Sprintf("%d truncated, %d with another area, %d failed", s.Truncated, s.AreaMismatch, s.Failed)
	typical := func(column string) string { return report.Number(median(basins, column)) }
	t0, beta, law := "design_t0_h", "design_beta", "of that tc"
	if !s.Settings.Defaults.Release().Model.OneCurve {
		t0, beta, law = "t0_h", "beta", "segment method"
	}
	return []report.Answer{
		{Label: "Median tc", Value: typical("t97_h"), Unit: "h", Note: "in which 97% arrives, by " + s.Settings.Speed},
		{Label: "Median lag", Value: typical("mean_h"), Unit: "h", Note: "the mean travel time"},
		{Label: "Basins ok", Value: strconv.Itoa(s.OK), Unit: fmt.Sprint("of ", s.Outlets), Note: others},
		{Label: "Median t0", Value: typical(t0), Unit: "h", Note: law + ", at 1 mm/h"},
		{Label: "Median β", Value: typical(beta), Note: "of tc = t0 × i to the −β"},
	}
}

// median is that of a column over the basins that are ok.
func median(basins []basin, column string) float64 {
	var values []float64
	for _, b := range basins {
		if value, known := b.Values[column]; known && b.Status == OK {
			values = append(values, value)
		}
	}
	return stats.Median(values)
}

func tables(basins []basin) []report.Table {
	const mostRows = 1000
	all := report.Table{Header: []string{
		"Id", "Name", "Status", "Area (km²)", "Expected (km²)", "Length (km)", "Slope (%)",
		"tc, 97% (h)", "Lag (h)", "Segments: t0 (h)", "β",
	}}
	failed := report.Table{Caption: "Why outlets failed", Header: []string{"Id", "Reason"}}
	for _, b := range basins {
		if len(all.Rows) < mostRows {
			all.Rows = append(all.Rows, []any{
				b.ID, b.Name, statusInWords[b.Status], b.area(), b.Value("expected_area_km2"),
				b.Value("longest_flow_path_km"), 100 * b.Value("main_stream_slope"),
				b.Value("t97_h"), b.Value("mean_h"), b.Value("t0_h"), b.Value("beta"),
			})
		} else {
			all.Caption = fmt.Sprintf("The first %d; all are in basins.csv", mostRows)
		}
		if b.Status == Failed && len(failed.Rows) < mostRows {
			failed.Rows = append(failed.Rows, []any{b.ID, report.WithoutFolders(b.Reason)})
		}
	}
	if failed.Rows == nil {
		return []report.Table{all}
	}
	return []report.Table{failed, all}
}
