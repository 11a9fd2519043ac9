package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/streams"
)

// largestStreams are as many links as a page can bear, from the smallest of them up.
func (n *Network) largestStreams() []streams.Stream {
	const most = 3000
	areas := make([]float64, len(n.Streams))
	for i, s := range n.Streams {
		areas[i] = s.Area
	}
	slices.Sort(areas)
	least := 0.0
	if len(areas) > most {
		least = areas[len(areas)-most-1]
	}
	var shown []streams.Stream
	for _, s := range n.Streams {
		if s.Area > least {
			shown = append(shown, s)
		}
	}
	slices.SortStableFunc(shown, func(a, b streams.Stream) int { return cmp.Compare(a.Area, b.Area) })
	return shown
}

func (n *Network) streamMap(classes []layers.Class) *report.Map {
	m, shown, u := n.relief.Map(n.grid, nil, nil), n.largestStreams(), n.Settings.Units
	var lines []report.Pointable
	for _, s := range shown {
		class := slices.IndexFunc(classes, func(c layers.Class) bool { return s.Mean <= c.Value })
		label := fmt.Sprintf("Link %d: %s, design tc %s h, lag %s h, greatest time %s h",
			s.ID, u.Text(s.Area, "km²"), report.Number(s.DesignTc), report.Number(s.Mean), report.Number(s.Tc))
		if s.Truncated {
			label += " (truncated)"
		}
		width := 1 + 3.5*math.Pow(s.Area/n.Largest.Area, 0.35)
		lines = append(lines, report.Pointable{Line: s.Line, Color: classes[max(0, class)].Color, Width: width, Label: label})
	}
	m.Pointables(lines)
	for _, class := range classes {
		m.Key(class.Label, report.Line, class.Color)
	}
	m.Caption = "Point at a stream to see its area and times."
	if len(shown) < n.Links {
		m.Caption += fmt.Sprintf(" The %d largest links are shown; network.gpkg has all.", len(shown))
	}
	return m
}

func (n *Network) plainMap() *report.Map {
	m := n.relief.Map(n.grid, nil, nil)
	var lines []orb.LineString
	for _, s := range n.largestStreams() {
		lines = append(lines, s.Line)
	}
	m.Lines(lines, report.Line, report.Sky, 1)
	m.Key("Streams", report.Line, report.Sky)

	return m
}
