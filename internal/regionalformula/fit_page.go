package regionalformula

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/report"
)

func (f *Fitted) page(basins []basin, rows []basinRow) report.Page {
	standardErrors := report.Facts("Standard error against the basins' curves (%)",
		"This formula", f.Error,
		"This formula, on basins left out", f.LeftOutError,
		"The published coefficients", f.PublishedError,
		"Giandotti, which is constant", f.GiandottiError)
	tables := []report.Table{f.coefficientTable(), f.correlationTable(), f.rangeTable(), standardErrors}
	plots := []report.Figure{t0Chart(basins).Saved("t0_by_stream"), estimateChart(rows).Saved("estimates")}
	source := f.Settings.Regress
	if source == "" {
		source = f.Settings.Method + " method"
		plots = append(plots, f.curveChart(basins).Saved("curves"), f.betaChart(basins).Saved("beta_by_slope"))
	}
	if f.other != nil {
		tables = append(tables, f.methodTable())
	}

	page := report.Page{
		Title: "Regional formula for " +
			cmp.Or(map[string]string{"tc": "the time of concentration", "lag": "the lag"}[f.Times()], f.Times()),
		Subtitle: f.Settings.Batch + " · " + source,
		Answers:  f.answers(),
		Lead:     strings.TrimSpace(f.Equation + ". " + f.Note),
		Warnings: f.Warnings,
		Settings: f.Settings,
		Sections: []report.Section{{Title: "The fit", Tables: tables}, {Title: "Plots", Figures: plots},
			f.residualSection(basins, rows)},
	}
	if len(f.Excluded) > 0 {
		leftOut := report.Section{Title: "Basins left out", Tables: []report.Table{exclusionTable(f.Excluded)}}
		page.Sections = append(page.Sections, leftOut)
	}
	return page
}

func (f *Fitted) answers() []report.Answer {
	leftOutError := report.Digits(f.LeftOutError, 2, true)
	counts := fmt.Sprintf("in %d families; %d left out", f.Families, len(f.Excluded))
	return []report.Answer{
		{Label: "Error on a new basin", Value: leftOutError, Unit: "%",
			Note: "each family of nested basins left out in turn"},
		{Label: "R² on logarithms", Value: report.Number(f.R2), Note: "over every basin and intensity"},
		{Label: "Basins", Value: strconv.Itoa(f.Basins), Note: counts},
	}
}

func (f *Fitted) coefficientTable() report.Table {
	t := report.Table{Caption: "Coefficients, with 95% intervals from resampling whole families", Half: true}
	t.Header = []string{"", "Fitted", "From", "To", "Published"}
	for _, c := range f.Coefficients {
		t.Rows = append(t.Rows, []any{c.Name, c.Value, c.Lower, c.Upper, c.Published})
	}
	return t
}

func (f *Fitted) methodTable() report.Table {
	t := report.Table{Caption: "The two methods side by side",
		Header: []string{"Method", "Formula", "Basins", "Error on a new basin (%)"}}
	for _, fit := range []*Fitted{f, f.other} {
		formula, _, _ := strings.Cut(fit.Equation, " (tc in h")
		t.Rows = append(t.Rows, []any{fit.Settings.Method, formula, fit.Basins, fit.LeftOutError})
	}
	return t
}

func (f *Fitted) correlationTable() report.Table {
	t := report.Table{Caption: "Correlation (Pearson's r)", Header: []string{"With", "t0", "β"}, Half: true}
	for _, c := range f.Correlations {
		t.Rows = append(t.Rows, []any{c.With, c.T0, c.Beta})
	}
	return t
}

func (f *Fitted) rangeTable() report.Table {
	t := report.Table{Caption: "The formula holds within these ranges", Header: []string{"", "From", "To"}, Half: true}
	for _, name := range append(f.columns(), Intensity) {
		if limits, isKnown := f.Ranges[name]; isKnown {
			t.Rows = append(t.Rows, []any{name, limits[0], limits[1]})
		}
	}
	return t
}

func exclusionTable(excluded []Exclusion) report.Table {
	idsByReason := map[string][]string{}
	for _, e := range excluded {
		idsByReason[e.Reason] = append(idsByReason[e.Reason], e.ID)
	}
	t := report.Table{Header: []string{"Reason", "Basins"}}
	for _, reason := range slices.Sorted(maps.Keys(idsByReason)) {
		t.Rows = append(t.Rows, []any{reason, strings.Join(idsByReason[reason], ", ")})
	}
	return t
}
