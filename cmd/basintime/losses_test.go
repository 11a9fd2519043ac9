package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

// designOn gives the design floods of a run, or with no folder those of 45 km2 with a tc of 3 h.
func designOn(t *testing.T, run result, flags ...string) result {
	t.Helper()
	basin := []string{"hydrograph", "--idf", sampleRain, "--basin", run.dir}
	if run.dir == "" {
		basin = append(basin[:3], "--area", "45", "--tc", "3")
	}
	return succeed(t, append(basin, flags...)...)
}

func (r result) peaks() []float64 { return r.column("design_peaks.csv", "peak_m3s") }

// The numbers are those of TR-55's table 2-2c for woods in fair condition.
func TestSoilGroupsGiveTR55sCurveNumbers(t *testing.T) {
	t.Parallel()
	forest := runSample(t, "--surface", "forest")
	groups := fixture.Read(sample)
	for i := range groups.Heights {
		groups.Heights[i] = 12
	}
	dualRaster := save(t, groups)
	polygons := fixture.File(t, "soil.geojson", `{"type": "Feature", "properties": {"hydgrpdcd": "C"}, "geometry":
		{"type": "Polygon", "coordinates": [[[-85, 36], [-84, 36], [-84, 37], [-85, 37], [-85, 36]]]}}`)
	own := fixture.File(t, "cn.csv", "surface,A,B,C,D\nforest,41,62,73,84\n")
	for _, c := range []struct {
		flags  []string
		want   float64
		isDual bool
	}{
		{[]string{"b"}, 60, false}, {[]string{"B/D"}, 79, true}, {[]string{"B/D", "--soil-drained"}, 60, false},
		{[]string{dualRaster}, 79, true}, {[]string{polygons}, 73, false}, {[]string{"D", "--cn-table", own}, 84, false},
	} {
		r := designOn(t, forest, append([]string{"--return-period", "100", "--soil-group"}, c.flags...)...)
		retention := 25400/c.want - 254
		rain := r.number("rain_mm")
		wet := rain - 0.2*retention
		fixture.Near(t, fmt.Sprint(c.flags), r.number("excess_mm"), wet*wet/(wet+retention), 1e-4)
		numbers := fixture.Read(r.path("curve_number.tif"))
		outlet, _ := numbers.CellAt([2]float64{forest.number("basin.outlet.x"), forest.number("basin.outlet.y")})
		if float64(numbers.Heights[outlet]) != c.want || r.warns("dual_soil_group") != c.isDual {
			t.Errorf("%v: the map has %g, warnings %v", c.flags, numbers.Heights[outlet], r.at("warnings"))
		}
	}
	design := []string{"hydrograph", "--basin", forest.dir, "--idf", sampleRain, "--soil-group"}
	refuse(t, 1, "1 to 4", append(design, sample)...)
	refuse(t, 1, "row named forest", append(design, "B", "--cn-table",
		fixture.File(t, "c.csv", "code,A,B,C,D\n1,9,9,9,9\n"))...)
	refuse(t, 2, "one kind", append(design, "B", "--bfi", "0.5")...)
}

// In release 1.2 the share is 0.33·exp(−1.7·BFI²/R)·R^0.6, and the baseflow 1.1·R times that in mm/h.
func TestHumidLossesTakeAShareOverABaseflow(t *testing.T) {
	t.Parallel()
	r := designOn(t, result{}, "--bfi", "0.5", "--annual-rain", "2000", "--return-period", "10", "--defaults", "1.2")
	const share = 0.4044
	fixture.Near(t, "share", r.number("excess_mm")/r.number("rain_mm"), share, 0.001)
	fixture.Near(t, "baseflow", r.column("hydrograph.csv", "flow_m3s")[0], 2.2*share*45/3.6, 0.001)
	refuse(t, 2, "humid", "hydrograph", "--area", "9", "--tc", "1", "--idf", sampleRain, "--bfi", "0.5", "--annual-rain",
		"200")
}

func TestAnIndexFloodSetsTheTwoYearPeakWithAnyLosses(t *testing.T) {
	t.Parallel()
	run := runSample(t)
	for _, losses := range []string{"", "--cn 60", "--bfi 0.4 --annual-rain 1200",
		"--initial-loss 20 --continuing-loss 2"} {
		peaks := designOn(t, run, append(strings.Fields(losses), "--index-flood", "55", "--return-period", "2,50")...).peaks()
		if fixture.Near(t, losses, peaks[0], 55, 0.001); peaks[1] < 1.5*55 {
			t.Errorf("%s: the 50-year peak is %g m3/s", losses, peaks[1])
		}
	}
}

