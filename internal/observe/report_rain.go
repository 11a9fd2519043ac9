package observe

import (
	"fmt"
	"slices"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/timing"
)

func (a *analysis) rainSection() report.Section {
	medians := report.Facts("Medians over the events (h)",
		"tc: end of excess to the steepest fall", a.TcInflection,
		"tc: end of excess to the bend in log flow (Maryland)", a.TcMaryland,
		"tc: centroid of excess to the peak", a.TcCentroid,
		"tc: most intense rain to the peak", a.TcBurst,
		"tc: start of the rise to the peak", a.TcRise,
		"Lag: centroid of excess to the direct peak", a.LagDirect,
		"Lag: the same to the total peak", a.LagTotal,
		"Lag: the same to the centroid of runoff", a.LagCentroids)
	section := report.Section{Title: "Times from the rain", Tables: []report.Table{medians}}
	points := report.Series{Name: "events", Mark: report.Dots, Color: report.Blue}
	for _, p := range a.observedPoints() {
		points.X, points.Y = append(points.X, p.Intensity), append(points.Y, p.Tc)
	}
	if points.X != nil {
		law := timing.PowerLaw{T0: a.T0, Beta: a.Beta}
		text := fmt.Sprintf("The observed power law, for the %s definition: %s.", a.tcDefinition, timing.Equation(law))
		section.Text = []string{text}
		section.Figures = []report.Figure{a.lawChart(points, law)}
	}
	return section
}

func (a *analysis) lawChart(points report.Series, observed timing.PowerLaw) report.Chart {
	chart := report.Chart{
		Caption: "tc against the intensity of the excess.", Half: true, Series: []report.Series{points},
		X: report.Axis{Label: "Excess (mm/h)", Log: true}, Y: report.Axis{Label: "tc (h)", Log: true},
	}
	least, most := slices.Min(points.X)/1.2, slices.Max(points.X)*1.2
	addLaw := func(name string, mark report.Mark, law timing.PowerLaw) {
		if law.T0 > 0 {
			chart.Series = append(chart.Series, report.Series{
				Name: name, Mark: mark, Color: report.Nth(len(chart.Series) - 1),
				X: []float64{least, most}, Y: []float64{law.Tc(least), law.Tc(most)},
			})
		}
	}
	addLaw("observed", report.Line, observed)
	if a.run != nil {
		addLaw("segments", report.Dashes, a.run.PowerLaws.Segments)
		addLaw("cells", report.Dashes, a.run.PowerLaws.Cells)
		addLaw("recommended", report.Dashes, a.run.PowerLaws.Recommended.PowerLaw)
	}
	return chart
}
