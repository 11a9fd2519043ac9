package timing

import (
	"fmt"
	"math"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/segments"
)

func (a *Analysis) curveByCells(travel *isochrone.Travel) {
	curve, unsolved := CurveByCells(travel, a.Settings.Depths)
	for _, err := range unsolved {
		a.Warnings.Add("depth_unreachable", "%v", err)
	}
	a.Curve, a.PowerLaws.Cells = curve, FitPowerLaw(curve)
}

// curveBySegments runs the segment method at the chosen threshold, and at others to show how much that matters.
func (a *Analysis) curveBySegments(p segments.Properties) {
	a.Segments = segments.Split(a.Graph, a.Shape.MainStream, *a.Settings.SegmentArea*units.Km2, p)
	curve := CurveBySegments(a.Segments, a.Settings.Depths)
	a.Curve, a.PowerLaws.Segments = append(curve, a.Curve...), FitPowerLaw(curve)

	for _, percent := range []float64{0.1, 0.25, 0.5, 1, 2, 5} {
		threshold := percent / 100 * a.Shape.Area
		parts := segments.Split(a.Graph, a.Shape.MainStream, threshold, p)
		law := FitPowerLaw(CurveBySegments(parts, a.Settings.Depths))
		a.Sensitivity = append(a.Sensitivity, ThresholdResult{
			Share: percent, Area: threshold / units.Km2, Segments: len(parts), T0: law.T0, Beta: law.Beta,
		})
	}
}

func (g *ground) segmentProperties(travel *isochrone.Travel, multiplier float64) segments.Properties {
	k, n := g.fields["overland-k"], g.fields["channel-n"]
	return segments.Properties{
		Slope: travel.CentredSlopes(), Width: travel.ChannelWidth,
		OverlandK: func(cell int) float64 { return k.At(cell) / multiplier },
		ChannelN:  func(cell int) float64 { return n.At(cell) * multiplier },
	}
}

// Equation writes a power law for people.
func Equation(law PowerLaw) string {
	if math.IsNaN(law.T0) {
		return "not fitted"
	}
	return fmt.Sprintf("tc = %s h × i^-%.3f", report.Number(law.T0), law.Beta)
}
