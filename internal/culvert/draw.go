// This file makes the map layers of what was cut.

package culvert

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
)

// Kind is the word for a culvert in tables: given or assumed.
func Kind(culvert int) string {
	if culvert == Assumed {
		return "assumed"
	}
	return "given"
}

// OpeningLayers is the layer of the cuts that were made for culverts, or none if there are none.
func (v *Inventory) OpeningLayers(openings []Opening) []layers.Vector {
	type row struct {
		Kind  string  `json:"culvert"`
		ID    string  `json:"culvert_id"`
		Depth float64 `json:"cut_depth_m"`
	}
	var lines []orb.LineString
	var rows []row
	for _, o := range openings {
		if o.Cells == nil {
			continue
		}
		own := row{Kind: Kind(o.Culvert), Depth: o.Depth}
		if o.Culvert != Assumed {
			own.ID = v.CulvertIDs[o.Culvert]
		}
		lines, rows = append(lines, o.Line), append(rows, own)
	}
	if len(lines) == 0 {
		return nil
	}
	style := layers.Single(layers.Stroke(report.Orange, 1, "solid"))
	layer := layers.Vector{Table: "culverts", Title: "Culverts opened", Style: style}
	return []layers.Vector{layers.With(layer, lines, rows)}
}

// EmbankmentLayers is the layer of the embankments, or none if there are none.
func EmbankmentLayers(embankments []Embankment) []layers.Vector {
	if len(embankments) == 0 {
		return nil
	}
	var lines []orb.LineString
	var sizes []EmbankmentSize
	for _, e := range embankments {
		lines, sizes = append(lines, e.Toes), append(sizes, e.EmbankmentSize)
	}
	style := layers.Single(layers.Stroke(report.Orange, 1.6, "solid"))
	style = style.Labelled(`format_number("height_m", 1) || ' m'`, layers.Horizontal)
	layer := layers.Vector{Table: "embankments", Title: "Embankments cut", Style: style}
	return []layers.Vector{layers.With(layer, lines, sizes)}
}
