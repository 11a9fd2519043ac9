package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

const (
	cfs  = 0.028316846592
	inch = 25.4
)

var designTable = fixture.Repo("testdata/ddf.csv")

func floodOf(t *testing.T, flags string, more ...string) result {
	t.Helper()
	return succeed(t, with("hydrograph", strings.Fields(flags), more)...)
}

// Examples 2-2 and 4-1 of TR-55: 3.28 in of runoff, and 345 cfs by the graphical method.
func TestTR55Example41(t *testing.T) {
	t.Parallel()
	r := floodOf(t, "--area 0.39mi2 --tc 1.53h --cn 75 --depth 6in --pattern nrcs-ii --units us")
	fixture.Within(t, "runoff", r.number("excess_mm")/inch, 3.28, 0.005)
	fixture.Near(t, "peak", r.number("peak_m3s")/cfs, 345, 0.05)
	if page := r.text("report.html"); !strings.Contains(page, "Peak (cfs)") || strings.Contains(page, "m³/s") {
		t.Error("the page is not in US units")
	}
}

// Mawney Brook, in chapter 15 of NEH 630, has a tc of 1.14 h by the lag equation.
func TestMawneyBrook(t *testing.T) {
	t.Parallel()
	inputs := set("hydraulic_length=3865ft", "curve_number=63", "mean_slope=4.79%")
	r := succeed(t, append(inputs, "--only", "scs-lag", "--convert", "tc")...)
	fixture.Within(t, "tc", r.number("results.0.hours"), 1.14, 0.005)
}

// Example 16-1 of NEH 630: a unit hydrograph of 1,455 cfs per inch, and 3.37 in of runoff.
func TestNEHExample161(t *testing.T) {
	t.Parallel()
	r := floodOf(t, "--area 4.6mi2 --tc 2.3 --step 0.3h --peak-rate-factor 484 --cn 85 --depth 5in --duration 6h")
	fixture.Within(t, "runoff", r.number("excess_mm")/inch, 3.37, 0.005)
	peak := slices.Max(r.column("hms_unit_hydrograph.csv", "flow_m3s_per_mm"))
	fixture.Near(t, "unit peak", peak*inch/cfs, 1455, 0.005)
}

func TestALongEvenStormIsWarnedOfUnlessAskedFor(t *testing.T) {
	t.Parallel()
	const storm = "--area 1 --lag 55min --cn 75 --depth 150 --duration "
	if !floodOf(t, storm+"24h").warns("uniform_storm") || floodOf(t, storm+"1h").warns("uniform_storm") ||
		floodOf(t, storm+"24h --pattern uniform").warns("uniform_storm") {
		t.Error("the warning is missing, or comes without cause")
	}
}

func TestOtherLosses(t *testing.T) {
	t.Parallel()
	const storm = "--area 36 --tc 1 --depth 100 --duration 10h --pattern uniform "
	fixture.Near(t, "C·i·A", floodOf(t, storm+"--runoff-coefficient 0.4").number("peak_m3s"), 40, 1e-6)
	fixture.Near(t, "8 h of 7 mm/h", floodOf(t, storm+"--initial-loss 20 --continuing-loss 3").number("excess_mm"), 56,
		1e-9)
}

func TestPeaksByReturnPeriodAreThoseOfTheirCriticalStorms(t *testing.T) {
	t.Parallel()
	basin := []string{"--basin", runSample(t).dir, "--idf", designTable}
	const method = "--cn 75 --pattern fsr-summer --areal-reduction fsr --return-period "
	r := floodOf(t, method+"100,10", basin...)
	peaks, tried := r.column("design_peaks.csv", "peak_m3s"), r.column("design_durations.csv", "peak_m3s")
	if len(peaks) != 2 || peaks[1] != slices.Max(tried) || r.number("design.0.peak_high_m3s") <= peaks[0] {
		t.Errorf("peaks %v among %v", peaks, tried)
	}
	hours := r.table("design_peaks.csv").Text(0, 1)
	fixture.Near(t, "10 years", floodOf(t, method+"10 --duration "+hours+"h", basin...).number("peak_m3s"), peaks[0], 1e-9)
	fixture.Near(t, "the rarest leads", r.number("peak_m3s"), peaks[1], 1e-9)
}

func TestDesignFlagsThatDoNotFitAreRefused(t *testing.T) {
	t.Parallel()
	for flags, words := range map[string]string{
		"--tc 2 --duration 6h":                                           "6 curves|--return-period",
		"--tc 2 --return-period 30":                                      "no curve|25, 50",
		"--tc 2 --units us":                                              "--area its unit|45mi2",
		"--tc 2 --lag 1":                                                 "takes the place",
		"--tc 2 --cn 70 --initial-loss 5":                                "do not go with",
		"--tc 2 --pattern nrcs-2":                                        "nrcs-ii",
		"--tc 2 --peak-rate-factor 300 --transform varying":              "is for --transform scs",
		"--tc 2 --areal-reduction arr --duration 24h --return-period 10": "arr-se-coast",
	} {
		refuse(t, 2, words, with("hydrograph", []string{"--area", "45", "--idf", designTable}, strings.Fields(flags))...)
	}
}

// The percentages of every table, times the one stated tc, give the run's own hours.
func TestTablesForHMSShareOneTc(t *testing.T) {
	t.Parallel()
	rare := runSample(t)
	fixture.Near(t, "the design tc", floodOf(t, "--cn 75 --depth 90 --duration 3h", "--basin", rare.dir).
		column("hms_parameters.csv", "tc_h")[0], rare.number("recommended.tc_h"), 1e-6)
	basin := runSample(t, "--intensity", "10")
	r := floodOf(t, "--cn 75 --depth 90 --duration 3h", "--basin", basin.dir)
	tc, storage := r.column("hms_parameters.csv", "tc_h")[0], r.column("hms_parameters.csv", "storage_h")[0]
	fixture.Near(t, "the run's tc", tc, basin.number("recommended.tc_h"), 1e-6)
	index := slices.Index(r.column("hms_variable_clark.csv", "percent_of_index_excess"), 100)
	fixture.Near(t, "index tc", r.column("hms_variable_clark.csv", "tc_h")[index], tc, 1e-9)
	fixture.Near(t, "index storage", r.column("hms_variable_clark_storage.csv", "storage_h")[index], storage, 1e-9)
	firstBand := r.column("hms_time_area.csv", "percent_of_tc")[1] / 100 * tc
	fixture.Near(t, "first band", firstBand, basin.column("time_area.csv", "time_end_h")[0], 1e-6)
}
