// This file completes the rows of crossings.csv with the columns that come from the user's files.

package crossings

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// Complete gives all rows the same columns, and explains the first of each kind of their warnings.
func (s *Set) Complete(warnings *warn.List) {
	var reservoirsMet []int
	for _, c := range s.Rows {
		s.noteWarnings(c, warnings)
		reservoirsMet = append(reservoirsMet, c.reservoirs...)
	}
	lakes.ReviewPlaces(reservoirsMet, s.job.Design.Reservoirs(), warnings)
	if len(s.Rows) == 0 {
		return
	}
	fullest := *slices.MaxFunc(s.Rows, func(a, b *Crossing) int { return len(a.Further) - len(b.Further) })
	taken := append(fullest.record().Names(), "", "fid", "geom")
	ofCulverts := columnsFor(s.inventory.CulvertAttributes(), "culvert_", &taken)
	ofRoads := columnsFor(features.Attributes(s.inventory.RoadFeatures), "road_", &taken)
	for _, c := range s.Rows {
		for _, lacking := range fullest.Further[len(c.Further):] {
			c.Further = append(c.Further, results.Field{Name: lacking.Name, Value: math.NaN()})
		}
		var pipe, road features.Feature
		if c.isGiven() {
			pipe = s.inventory.CulvertFeatures[c.site.Culvert]
		}
		if len(c.site.Roads) > 0 {
			road = s.inventory.RoadFeatures[c.site.Roads[0]]
		}
		c.Further = slices.Concat(c.Further, ofCulverts.of(pipe), ofRoads.of(road))
	}
}

func (s *Set) noteWarnings(c *Crossing, all *warn.List) {
	ofBasin, ofJob := c.doubts.ByScope(s.job.Warnings)
	c.Warnings = strings.Join(ofBasin.Codes(), " ")
	all.MergeNewKinds(ofJob...)
	for _, w := range ofBasin {
		w.Message = fmt.Sprintf("at crossing %d, and any other that has %s in its row: %s", c.ID, w.Code, w.Message)
		if w.Code != "truncated" { // which is said of all the streams
			all.MergeNewKinds(w)
		}
	}
}

// attributeColumns are the columns that hold the user's attributes.
type attributeColumns []attributeColumn

type attributeColumn struct{ column, attribute string }

func columnsFor(attributes []string, prefix string, taken *[]string) (columns attributeColumns) {
	for i, column := range results.FreeNames(attributes, prefix, taken) {
		columns = append(columns, attributeColumn{column, attributes[i]})
	}
	return columns
}

func (columns attributeColumns) of(f features.Feature) (values results.Record) {
	for _, c := range columns {
		values = append(values, results.Field{Name: c.column, Value: f.Text(c.attribute)})
	}
	return values
}

// record is the crossing as one flat row.
func (c Crossing) record() results.Record {
	fields := results.FieldsOf(c)
	return append(fields[:len(fields)-1], c.Further...)
}

func (s *Set) records() (records []results.Record) {
	for _, c := range s.Rows {
		records = append(records, c.record())
	}
	return records
}

// WriteTable writes crossings.csv, which has its header even without a row.
func (s *Set) WriteTable(folder *results.Folder) error {
	header, rows := results.Rows(s.records())
	if len(s.Rows) == 0 {
		header = slices.Concat(Crossing{}.record().Names(), s.peakHeader())
	}
	return folder.Write("crossings.csv", func(out io.Writer) error { return table.WriteRows(out, header, rows) })
}

// peakHeader names the columns that the design storms would give a row.
func (s *Set) peakHeader() []string {
	if s.job.Design == nil || s.job.Design.Storms == nil {
		return nil
	}
	var peaks []flood.Peak
	for _, years := range s.job.Design.Storms.Reading.Years {
		peaks = append(peaks, flood.Peak{Flood: flood.Flood{Years: years}})
	}
	none := make([]float64, len(peaks))
	return peakFields(flood.Outcome{Peaks: peaks, Tcs: none}, none).Names()
}
