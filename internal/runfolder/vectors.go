package runfolder

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
)

type streamAttributes struct {
	Order  int     `json:"strahler_order"`
	Length float64 `json:"length_m"`
	Area   float64 `json:"area_km2"`
	Time   float64 `json:"travel_time_h"`
}

type pathAttributes struct {
	Length float64 `json:"length_km"`
	Fall   float64 `json:"fall_m"`
	Time   float64 `json:"travel_time_h"`
}

func (r *Run) line(cells []int32) orb.LineString { return layers.Line(r.Analysis.Graph, cells) }

// lineLayers are the outlet and the lines of basin.gpkg, from the top of the map down.
func (r *Run) lineLayers() []layers.Vector {
	a := r.Analysis
	return slices.Concat([]layers.Vector{r.outletLayer()}, culvert.EmbankmentLayers(r.Found.Embankments), []layers.Vector{
		r.pathLayer("slowest_flow_path", "Slowest flow path", a.Slowest, layers.Stroke(report.Ink, 0.5, "dash")),
		r.pathLayer("longest_flow_path", "Longest flow path", a.Shape.MainStream, layers.Stroke(report.Red, 0.7, "solid")),
		r.segmentLayer(),
		r.streamLayer(),
	})
}

func (r *Run) outletLayer() layers.Vector {
	const label = `'design tc ' || format_number("design_tc_h", 2) || ' h'`
	style := layers.Single(layers.Dot(report.Red, 3.6)).Labelled(label, layers.AroundPoint)
	outlet := r.Basin.Outlet
	attributes := append(results.FieldsOf(outlet), results.FieldsOf(r.TravelTime)...)
	attributes = append(attributes, results.Field{Name: "design_tc_h", Value: r.Recommended.Tc})
	return layers.With(layers.Vector{Table: "outlet", Title: "Outlet", Style: style},
		[]orb.Point{{outlet.X, outlet.Y}}, []results.Record{attributes})
}

func (r *Run) basinLayer(divide orb.MultiPolygon) layers.Vector {
	style := layers.Single(layers.Fill(color.NRGBA{}, report.Ink, 0.5))
	return layers.With(layers.Vector{Table: "basin", Title: "Basin", Style: style},
		[]orb.MultiPolygon{divide}, []timing.Measures{r.Basin.Measures})
}

func (r *Run) pathLayer(table, title string, path flowroute.Path, symbol layers.Symbol) layers.Vector {
	attributes := pathAttributes{
		Length: path.Length() / 1000,
		Fall:   path.Profile[0] - r.Basin.Outlet.Elevation,
		Time:   r.Analysis.Times[path.Cells[0]] / units.Hour,
	}
	return layers.With(layers.Vector{Table: table, Title: title, Style: layers.Single(symbol)},
		[]orb.LineString{r.line(path.Cells)}, []pathAttributes{attributes})
}

// segmentLayer can be edited and given back as --channels, so it holds the roughness before the multiplier.
func (r *Run) segmentLayer() layers.Vector {
	var lines []orb.LineString
	var attributes []SegmentAttributes
	for i, segment := range r.Analysis.Segments {
		own := attributesOf(r.Analysis.Segments, i)
		own.N /= r.Settings.RoughnessMultiplier
		own.K *= r.Settings.RoughnessMultiplier
		lines, attributes = append(lines, r.line(segment.Cells)), append(attributes, own)
	}
	style := layers.Categorized("kind", []layers.Category{
		{Value: "overland", Label: "overland", Symbol: layers.Stroke(report.Gold, 1.2, "solid")},
		{Value: "channel", Label: "channel", Symbol: layers.Stroke(report.Purple, 1.2, "solid")},
	}).Labelled(`"segment"`, layers.Horizontal)
	return layers.With(layers.Vector{Table: "segments", Title: "Segments", Style: style, Hidden: true}, lines, attributes)
}

func (r *Run) streamLayer() layers.Vector {
	a := r.Analysis
	var lines []orb.LineString
	var attributes []streamAttributes
	for _, s := range a.Shape.Streams {
		top, aboveJunction := s.Cells[0], s.Cells[len(s.Cells)-2]
		lines = append(lines, r.line(s.Cells))
		attributes = append(attributes, streamAttributes{
			Order: s.Order, Length: s.Length, Area: a.Graph.Areas[aboveJunction] / units.Km2, Time: a.Times[top] / units.Hour,
		})
	}
	var categories []layers.Category
	for order := 1; order <= max(1, r.Basin.StrahlerOrder); order++ {
		symbol := layers.Stroke(report.River, 0.12*float64(order), "solid")
		categories = append(categories, layers.Category{Value: order, Label: fmt.Sprint("order ", order), Symbol: symbol})
	}
	style := layers.Categorized("strahler_order", categories)
	return layers.With(layers.Vector{Table: "streams", Title: "Streams", Style: style}, lines, attributes)
}
