package crossings

import (
	"image/color"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
)

// Layers are the crossings' points, and their basins.
func (s *Set) Layers() (points, basins layers.Vector) {
	var places []orb.Point
	var divides []orb.MultiPolygon
	for _, c := range s.Rows {
		places, divides = append(places, c.site.At), append(divides, c.divide)
	}
	dots := layers.Single(layers.Dot(report.Red, 2.8)).Labelled(`"id"`, layers.AroundPoint)
	outlines := layers.Single(layers.Fill(color.NRGBA{}, report.Red, 0.2))
	points = layers.Vector{Table: "crossings", Title: "Crossings", Style: dots}
	basins = layers.Vector{Table: "crossing_basins", Title: "Their basins", Style: outlines}
	return layers.With(points, places, s.records()), layers.With(basins, divides, s.records())
}

// OpeningLayers is the layer of the cuts that were made for culverts, or none if there are none.
func (s *Set) OpeningLayers() []layers.Vector { return s.inventory.OpeningLayers(s.Openings) }
