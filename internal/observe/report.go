package observe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/basintime/basintime/internal/report"
)

// Text implements results.Result.
func (o *Observed) Text() string {
	text := o.Read.Text(o.Settings.Units) + "\n" + o.gaugeTable().Text()
	for _, g := range o.Gauges {
		if sentence := g.Sentence(); sentence != "" {
			text += report.Printable(g.ID) + ": " + sentence + "\n"
		}
	}
	return text
}

func (o *Observed) gaugeTable() report.Table {
	t := report.Table{Header: []string{
		"Gauge", "Events", "Rejected", "Net rise (h)", "Triangular (h)", "Linear (h)", "r2", "Baseflow index",
	}}
	for _, g := range o.Gauges {
		row := []any{g.ID, g.Events, g.Rejected, g.NetRise, g.Triangular, g.Linear, g.R2, g.BaseflowIndex}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (o *Observed) page() report.Page {
	page := report.Page{
		Title: "Observed response times", Warnings: o.Warnings, Settings: o.Settings,
		Lead: "The time to peak is estimated from the flow alone in three ways, after Gericke and Smithers (2017), " +
			"who take it as the time of concentration. The closer the three agree, the more they can be trusted.",
	}
	if g := o.Gauges[0]; len(o.Gauges) == 1 {
		page.Subtitle = fmt.Sprintf("%s · %s · %.10s to %.10s", g.ID, g.Format, g.First, g.Last)
		page.Answers, page.Sections = g.answers(o.Settings.Units), g.sections
		return page
	}
	page.Subtitle = fmt.Sprint(len(o.Gauges), " gauges")
	page.Sections = []report.Section{{Title: "Gauges", Tables: []report.Table{o.gaugeTable()}}}
	for _, g := range o.Gauges {
		for _, section := range g.sections {
			section.Title = g.ID + ": " + section.Title
			page.Sections = append(page.Sections, section)
		}
	}
	return page
}

func (g *Gauge) answers(u report.System) []report.Answer {
	estimate := func(label string, hours, lower, upper float64) report.Answer {
		note := fmt.Sprintf("95%%: %s to %s h", report.Number(lower), report.Number(upper))
		if math.IsNaN(lower) {
			note = "too few events for an interval"
		}
		return report.Answer{Label: label, Value: report.Number(hours), Unit: "h", Note: note}
	}
	screening := fmt.Sprintf("above %s; %d rejected", u.Text(g.Threshold, "m³/s"), g.Rejected)
	return []report.Answer{
		estimate("Net rise", g.NetRise, g.NetRiseLower, g.NetRiseUpper),
		estimate("Triangular", g.Triangular, g.TriangularLower, g.TriangularUpper),
		estimate("Volume on peak", g.Linear, g.LinearLower, g.LinearUpper),
		{Label: "Events", Value: strconv.Itoa(g.Events), Note: screening},
	}
}

func (a *analysis) describe(alone bool) []report.Section {
	kept, _ := partition(a.rows)
	overview := []report.Figure{a.recordChart(), a.volumeChart(kept), a.spreadChart(kept)}
	sections := []report.Section{{Title: "The record", Text: a.read.Sentences(a.units), Figures: overview}}
	if a.rain != nil {
		sections = append(sections, a.rainSection())
	}
	if a.rain != nil && a.run != nil {
		sections = append(sections, a.lagSection())
	}
	mostDrawn := 6
	if alone {
		mostDrawn = 200
	}
	return append(sections, eventTables(a.rows), a.eventCharts(kept, mostDrawn))
}

func eventTables(events []EventRow) report.Section {
	const mostRows = 500
	section := report.Section{Title: "Events"}
	if len(events) > mostRows {
		events = events[:mostRows]
		section.Text = []string{fmt.Sprintf("These are the first %d; the CSV files have all.", mostRows)}
	}
	kept := report.Table{Header: []string{
		"Event", "Start", "Peak (m³/s)", "Direct (1000 m³)", "Baseflow index",
		"Net rise (h)", "K", "Triangular (h)", "Base time (h)",
	}}
	rejected := report.Table{Caption: "Rejected events", Header: []string{"Event", "Start", "Peak (m³/s)", "Because"}}
	for _, e := range events {
		row := []any{e.Number, e.Start[:10] + " " + e.Start[11:16], e.Peak}
		if e.Reason == "" {
			row = append(row, e.Direct/1000, e.BaseflowIndex, e.NetRise, e.Shape, e.Triangular, e.BaseTime)
			kept.Rows = append(kept.Rows, row)
		} else {
			rejected.Rows = append(rejected.Rows, append(row, e.Reason))
		}
	}
	isEmpty := func(t report.Table) bool { return t.Rows == nil }
	section.Tables = slices.DeleteFunc([]report.Table{kept, rejected}, isEmpty)
	return section
}

func (a *analysis) eventCharts(kept []EventRow, most int) report.Section {
	section := report.Section{Title: "Each event"}
	if len(kept) > most {
		slices.SortStableFunc(kept, func(x, y EventRow) int { return cmp.Compare(y.Peak, x.Peak) })
		kept, section.Title = kept[:most], fmt.Sprintf("The %d largest events", most)
	}
	for _, e := range kept {
		section.Figures = append(section.Figures, a.eventChart(e))
	}
	return section
}
