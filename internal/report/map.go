package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"image"
	"image/color"
	"image/jpeg"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/basintime/basintime/dem"
)

// Map is a Relief with lines and points over it, a legend, a scale bar and a north arrow.
type Map struct {
	Caption string
	grid    dem.Grid
	picture image.Image
	legend  []legendEntry
	shapes  strings.Builder

	backdrop *Map // whose picture shows in the close-ups where this one's ends
	closeups []closeup
}

// Key adds a line to the legend.
func (m *Map) Key(label string, mark Mark, c color.NRGBA) {
	m.legend = append(m.legend, legendEntry{label, hex(c), string(mark)})
}

// Lines draws lines, with a width in thousandths of the map's longer side.
func (m *Map) Lines(lines []orb.LineString, mark Mark, c color.NRGBA, width float64) {
	dashes := "none"
	width *= m.unit()
	if mark == Dashes {
		dashes = fmt.Sprintf("%.1f %.1f", 2.5*width, 2.2*width)
	}
	fmt.Fprintf(&m.shapes, `<path d="%s" fill="none" stroke="%s" stroke-width="%.2f" stroke-dasharray="%s"/>`,
		m.path(lines), hex(c), width, dashes)
}

// Area draws a polygon's outline, and fills it as far as the fill is opaque.
func (m *Map) Area(shape orb.MultiPolygon, fill color.NRGBA, width float64) {
	var rings []orb.LineString
	for _, polygon := range shape {
		for _, ring := range polygon {
			rings = append(rings, orb.LineString(ring))
		}
	}
	const element = `<path d="%s" fill="%s" fill-opacity="%.2f" fill-rule="evenodd" stroke="%s" stroke-width="%.2f"/>`
	fmt.Fprintf(&m.shapes, element, m.path(rings), hex(fill), float64(fill.A)/255, hex(Ink), width*m.unit())
}

// Point draws a dot.
func (m *Map) Point(p orb.Point, c color.NRGBA, radius float64) {
	at := m.pixel(p)
	fmt.Fprintf(&m.shapes, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s" stroke="#fff" stroke-width="%.1f"/>`,
		at[0], at[1], radius*m.unit(), hex(c), radius*m.unit()/3)
}

func (m *Map) pixel(p orb.Point) orb.Point {
	x, y := m.grid.Locate(p)
	return orb.Point{x, y}
}

func (m *Map) unit() float64 { return float64(max(m.grid.Cols, m.grid.Rows)) / 1000 }

func (m *Map) path(lines []orb.LineString) string {
	var path strings.Builder
	for _, line := range lines {
		pixels := make(orb.LineString, len(line))
		for i, p := range line {
			pixels[i] = m.pixel(p)
		}
		command := "M"
		for _, p := range simplify.DouglasPeucker(0.8).LineString(pixels) {
			fmt.Fprintf(&path, "%s%.1f %.1f", command, p[0], p[1])
			command = " "
		}
	}
	return path.String()
}

func (m *Map) draw() (drawing, error) {
	picture, err := m.image("")
	if err != nil {
		return drawing{}, err
	}
	content := picture + m.overlay()
	if len(m.closeups) > 0 {
		if content, err = m.withCloseups(); err != nil {
			return drawing{}, err
		}
	}
	const frame = `<svg role="img" aria-label="%s" viewBox="0 0 %d %d" stroke-linejoin="round" stroke-linecap="round">
%s
</svg>`
	svg := fmt.Sprintf(frame, html.EscapeString(m.Caption), m.grid.Cols, m.grid.Rows, content)
	// The caption is escaped, and the rest is numbers.
	return drawing{SVG: template.HTML(svg), Legend: m.legend, Caption: m.Caption, Map: true}, nil
}

// image is the element that holds the picture, with further attributes.
func (m *Map) image(attributes string) (string, error) {
	var picture bytes.Buffer
	err := jpeg.Encode(&picture, m.picture, &jpeg.Options{Quality: 88})
	return fmt.Sprintf(`<image%s width="%d" height="%d" href="data:image/jpeg;base64,%s"/>`,
		attributes, m.grid.Cols, m.grid.Rows, base64.StdEncoding.EncodeToString(picture.Bytes())), err
}

// overlay is all that lies over the picture.
func (m *Map) overlay() string {
	return m.shapes.String() + "\n" + m.scaleBar() + "\n" + m.northArrow()
}

// inset places markup, drawn in thousandths of the map's longer side, at a pixel.
func (m *Map) inset(x, y float64, markup string) string {
	const group = `<g transform="translate(%.1f %.1f) scale(%.3f)" font-size="17" fill="#1b2733">%s</g>`
	return fmt.Sprintf(group, x, y, m.unit(), markup)
}

func (m *Map) scaleBar() string {
	pixel := m.grid.Sizes[0].Width
	metres := RoundUp(pixel * float64(m.grid.Cols) / 10)
	length, label := metres/pixel/m.unit(), Digits(metres, 3, false)+" m"
	if metres >= 1000 {
		label = Digits(metres/1000, 3, false) + " km"
	}
	const (
		backing = `<rect x="-10" y="-34" width="%.1f" height="46" rx="4" fill="#fff" opacity="0.85"/>` + "\n"
		bar     = `<path d="M0 -7V0H%.1fV-7" fill="none" stroke="#1b2733" stroke-width="2"/>`
		text    = `<text x="%.1f" y="-12" text-anchor="middle">%s</text>`
	)
	markup := fmt.Sprintf(backing+bar+text, length+20, length, length/2, label)
	return m.inset(24*m.unit(), float64(m.grid.Rows)-26*m.unit(), markup)
}

func (m *Map) northArrow() string {
	const arrow = `<circle r="27" fill="#fff" opacity="0.85"/><path d="M0 -21L8 1L0 -4L-8 1Z"/>` +
		`<text y="19" text-anchor="middle">N</text>`
	return m.inset(float64(m.grid.Cols)-40*m.unit(), 40*m.unit(), arrow)
}
