package network

import (
	"image/color"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
)

// timeClasses sort the streams by their lag, in round steps. Each Value is the class's upper end.
func (n *Network) timeClasses() (classes []layers.Class) {
	lags := make([]float64, len(n.Streams))
	for i, s := range n.Streams {
		lags[i] = s.Mean
	}
	slices.Sort(lags)
	// The quickest twentieth share a class, and there are at most ten.
	least, most := max(lags[len(lags)/20], 0.01), max(lags[len(lags)-1], 0.02)
	ratio := max(1.2, math.Pow(most/least, 1.0/9))
	for upper := least; len(classes) == 0 || classes[len(classes)-1].Value < most; upper *= ratio {
		step := math.Pow(10, math.Floor(math.Log10(upper))-1) // two digits
		classes = append(classes, layers.Class{Value: step * math.Ceil(upper/step)})
	}
	for i := range classes {
		classes[i].Label = "lag up to " + report.Digits(classes[i].Value, 2, false) + " h"
		// The palest colours would not show as thin lines.
		classes[i].Color = report.TimeColor(0.3 + 0.7*float64(i)/float64(max(1, len(classes)-1)))
	}
	return classes
}

// logRamp spreads the colours of time over the five halvings below the most.
func logRamp(most float64) layers.Style {
	stops := []layers.Class{{Label: "0 h", Color: report.TimeColor(0)}}
	for i := 1.0; i <= 5; i++ {
		hours := most * math.Pow(2, i-5)
		label := report.Number(hours) + " h"
		stops = append(stops, layers.Class{Value: hours, Label: label, Color: report.TimeColor(i / 5)})
	}
	return layers.Ramp(stops, "h", layers.OverHillshade)
}

// layers are those of network.gpkg, from the top of the map down.
func (n *Network) layers(classes []layers.Class) []layers.Vector {
	lines := make([]orb.LineString, len(n.Streams))
	for i, s := range n.Streams {
		lines[i] = s.Line
	}
	style := layers.Graduated("mean_h", classes, func(c color.NRGBA) layers.Symbol {
		return layers.StrokeBy(c, `0.1 + 0.16 * "strahler_order"`)
	})
	all := []layers.Vector{layers.With(layers.Vector{Table: "streams", Title: "Streams", Style: style}, lines, n.Streams)}
	all = append(culvert.EmbankmentLayers(n.embankments), all...)
	if n.roads != nil {
		all = append(n.roads.OpeningLayers(), all...)
	}
	if n.Model != nil {
		all = slices.Concat([]layers.Vector{n.Model.ReachLayer()}, all, []layers.Vector{n.Model.SubbasinLayer()})
	}
	if len(n.Crossings) > 0 {
		points, basins := n.roads.Layers()
		all = slices.Concat([]layers.Vector{points}, all, []layers.Vector{basins})
	}
	return all
}
