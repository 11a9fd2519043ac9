package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/gdal"
)

// onSample writes a raster on the sample's grid.
func onSample(t *testing.T, value func(col, row int) float32) string {
	d := fixture.Read(sample)
	for cell := range d.Heights {
		d.Heights[cell] = value(cell%d.Cols, cell/d.Cols)
	}
	return save(t, d)
}

func TestEachSurfaceHasTheLagThatTheOthersPagesShow(t *testing.T) {
	t.Parallel()
	assumed := runSample(t)
	if !assumed.warns("surface_assumed") || assumed.at("settings.channel") != "valley" {
		t.Errorf("warnings %v", assumed.at("warnings"))
	}
	slower := math.Inf(1)
	for i, name := range []string{"forest", "rural", "arid", "urban"} {
		r := runSample(t, "--surface", name)
		lag, row := r.number("travel_time.mean_h"), fmt.Sprintf("surfaces.%d.", i)
		fixture.Near(t, name, assumed.number(row+"lag_h"), lag, 0.03)
		fixture.Near(t, "design tc", assumed.number(row+"design_tc_h"), r.number("recommended.tc_h"), 0.15)
		depth := 2 * lag * r.number("travel_time.intensity_mm_h")
		fixture.Near(t, "the assumed storm's depth", depth, 25*math.Pow(2*lag, 0.4), 0.02)
		if r.warns("surface_assumed") || (lag > slower && name != "urban") {
			t.Errorf("%s: lag %g h, warnings %v", name, lag, r.at("warnings"))
		}
		slower = lag
	}
}

func TestLandCoverSetsTheSurfaceCellByCellAndIsStored(t *testing.T) {
	t.Parallel()
	const town, wood = 23, 41 // of NLCD
	cover := func(class func(col, row int) float32) result {
		return runSample(t, "--land-cover", onSample(t, class), "--land-cover-table", "nlcd")
	}
	all, word := cover(func(int, int) float32 { return town }), runSample(t, "--surface", "urban")
	fixture.Near(t, "lag", all.number("travel_time.mean_h"), word.number("travel_time.mean_h"), 1e-5)
	peak := func(r result) float64 {
		return succeed(t, "hydrograph", "--basin", r.dir, "--depth", "30", "--duration", "1h").number("peak_m3s")
	}
	fixture.Near(t, "peak", peak(all), peak(word), 1e-4)

	mixed := cover(func(col, _ int) float32 { return []float32{town, wood}[col/20%2] })
	fixture.Within(t, "urban share", mixed.number("surfaces.3.basin_fraction"), 0.5, 0.1)
	lag := mixed.number("travel_time.mean_h")
	if mixed.warns("surface_assumed") || lag < mixed.number("surfaces.3.lag_h") || lag > mixed.number("surfaces.0.lag_h") {
		t.Errorf("the mixture has a lag of %g h", lag)
	}
}

func TestAGivenNStillMeansARectangle(t *testing.T) {
	t.Parallel()
	survey := fixture.File(t, "n.csv", "lon,lat,n\n"+sampleOutlet+",0.03\n")
	widths := fixture.File(t, "w.csv", "lon,lat,width_m\n"+sampleOutlet+",30\n")
	for want, flags := range map[string][][]string{
		"manning": {{"--channel-n", "0.04"}, {"--channels", survey, "--defaults", "1.1"}},
		"valley":  {{"--channels", widths}, {"--channels", survey}},
		"natural": {{"--channel", "natural", "--channel-n", "0.04"}},
	} {
		for _, given := range flags {
			if got := runSample(t, given...).at("settings.channel"); got != want {
				t.Errorf("%v gives %v", given, got)
			}
		}
	}
	fixture.Near(t, "the model of 1.0.0, by flags",
		runSample(t, "--channel-n", "0.04", "--overland-n", "0.2", "--intensity", "10").number("travel_time.tc_h"),
		runSample(t, "--defaults", "1.0").number("travel_time.tc_h"), 1e-9)
	refuse(t, 2, "1.0|0.9", "run", sample, "--defaults", "0.9")
}

