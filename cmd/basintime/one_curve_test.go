package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/report"
)

// recommendedRows are the last of tc_curve.csv, one for each of the six usual depths.
func recommendedRows(r result, column string) []float64 { return r.column("tc_curve.csv", column)[12:] }

func TestTheHeadlineTheMapsAndTheCurveAreOne(t *testing.T) {
	t.Parallel()
	for _, surface := range []string{"forest", "rural", "arid", "urban"} {
		r := runSample(t, "--surface", surface, "--only", "summary,tables")
		tc, runoff := r.number("recommended.tc_h"), r.number("recommended.intensity_mm_h")
		fixture.Near(t, "the maps' tc", r.number("travel_time.t97_h"), tc, 0)
		law := func(runoff float64) float64 {
			return r.number("power_laws.recommended.t0_h") * math.Pow(runoff, -r.number("power_laws.recommended.beta"))
		}
		fixture.Near(t, "the law at the headline", law(runoff), tc, 0.1)
		worst, runoffs := 1.0, recommendedRows(r, "intensity_mm_h")
		for i, hours := range recommendedRows(r, "tc_h") {
			fixture.Near(t, "i·tc", runoffs[i]*hours, recommendedRows(r, "runoff_depth_mm")[i], 1e-4)
			worst = max(worst, hours/law(runoffs[i]), law(runoffs[i])/hours)
		}
		fixture.Near(t, "the worst residual", r.number("power_laws.recommended.worst_residual"), worst, 1e-6)
		fixture.Within(t, "the worst residual", worst, 1, 0.25)

		ofDepth := runSample(t, "--surface", surface, "--depth", "25", "--only", "summary")
		fixture.Near(t, "--depth", ofDepth.number("recommended.tc_h"), recommendedRows(r, "tc_h")[3], 0.02)
		fixture.Near(t, "its lag", ofDepth.number("recommended.lag_h"), recommendedRows(r, "lag_h")[3], 0.02)
	}
}

// Where a wave's speed goes as the flow to the power 0.25, tc goes as the depth to the power −1/3.
func TestTcFallsSmoothlyWithTheDepth(t *testing.T) {
	t.Parallel()
	var depths []string
	for depth := 2.0; depth < 200; depth *= 1.1 {
		depths = append(depths, fmt.Sprint(depth))
	}
	r := runSample(t, "--surface", "forest", "--depths", strings.Join(depths, ","), "--only", "summary,tables")
	tcs := r.column("tc_curve.csv", "tc_h")[2*len(depths):]
	for i := 1; i < len(tcs); i++ {
		if exponent := math.Log(tcs[i-1]/tcs[i]) / math.Log(1.1); exponent < 0 || exponent > 0.7 {
			t.Errorf("at %s mm, tc goes as the depth to the power %.2f", depths[i], -exponent)
		}
	}
}

func TestEachDepthHasItsHistogramAndItsBand(t *testing.T) {
	t.Parallel()
	r := runSample(t, "--depths", "5,40", "--interval", "30min", "--write", "by-depth")
	column := func(name string) []float64 { return r.column("time_area_by_depth.csv", name) }
	for band, depth := range []float64{5, 40} {
		alone := runSample(t, "--depth", fmt.Sprint(depth), "--interval", "30min")
		first := slices.Index(column("runoff_depth_mm"), depth)
		for i, want := range alone.column("time_area.csv", "cumulative_fraction")[:4] {
			fixture.Within(t, "the share that has arrived", column("cumulative_fraction")[first+i], want, 0.01)
		}
		file := fixture.Must(gdal.OpenRaster(r.path("travel_time_by_depth.tif")))
		file.UseBand(band)
		grid := fixture.Read(alone.path("basin_elevation.tif"))
		got := make([]float32, len(grid.Heights))
		fixture.Must(0, file.Read(gdal.Window{Cols: grid.Cols, Rows: grid.Rows}, got, grid.Cols))
		file.Release()
		for cell, hours := range fixture.Must(grid.Sample(alone.path("travel_time.tif"))) {
			if !math.IsNaN(float64(hours)) && math.Abs(float64(got[cell]-hours)) > 0.01*float64(hours) {
				t.Fatalf("%g mm: cell %d takes %g h, want %g", depth, cell, got[cell], hours)
			}
		}
		if !strings.Contains(r.text("basin.qgs"), fmt.Sprintf(`pseudocolor" band="%d"`, band+1)) {
			t.Errorf("the project has no layer for %g mm", depth)
		}
	}
	refuse(t, 2, "--write|by-depth", "run", sample, "--write", "slope")
	refuse(t, 2, "--write|--only", "run", sample, "--write", "speed", "--only", "summary")
}

