package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

var sampleRain = fixture.Repo("testdata/ddf.csv")

// runCulvert times 12 ha of steep forest.
func runCulvert(t *testing.T, more ...string) result {
	t.Helper()
	arguments := []string{"run", sample, "--outlet", "-84.3375,36.54", "--snap", "0", "--surface", "forest"}
	return succeed(t, append(arguments, more...)...)
}

func TestACulvertsPeakIsNearTR55sAndItsTcServesElsewhere(t *testing.T) {
	t.Parallel()
	storm := []string{"--idf", sampleRain, "--return-period", "100", "--cn", "70"}
	peakOf := func(r result) float64 { return r.column("design_peaks.csv", "peak_m3s")[0] }
	ours := runCulvert(t, storm...)
	for _, field := range []string{"recommended.tc_h", "tr55.tc_h"} {
		area, tc := fmt.Sprint(ours.number("basin.area_km2")), fmt.Sprint(ours.number(field))
		bySCS := succeed(t, append([]string{"hydrograph", "--area", area, "--tc", tc}, storm...)...)
		if ratio := peakOf(ours) / peakOf(bySCS); ratio < 1/1.5 || ratio > 1.5 {
			t.Errorf("our peak is %.2f of that of the SCS unit hydrograph with %s", ratio, field)
		}
	}
	withMoreChannels := runCulvert(t, append(storm, "--channel-area", "0.01")...)
	fixture.Near(t, "the peak with more channels", peakOf(withMoreChannels), peakOf(ours), 0.2)
	if ours.at("recommended.storm") != "design" || ours.warns("longer_than_tr55") {
		t.Errorf("storm %v, warnings %v", ours.at("recommended.storm"), ours.at("warnings"))
	}
}

func TestWithoutAStormTheDesignTcIsThatOfARareOne(t *testing.T) {
	t.Parallel()
	r := runCulvert(t)
	design, ofMaps := r.number("recommended.tc_h"), r.number("travel_time.t97_h")
	if r.at("recommended.storm") != "rare" || design != ofMaps || r.warns("longer_than_tr55") {
		t.Errorf("%g h for design, %g h for the maps, warnings %v", design, ofMaps, r.at("warnings"))
	}
	fixture.Near(t, "the range", r.number("recommended.tc_high_h"), 2*design, 1e-6)
	fixture.Near(t, "the column", r.column("tc_curve.csv", "design_tc_h")[0], design, 1e-6)
	if !runCulvert(t, "--intensity", "0.05").warns("longer_than_tr55") {
		t.Error("a drizzle's tc was not warned of")
	}
	if runSample(t).at("tr55") != nil {
		t.Error("71 km2 have a worksheet")
	}
}

// The expected times are equations 3-3, 3-1 and 3-4 of TR-55, in its own feet and inches.
func TestTheWorksheetFollowsTR55(t *testing.T) {
	t.Parallel()
	const foot = 0.3048
	r := runCulvert(t, "--channel-area", "0.05", "--idf", sampleRain, "--cn", "70")
	fixture.Near(t, "the 2-year day of rain", r.number("tr55.p2_24h_mm"), 70.9, 1e-6)
	var hours, metres float64
	for i, flow := range []string{"sheet", "shallow", "channel"} {
		number := func(name string) float64 { return r.number(fmt.Sprintf("tr55.segments.%d.%s", i, name)) }
		feet, slope := number("length_m")/foot, number("slope")
		want := feet / (16.1345 * math.Sqrt(slope)) / 3600
		switch flow {
		case "sheet":
			fixture.Near(t, "feet of sheet flow", feet, 100, 1e-6)
			want = 0.007 * math.Pow(0.4*feet, 0.8) / math.Sqrt(70.9/25.4) / math.Pow(slope, 0.4)
		case "channel":
			width, depth := number("width_m")/foot, number("depth_m")/foot
			want = feet / (1.486 * math.Pow(width*depth/(width+2*depth), 2.0/3) * math.Sqrt(slope) / 0.04) / 3600
		}
		fixture.Near(t, flow, number("time_h"), want, 1e-3)
		hours, metres = hours+want, metres+number("length_m")
	}
	fixture.Near(t, "tc", r.number("tr55.tc_h"), hours, 1e-3)
	fixture.Near(t, "length", metres, 1000*r.number("basin.longest_flow_path_km"), 1e-6)
	if rows := r.table("tr55.csv").Rows(); rows != 3 {
		t.Errorf("the worksheet has %d rows", rows)
	}
}

func TestOneSurveyedNLeavesTheOtherChannelsNatural(t *testing.T) {
	t.Parallel()
	survey := []string{"--channels", fixture.File(t, "survey.csv", "lon,lat,n\n"+sampleOutlet+",0.06\n")}
	surveyed := runSample(t, survey...)
	// All water passes the surveyed link, so it moves the times but not their spread.
	spread := func(r result) float64 { return r.number("travel_time.t97_h") - r.number("travel_time.mean_h") }
	fixture.Near(t, "spread", spread(surveyed), spread(runSample(t)), 0.03)

	if surveyed.warns("old_defaults") || !runSample(t, append(survey, "--defaults", "1.1")...).warns("old_defaults") {
		t.Error("only the old defaults make rectangles of them all, and must say so")
	}
}