func TestPeakFlowSetsTheRunoffAndIsCheckedAgainstTheWorlds(t *testing.T) {
	t.Parallel()
	r := runSample(t, "--peak-flow", "60")
	fixture.Near(t, "flow", r.number("travel_time.intensity_mm_h")*r.number("basin.area_km2")/3.6, 60, 1e-9)
	if r.warns("implausible_flow") || !runSample(t, "--peak-flow", "9000").warns("implausible_flow") ||
		!runSample(t, "--channel", "constant", "--channel-speed", "9").warns("implausible_flow") {
		t.Error("the warning does not follow the flow and the speed")
	}
	refuse(t, 2, "not both", "run", sample, "--peak-flow", "60", "--depth", "5")
}

func TestLakesSpeedTheWaveAndAreStored(t *testing.T) {
	t.Parallel()
	dem := testbasin.Valley(41, 200, 30, 0.0005)
	dem.West, dem.North, dem.CRS = 500000, 5006000, fixture.Must(gdal.DescribeCRS("EPSG:32633")).WKT
	lake := fixture.File(t, "lake.geojson", `{"type": "Polygon", "crs": {"type": "name", "properties":
		{"name": "EPSG:32633"}}, "coordinates":
		[[[500540, 5002400], [500690, 5002400], [500690, 5005400], [500540, 5005400], [500540, 5002400]]]}`)
	river, open := succeed(t, "run", save(t, dem)), succeed(t, "run", save(t, dem), "--lakes", lake)
	fixture.Near(t, "area", open.number("lakes.area_km2"), 0.15*3, 0.002)
	fixture.Near(t, "share", open.number("lakes.commanded_fraction"), 0.9, 1e-6)
	rise := func(r result) float64 {
		return succeed(t, "hydrograph", "--basin", r.dir, "--depth", "30", "--duration", "1h").number("time_to_peak_h")
	}
	if !open.warns("lakes") || open.number("travel_time.mean_h") >= river.number("travel_time.mean_h") ||
		open.number("flow.mean_channel_speed_m_s") > 1 || rise(open) == rise(river) {
		t.Errorf("with a lake: %v, %v", open.at("travel_time"), open.at("flow"))
	}
	refuse(t, 1, "no polygon on the DEM", "run", sample, "--lakes", lake)
}

func TestHydrographTakesStoresUnlessToldOtherwise(t *testing.T) {
	t.Parallel()
	flood := func(basin result, flags ...string) result {
		return succeed(t, with("hydrograph", []string{"--basin", basin.dir, "--depth", "40", "--duration", "1h"}, flags)...)
	}
	basin := runSample(t)
	r := flood(basin)
	low, peak, high := r.number("peak_range.peak_low_m3s"), r.number("peak_m3s"), r.number("peak_range.peak_high_m3s")
	if r.at("transform") != "storage" || low > 0.9*peak || high < 1.1*peak {
		t.Errorf("by %v, %g m3/s, from %g to %g", r.at("transform"), peak, low, high)
	}
	fixture.Near(t, "a unit hydrograph's tc", r.number("basin.constant_tc_h"), basin.number("recommended.tc_h"), 1e-9)
	for _, other := range []result{
		flood(basin, "--b", "0.6"), flood(basin, "--defaults", "1.0"), flood(runSample(t, "--defaults", "1.0")),
	} {
		if other.at("transform") != "varying" {
			t.Errorf("%v took %v", other.at("settings"), other.at("transform"))
		}
	}
}

func TestPlaneHasANaturalChannelSlowerThanItsWave(t *testing.T) {
	t.Parallel()
	ratio := succeed(t, "plane", "natural", "--inflow", "0.1").number("results.0.particle_over_equilibrium")
	if ratio < 1.5 ||
		ratio > 5.0/3+0.16 {
		t.Errorf("the ratio is %g; a wide channel with Jarrett's n has 5/3 + 0.16", ratio)
	}
}
