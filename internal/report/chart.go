package report

import (
	"bytes"
	"html"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Mark is how a series is drawn.
type Mark string

// The marks. For Bars, X holds the edges and so has one more value than Y.
const (
	Line   Mark = "line"
	Dashes Mark = "dashes"
	Dots   Mark = "dots"
	Rings  Mark = "rings"
	Bars   Mark = "box"
)

// Series is one set of points. NaN breaks a line. One without a name is not in the legend.
type Series struct {
	Name   string
	Mark   Mark
	Color  color.NRGBA
	Colors []color.NRGBA // per bar; optional
	X, Y   []float64
}

// Axis describes one side of a chart.
type Axis struct {
	Label    string
	Log      bool
	Dates    bool     // values are seconds since 1970
	Names    []string // for the values 0, 1, ...
	Floating bool     // need not start at zero
}

// Chart is a plot with a caption.
type Chart struct {
	Caption string
	X, Y    Axis
	Series  []Series
	Half    bool
	Height  float64 // points; 0 for the usual
	Above   *Chart  // a low panel on the same x axis, such as rain over flow

	file string // see Saved

}

var svgOpening = regexp.MustCompile(`(?s)^.*?<svg width="[^"]*" height="[^"]*"`)

func (c Chart) size() (width, height vg.Length) {
	width, height = 690, 250
	if c.Half {
		width, height = 336, 235
	}
	if c.Height > 0 {
		height = vg.Length(c.Height)
	}
	return width, height
}

func (c Chart) draw() (drawing, error) {
	width, height := c.size()
	result := drawing{Caption: c.Caption, Half: c.Half}
	main := c.plot(&result, 5)
	canvas := vgsvg.New(width, height)
	area := draw.Crop(draw.New(canvas), 0, -8, 0, -3)
	if c.Above != nil {
		c.Above.X, c.Above.X.Label = c.X, ""
		above := c.Above.plot(&result, 2)
		above.X.Min, above.X.Max = main.X.Min, main.X.Max
		// The panels line up only if they have the same ticks, whose labels set the margins.
		above.X.Tick.Marker, above.X.Tick.Label.Color = main.X.Tick.Marker, color.White
		upper := draw.Crop(area, 0, 0, 0.68*height, 0)
		area = draw.Crop(area, 0, 0, 0, -0.28*height)
		shift := main.DataCanvas(area).Min.X - above.DataCanvas(upper).Min.X
		above.Draw(draw.Crop(upper, max(0, shift), 0, 0, 0))
		area = draw.Crop(area, max(0, -shift), 0, 0, 0)
	}
	main.Draw(area)
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return result, err
	}
	opening := `<svg role="img" aria-label="` + html.EscapeString(c.Caption) + `"`
	result.SVG = template.HTML(svgOpening.ReplaceAllLiteral(out.Bytes(), []byte(opening))) // the canvas escapes its text
	return result, nil
}

func (c Chart) plot(result *drawing, yTicks int) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{232}, color.Gray{232}
	p.Add(grid)
	for _, s := range c.Series {
		if s.Name != "" {
			result.Legend = append(result.Legend, legendEntry{s.Name, hex(s.Color), string(s.Mark)})
		}
		if s.Mark == Bars {
			p.Add(bars(s))
			continue
		}
		for _, points := range c.pieces(s) {
			p.Add(plotterFor(s, points))
		}
	}
	c.X.apply(&p.X, 7-(2+btoi(c.X.Dates))*btoi(c.Half))
	c.Y.apply(&p.Y, yTicks)
	return p
}

func btoi(b bool) int { return map[bool]int{true: 1}[b] }

const mostBuckets = 900

// Thinned copies a long line with only the troughs and peaks that can be seen.
func (s Series) Thinned() Series {
	bucket, thin := 1+len(s.Y)/mostBuckets, s
	thin.X, thin.Y = nil, nil
	for from := 0; from < len(s.Y); from += bucket {
		low, high := from, from
		for i := from; i < min(from+bucket, len(s.Y)); i++ {
			if math.IsNaN(s.Y[low]) || s.Y[i] < s.Y[low] {
				low = i
			}
			if math.IsNaN(s.Y[high]) || s.Y[i] > s.Y[high] {
				high = i
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			thin.X, thin.Y = append(thin.X, s.X[i]), append(thin.Y, s.Y[i])
		}
	}
	return thin
}

// pieces splits a series at points that cannot be drawn.
func (c Chart) pieces(s Series) (pieces []plotter.XYs) {
	if (s.Mark == Line || s.Mark == Dashes) && len(s.Y) > 2*mostBuckets {
		s = s.Thinned()
	}
	var current plotter.XYs
	for i, y := range s.Y {
		if c.X.holds(s.X[i]) && c.Y.holds(y) {
			current = append(current, plotter.XY{X: s.X[i], Y: y})
		} else if len(current) > 0 {
			pieces, current = append(pieces, current), nil
		}
	}
	if len(current) > 0 {
		pieces = append(pieces, current)
	}
	return pieces
}

func plotterFor(s Series, points plotter.XYs) plot.Plotter {
	glyph := draw.GlyphStyle{Color: s.Color, Radius: vg.Length(3 - 1.2*float64(btoi(len(s.Y) > 80)))}
	line := draw.LineStyle{Color: s.Color, Width: vg.Length(1.5 - 0.8*float64(btoi(len(s.Y) > 1500)))}
	switch s.Mark {
	case Dots:
		glyph.Shape = draw.CircleGlyph{}
		return &plotter.Scatter{XYs: points, GlyphStyle: glyph}
	case Rings:
		glyph.Shape = draw.RingGlyph{}
		return &plotter.Scatter{XYs: points, GlyphStyle: glyph}
	case Dashes:
		line.Width, line.Dashes = 1.2, []vg.Length{4, 3}
	}
	return &plotter.Line{XYs: points, LineStyle: line}
}

// bars draws a Series as rectangles, each in its own colour, which the library's histogram cannot.
type bars Series

func (b bars) DataRange() (xMin, xMax, yMin, yMax float64) {
	for _, y := range b.Y {
		if y > yMax {
			yMax = y
		}
	}
	return b.X[0], b.X[len(b.X)-1], 0, yMax
}

func (b bars) Plot(canvas draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&canvas)
	for i, y := range b.Y {
		if math.IsNaN(y) || y == 0 {
			continue
		}
		left, right, fill := toX(b.X[i]), toX(b.X[i+1]), b.Color
		if right-left > 5 {
			left, right = left+0.4, right-0.4
		}
		if b.Colors != nil {
			fill = b.Colors[i]
		}
		right = max(right, left+0.4)
		corners := []vg.Point{{X: left, Y: toY(0)}, {X: right, Y: toY(0)}, {X: right, Y: toY(y)}, {X: left, Y: toY(y)}}
		canvas.FillPolygon(fill, canvas.ClipPolygonXY(corners))
	}
}
