package runfolder

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/report"
)

func (r *Run) page(b bands, isochrones *report.Map) report.Page {
	return r.Units.Page(report.Page{
		Title: "Response time of the basin", Subtitle: fmt.Sprintf("%s · outlet at %s · %s", r.Name, r.place(), r.DEM),
		Answers: r.answers(), Lead: r.lead(), Warnings: r.Warnings, Settings: r.Settings, Notices: r.Licences,
		Sections: slices.Concat([]report.Section{
			{Title: "Isochrones", Figures: []report.Figure{isochrones}},
		}, r.designSections(), []report.Section{
			r.estimatesSection(),
			{
				Title:   "Time and runoff",
				Figures: []report.Figure{r.histogramChart(b), r.curveChart()},
				Tables:  []report.Table{r.curveTable(), r.lawTable()},
			},
			{Title: "The basin and its main stream", Figures: []report.Figure{r.profileChart()}, Tables: measureTables(r.Basin)},
			r.segmentSection(),
			{Title: "Published formulas", Figures: []report.Figure{r.formulaChart()}},
			{Title: "Assumptions", List: assumptions(r.Settings, r.Model, r.TravelTime.SpeedName())},
		}),
	})
}

func (s *Summary) place() string {
	outlet := s.Basin.Outlet
	if math.IsNaN(outlet.Lon) {
		return fmt.Sprintf("%.9g, %.9g", outlet.X, outlet.Y)
	}
	return fmt.Sprintf("longitude %.5f, latitude %.5f", outlet.Lon, outlet.Lat)
}
