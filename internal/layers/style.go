// This file writes the styles and project files that make results open in QGIS ready to read.

package layers

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"strings"
)

// Style is the XML that describes how a layer is drawn. It is the same in a .qml file, a GeoPackage and a project.
type Style string

// QML wraps the style as a file of its own.
func (s Style) QML() string {
	return xmlf(`<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="%d">
%s
</qgis>
`, s.labelled(), s)
}

// OfBand is a raster's style for another band than the first, counted from 0.
func (s Style) OfBand(index int) Style {
	return Style(strings.Replace(string(s), ` band="1"`, fmt.Sprintf(` band="%d"`, index+1), 1))
}

func (s Style) labelled() int { return min(1, strings.Count(string(s), "<labeling")) }

// xmlf is Sprintf that escapes each string. Markup is passed as a Style.
func xmlf(format string, values ...any) string {
	for i, value := range values {
		switch value := value.(type) {
		case string:
			var escaped strings.Builder
			_ = xml.EscapeText(&escaped, []byte(value))
			values[i] = escaped.String()
		case color.NRGBA:
			values[i] = fmt.Sprintf("%d,%d,%d,%d", value.R, value.G, value.B, value.A)
		}
	}
	return fmt.Sprintf(format, values...)
}

func stylef(format string, values ...any) Style { return Style(xmlf(format, values...)) }

// Class is a value with its colour and legend text.
type Class struct {
	Value float64
	Label string
	Color color.NRGBA
}

func entries(element Style, classes []Class) (all Style) {
	for _, c := range classes {
		all += stylef(`<%s value="%g" label="%s" color="#%02x%02x%02x" alpha="%d"/>`+"\n",
			element, c.Value, c.Label, c.Color.R, c.Color.G, c.Color.B, c.Color.A)
	}
	return all
}

// Paletted draws a raster of classes.
func Paletted(classes []Class, opacity float64) Style {
	return stylef(`<pipe><rasterrenderer type="paletted" band="1" opacity="%g" alphaBand="-1"><colorPalette>
%s</colorPalette></rasterrenderer></pipe>`, opacity, entries("paletteEntry", classes))
}

// Ramp draws a raster by blending the colours of rising values.
func Ramp(stops []Class, unit string, opacity float64) Style {
	least, most := stops[0].Value, stops[len(stops)-1].Value
	const (
		renderer = `<rasterrenderer type="singlebandpseudocolor" band="1" opacity="%g" alphaBand="-1"` +
			` classificationMin="%g" classificationMax="%g">` + "\n%s</rasterrenderer>"
		shader = `<rastershader><colorrampshader colorRampType="INTERPOLATED" classificationMode="1" clip="0"` +
			` minimumValue="%g" maximumValue="%g">` + "\n%s</colorrampshader></rastershader>"
	)
	legend := stylef(`<rampLegendSettings useContinuousLegend="0" suffix=" %s"/>`, unit)
	colors := stylef(shader, least, most, entries("item", stops)+legend)
	return stylef("<pipe>"+renderer+"</pipe>", opacity, least, most, colors)
}

// Hillshade draws heights as relief. ZFactor is map units per metre.
func Hillshade(zFactor float64) Style {
	const (
		renderer = `<rasterrenderer type="hillshade" band="1" opacity="1" alphaBand="-1"` +
			` azimuth="315" angle="45" multidirection="0" zfactor="%g"/>` + "\n"
		brighter = `<brightnesscontrast brightness="45" contrast="-15" gamma="1"/>`
		smoother = `<rasterresampler zoomedInResampler="bilinear" zoomedOutResampler="bilinear" maxOversampling="2"/>`
	)
	return stylef("<pipe>"+renderer+brighter+smoother+"</pipe>", zFactor)
}