// On a plane, x metres from the divide, rills have the speed V·(i·x/100)^0.25·(S/0.1)^0.45, and so take 4/3 of the
// length over the speed at its foot. The water takes 4/3 as long again.
func TestRillsOnAPlaneHaveTheirClosedForm(t *testing.T) {
	t.Parallel()
	const length, slope, runoff, rural = 300.0, 0.04, 20.0, 0.5
	speedAt := func(x float64) float64 { return rural * math.Pow(runoff*x/100, 0.25) * math.Pow(slope/0.1, 0.45) }
	want := 4.0 / 3 * length / speedAt(length)
	plane := succeed(t, "plane", "rills", "--length", fmt.Sprint(length), "--slope", fmt.Sprint(slope), "--intensity",
		"20")
	fixture.Near(t, "the wave", plane.number("results.0.time_to_equilibrium_s"), want, 1e-4)
	fixture.Near(t, "the water", plane.number("results.0.particle_time_s"), 4.0/3*want, 1e-4)
	for _, side := range []float64{2, 10} {
		rows := int(length/side) + 3
		d := fixture.Surface(5, rows, side, func(_, row int) float64 { return 100 - slope*side*float64(row) })
		r := succeed(t, "run", save(t, d), "--outlet", report.Place(d.Center((rows-2)*d.Cols+2)), "--snap", "0",
			"--intensity", "20", "--write", "flow-length,speed")
		metres := 1000 * r.number("basin.longest_flow_path_km")
		fixture.Near(t, "the map", 3600*r.number("travel_time.tc_h"), 4.0/3*metres/speedAt(metres), 1e-3)
		lengths, speeds := fixture.Must(d.Sample(r.path("flow_length.tif"))), fixture.Must(d.Sample(r.path("speed.tif")))
		cell := slices.Index(lengths, 100)
		fixture.Near(t, "the speed 100 m above the outlet", float64(speeds[cell]), speedAt(metres-100+side/2), 1e-3)
	}
}

func TestUnitHydrographsAndVariableClarkFollowTheCurve(t *testing.T) {
	t.Parallel()
	run := runSample(t, "--surface", "forest")
	r := succeed(t, "hydrograph", "--basin", run.dir, "--depth", "50", "--duration", "3h", "--transform", "varying")
	fixture.Near(t, "beta", r.number("basin.beta"), run.number("power_laws.recommended.beta"), 1e-9)
	fixture.Near(t, "t0", r.number("basin.t0_h"), run.number("power_laws.recommended.t0_h"), 1e-9)
	fixture.Near(t, "the index tc", r.column("hms_parameters.csv", "tc_h")[0], run.number("recommended.tc_h"), 1e-6)
	runoffs, tcs := r.column("hms_variable_clark.csv", "excess_mm_h"), r.column("hms_variable_clark.csv", "tc_h")
	for _, row := range []int{1, 4, 10, 12} {
		alone := runSample(t, "--surface", "forest", "--intensity", fmt.Sprint(runoffs[row]), "--only", "summary")
		fixture.Near(t, "a row", tcs[row], alone.number("recommended.tc_h"), 0.02)
	}

	town := runSample(t, "--surface", "urban")
	r = succeed(t, "hydrograph", "--basin", town.dir, "--depth", "50", "--duration", "3h")
	shortest := slices.Min(r.column("hms_variable_clark.csv", "tc_h"))
	fixture.Near(t, "the fastest wave", town.number("basin.longest_flow_path_km")/3.6/shortest, 4.6*5/3, 1e-6)
}

