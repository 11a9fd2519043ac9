package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
)

func (f *Flood) page() report.Page {
	s, u := f.Settings, f.Settings.Units
	ground := ""
	if f.design.ByCurveNumber() {
		ground = fmt.Sprintf("curve number %.3g, %s ground", f.CurveNumber, s.Wetness)
	}
	page := report.Page{
		Title: "Flood hydrograph", Subtitle: cmp.Or(s.Rain, f.stormName()), Warnings: f.Warnings, Settings: s.inUse(),
		Answers: []report.Answer{
			u.Answer("Peak flow", f.Peak, "m³/s", "by the "+f.Transform+" transform"),
			u.Answer("Time to peak", f.TimeToPeak, "h", "from the start of the rain"),
			u.Answer("Rain", f.Rain, "mm", ""),
			u.Answer("Excess", f.Excess, "mm", ground),
		},
		Lead: strings.TrimSpace(f.design.Lead() + " " + f.lead()),
		Sections: []report.Section{
			{Title: "Hydrograph", Figures: []report.Figure{f.chart()}, Tables: []report.Table{f.outcomeTable()}},
			{Title: "Assumptions", Text: f.whatWasRead(), List: f.assumptions()},
		},
	}
	if f.Design != nil {
		page.Title, page.Sections[0].Title = "Design floods", "Hydrograph of the "+f.stormName()
		page.Sections = slices.Insert(page.Sections, 0, flood.PeakSection(f.Design, f.Gauge))
	}
	if f.Reservoirs != nil {
		pools := report.Section{Title: "Reservoirs", Tables: []report.Table{flood.ReservoirTable(f.Reservoirs)}}
		page.Sections = slices.Insert(page.Sections, len(page.Sections)-1, pools)
	}
	return page
}

func (f *Flood) stormName() string {
	s := f.Settings
	name, duration := "design storm", s.Duration
	if f.Design != nil {
		rarest := f.Design[len(f.Design)-1]
		duration = units.Duration(math.Round(rarest.Duration * units.Hour))
	}
	if f.TableRead != nil {
		if years := f.TableRead.Years[len(f.TableRead.Years)-1]; years > 0 {
			name = fmt.Sprintf("%.4g-year storm", years)
		}
	}
	return fmt.Sprintf("%s of %s over %s, %s", name, s.Units.Text(f.Rain, "mm"), duration, report.Printable(s.Pattern))
}

func (f *Flood) lead() string {
	u := f.Settings.Units
	switch {
	case f.Settings.Tc != nil:
		return fmt.Sprintf("The basin has %s, a tc of %s and a lag of %s.", u.Text(f.Basin.Area, "km²"),
			u.Text(f.Basin.ConstantTc, "h"), u.Text(*f.Settings.B*f.Basin.ConstantTc, "h"))
	case f.Range == nil && f.Settings.Transforms[0] == "storage":
		return fmt.Sprintf("The basin has %s. No range is given, since none was measured for such a model and losses.",
			u.Text(f.Basin.Area, "km²"))
	case f.Range == nil:
		return "The basin has " + f.Basin.Describe(u) + "."
	}
	lag := f.Basin.Run.Recommended
	return fmt.Sprintf("%s The basin has %s, and a lag of %s at %s of runoff.",
		f.Range.advice(u, "m³/s"), u.Text(f.Basin.Area, "km²"), u.Text(lag.Lag, "h"), u.Text(lag.Intensity, "mm/h"))
}

func (f *Flood) assumptions() (list []string) {
	s := f.Settings
	for _, o := range f.Transforms {
		list = append(list, o.Transform+": "+TransformNamed(o.Transform).Description+".")
	}
	if s.PeakRateFactor != nil {
		list = append(list, fmt.Sprintf("The peak rate factor is %g.", *s.PeakRateFactor))
	}
	if storms := f.design.Storms; storms != nil {
		list = append(list, storms.DescribePattern())
	} else {
		list = append(list, "Rain is the same over the whole basin; no areal reduction is applied.")
	}
	return slices.Concat(list, f.design.Notes(f.basin, s.Units), []string{f.HMS.Describe(s.Units)})
}

// shownSteps leaves the long thin tail off the plot.
func (f *Flood) shownSteps() int {
	shown, base := 2, f.basin.FirstFlow()
	for _, o := range f.Transforms {
		for i, flow := range o.Flow {
			if flow-base > 0.02*(o.Peak-base) || f.rain.Values[i] > 0 {
				shown = max(shown, min(len(o.Flow), i+i/10+2))
			}
		}
	}
	return shown
}

func (f *Flood) chart() report.Chart {
	shown := f.shownSteps()
	start, end := f.rain.Start, f.rain.Time(shown-1)
	rain := f.rain.Between(start, end)
	chart := report.Chart{
		Caption: "Rain, its excess, and the flow at the outlet.", Height: 380,
		X: report.Axis{Label: "Time", Dates: true}, Y: report.Axis{Label: "Flow (m³/s)"},
		Above: records.RainChart(rain, f.excess.Between(start, end)),
	}
	for i, o := range f.Transforms {
		chart.Series = append(chart.Series, report.Series{
			Name: o.Transform, Mark: report.Line, Color: report.Nth(i), X: records.Seconds(rain), Y: o.Flow[:shown],
		})
	}
	if f.Settings.Rain == "" { // a design storm has no date
		chart.X = report.Axis{Label: "Hours from the start of the storm"}
		for _, series := range slices.Concat(chart.Series, chart.Above.Series) {
			for i, seconds := range series.X {
				series.X[i] = max(0, seconds-float64(start.Unix())) / units.Hour
			}
		}
	}
	return chart
}