func TestTimingWarnsOnlyWhereItIsInDoubt(t *testing.T) {
	t.Parallel()
	codes := []string{"depth_unreachable", "all_overland", "implausible_flow"}
	for flags, want := range map[string]string{
		"": "", "--segment-area 80": "all_overland", "--segment-area 60": "",
		"--peak-flow 3200": "implausible_flow", "--peak-flow 600": "",
		"--channel headwater --speed velocity --depths 0.001,50": "depth_unreachable",
		"--channel headwater --speed velocity --depths 20,50":    "",
	} {
		r := runSample(t, append(strings.Fields(flags), "--only", "summary")...)
		if slices.ContainsFunc(codes, func(code string) bool { return r.warns(code) != (code == want) }) {
			t.Errorf("%q: want %q of %v", flags, want, r.at("warnings"))
		}
	}
}

func TestATownsWorksheetIsPavedAndNeverUnderSixMinutes(t *testing.T) {
	t.Parallel()
	r := runCulvert(t, "--surface", "urban")
	slope := r.number("tr55.segments.1.slope")
	fixture.Near(t, "speed", r.number("tr55.segments.1.speed_m_s"), 20.3282*0.3048*math.Sqrt(slope), 1e-6)
	fixture.Near(t, "tc", r.number("tr55.tc_h"), 0.1, 1e-9)
	fixture.Near(t, "the assumed 2-year rain", r.number("tr55.p2_24h_mm"), 75, 1e-9)
}

// The burst that is timed falls in the middle of a day's storm, and its excess is that of the SCS equation.
func TestTheDesignStormsBurstFallsOnWettedGround(t *testing.T) {
	t.Parallel()
	r := runCulvert(t, "--idf", sampleRain, "--return-period", "100", "--cn", "70")
	const day, retention = 154.1, 25400.0/70 - 254
	excess := func(rain float64) float64 {
		wet := rain - 0.2*retention
		return wet * wet / (wet + retention)
	}
	hours := 2 * r.number("recommended.lag_h")
	burst := r.number("recommended.rain_mm_h") * hours
	want := (excess((day+burst)/2) - excess((day-burst)/2)) / hours
	fixture.Near(t, "runoff", r.number("recommended.intensity_mm_h"), want, 0.01)
	fixture.Near(t, "the storm's hours", r.column("design_peaks.csv", "duration_h")[0], 24, 0)
	low, high := r.column("design_peaks.csv", "peak_low_m3s")[0], r.column("design_peaks.csv", "peak_high_m3s")[0]
	fixture.Near(t, "the middle of the range", math.Sqrt(low*high), r.peaks()[0], 1e-6)
}

func TestCrossingsAndLinksHaveTheFiguresOfOtherCommands(t *testing.T) {
	t.Parallel()
	storm := []string{"--idf", sampleRain, "--return-period", "100", "--cn", "70"}
	r := succeed(t, append([]string{"network", sample, "--crossings", fixture.Repo("testdata/road.geojson")}, storm...)...)
	last := func(name string) float64 { return slices.Max(r.column("crossings.csv", name)) } // of the largest basin
	area, tc := fmt.Sprint(last("area_km2")), fmt.Sprint(last("tr55_tc_h"))
	bySCS := succeed(t, append([]string{"hydrograph", "--area", area, "--tc", tc}, storm...)...)
	fixture.Near(t, "TR-55's peak", last("tr55_peak_100y_m3s"), bySCS.peaks()[0], 0.02)

	streams := succeed(t, append([]string{"network", sample, "--outlet", sampleOutlet}, storm...)...)
	designTcs := streams.column("streams.csv", "design_tc_h")
	fixture.Near(t, "design tc", designTcs[len(designTcs)-1], runSample(t, storm...).number("recommended.tc_h"), 0.15)
}

func TestAPageListsOnlyTheSettingsThatWereUsed(t *testing.T) {
	t.Parallel()
	run := runCulvert(t)
	pages := run.text("report.html") + designOn(t, run, "--cn", "70").text("report.html")
	for name, isUsed := range map[string]bool{
		"channel_area_km2": true, "ia_ratio": true, "burn_depth_m": false, "sink_depth_m": false, "chezy_c": false,
		"rain_time": false, "method": false,
	} {
		if strings.Contains(pages, ">"+name+"<") != isUsed {
			t.Errorf("%s should be listed: %t", name, isUsed)
		}
	}
}

func TestABasinLargerThanAnyThatWasGaugedIsWarnedOf(t *testing.T) {
	t.Parallel()
	for cellSize, isBeyond := range map[float64]bool{350: false, 400: true} { // which give 900 and 1170 km2
		valley := fixture.Surface(61, 120, cellSize, func(col, row int) float64 {
			return 100 + 2*float64(row) + 10*math.Abs(float64(col-30))
		})
		if r := succeed(t, "run", save(t, valley), "--only", "summary"); r.warns("beyond_tested_size") != isBeyond {
			t.Errorf("%g km2 have the warnings %v", r.number("basin.area_km2"), r.at("warnings"))
		}
	}
}

func TestOnlyAFloodThatIsCutShortIsSaidToBeDraining(t *testing.T) {
	t.Parallel()
	storm := []string{"hydrograph", "--basin", runCulvert(t).dir, "--depth", "80", "--duration", "1h", "--cn", "70"}
	lake := fixture.File(t, "dam.csv", "stage_m,storage_m3,outflow_m3s\n0,0,0\n1,1e9,1\n")
	free, held := succeed(t, storm...), succeed(t, append(storm, "--reservoirs", lake)...)
	if free.warns("still_draining") || !held.warns("still_draining") {
		t.Error("only the flood behind a vast reservoir is still draining")
	}
}
