package runfolder

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/timing"
)

func (r *Run) histogramChart(b bands) report.Chart {
	bars := report.Series{Mark: report.Bars, X: []float64{0}}
	rows, caption := r.timeArea(), fmt.Sprintf("Time-area histogram, in bands of %s.", r.Settings.Interval)
	if b.bulk < len(rows) {
		caption += fmt.Sprintf(" A further %.2g%% of the area takes %s.", 100*(1-rows[b.bulk-1].Fraction), b.tailLabel)
	}
	for band, row := range rows[:b.bulk] {
		bars.X, bars.Y = append(bars.X, row.End), append(bars.Y, row.Area)
		bars.Colors = append(bars.Colors, b.classes[band].Color)
	}
	marker := func(name string, mark report.Mark, hours float64) report.Series {
		return report.Series{
			Name: name, Mark: mark, Color: report.Ink, X: []float64{hours, hours}, Y: []float64{0, slices.Max(bars.Y)},
		}
	}
	t := r.TravelTime
	return report.Chart{
		Caption: caption, Half: true,
		X: report.Axis{Label: "Travel time (h)"}, Y: report.Axis{Label: "Area (km²)"},
		Series: []report.Series{bars, marker("lag", report.Line, t.Mean), marker("tc", report.Dashes, t.T97)},
	}
}

// shownCurve is one method's tc curve, as a page shows it.
type shownCurve struct {
	name   string
	color  color.NRGBA
	points []timing.CurvePoint // one for each depth
	law    timing.PowerLaw
}

// shownCurves are that of the cells, whose tc in earlier releases is the slowest cell's, and that of the segments.
func (s *Summary) shownCurves() (byCells, bySegments shownCurve) {
	count, laws := len(s.Settings.Depths), s.PowerLaws
	byCells = shownCurve{"Slowest cell", report.Blue, s.Curve[count : 2*count], laws.Cells}
	if s.Model.Constants.OneCurve {
		byCells = shownCurve{"Recommended", report.Blue, s.Curve[2*count:], laws.Recommended.PowerLaw}
	}
	return byCells, shownCurve{"Segments", report.Orange, s.Curve[:count], laws.Segments}
}

func (s *Summary) curveChart() report.Chart {
	chart := report.Chart{
		Caption: "Time of concentration against runoff depth, with the fitted power laws.", Half: true,
		X: report.Axis{Label: "Runoff depth (mm)", Log: true}, Y: report.Axis{Label: "tc (h)", Log: true},
	}
	byCells, bySegments := s.shownCurves()
	for _, curve := range []shownCurve{byCells, bySegments} {
		line, law := report.Series{Mark: report.Line, Color: curve.color}, curve.law
		for _, depth := range []float64{slices.Min(s.Settings.Depths), slices.Max(s.Settings.Depths)} {
			line.X, line.Y = append(line.X, depth), append(line.Y, law.DepthCoefficient*math.Pow(depth, -law.DepthExponent))
		}
		points := report.Series{Name: curve.name, Mark: report.Dots, Color: curve.color}
		for _, p := range curve.points {
			points.X, points.Y = append(points.X, p.Depth), append(points.Y, p.Tc)
		}
		chart.Series = append(chart.Series, line, points)
	}
	if s.Model.Constants.OneCurve {
		chart.Series = append(chart.Series, report.Series{
			Name: "Design storm", Mark: report.Dots, Color: report.Red,
			X: []float64{s.TravelTime.Depth}, Y: []float64{s.Recommended.Tc},
		})
	}
	return chart
}

func (r *Run) profileChart() report.Chart {
	a, path := r.Analysis, r.Analysis.Shape.MainStream
	ground := report.Series{Name: "DEM", Mark: report.Line, Color: report.Sky}
	heads := report.Series{Name: "segment heads", Mark: report.Dots, Color: report.Orange}
	for i, k := range path.Cells {
		ground.X, ground.Y = append(ground.X, path.Distances[i]/1000), append(ground.Y, a.Graph.Height(int(k)))
		if next := len(heads.X); next < len(a.Segments) && a.Segments[next].Cells[0] == k {
			heads.X, heads.Y = append(heads.X, ground.X[i]), append(heads.Y, path.Profile[i])
		}
	}
	filled := report.Series{
		Name: "with hollows filled, as used for slopes", Mark: report.Line, Color: report.Blue, X: ground.X, Y: path.Profile,
	}
	return report.Chart{
		Caption: "Long profile of the longest flow path.", Height: 210,
		X: report.Axis{Label: "Distance from the outlet (km)"}, Y: report.Axis{Label: "Elevation (m)", Floating: true},
		Series: []report.Series{ground, filled, heads},
	}
}

func (s *Summary) formulaChart() report.Chart {
	t := s.TravelTime
	own := []timing.FormulaResult{
		{ID: "recommended", Quantity: "tc", Hours: t.T97},
		{ID: "slowest cell", Quantity: "tc", Hours: t.Tc},
		{ID: "recommended", Quantity: "lag", Hours: t.Mean},
		{ID: "segments", Quantity: "tc", Hours: s.PowerLaws.Segments.Tc(t.Intensity)},
	}
	return timing.FormulaChart(own, s.Formulas, "Formulas that need only the terrain. "+
		"A time of concentration (tc), a lag and a time to peak (tp) are different quantities. "+
		"Hollow marks are outside the range that the formula was calibrated on.")
}
