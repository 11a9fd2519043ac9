package subbasins

import (
	"fmt"
	"image/color"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
)

// Section is the model's part of a page. It draws on a map of the streams.
func (model *Model) Section(m *report.Map, u report.System) report.Section {
	subbasins := report.Table{Caption: "Subbasins", Header: []string{
		"Subbasin", "Drains to", "Area (km²)", "Curve number", "Path (km)", "tc (h)", "Lag (h)", "Storage (h)",
	}}
	for _, s := range model.Subbasins {
		subbasins.Rows = append(subbasins.Rows, []any{
			s.Name, s.Downstream, s.Area, s.CurveNumber, s.Path, s.Tc, s.Lag, s.Storage,
		})
	}
	reaches := report.TableOf("Reaches", model.Reaches, "Reach", "From", "To", "Length (km)", "Slope", "K (h)", "x",
		"Steps")
	text := fmt.Sprintf("In HEC-HMS, import model.basin as a basin model, and use a time step of %g minutes. "+
		"Its times are fixed at %s of runoff, which is that of the design storm, or without --idf of an assumed rare "+
		"one. A real basin is slower in a lighter storm: for one, repeat this with its --intensity or --peak-flow.",
		model.Step, u.Text(model.Intensity, "mm/h"))
	return report.Section{
		Title: "Model for HEC-HMS", Text: []string{text},
		Figures: []report.Figure{model.drawOn(m)}, Tables: []report.Table{subbasins, reaches},
	}
}

func (model *Model) drawOn(m *report.Map) *report.Map {
	m.Caption = "The subbasins, and the reaches between their junctions."
	for i, s := range model.Subbasins {
		fill := report.Nth(i)
		fill.A = 50
		m.Area(s.divide, fill, 1.2)
	}
	for _, r := range model.Reaches {
		m.Lines([]orb.LineString{r.line}, report.Line, report.River, 3)
		m.Point(r.line[0], report.River, 5)
	}
	m.Point(model.outlet, report.Red, 8)
	if len(model.Subbasins) <= report.MostLabels {
		for _, s := range model.Subbasins {
			m.Label(s.middle, s.Name)
		}
	}
	m.Key("Reaches", report.Line, report.River)
	m.Key("Junctions", report.Dots, report.River)
	m.Key("Outlet", report.Dots, report.Red)
	return m
}

// SubbasinLayer has their outlines.
func (model *Model) SubbasinLayer() layers.Vector {
	var divides []orb.MultiPolygon
	for _, s := range model.Subbasins {
		divides = append(divides, s.divide)
	}
	style := layers.Single(layers.Fill(color.NRGBA{255, 243, 163, 60}, report.Ink, 0.4))
	style = style.Labelled(`"id"`, layers.AroundPoint)
	return layers.With(layers.Vector{Table: "subbasins", Title: "Subbasins", Style: style}, divides, model.Subbasins)
}

// ReachLayer has their lines.
func (model *Model) ReachLayer() layers.Vector {
	var lines []orb.LineString
	for _, r := range model.Reaches {
		lines = append(lines, r.line)
	}
	style := layers.Single(layers.Stroke(report.Orange, 0.9, "solid"))
	return layers.With(layers.Vector{Table: "reaches", Title: "Reaches", Style: style}, lines, model.Reaches)
}
