// This file draws the page's map of the crossings, and a close-up of each one's basin.

package network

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
	"github.com/basintime/basintime/internal/report"
)

// mostCloseups keeps the page to a few megabytes. The largest basins get them.
const mostCloseups = 500

var basinFill = color.NRGBA{217, 154, 0, 10}

// placedCrossings are those on the DEM, from the largest.
func (n *Network) placedCrossings() []Crossing {
	placed := slices.DeleteFunc(slices.Clone(n.Crossings), func(c Crossing) bool { return c.cell == culvert.OffData })
	slices.SortStableFunc(placed, func(a, b Crossing) int { return cmp.Compare(b.Area, a.Area) })
	return placed
}

// shadeCrossings makes the relief around the crossings and the smaller half of their basins, while the DEM is at hand.
// A bridge's basin would draw the map out to the whole DEM.
func (w *sweeper) shadeCrossings() {
	const margin = 10 // cells
	placed, d := w.placedCrossings(), w.routed.DEM
	if len(placed) == 0 {
		return
	}
	box := d.Center(placed[0].cell).Bound()
	for i, c := range placed {
		box = box.Extend(d.Center(c.cell))
		if i >= len(placed)/2 && len(c.divide) > 0 {
			box = box.Union(c.divide.Bound())
		}
	}
	left, top := d.Locate(box.LeftTop())
	right, bottom := d.Locate(box.RightBottom())
	window := dem.Window{Col: int(left), Row: int(top), Cols: int(right-left) + 1, Rows: int(bottom-top) + 1}
	w.closeRelief = report.NewRelief(d, window.Grow(margin).Intersect(d.Whole()))
}

// crossingMap also tells, by their ids, which crossings have a close-up.
func (n *Network) crossingMap() (m *report.Map, hasCloseup map[int]bool) {
	m, hasCloseup = n.closeRelief.Map(n.grid, nil, nil), map[int]bool{}
	placed, streams, backdrop := n.placedCrossings(), n.largestStreams(), n.relief.Map(n.grid, nil, nil)
	for _, c := range placed[:min(len(placed), mostCloseups)] {
		if len(c.divide) == 0 {
			continue
		}
		m.Area(c.divide, basinFill, 0.4)
		const leastCells = 12
		box := c.divide.Bound().Union(c.site.At.Bound().Pad(leastCells * n.grid.StepX))
		view := m.Closeup(c.anchor(), n.titleOf(c), box, backdrop)
		view.Area(c.divide, color.NRGBA{217, 154, 0, 70}, 1.5)
		n.drawLines(view, streams, 100, 2)
		view.Point(c.site.At, colorOf(c), 7)
		hasCloseup[c.ID] = true
	}
	n.drawLines(m, streams, len(streams), 1)
	for _, c := range slices.Backward(placed) {
		if hasCloseup[c.ID] {
			m.LinkedPoint(c.site.At, colorOf(c), 4.5, report.Link{Text: n.titleOf(c), To: c.anchor()})
		} else {
			m.Point(c.site.At, colorOf(c), 4.5)
		}
		if len(placed) <= mostLabels {
			m.Label(c.site.At, strconv.Itoa(c.ID))
		}
	}
	n.keyCrossings(m, placed)
	m.Caption = "Click on a crossing, or on its number in the table, to see its basin."
	if len(placed) > mostCloseups {
		m.Caption += fmt.Sprintf(" The %d largest basins are shown; network.gpkg has all.", mostCloseups)
	}
	return m, hasCloseup
}

// drawLines draws the roads in view, and at most a number of the streams, which are listed from the smallest.
func (n *Network) drawLines(m *report.Map, streams []Stream, most int, width float64) {
	view := m.Bound()
	var rivers, roads []orb.LineString
	for _, s := range slices.Backward(streams) {
		if len(rivers) < most && s.Line.Bound().Intersects(view) {
			rivers = append(rivers, clip.LineString(view, s.Line.Clone())...)
		}
	}
	for _, road := range n.inventory.Roads.Within(view, 2*most) {
		for _, part := range n.inventory.RoadFeatures[road].Parts {
			roads = append(roads, clip.LineString(view, part.Clone())...)
		}
	}
	m.Lines(rivers, report.Line, report.Sky, width)
	m.Lines(roads, report.Line, report.Ink, 1.5*width)
}

func (n *Network) keyCrossings(m *report.Map, placed []Crossing) {
	m.Key("Streams", report.Line, report.Sky)
	if n.inventory.Roads != nil {
		m.Key("Roads", report.Line, report.Ink)
	}
	for _, kind := range []string{"given", "assumed"} {
		if i := slices.IndexFunc(placed, func(c Crossing) bool { return c.Culvert == kind }); i >= 0 {
			m.Key("Culvert, "+kind, report.Dots, colorOf(placed[i]))
		}
	}
}

func colorOf(c Crossing) color.NRGBA {
	if c.site.Culvert == culvert.Assumed {
		return report.Red
	}
	return report.River
}

func (n *Network) titleOf(c Crossing) string {
	title := fmt.Sprint("Crossing ", c.ID)
	if c.CulvertID != "" {
		title += ", culvert " + c.CulvertID
	}
	if c.Roads != "" {
		title += ", " + c.Roads
	}
	title += ": " + n.Settings.Units.Text(c.Area, "km²")
	if c.DesignTc > 0 {
		title += ", design tc " + report.Number(c.DesignTc) + " h"
	}
	return title
}
