// This file draws the page's map of the crossings, and a close-up of each one's basin.

package crossings

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/streams"
)

// mostCloseups keeps the page to a few megabytes. The largest basins get them.
const mostCloseups = 500

var basinFill = color.NRGBA{217, 154, 0, 10}

// placedCrossings are those on the DEM, from the largest.
func (s *Set) placedCrossings() []*Crossing {
	placed := slices.DeleteFunc(slices.Clone(s.Rows), func(c *Crossing) bool { return c.Cells == 0 })
	slices.SortStableFunc(placed, func(a, b *Crossing) int { return cmp.Compare(b.Area, a.Area) })
	return placed
}

// Shade makes the relief around the crossings and the smaller half of their basins, while a DEM is at hand.
// A bridge's basin would draw the map out to the whole DEM.
func (s *Set) Shade(d *dem.DEM) {
	const margin = 10 // cells
	placed := s.placedCrossings()
	if len(placed) == 0 {
		return
	}
	box := placed[0].centre.Bound()
	for i, c := range placed {
		box = box.Extend(c.centre)
		if i >= len(placed)/2 && len(c.divide) > 0 {
			box = box.Union(c.divide.Bound())
		}
	}
	s.closeRelief = report.NewRelief(d, grids.Over(d.Grid, box).Grow(margin).Intersect(d.Whole()))
}

// Backdrop is what the crossings are drawn on.
type Backdrop struct {
	Grid    dem.Grid
	Relief  *report.Relief
	Streams []streams.Stream // from the smallest
}

type drawing struct {
	*Set
	on    Backdrop
	units report.System
}

// crossingMap also tells, by their ids, which crossings have a close-up.
func (d drawing) crossingMap() (m *report.Map, hasCloseup map[int]bool) {
	m, hasCloseup = d.closeRelief.Map(d.on.Grid, nil, nil), map[int]bool{}
	placed, links, backdrop := d.placedCrossings(), d.on.Streams, d.on.Relief.Map(d.on.Grid, nil, nil)
	for _, c := range placed[:min(len(placed), mostCloseups)] {
		if len(c.divide) == 0 {
			continue
		}
		m.Area(c.divide, basinFill, 0.4)
		const leastCells = 12
		box := c.divide.Bound().Union(c.site.At.Bound().Pad(leastCells * d.on.Grid.StepX))
		view := m.Closeup(c.anchor(), d.titleOf(c), box, backdrop)
		view.Area(c.divide, color.NRGBA{217, 154, 0, 70}, 1.5)
		d.drawLines(view, links, 100, 2)
		view.Point(c.site.At, colorOf(c), 7)
		hasCloseup[c.ID] = true
	}
	d.drawLines(m, links, len(links), 1)
	for _, c := range slices.Backward(placed) {
		if hasCloseup[c.ID] {
			m.LinkedPoint(c.site.At, colorOf(c), 4.5, report.Link{Text: d.titleOf(c), To: c.anchor()})
		} else {
			m.Point(c.site.At, colorOf(c), 4.5)
		}
		if len(placed) <= report.MostLabels {
			m.Label(c.site.At, strconv.Itoa(c.ID))
		}
	}
	d.keyCrossings(m, placed)
	m.Caption = "Click on a crossing, or on its number in the table, to see its basin."
	if len(placed) > mostCloseups {
		m.Caption += fmt.Sprintf(" The %d largest basins are shown; network.gpkg has all.", mostCloseups)
	}
	return m, hasCloseup
}

// drawLines draws the roads in view, and at most a number of the streams, which are listed from the smallest.
func (d drawing) drawLines(m *report.Map, links []streams.Stream, most int, width float64) {
	view := m.Bound()
	var rivers, roads []orb.LineString
	for _, s := range slices.Backward(links) {
		if len(rivers) < most && s.Line.Bound().Intersects(view) {
			rivers = append(rivers, clip.LineString(view, s.Line.Clone())...)
		}
	}
	for _, road := range d.inventory.Roads.Within(view, 2*most) {
		for _, part := range d.inventory.RoadFeatures[road].Parts {
			roads = append(roads, clip.LineString(view, part.Clone())...)
		}
	}
	m.Lines(rivers, report.Line, report.Sky, width)
	m.Lines(roads, report.Line, report.Ink, 1.5*width)
}

func (d drawing) keyCrossings(m *report.Map, placed []*Crossing) {
	m.Key("Streams", report.Line, report.Sky)
	if d.inventory.Roads != nil {
		m.Key("Roads", report.Line, report.Ink)
	}
	for _, kind := range []string{"given", "assumed"} {
		if i := slices.IndexFunc(placed, func(c *Crossing) bool { return c.Culvert == kind }); i >= 0 {
			m.Key("Culvert, "+kind, report.Dots, colorOf(placed[i]))
		}
	}
}

func colorOf(c *Crossing) color.NRGBA {
	if c.site.Culvert == culvert.Assumed {
		return report.Red
	}
	return report.River
}

func (d drawing) titleOf(c *Crossing) string {
	title := fmt.Sprint("Crossing ", c.ID)
	if c.CulvertID != "" {
		title += ", culvert " + c.CulvertID
	}
	if c.Roads != "" {
		title += ", " + c.Roads
	}
	title += ": " + d.units.Text(c.Area, "km²")
	if c.DesignTc > 0 {
		title += ", design tc " + report.Number(c.DesignTc) + " h"
	}
	return title
}
