package plane

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
)

// titles give each case's name, and the label of its input.
var titles = map[string][2]string{
	"subsurface": {"Subsurface flow (A7, A8)", "Input rate (mm/h)"},
	"sheet":      {"Sheet flow, Chézy (A15, A16)", "Input rate (mm/h)"},
	"manning":    {"Sheet flow, Manning", "Input rate (mm/h)"},
	"headwater":  {"Headwater channel (A20, A21)", "Lateral inflow (m²/s)"},
	"dynamic":    {"Dynamic wave (A17)", "Flow depth (m)"},
	"natural":    {"Natural channel, with its flood plain", "Lateral inflow (m²/s)"},
	"rills":      {"Surface runoff in rills", "Input rate (mm/h)"},
	"valley":     {"Channel in a valley", "Lateral inflow (m²/s)"},
}

func (r Row) input() float64 {
	for _, value := range []float64{r.Intensity, r.Lateral} {
		if !math.IsNaN(value) {
			return value
		}
	}
	return r.FlowDepth
}

func (t *Table) section(name string) report.Section {
	title, input := titles[name][0], titles[name][1]
	table := report.Table{Header: []string{input, "Equilibrium (s)", "Particle (s)", "Ratio", "Celerity (m/s)"}}
	table.Half = true
	unit, seconds := "min", 60.0
	if name == "subsurface" {
		unit, seconds, table.Header[4] = "h", units.Hour, "Storage"
	}
	chart := report.Chart{
		Half: true, X: report.Axis{Label: input, Log: true},
		Y: report.Axis{Label: "Time (" + unit + ")", Log: name == "subsurface"},
	}
	particle := report.Series{Name: "particle", Mark: report.Line, Color: report.Orange}
	for _, r := range slices.DeleteFunc(slices.Clone(t.Results), func(r Row) bool { return r.Case != name }) {
		label, last := "equilibrium", r.Celerity
		if name == "subsurface" {
			label, last = fmt.Sprintf("equilibrium, ε = %g", r.Storage), r.Storage
		}
		if count := len(chart.Series); count == 0 || chart.Series[count-1].Name != label {
			chart.Series = append(chart.Series, report.Series{Name: label, Mark: report.Dashes, Color: report.Nth(2 * count)})
			particle.X, particle.Y = nil, nil
		}
		wave := &chart.Series[len(chart.Series)-1]
		wave.X, wave.Y = append(wave.X, r.input()), append(wave.Y, r.Equilibrium/seconds)
		particle.X, particle.Y = append(particle.X, r.input()), append(particle.Y, r.Particle/seconds)
		table.Rows = append(table.Rows, []any{
			r.input(), report.Digits(r.Equilibrium, 5, true), report.Digits(r.Particle, 5, true), r.Ratio, last,
		})
		chart.Caption = fmt.Sprintf("Over %g m.", r.Length)
	}
	chart.Series = append(chart.Series, particle)
	if len(particle.X) == 1 {
		for i := range chart.Series {
			chart.Series[i].Mark = report.Dots
		}
	}
	return report.Section{Title: title, Figures: []report.Figure{chart}, Tables: []report.Table{table}}
}

// Text implements results.Result.
func (t *Table) Text() (text string) {
	for _, name := range t.Settings.Cases {
		section := t.section(name)
		text += "\n" + section.Title + "\n" + section.Tables[0].Text()
	}
	return text[1:]
}

func (t *Table) page() report.Page {
	page := report.Page{
		Title: "Waves and particles on a plane", Subtitle: "Closed forms of Beven (2020), Appendix A", Settings: t.Settings,
		Lead: "The time to equilibrium is the time that a wave needs to cross, and it shapes the hydrograph. " +
			"A particle of water takes longer: that is the time of concentration of the glossaries.",
	}
	for _, name := range t.Settings.Cases {
		page.Sections = append(page.Sections, t.section(name))
	}
	return page
}
