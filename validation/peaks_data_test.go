package validation

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// peakGauge is a row of peaks/gauges.csv, with its basin and its design rain.
type peakGauge struct {
	number  func(column string) float64
	terrain flood.Terrain
	tc      float64 // h
	rain    string  // the path of its table
}

// eachPeakGauge visits the gauges one at a time, since all their basins would fill the memory.
func eachPeakGauge(t *testing.T, visit func(peakGauge)) {
	list := fixture.Must(table.Open(fixture.Data(t, "peaks/gauges.csv"), table.Options{}, "id", "area_km2"))
	rainOf, routedDEMs := writeRainTables(t), map[string]*terrain.Terrain{}
	settings := terrain.DefaultSettings()
	for row := range list.Rows() {
		text := func(column string) string { return list.Text(row, list.Column(column)) }
		g := peakGauge{rain: rainOf(text("id"))}
		g.number = func(column string) float64 { return fixture.Must(list.Number(row, list.Column(column))) }
		if routedDEMs[text("dem")] == nil {
			settings.DEM = []string{fixture.Data(t, "peaks/"+text("dem"))}
			site := fixture.Must(terrain.Open(settings))
			routedDEMs[text("dem")] = fixture.Must(site.Load(site.Grid.Whole(), nil, 0))
		}
		routed := routedDEMs[text("dem")]
		request := snapping.Request{Point: orb.Point{g.number("x"), g.number("y")}, ExpectedArea: g.number("area_km2")}
		found := fixture.Must(routed.Delineate(fixture.Must(routed.FindOutlet(request, new(300.0))), true))

		laws := timing.DefaultSettings()
		laws.Surface = text("surface")
		method := fixture.Must(timing.NewMethod(laws, routed.DEM.Grid, settings.ChannelArea, settings.Options))
		p := fixture.Must(method.Prepare(found.Basin, func(int) bool { return false }, new(warn.List)))
		_, rare, err := p.Runoffs(timing.Design{})
		g.terrain, g.tc = flood.TerrainOf(p), fixture.Must(p.Under(rare), err).Estimate(rare.Runoff).T97/units.Hour
		visit(g)
	}
}

// writeRainTables cuts peaks/rain.csv into a table for each gauge.
func writeRainTables(t *testing.T) (pathOf func(id string) string) {
	lines := strings.Split(strings.TrimSpace(string(fixture.Must(os.ReadFile(fixture.Data(t, "peaks/rain.csv"))))), "\n")
	_, header, _ := strings.Cut(lines[0], ",")
	rows, dir := map[string]string{}, t.TempDir()
	for _, line := range lines[1:] {
		id, row, _ := strings.Cut(line, ",")
		rows[id] += row + "\n"
	}
	return func(id string) string {
		path := filepath.Join(dir, id+".csv")
		fixture.Must(0, os.WriteFile(path, fmt.Appendf(nil, "Rainfall depth (mm)\n%s\n%s", header, rows[id]), 0o600))
		return path
	}
}

// peakPair holds something of the 2-year flood and of the 25-year one.
type peakPair [2]float64

// overGauged gives our peaks over the gauge's, with some losses.
func (g peakGauge) overGauged(s flood.Settings, rules release.Floods) peakPair {
	s.IDF, s.ReturnPeriods = g.rain, []float64{2, 25}
	design := fixture.Must(flood.Open(s, flood.Reader{}, rules, new(warn.List)))
	peaks := fixture.Must(design.FloodsOn(g.terrain, g.tc, new(warn.List))).Peaks
	return peakPair{peaks[0].Peak / g.number("q2_m3s"), peaks[1].Peak / g.number("q25_m3s")}
}
