package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/fixture"
)

var (
	gaugeFile = fixture.Repo("testdata/gauge.csv")
	lumped    = []string{"--area", "45", "--t0", "3", "--beta", "0.22"}
)

func with(command string, lists ...[]string) []string {
	return slices.Concat(append([][]string{{command}}, lists...)...)
}

func TestObserveSeveralGaugesAndExclusions(t *testing.T) {
	t.Parallel()
	r := finish(t, 3, t.TempDir(), "observe", gaugeFile, gaugeFile, "--id", "good,dry",
		"--threshold", "10,9999", "--area", "45", "--rain", gaugeFile, "--exclude", "2020-03-07")
	got := fmt.Sprint(texts(r, "gauges.csv", "status"), texts(r, "events.csv", "event"),
		texts(r, "rejected_events.csv", "reason"))
	if got != "[ok failed] [1 3 4 5] [the user excluded it]" {
		t.Error(got)
	}
	if beta := r.number("gauges.0.beta"); beta <= 0 {
		t.Errorf("the record was made with a tc that falls with intensity, but beta is %g", beta)
	}
	compared := succeed(t, "formulas", "--table", r.path("gauges.csv"),
		"--reference", "tp_net_rise_h", "--convert", "tp", "--only", "mimikou")
	difference := compared.number("results.0.hours") - r.number("gauges.0.tp_net_rise_h")
	fixture.Near(t, "error against the gauge", compared.number("consistency.0.mean_error_h"), difference, 1e-6)
}

func TestObserveSaysWhatToDo(t *testing.T) {
	t.Parallel()
	refuse(t, 1, "too short for annual maxima|--threshold", "observe", gaugeFile)
	refuse(t, 1, "no flood event|lower --threshold", "observe", gaugeFile, "--threshold", "9999")
	refuse(t, 2, "matches no event", "observe", gaugeFile, "--threshold", "10", "--exclude", "77")
	if !succeed(t, "observe", gaugeFile, "--threshold", "10", "--step", "4h").warns("step_too_coarse") {
		t.Error("a step as long as the rise is not warned of")
	}
}

// An independent prototype gave 24.6, 18.6 and 23.3 h.
func TestObserveCance(t *testing.T) {
	t.Parallel()
	r := succeed(t, "observe", fixture.Data(t, "series/cance/V3524010.csv"), "--step", "1h", "--flow-unit", "m3/s")
	for _, name := range []string{"tp_net_rise_h", "tp_triangular_h", "tp_linear_h"} {
		fixture.Within(t, name, r.number(name), 23.5, 8.5)
	}
}

func TestHydrographTableHoldsTheExcessForEveryTransform(t *testing.T) {
	t.Parallel()
	basin := runSample(t, "--intensity", "10")
	r := succeed(t, "hydrograph", "--basin", basin.dir, "--idf", fixture.Repo("testdata/idf.csv"), "--duration", "6h",
		"--cn", "75", "--areal-reduction", "none", "--transform", "varying,constant,scs,time-area,clark,kinematic,storage")
	toDepth := r.number("step_h") * 3.6 / basin.number("basin.area_km2")
	for _, column := range r.table("hydrograph.csv").Header[3:] {
		fixture.Near(t, column, floats.Sum(r.column("hydrograph.csv", column))*toDepth, r.number("excess_mm"), 0.001)
	}
	fixture.Near(t, "the curve's depth for 6 h", r.number("rain_mm"), 90, 1e-9)
	unit := r.column("hms_unit_hydrograph.csv", "flow_m3s_per_mm")
	fixture.Near(t, "the unit hydrograph's depth", floats.Sum(unit)*toDepth, 1, 1e-6)
	curve := r.text("hms_time_area.csv")
	if !strings.Contains(curve, "\n0,0\n") || !strings.HasSuffix(curve, "\n100,100\n") ||
		!strings.Contains(r.text("hms_variable_clark.csv"), "\n100,100,10,") {
		t.Error("the percentage curves do not pass through their fixed points")
	}
}

func TestWithoutBetaVaryingIsConstant(t *testing.T) {
	t.Parallel()
	r := succeed(t, "hydrograph", "--area", "45", "--t0", "3", "--beta", "0", "--rain", gaugeFile, "--cn", "80",
		"--baseflow", "4", "--recession", "0.5", "--transform", "varying,constant")
	flow := r.column("hydrograph.csv", "flow_m3s")
	if !slices.Equal(flow, r.column("hydrograph.csv", "flow_constant_m3s")) || flow[0] != 4 || flow[len(flow)-1] > 1e-3 {
		t.Error("the two differ, or the baseflow does not recede")
	}
}