// annualPeaks is a record of 41 years whose median is 50 m3/s, at the plotting positions of a Gumbel distribution.
func annualPeaks(t *testing.T, spread float64) string {
	text := "year,peak_m3s\n"
	for i := range 41 {
		variate := -math.Log(-math.Log((float64(i*17%41)+0.5)/41)) + math.Log(math.Ln2)
		text += fmt.Sprintf("%d,%.3f\n", 1970+i, 50+spread*variate)
	}
	return fixture.File(t, "peaks.csv", text)
}

func TestAnnualPeaksGiveTheIndexFloodAndABand(t *testing.T) {
	t.Parallel()
	for spread, isOutside := range map[float64]bool{14: false, 2: true} {
		r := designOn(t, result{}, "--annual-peaks", annualPeaks(t, spread), "--return-period", "2,100")
		if fixture.Near(t, "the 2-year peak", r.peaks()[0], 50, 0.001); r.warns("outside_gauge_band") != isOutside {
			t.Errorf("a spread of %g gives the warnings %v", spread, r.at("warnings"))
		}
	}
}

func TestTheRangeOfAPeakIsThatOfItsLossesAndOnlyForTheMeasuredModel(t *testing.T) {
	t.Parallel()
	run := runSample(t)
	for losses, want := range map[string][2]float64{
		"--cn 80": {2.5, 2.7}, "--bfi 0.4 --annual-rain 1200": {1.4, 1.5}, "--index-flood 50": {1, 1.35},
	} {
		r := designOn(t, run, append(strings.Fields(losses), "--return-period", "2,100")...)
		for i, high := range r.column("design_peaks.csv", "peak_high_m3s") {
			fixture.Near(t, losses, high/r.peaks()[i], want[i], 1e-6)
		}
	}
	other := designOn(t, runSample(t, "--overland-n", "0.1"), "--cn", "80", "--return-period", "2")
	if high := other.column("design_peaks.csv", "peak_high_m3s")[0]; !math.IsNaN(high) {
		t.Errorf("a model that met no gauge has a range up to %g", high)
	}
}

func TestAReservoirHoldsBackTheFlood(t *testing.T) {
	t.Parallel()
	run, storm := runSample(t, "--lakes", "none"), []string{"--cn", "70", "--return-period", "100"}
	with := func(rows string) result {
		table := fixture.File(t, "dam.csv", rows)
		return designOn(t, run, append(storm, "--reservoirs", table)...)
	}
	const header = "stage_m,storage_m3,outflow_m3s"
	free, held := designOn(t, run, storm...), with(header+"\n300,0,0\n310,2e7,100\n")
	// This pool lets out 100 m3/s when it holds 2e7 m3, so its outflow is under that share of the whole flood.
	if most := free.number("excess_mm") * 70.8e3 / 2e5; held.peaks()[0] > most || held.peaks()[0] < 0.7*most {
		t.Errorf("the peak is %g m3/s, where all the flood at once would give %g", held.peaks()[0], most)
	}
	elsewhere := with(header + ",lon,lat\n300,0,0,-84.1,36.7\n310,2e7,100,-84.1,36.7\n")
	fixture.Near(t, "the peak with a dam elsewhere", elsewhere.peaks()[0], free.peaks()[0], 1e-9)
	small := with(header + "\n300,0,0\n301,1e4,10\n")
	if held.warns("reservoir_overtopped") || held.warns("reservoirs_outside") ||
		!small.warns("reservoir_overtopped") || !elsewhere.warns("reservoirs_outside") {
		t.Errorf("warnings %v, %v and %v", held.at("warnings"), small.at("warnings"), elsewhere.at("warnings"))
	}
}

func TestDesignFloodsWarnOnlyWhereTheyAreInDoubt(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ code, raises, spares string }{
		{"no_losses", "", "--cn 100"},
		{"no_runoff", "--cn 40 --return-period 2,100", "--cn 45 --return-period 2,100"},
		{"steep_growth", "--cn 60", "--cn 75"},
		{"rises_with_duration", "--cn 70", "--cn 90"},
		{"losses_range", "--bfi 0.1 --annual-rain 900", "--bfi 0.2 --annual-rain 900"},
		{"index_flood_unreachable", "--cn 70 --index-flood 400", "--cn 70 --index-flood 100"},
		{"areal_reduction_range", "--areal-reduction tp40 --duration 15m --return-period 2",
			"--areal-reduction tp40 --duration 1h --return-period 2"},
		{"idf_too_coarse", "--tc 4min", "--tc 6min"},
	} {
		raised, spared := designOn(t, result{}, strings.Fields(c.raises)...), designOn(t, result{},
			strings.Fields(c.spares)...)
		if !raised.warns(c.code) || spared.warns(c.code) {
			t.Errorf("%s is %t with %q, and %t with %q", c.code, raised.warns(c.code), c.raises, spared.warns(c.code), c.spares)
		}
	}
}

