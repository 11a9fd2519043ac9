package network

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
)

// Text implements results.Result.
func (s *Summary) Text() string {
	u, largest, n := s.Settings.Units, s.Largest, report.Number
	rows := [][]any{
		{"DEM", s.DEM.String()},
		{"Streams", fmt.Sprintf("%d links, %s in all; %d truncated", s.Links, u.Text(s.Length, "km"), s.TruncatedLinks)},
		{"Largest", fmt.Sprintf("link %d, %s: lag %s h, greatest time %s h, at %s of runoff",
			largest.ID, u.Text(largest.Area, "km2"), n(largest.Mean), n(largest.Tc), u.Text(largest.Intensity, "mm/h"))},
	}
	if s.Settings.Crossings != "" {
		rows = append(rows, []any{"Crossings", crossings.Counts(s.Crossings)})
	}
	if s.Model != nil {
		rows = append(rows, []any{"Model", fmt.Sprintf("%d subbasins and %d reaches, for %s of runoff and a step of %g min",
			len(s.Subbasins), len(s.Reaches), u.Text(s.Model.Intensity, "mm/h"), s.Model.Step)})
	}
	if s.Rain != nil {
		return strings.TrimLeft(s.lossCaution()+"\n", "\n") + s.Rain.String() + "\n" + report.Table{Rows: rows}.Text()
	}
	return report.Table{Rows: rows}.Text()
}

// lossCaution is what a reader must know first of peaks that have no losses; empty if there is nothing.
func (s *Summary) lossCaution() string {
	if s.Rain == nil || !s.Warnings.Has("no_losses") {
		return ""
	}
	return strings.ToUpper(flood.NoLosses[:1]) + flood.NoLosses[1:] + ". "
}

func (n *Network) page(classes []layers.Class) report.Page {
	u, largest := n.Settings.Units, n.Largest
	page := report.Page{
		Title: "Response times of the river network", Subtitle: n.job.Site.Name() + " · " + n.DEM.String(),
		Answers: []report.Answer{
			{Label: "Stream links", Value: strconv.Itoa(n.Links), Note: u.Text(n.Length, "km") + " in all"},
			u.Answer("Largest basin", largest.Area, "km²", fmt.Sprint("above link ", largest.ID)),
			{
				Label: "Its lag", Value: report.Number(largest.Mean), Unit: "h",
				Note: "at " + u.Text(largest.Intensity, "mm/h") + " of runoff",
			},
		},
		Lead: n.lossCaution() + n.lead(), Warnings: n.Warnings, Settings: n.Settings, Notices: n.Licences,
		Sections: []report.Section{{Title: "Streams", Figures: []report.Figure{n.streamMap(classes)}}},
	}
	if len(n.Crossings) > 0 {
		page.Answers = append(page.Answers, report.Answer{Label: "Crossings", Value: strconv.Itoa(len(n.Crossings))})
		backdrop := crossings.Backdrop{Grid: n.grid, Relief: n.relief, Streams: n.largestStreams()}
		page.Sections = slices.Insert(page.Sections, 0, n.roads.Section(backdrop, u))
	}
	if n.Model != nil {
		page.Answers = append(page.Answers, report.Answer{Label: "Subbasins", Value: strconv.Itoa(len(n.Subbasins))})
		page.Sections = append(page.Sections, n.Model.Section(n.plainMap(), u))
	}
	return u.Page(page)
}

func (n *Network) lead() string {
	lead := "Each link has the times of the basin above its lower end: the lag, which is the mean travel time, " +
		"and the greatest time, which a few slow cells can set. "
	switch s := n.Settings; {
	case s.Intensity != nil:
		return lead + "All are for " + s.Units.Text(*s.Intensity, "mm/h") + " of runoff."
	case s.Depth != nil:
		return lead + "Each is for the runoff that delivers " + s.Units.Text(*s.Depth, "mm") + " in its greatest time."
	case n.Rain != nil:
		return lead + "Each is for the runoff of the rarest design storm on its basin."
	}
	return lead + "Each is for the runoff of a storm that fits its basin, so small basins have the heavier runoff."
}