// A link's design tc is estimated from the mean and the spread of its times, which is good to about a tenth.
func TestLinksHaveTheCurveOfARun(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{{}, {"--depth", "30"}, {"--speed", "velocity"},
		{"--speed", "velocity", "--depth", "30"}} {
		run := runSample(t, append(flags, "--only", "summary")...)
		links := succeed(t, append([]string{"network", sample, "--outlet", sampleOutlet}, flags...)...)
		last := links.table("streams.csv").Rows() - 1

		for column, field := range map[string]string{
			"intensity_mm_h": "recommended.intensity_mm_h", "design_tc_h": "recommended.tc_h",
			"design_t0_h": "power_laws.recommended.t0_h", "design_beta": "power_laws.recommended.beta",
		} {
			fixture.Near(t, fmt.Sprint(flags, column), links.column("streams.csv", column)[last], run.number(field), 0.1)
		}
	}
}

func TestACrossingHasATcForEachReturnPeriod(t *testing.T) {
	t.Parallel()
	culverts, storm := fixture.File(t, "culverts.csv", "id,lon,lat\nbridge,"+sampleOutlet+"\n"),
		[]string{"--idf", sampleRain, "--cn", "70"}
	r := succeed(t, append([]string{"network", sample, "--crossings", culverts, "--return-period", "10,100"}, storm...)...)
	for _, years := range []string{"10", "100"} {
		run := runSample(t, append(storm, "--return-period", years, "--only", "summary")...)
		fixture.Near(t, "tc", r.column("crossings.csv", "tc_"+years+"y_h")[0], run.number("recommended.tc_h"), 0.01)
		fixture.Near(t, "beta", r.column("crossings.csv", "design_beta")[0], run.number("power_laws.recommended.beta"), 0.01)
	}
}

func TestTheSegmentMethodIsThatOfEarlierReleases(t *testing.T) {
	t.Parallel()
	now, before := runSample(t, "--only", "summary"), runSample(t, "--only", "summary", "--defaults", "1.2")
	for _, field := range []string{"power_laws.segments.t0_h", "power_laws.segments.beta", "segment_sensitivity.0.t0_h"} {
		fixture.Near(t, field, now.number(field), before.number(field), 0)
	}
}

// Rills on mixed cover lie between those of its parts, and move a little for a little more of one.
func TestMixedCoverVariesSmoothly(t *testing.T) {
	t.Parallel()
	const town, wood = 23, 41 // of NLCD
	var tcs []float64
	for fifths := range 6 {
		cover := onSample(t, func(col, row int) float32 {
			if (col+2*row)%5 < fifths {
				return town
			}
			return wood
		})
		r := runSample(t, "--land-cover", cover, "--land-cover-table", "nlcd", "--intensity", "10", "--only", "summary")
		tcs = append(tcs, r.number("recommended.tc_h"))
	}
	for i := 1; i < len(tcs); i++ {
		if share := (tcs[i-1] - tcs[i]) / (tcs[0] - tcs[5]); share < 0.1 || share > 0.35 {
			t.Errorf("a fifth more of town makes %.2f of the whole change, in %v", share, tcs)
		}
	}
}

// The share s0·(1 + P/100 mm) integrates to an excess of s0·P·(1 + P/200 mm), less what an hour dries.
func TestHumidLossesShrinkAsTheStormGrows(t *testing.T) {
	t.Parallel()
	excess := func(depth string, more ...string) float64 {
		storm := []string{"hydrograph", "--area", "50", "--tc", "3h", "--duration", "1h", "--depth", depth}
		return succeed(t, slices.Concat(storm, []string{"--bfi", "0", "--annual-rain", "1000"}, more)...).number("excess_mm")
	}
	fixture.Near(t, "20 mm", excess("20"), 0.265*20*1.1, 0.002)
	fixture.Near(t, "100 mm", excess("100"), 0.265*100*1.5, 0.002)
	fixture.Near(t, "release 1.2", excess("100", "--defaults", "1.2"), 33, 1e-9)
}