func TestRecordedFloodsWarnOnlyWhereTheyAreInDoubt(t *testing.T) {
	t.Parallel()
	days := func(count int) string {
		text := "time,rain_mm\n"
		for day := range count {
			text += fmt.Sprintf("2020-%02d-%02d 00:00,%d\n", 1+day/31, 1+day%31, day%3*5)
		}
		return fixture.File(t, "rain.csv", text)
	}
	gauge, early := fixture.Repo("testdata/gauge.csv"), days(20)
	run, byVelocity := runSample(t), runSample(t, "--speed", "velocity")
	words := func(text string, more ...string) []string { return append(strings.Fields(text), more...) }
	const storm, lumped = "hydrograph --depth 40 --duration 1h --transform", "--area 45 --t0 3 --beta 0.22"
	fit := func(more ...string) []string {
		return words("calibrate "+lumped, append([]string{"--flow", gauge, "--rain"}, more...)...)
	}
	burst := func(hours int) string {
		text := "time,rain_mm\n"
		for hour := range hours {
			text += fmt.Sprintf("2020-03-%02d %02d:00,%d\n", 1+hour/24, hour%24, map[int]int{3: 60, 4: 40}[hour])
		}
		return fixture.File(t, "burst.csv", text)
	}
	events := func(rows string) string { return fixture.File(t, "events.csv", "start,end\n"+rows) }
	const first, late = "2020-03-01 00:00,2020-03-04 23:00\n", "2020-03-15 00:00,2020-03-19 23:00\n"
	for code, calls := range map[string][2][]string{
		"long_record":        {words("hydrograph "+lumped+" --rain", days(40)), words("hydrograph "+lumped+" --rain", early)},
		"storage_assumed":    {words(storm+" clark --basin", run.dir), words(storm+" clark --storage 1 --basin", run.dir)},
		"velocity_histogram": {words(storm+" time-area --basin", byVelocity.dir), words(storm+" time-area --basin", run.dir)},
		"poor_fit":           {fit(burst(120), "--to", "2020-03-05"), fit(gauge, "--to", "2020-03-05")},
		"rain_ends_early":    {fit(burst(48), "--to", "2020-03-04"), fit(burst(120), "--to", "2020-03-04")},
		"events_outside_rain": {
			fit(burst(120), "--events", events(first+late)), fit(burst(120), "--events", events(first)),
		},
	} {
		if raised, spared := succeed(t, calls[0]...), succeed(t, calls[1]...); !raised.warns(code) || spared.warns(code) {
			t.Errorf("%s: the warnings are %v, and then %v", code, raised.at("warnings"), spared.at("warnings"))
		}
	}
}

// A DEM whose hollows were filled has level fields in its valleys, but no lakes.
func TestAFilledDEMGetsNoLakes(t *testing.T) {
	t.Parallel()
	filled := succeed(t, "route", sample, "--depressions", "fill", "--write", "filled").path("filled.tif")
	r, raw := succeed(t, "run", filled), succeed(t, "run", sample)
	if !r.warns("dem_filled") || r.warns("lakes") || raw.warns("dem_filled") {
		t.Errorf("the warnings are %v when filled, and %v when not", r.at("warnings"), raw.at("warnings"))
	}
	dry := succeed(t, "run", filled, "--lakes", "none")
	fixture.Near(t, "lag", r.number("travel_time.mean_h"), dry.number("travel_time.mean_h"), 1e-9)
}

// Pavement beside the streams has short slopes of its own, and so peaks higher than pavement on the ridges.
func TestEachClassOfCurveNumberHasItsOwnExcess(t *testing.T) {
	t.Parallel()
	run := runSample(t, "--surface", "forest")
	slopes := runSample(t, "--surface", "forest", "--channel", "constant", "--channel-speed", "1000")
	times := fixture.Must(fixture.Read(sample).Sample(slopes.path("travel_time.tif")))
	peakPerExcess := func(isNear bool) float64 {
		numbers := fixture.Read(sample)
		for i, hours := range times {
			if numbers.Heights[i] = 30; (float64(hours) < slopes.number("travel_time.mean_h")) == isNear {
				numbers.Heights[i] = 98
			}
		}
		r := succeed(t, "hydrograph", "--basin", run.dir, "--depth", "10", "--duration", "2h", "--cn", save(t, numbers))
		return r.number("peak_m3s") / r.number("excess_mm")
	}
	if near, far := peakPerExcess(true), peakPerExcess(false); near < 1.3*far {
		t.Errorf("a mm of excess gives %g m3/s from near ground, and %g from far", near, far)
	}
}
