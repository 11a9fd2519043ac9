package report

import (
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/basintime/basintime/internal/results"
)

// Saved is the chart with a name, under which a page also saves it as an SVG file.
func (c Chart) Saved(name string) Chart {
	c.file = name + ".svg"
	return c
}

func (p Page) writeCharts(folder *results.Folder) error {
	for _, section := range p.Sections {
		for _, figure := range section.Figures {
			if chart, isChart := figure.(Chart); isChart && chart.file != "" {
				if err := folder.Write(chart.file, chart.writeSVG); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// writeSVG draws the chart to stand alone, with its legend beside it and without its caption.
func (c Chart) writeSVG(out io.Writer) error {
	const gap = 12
	p, legend := c.plot(new(drawing), 5), plot.NewLegend()
	legend.Top, legend.Left, legend.TextStyle.Font = true, true, p.X.Tick.Label.Font
	legend.Padding = gap / 2
	for _, s := range c.Series {
		if key, hasKey := plotterFor(s, plotter.XYs{{}}).(plot.Thumbnailer); hasKey && s.Name != "" {
			legend.Add(s.Name, key)
		}
	}
	width, height := c.size()
	beside := 1.3*legend.Rectangle(draw.Canvas{}).Size().X + gap // with room for a wider font than the one that is named
	canvas := vgsvg.New(width+beside, height)
	whole := draw.Crop(draw.New(canvas), 0, 0, 0, -gap/2)
	p.Draw(draw.Crop(whole, 0, -beside, 0, 0))
	legend.Draw(draw.Crop(whole, width+vg.Length(gap/2), 0, 0, 0))
	_, err := canvas.WriteTo(out)
	return err
}
