// This file makes the page's table of the crossings.

package crossings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/report"
)

// Counts is the terminal's line about the crossings.
func Counts(rows []*Crossing) string {
	given, opened := 0, 0
	for _, c := range rows {
		if c.Culvert == "given" {
			given++
		}
		if c.CutDepth > 0 {
			opened++
		}
	}
	text := strconv.Itoa(len(rows))
	if given > 0 {
		text += fmt.Sprintf(", of which %d are given culverts", given)
	}
	if opened > 0 {
		text += fmt.Sprintf("; the DEM was cut to let the water through at %d", opened)
	}
	if failed := Failures(rows); failed > 0 {
		text += fmt.Sprintf("; %d failed", failed)
	}
	return text
}

// Section is the crossings' part of a page.
func (s *Set) Section(on Backdrop, u report.System) report.Section {
	section := report.Section{
		Title: "Crossings",
		Text: []string{"The design tc is the time within which 97% of the basin contributes in a design storm. " +
			"Beside it stands that of the NRCS's TR-55 worksheet, whose peak is by the NRCS unit hydrograph. " +
			"Without a gauge, a small basin's true times may be half or twice these, and shorter times flood higher."},
	}
	var hasCloseup map[int]bool
	if s.closeRelief != nil {
		var m *report.Map
		m, hasCloseup = drawing{s, on, u}.crossingMap()
		section.Figures = []report.Figure{m}
	}
	section.Tables = []report.Table{s.crossingTable(hasCloseup)}
	if design := s.job.Design; design != nil && design.Storms != nil {
		section.List = design.Assumptions(u)
	}
	return section
}

// crossingColumn is a column of the page's table.
type crossingColumn struct {
	header string
	value  func(c *Crossing) any
}

// crossingTable leaves out the columns that are empty for all.
func (s *Set) crossingTable(hasCloseup map[int]bool) report.Table {
	columns := []crossingColumn{
		{"Crossing", func(c *Crossing) any {
			if hasCloseup[c.ID] {
				return report.Link{Text: strconv.Itoa(c.ID), To: c.anchor()}
			}
			return c.ID
		}},
		{"Culvert", func(c *Crossing) any { return cmp.Or(c.CulvertID, c.Culvert) }},
		{"Road", func(c *Crossing) any { return c.Roads }},
		{"Area (km²)", func(c *Crossing) any { return c.Area }},
		{"By ditch (%)", func(c *Crossing) any { return wholeOrNil(c.Ditch) }},
		{"Path (km)", func(c *Crossing) any { return c.Path }},
		{"Design tc (h)", func(c *Crossing) any { return c.DesignTc }},
		{"TR-55 tc (h)", func(c *Crossing) any { return c.TR55Tc }},
	}
	columns = append(columns, s.peakColumns()...)
	columns = append(columns, crossingColumn{"Check", func(c *Crossing) any {
		return cmp.Or(c.Reason, strings.NewReplacer(" ", ", ", "_", " ").Replace(c.Warnings))
	}})
	t := report.Table{Rows: make([][]any, len(s.Rows))}
	for _, column := range columns {
		isFilled := func(c *Crossing) bool {
			text := report.Cell(column.value(c))
			return text != "" && text != report.Cell(nil)
		}
		if !slices.ContainsFunc(s.Rows, isFilled) {
			continue
		}
		t.Header = append(t.Header, column.header)
		for i, c := range s.Rows {
			t.Rows[i] = append(t.Rows[i], column.value(c))
		}
	}
	return t
}

// peakColumns has our peak for each return period, and TR-55's beside it.
func (s *Set) peakColumns() (columns []crossingColumn) {
	fullest := slices.MaxFunc(s.Rows, func(a, b *Crossing) int { return len(a.years) - len(b.years) })
	for _, years := range fullest.years {
		period := "Design"
		if years > 0 {
			period = fmt.Sprintf("%g-year", years)
		}
		columns = append(columns,
			crossingColumn{period + " peak (m³/s)", further(flood.ColumnName("peak", years, "m3s"))},
			crossingColumn{"By TR-55 (m³/s)", further(flood.ColumnName("tr55_peak", years, "m3s"))})
	}
	return columns
}

// further reads one of the columns that every row has, once they are complete.
func further(name string) func(c *Crossing) any {
	return func(c *Crossing) any { return c.Further[slices.Index(c.Further.Names(), name)].Value }
}

func wholeOrNil(value float64) any {
	if math.IsNaN(value) {
		return nil
	}
	return int(math.Round(value))
}

func (c *Crossing) anchor() string { return fmt.Sprint("crossing-", c.ID) }
