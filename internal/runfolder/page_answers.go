package runfolder

import (
	"fmt"
	"math"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/report"
)

func (r *Run) answers() []report.Answer {
	b, best, n := r.Basin, r.Recommended, report.Number
	stream := fmt.Sprintf("main stream %s at %s%%", r.Units.Text(b.LongestFlowPath, "km"), n(100*b.MainSlope))
	answers := []report.Answer{
		{Label: "Design tc", Value: n(best.Tc), Unit: "h", Note: likely("", best.TcLow, best.TcHigh)},
		{Label: "Design lag", Value: n(best.Lag), Unit: "h", Note: likely("", best.LagLow, best.LagHigh)},
	}
	if r.TR55 != nil {
		answers = append(answers, report.Answer{Label: "TR-55's tc", Value: n(r.TR55.Tc), Unit: "h", Note: "for comparison"})
	}
	if r.mapsDiffer() {
		answers = append(answers, report.Answer{
			Label: "tc of the maps", Value: n(r.TravelTime.T97), Unit: "h", Note: r.mapsFlood() + "; not for design",
		})
	} else {
		answers = append(answers, r.Units.Answer("At a runoff of", best.Intensity, "mm/h", ""))
	}
	return append(answers, r.Units.Answer("Basin area", b.Area, "km²", stream))
}

func (r *Run) lead() string {
	var sentences []string
	say := func(format string, values ...any) { sentences = append(sentences, fmt.Sprintf(format, values...)) }
	if r.Floods != nil {
		say("%s", r.Floods.Design.Lead())
	}
	say("The time of concentration %s The lag is the mean travel time. Both shorten as the storm grows.", r.definition())
	say("The design storm is %s.", r.designStorm())
	say("The maps hold for a runoff of %s, which gives %s.", r.Units.Text(r.TravelTime.Intensity, "mm/h"), r.flows("m³/s"))
	if r.Model.Surface == "" {
		say("The model has no surfaces, as in release 1.0, and is about three times too fast for vegetated basins.")
	} else {
		say("The surface is %s.", r.surfaceName())
	}
	if r.Lakes.Area > 0 {
		say("Lakes cover %s.", r.lakeText("km²"))
	}
	if count := len(r.Found.Embankments); count > 0 {
		say("Slopes are taken through %d embankment(s), as through culverts.", count)
	}
	if !math.IsNaN(r.Recommended.TcLow) {
		say("The likely range held most gauged basins of such a size, and its short end gives the higher flood.")
	}
	return strings.TrimSpace(strings.Join(sentences, " "))
}

// designSections are the design floods and TR-55's worksheet, where the run has them.
func (r *Run) designSections() (sections []report.Section) {
	if o := r.Floods; o != nil {
		section := flood.PeakSection(o.Peaks, o.Gauge)
		section.List = append([]string{report.Printable(o.Rain.String()) + "."}, o.Design.Notes(o.Basin, r.Units)...)
		if o.Reservoirs != nil {
			section.Tables = append(section.Tables, flood.ReservoirTable(o.Reservoirs))
		}
		sections = append(sections, section)
	}
	if r.TR55 == nil {
		return sections
	}
	worksheet := report.TableOf("", r.TR55.Segments,
		"Flow", "Surface", "Length (m)", "Slope", "n", "Width (m)", "Depth (m)", "Speed (m/s)", "Time (h)")
	text := fmt.Sprintf("TR-55's velocity method gives a tc of %s%s. The segments follow the longest flow path from the "+
		"top. Sheet flow ends after 100 ft, the channel starts at --channel-area and is taken as full to its banks, and "+
		"the sum counts as at least 0.1 h. Check the surfaces and the channel's size in the field.",
		inHours(r.TR55.Tc), r.tr55Rain())
	return append(sections, report.Section{Title: "TR-55 worksheet", Text: []string{text},
		Tables: []report.Table{worksheet}})
}

func (r *Run) estimatesSection() report.Section {
	others := report.Table{Caption: "Other estimates of tc", Header: []string{"Estimate", "Value", "What it is"}}
	for _, law := range r.laws() {
		others.Rows = append(others.Rows, []any{law.name, strings.Replace(law.value, "i^-", "i to the power −", 1),
			"It is " + law.use})
	}
	others.Rows = append(others.Rows,
		[]any{"By celerity", inHours(r.Recommended.ByCelerity), "It times the flood wave, which shapes the hydrograph"},
		[]any{"By velocity", inHours(r.Recommended.ByVelocity), "It times the water itself, under the same runoff"},
		[]any{"Slowest cell", inHours(r.TravelTime.Tc), "It is the greatest time on the map"},
	)
	section := report.Section{Title: "Other surfaces and estimates", Tables: []report.Table{others}}
	if r.Surfaces == nil {
		return section
	}
	suits := map[string]string{
		"forest": "Woods, deep soils and drained fields: rain soaks in first",
		"rural":  "Grass, moor and farmland",
		"arid":   "Desert, bare rock, and bare or crusted soil under a cloudburst",
		"urban":  "Towns and suburbs with gutters and sewers",
	}
	surfaces := report.Table{
		Caption: "The basin under each surface",
		Header:  []string{"Surface", "Design tc (h)", "Lag on the maps (h)", "Their runoff (mm/h)", "What it suits"},
	}
	for _, s := range r.Surfaces {
		surfaces.Rows = append(surfaces.Rows, []any{s.Surface, s.DesignTc, s.Lag, s.Intensity, suits[s.Surface]})
	}
	section.Tables = []report.Table{surfaces, others}
	return section
}
