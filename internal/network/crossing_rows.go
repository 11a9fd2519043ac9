// This file makes the rows of crossings.csv: which there are, and the columns that come from the user's files.

package network

import (
	"math"
	"reflect"
	"slices"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// listCrossings gives each crossing its row, as yet without times. With an outlet, only those of its basin count.
func (w *sweeper) listCrossings() {
	links, isOneBasin, leftOut := w.linksByFoot(), w.Settings.Outlet != "", 0
	for _, site := range w.inventory.Crossings(w.routed.Network, w.routed.Openings, w.search) {
		link := w.linkBelow(site.Cell, links)
		isGiven := site.Culvert != culvert.Assumed
		isBelowOutlet := !isGiven && link != nil && link.Downstream == nil && links[site.Cell] == link
		if isOneBasin && (link == nil || isBelowOutlet) && !math.IsNaN(site.At.X()) {
			if isGiven {
				leftOut++
			}
			continue
		}
		c := w.newCrossing(site)
		c.ID = len(w.Crossings) + 1
		if link != nil {
			c.StreamID = link.ID
		}
		w.Crossings = append(w.Crossings, c)
	}
	w.openings = slices.DeleteFunc(slices.Clone(w.routed.Openings), func(o culvert.Opening) bool {
		return o.Cells == nil || (isOneBasin && w.linkBelow(o.Cells[0], links) == nil)
	})
	w.warnOfList(leftOut, len(w.Crossings))
}

func (n *Network) warnOfList(leftOut, listed int) {
	if leftOut > 0 {
		n.Warnings.Add("culverts_left_out", "%d of the culverts lie outside the basin of --outlet, and have no row", leftOut)
	}
	if listed == 0 {
		n.Warnings.Add("no_crossings", "no stream of %g km2 or more crosses the lines; lower --crossing-area",
			n.search.LeastArea/units.Km2)
	}
}

// linksByFoot finds the links by their last cells.
func (w *sweeper) linksByFoot() map[int]*Stream {
	links := make(map[int]*Stream, len(w.Streams))
	for i, s := range w.Streams {
		if cell, inside := w.routed.DEM.CellAt([2]float64{s.X, s.Y}); inside {
			links[cell] = &w.Streams[i]
		}
	}
	return links
}

// linkBelow is the link that a cell lies on or first drains to; nil if there is none.
func (w *sweeper) linkBelow(cell int, links map[int]*Stream) *Stream {
	for flowsOn := cell != culvert.OffData; flowsOn; cell, flowsOn = w.routed.Network.Receiver(cell) {
		if link := links[cell]; link != nil {
			return link
		}
	}
	return nil
}

func (w *sweeper) newCrossing(site culvert.Crossing) Crossing {
	c := Crossing{Culvert: culvert.Kind(site.Culvert), Merged: site.Merged, site: site, cell: site.Cell}
	blankNumbers(reflect.ValueOf(&c).Elem())
	c.X, c.Y, c.Roads, c.CutDepth = site.At.X(), site.At.Y(), w.inventory.RoadNames(site.Roads), site.Depth
	if site.Culvert != culvert.Assumed {
		c.CulvertID = w.inventory.CulvertIDs[site.Culvert]
		if problem := w.inventory.CulvertFeatures[site.Culvert].Problem; problem != nil {
			c.Reason = report.WithoutFolders(problem.Error())
			return c
		}
	}
	if site.Cell == culvert.OffData {
		c.Reason = "the culvert lies outside the DEM, or on nodata"
		return c
	}
	c.Area = culvert.AreaAt(w.routed.Network, site.Cell) / units.Km2
	c.Ditch = 100 * w.inventory.DitchShare(w.routed.Network, site)
	return c
}

// blankNumbers makes the figures of a row NaN, so that one which is never found is written as empty and not as 0.
func blankNumbers(row reflect.Value) {
	for i := range row.NumField() {
		switch field := row.Field(i); {
		case !field.CanSet():
		case field.Kind() == reflect.Float64:
			field.SetFloat(math.NaN())
		case field.Kind() == reflect.Struct:
			blankNumbers(field)
		}
	}
}

// completeRows gives all rows the same columns: the design figures, then the attributes of culverts and of roads.
func (n *Network) completeRows() {
	if len(n.Crossings) == 0 {
		return
	}
	fullest := slices.MaxFunc(n.Crossings, func(a, b Crossing) int { return len(a.Further) - len(b.Further) })
	taken := append(fullest.record().Names(), "", "fid", "geom")
	ofCulverts := columnsFor(n.inventory.CulvertAttributes(), "culvert_", &taken)
	ofRoads := columnsFor(features.Attributes(n.inventory.RoadFeatures), "road_", &taken)
	for i := range n.Crossings {
		c := &n.Crossings[i]
		for _, lacking := range fullest.Further[len(c.Further):] {
			c.Further = append(c.Further, results.Field{Name: lacking.Name, Value: math.NaN()})
		}
		var own, road features.Feature
		if c.site.Culvert != culvert.Assumed {
			own = n.inventory.CulvertFeatures[c.site.Culvert]
		}
		if len(c.site.Roads) > 0 {
			road = n.inventory.RoadFeatures[c.site.Roads[0]]
		}
		c.Further = slices.Concat(c.Further, ofCulverts.of(own), ofRoads.of(road))
	}
}

// attributeColumns are the columns that hold the user's attributes.
type attributeColumns []attributeColumn

type attributeColumn struct{ column, attribute string }

// columnsFor puts a prefix before each attribute whose name is taken, and adds the columns to those taken.
func columnsFor(attributes []string, prefix string, taken *[]string) (columns attributeColumns) {
	for _, name := range attributes {
		column := name
		for slices.Contains(*taken, column) || (column != name && slices.Contains(attributes, column)) {
			column = prefix + column
		}
		*taken = append(*taken, column)
		columns = append(columns, attributeColumn{column, name})
	}
	return columns
}

func (columns attributeColumns) of(f features.Feature) (own results.Record) {
	for _, c := range columns {
		own = append(own, results.Field{Name: c.column, Value: f.Text(c.attribute)})
	}
	return own
}

// record is the crossing as one flat row.
func (c Crossing) record() results.Record {
	own := results.FieldsOf(c)
	return append(own[:len(own)-1], c.Further...)
}
