package calibrate

import (
	"fmt"
	"image/color"
	"math"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
)

func (c *Calibrated) fitTable() report.Table {
	labels := []string{
		"NSE", "KGE", "Peak error (%)", "Volume error (%)", "Timing error (h)",
		"Initial-abstraction ratio", "Retention (mm)", "Curve number", "b", "c",
		"Roughness multiplier", "Storage (h)", "NSE when left out",
	}
	t := report.Table{Header: []string{"", c.Settings.Transform, "constant tc"}, Half: true}
	own, constant := results.FieldsOf(c.Fit).Values(), results.FieldsOf(c.Constant).Values()
	for i, label := range labels {
		if !math.IsNaN(own[i].(float64)) || !math.IsNaN(constant[i].(float64)) {
			row := report.Table{Rows: [][]any{{label, own[i], constant[i]}}}
			t.Rows = append(t.Rows, c.Settings.Units.Table(row).Rows...)
		}
	}
	if c.Settings.Losses != flood.LossKinds[0].Name {
		for i, field := range c.Losses {
			t.Rows = append(t.Rows, []any{field.Name, field.Value, c.Constant.Losses[i].Value})
		}
	}
	return t
}

func (c *Calibrated) eventChart(i int) report.Chart {
	e, own, constant := c.events[i], c.Events[i], c.Constant.Events[i]
	line := func(name string, depths []float64, mark report.Mark, hue color.NRGBA) report.Series {
		return report.Series{Name: name, Mark: mark, Color: hue, X: records.Seconds(e.rain), Y: c.flows(e, depths)}
	}
	excess := e.rain
	excess.Values = own.simulation.Excess
	return report.Chart{
		Caption: fmt.Sprintf("Event %d, from %.10s: NSE %s, and %s with a constant tc.",
			i+1, own.From, report.Number(own.NSE), report.Number(constant.NSE)),
		X: report.Axis{Label: "Time", Dates: true}, Y: report.Axis{Label: "Flow (m³/s)"},
		Height: 320, Above: records.RainChart(e.rain, excess),
		Series: []report.Series{
			line("baseflow", e.Baseflow, report.Dashes, report.Grey),
			line("observed", e.Flow, report.Dots, report.Ink),
			line("constant tc", constant.simulation.Flow, report.Dashes, report.Green),
			line(c.Settings.Transform, own.simulation.Flow, report.Line, report.Orange),
		},
	}
}

func (c *Calibrated) eventSection() report.Section {
	section := report.Section{Title: "Events", Text: c.Read.Sentences(c.Settings.Units)}
	scores := report.Table{Header: []string{
		"Event", "From", "Runoff (mm)", "Retention (mm)", "NSE", "KGE",
		"Peak error (%)", "Volume error (%)", "Timing (h)", "NSE left out", "NSE, constant tc",
	}}
	for i, own := range c.Events {
		section.Figures = append(section.Figures, c.eventChart(i))
		scores.Rows = append(scores.Rows, []any{
			i + 1, own.From[:10], own.Direct, own.Retention, own.NSE, own.KGE,
			own.PeakError, own.VolumeError, own.TimingError, own.LeftOutNSE, c.Constant.Events[i].NSE,
		})
	}
	section.Tables = []report.Table{scores}
	return section
}

func (c *Calibrated) page() report.Page {
	n := report.Number
	page := report.Page{
		Title: "Calibration on observed floods", Subtitle: c.Settings.Flow, Warnings: c.Warnings, Settings: c.Settings,
		Answers: []report.Answer{
			{Label: "Nash-Sutcliffe efficiency", Value: n(c.NSE), Note: "by the " + c.Settings.Transform + " transform"},
			{Label: "With a constant tc", Value: n(c.Constant.NSE), Note: "fitted in the same way"},
			{Label: "Kling-Gupta efficiency", Value: n(c.KGE)},
		},
		Lead: "The basin has " + c.Basin.Describe(c.Settings.Units) + ".",
		Sections: []report.Section{c.eventSection(), {
			Title: "Parameters", Text: []string{"The transform is " + c.Settings.Transform + ": " +
				simulate.TransformNamed(c.Settings.Transform).Description + "."},
			Tables: []report.Table{c.fitTable()},
		}},
	}
	if len(c.events) > 1 {
		page.Answers = append(page.Answers, report.Answer{
			Label: "On an event left out", Value: n(c.LeftOutNSE), Note: "mean NSE, fitted to the others",
		})
	} else {
		page.Lead += " A fit to one event shows what the model can do, not how well it predicts."
	}
	return page
}
