package regionalformula

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/regional"
)

func logAxis(label string) report.Axis { return report.Axis{Label: label, Log: true} }

func basinDots(x, y []float64) report.Series {
	return report.Series{Name: "basins", Mark: report.Dots, Color: report.Blue, X: x, Y: y}
}

func (f *Fitted) curveChart(basins []basin) report.Chart {
	chart := report.Chart{
		Caption: f.Times() + " against runoff intensity for a spread of basins, each with its own power law.",
		Half:    true, X: logAxis("Runoff intensity (mm/h)"), Y: logAxis(f.Times() + " (h)"),
	}
	const mostCurves = 5
	sorted := slices.SortedFunc(slices.Values(basins), func(a, b basin) int { return cmp.Compare(a.law.T0, b.law.T0) })
	for i := range mostCurves {
		b := sorted[i*(len(sorted)-1)/(mostCurves-1)]
		intensities := each(b.Curve, func(p regional.Point) float64 { return p.Intensity })
		times := each(b.Curve, func(p regional.Point) float64 { return p.Tc })
		chart.Series = append(chart.Series,
			report.Series{Mark: report.Line, Color: report.Nth(i), X: intensities, Y: each(intensities, b.law.Tc)},
			report.Series{Name: b.id, Mark: report.Dots, Color: report.Nth(i), X: intensities, Y: times})
	}
	return chart
}

func t0Chart(basins []basin) report.Chart {
	t0 := each(basins, func(b basin) float64 { return b.law.T0 })
	return report.Chart{
		Caption: "t0 against the main stream's length over its slope.",
		Half:    true, X: logAxis("L/J (km per %)"), Y: logAxis("t0 (h)"),
		Series: []report.Series{basinDots(each(basins, basin.lengthOverSlope), t0)},
	}
}

func (f *Fitted) betaChart(basins []basin) report.Chart {
	slopes, betas := each(basins, basin.slopePercent), each(basins, func(b basin) float64 { return b.law.Beta })
	fitted := report.Series{Name: "this formula", Mark: report.Line, Color: report.Orange}
	fitted.X = slices.Sorted(slices.Values(slopes))
	fitted.Y = each(fitted.X, func(slope float64) float64 { return f.Beta0 * math.Pow(slope, -f.Beta1) })
	return report.Chart{
		Caption: "β against the main stream's slope.",
		Half:    true, X: logAxis("J (%)"), Y: report.Axis{Label: "β"},
		Series: []report.Series{basinDots(slopes, betas), fitted},
	}
}

func estimateChart(rows []basinRow) report.Chart {
	t0 := each(rows, func(r basinRow) float64 { return r.T0 })
	giandotti := each(rows, func(r basinRow) float64 { return r.Giandotti })
	published := each(rows, func(r basinRow) float64 { return r.PublishedT0 })
	fitted := each(rows, func(r basinRow) float64 { return r.FittedT0 })
	ends := []float64{slices.Min(t0), slices.Max(t0)}
	return report.Chart{
		Caption: "Estimates against each basin's own t0.",
		Half:    true, X: logAxis("t0 of the basin (h)"), Y: logAxis("Estimate (h)"),
		Series: []report.Series{
			{Name: "Giandotti", Mark: report.Rings, Color: report.Grey, X: t0, Y: giandotti},
			{Name: "published", Mark: report.Rings, Color: report.Green, X: t0, Y: published},
			{Name: "this formula", Mark: report.Dots, Color: report.Orange, X: t0, Y: fitted},
			{Name: "equal", Mark: report.Dashes, Color: report.Ink, X: ends, Y: ends},
		},
	}
}