func TestBadRainIsRefused(t *testing.T) {
	t.Parallel()
	rain := func(rows string) []string {
		return []string{"--rain", fixture.File(t, "rain.csv", "time,rain_mm\n2021-01-01 01:00,1\n2021-01-01 02:00,1\n"+rows)}
	}
	refuse(t, 1, "line 4|negative", with("hydrograph", lumped, rain("2021-01-01 03:00,-2\n"))...)
	refuse(t, 1, "gap at 2021-01-01T03:00", with("hydrograph", lumped, rain("2021-01-01 03:00,\n2021-01-01 04:00,1\n"))...)
	refuse(t, 1, "gap at 2021-01-01T03:00", with("hydrograph", lumped, rain("2021-01-01 06:00,1\n"))...)
	refuse(t, 1, "do not overlap", with("calibrate", lumped, rain(""), []string{"--flow", gaugeFile})...)
	refuse(t, 2, "needs the terrain", with("hydrograph", lumped, rain(""), []string{"--transform", "clark"})...)
}

// The sample record was made with b = 1.5, c = 7 and a curve number of 88.
func TestCalibrationOnSeveralEventsRecoversTheSample(t *testing.T) {
	t.Parallel()
	events := []string{
		"--event", "2020-03-01,2020-03-05", "--event", "2020-03-06,2020-03-10", "--event", "2020-03-11,2020-03-15",
	}
	records := []string{"--rain", gaugeFile, "--flow", gaugeFile}
	r := succeed(t, with("calibrate", lumped, events, records, []string{"--retention", "fit"})...)
	for name, want := range map[string]float64{"b": 1.5, "c": 7, "curve_number": 88, "ia_ratio": 0.2, "left_out_nse": 1} {
		fixture.Near(t, name, r.number(name), want, 0.01)
	}
	if r.number("constant.nse") >= r.number("nse") {
		t.Error("a constant tc fits as well")
	}
	small := succeed(t, with("calibrate", records, strings.Fields("--area 5 --t0 0.01 --beta 0.2 --to 2020-03-05"))...)
	if !small.warns("runoff_exceeds_rain") || !small.warns("parameter_on_bound") {
		t.Errorf("warnings %v", small.at("warnings"))
	}
}

func TestRoughnessMultiplierGoesBackToRun(t *testing.T) {
	t.Parallel()
	smooth := runSample(t, "--intensity", "10", "--interval", "1m")
	rough := runSample(t, "--intensity", "10", "--interval", "1m", "--roughness-multiplier", "3")
	for _, transform := range []string{"time-area", "kinematic", "storage"} {
		made := succeed(t, "hydrograph", "--basin", rough.dir, "--rain", gaugeFile, "--to", "2020-03-02 12:00",
			"--step", "30m", "--cn", "85", "--transform", transform).path("hydrograph.csv")
		retention := "volume"
		if transform != "time-area" { // the record ends before the slow path has drained, so the volume is short
			retention = "fit"
		}
		r := succeed(t, "calibrate", "--basin", smooth.dir, "--rain", made, "--flow", made, "--ia-ratio", "0.2",
			"--retention", retention, "--to", "2020-03-02 12:00", "--transform", transform)
		fixture.Near(t, transform, r.number("roughness_multiplier_for_run"), 3, 0.05)
	}
}

// The least efficiencies are a little under those of an independent prototype.
func TestCalibrationOnRealFloods(t *testing.T) {
	t.Parallel()
	units := []string{"--flow-unit", "m3/s", "--rain-unit", "mm"}
	swindale := succeed(t, "run", fixture.Data(t, "basins/swindale/SwindaleDTM40m.tif")).dir
	wicheon := succeed(t, "run", fixture.Data(t, "basins/wicheon/widem200.asc"), "--outlet", "341078,299670").dir
	both := func(name string) []string {
		return []string{"--rain", fixture.Data(t, name), "--flow", fixture.Data(t, name)}
	}
	for least, arguments := range map[float64][]string{
		0.85: append(both("basins/swindale/event_2009-10-30.tsv"), "--basin", swindale),
		0.93: append(both("basins/swindale/event_2009-11-18.tsv"), "--basin", swindale),
		0.95: {
			"--basin", wicheon, "--step", "1h",
			"--rain", fixture.Data(t, "basins/wicheon/RF_MAP.txt"), "--flow", fixture.Data(t, "basins/wicheon/Qobs.txt"),
		},
		0.88: append(both("series/cance/rain_flow_hourly.csv"), "--area", "381.7", "--t0", "5", "--beta", "0.23",
			"--from", "2014-11-03", "--to", "2014-11-09",
			"--rain-column", "rain_mm_V3524010", "--flow-column", "q_m3s_V3524010"),
	} {
		if nse := succeed(t, with("calibrate", units, arguments)...).number("nse"); nse < least {
			t.Errorf("%v: NSE %.3f, want at least %g", arguments, nse, least)
		}
	}
}
