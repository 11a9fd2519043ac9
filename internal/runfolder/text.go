package runfolder

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/timing"
)

// Text is the run for a terminal: the one answer and its law, then what they rest on.
func (r *Run) Text() string {
	b, best, n := r.Basin, r.Recommended, report.Number
	path := r.Units.Text(b.LongestFlowPath, "km")
	rows := [][]any{
		{"Design tc", inHours(best.Tc) + likely(", ", best.TcLow, best.TcHigh)},
		{"Design lag", inHours(best.Lag) + likely(", ", best.LagLow, best.LagHigh)},
		{"Design storm", r.designStorm()},
	}
	if r.TravelTime.Speed == "velocity" && r.Model.Constants.OneCurve {
		rows = append(rows, []any{"tc of the wave", inHours(best.ByCelerity) + "; the times above are those of the water"})
	}
	for _, law := range r.laws() {
		rows = append(rows, []any{law.name, law.value + ", " + law.use})
	}

	if r.TR55 != nil {
		rows = append(rows, []any{"TR-55's tc", inHours(r.TR55.Tc) + r.tr55Rain()})
	}
	if t := r.TravelTime; r.mapsDiffer() {
		rows = append(rows, []any{"Not for design", fmt.Sprintf("the maps show %s: tc %s, lag %s",
			r.mapsFlood(), inHours(t.T97), inHours(t.Mean))})
	}
	rows = append(rows, [][]any{
		nil, {"Runoff of the maps", r.Units.Text(r.TravelTime.Intensity, "mm/h") + ": " + r.flows("m3/s")},
		{"Surface", r.surfaceName()},
		{"Basin", fmt.Sprintf("%s; longest flow path %s at %s%%", r.Units.Text(b.Area, "km2"), path, n(100*b.MainSlope))},
	}...)
	if r.Lakes.Area > 0 {
		rows = append(rows, []any{"Lakes", r.lakeText("km2")})
	}
	if count := len(r.Found.Embankments); count > 0 {
		rows = append(rows, []any{
			"Embankments", fmt.Sprintf("%d taken to have a culvert; see that layer of basin.gpkg", count),
		})
	}
	rows = append(rows,
		[]any{"Outlet", fmt.Sprintf("%.9g, %.9g (moved %.0f m)", b.Outlet.X, b.Outlet.Y, b.Outlet.SnapDistance)},
		[]any{"DEM", r.DEM.String()},
	)
	text := report.Table{Rows: rows}.Text() + "\n" + r.definition() + "\n"
	if o := r.Floods; o != nil {
		notes := strings.Join(o.Design.Notes(o.Basin, r.Units), "\n")
		text += "\n" + r.Units.Table(flood.PeakTable(o.Peaks, o.Gauge, "m3/s")).Text() + notes + "\n"
		text = strings.TrimLeft(o.Design.Lead()+"\n\n"+text, "\n")
	}
	return text
}

// mapsDiffer tells that the maps are not those of the storm to design with.
func (s *Summary) mapsDiffer() bool { return s.TravelTime.Intensity != s.Recommended.Intensity }

func (s *Summary) mapsFlood() string {
	if s.Settings.IsGiven() {
		return "the runoff that was given"
	}
	return "an ordinary flood"
}

// designStorm says which storm the recommended times hold for.
func (r *Run) designStorm() string {
	best := r.Recommended
	runoff, rain := r.Units.Text(best.Intensity, "mm/h"), r.Units.Text(best.Rain, "mm/h")
	switch best.Storm {
	case "design":
		name := "the table's storm"
		if best.Years > 0 {
			name = fmt.Sprintf("the %.4g-year storm", best.Years)
		}
		return fmt.Sprintf("%s, with %s of rain and %s of runoff for twice the lag", name, rain, runoff)
	case "rare":
		return fmt.Sprintf("an assumed rare one, with %s of rain and %s of runoff; give your own with --idf", rain, runoff)
	case "given":
		return "the runoff that was given, " + runoff
	}
	return "an ordinary flood, with " + runoff + " of runoff"
}

func (r *Run) tr55Rain() string {
	rain := r.Units.Text(r.TR55.TwoYearRain, "mm")
	if r.TR55.RainAssumed {
		return ", for an assumed 2-year rain of " + rain + " in 24 h"
	}
	return ", for a 2-year rain of " + rain + " in 24 h"
}

// inHours adds minutes to a short time, as culverts and drains are designed in them.
func inHours(hours float64) string {
	if hours < 1 {
		return fmt.Sprintf("%s h (%s min)", report.Number(hours), report.Digits(60*hours, 2, true))
	}
	return report.Number(hours) + " h"
}

func likely(opening string, low, high float64) string {
	if math.IsNaN(low) {
		return ""
	}
	return fmt.Sprintf("%slikely %s to %s h", opening, report.Digits(low, 2, true), report.Digits(high, 2, true))
}

func (r *Run) flows(flowUnit string) string {
	text := r.Units.Text(r.Flow.Outlet, flowUnit) + " at the outlet"
	if speed := r.Flow.ChannelSpeed; !math.IsNaN(speed) {
		text += fmt.Sprintf(", and a mean %s of %s in the channels", r.TravelTime.SpeedName(), r.Units.Text(speed, "m/s"))
	}
	return text
}

func (r *Run) lakeText(areaUnit string) string {
	area := r.Units.Text(r.Lakes.Area, areaUnit)
	return fmt.Sprintf("%s, through which %.0f%% of the basin drains", area, 100*r.Lakes.Commanded)
}

func (s *Summary) surfaceName() string {
	if s.Settings.LandCover == "" {
		return cmp.Or(s.Settings.Surface, "none, as in release 1.0")
	}
	name := "by the land cover"
	for _, kind := range s.Surfaces {
		if kind.Share >= 0.005 {
			name += fmt.Sprintf(", %.0f%% %s", 100*kind.Share, kind.Surface)
		}
	}
	return name
}

// definition says what the times are.
func (s *Summary) definition() string {
	if s.Model.Hillslope == "rills" {
		return "tc is the time within which surface runoff from 97% of the area arrives; water through the soil comes later."
	}
	return "tc is the time within which runoff from 97% of the area arrives."
}

// lawText is a power law of tc, with what it times.
type lawText struct{ name, value, use string }

func (s *Summary) laws() []lawText {
	laws := s.PowerLaws
	own := lawText{"Power law", timing.Equation(laws.Recommended.PowerLaw), "for a runoff of i mm/h"}
	if !s.Model.Constants.OneCurve {
		own = lawText{"Power law", timing.Equation(laws.Cells), "for the slowest cell and a runoff of i mm/h"}
	}
	return []lawText{own, {"Segment method", timing.Equation(laws.Segments), "for the main stream alone"}}
}
