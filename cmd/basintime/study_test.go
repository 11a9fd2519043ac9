package main

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/basintime/basintime/internal/fixture"
)

func TestABatchDescribesItsBasins(t *testing.T) {
	t.Parallel()
	const town, wood = 23, 41 // of NLCD
	cover := onSample(t, func(col, _ int) float32 { return []float32{town, wood, wood, wood}[col%4] })
	west := onSample(t, func(col, _ int) float32 {
		return map[bool]float32{true: 7,
			false: float32(math.NaN())}[col < 150]
	})
	outlets := fixture.File(t, "outlets.csv", "id,lon,lat,rock,beta\na,"+sampleOutlet+",=slate,007\nfar,-80,30,chalk,\n")
	r := finish(t, 3, t.TempDir(), "batch", sample, "--outlets", outlets, "--land-cover", cover, "--land-cover-table",
		"nlcd",
		"--zonal", "height="+sample, "--zonal", "west="+west, "--zonal-classes", "lc="+cover)
	first := func(column string) float64 { return r.column("basins.csv", column)[0] }
	fixture.Near(t, "the mean of the DEM", first("height"), first("mean_elevation_m"), 1e-5)
	fixture.Near(t, "a mean over a part", first("west"), 7, 1e-9)
	fixture.Within(t, "the town", first("lc_23_pct"), 25, 1)
	fixture.Near(t, "as a surface", first("urban_pct"), first("lc_23_pct"), 1e-4)
	rows := r.table("basins.csv")
	text := func(row int, column string) string { return rows.Text(row, rows.Column(column)) }
	if text(0, "rock") != "=slate" || text(1, "rock") != "chalk" || text(0, "outlet_beta") != "007" ||
		text(1, "height") != "" {
		t.Errorf("the table is\n%s", r.text("basins.csv"))
	}
	if !strings.Contains(text(0, "warnings"), "raster_gaps") {
		t.Error("a basin that a raster covers in part does not say so")
	}
	if err := xml.Unmarshal([]byte(r.text("design_tc_h_by_area_km2.svg")), new(struct{})); err != nil {
		t.Error(err)
	}
	refuse(t, 2, "NAME=RASTER", "batch", sample, "--auto", "5,9", "--zonal", sample)
	refuse(t, 2, "area_km2|already", "batch", sample, "--auto", "5,9", "--zonal", "area_km2="+sample)
	refuse(t, 1, "rain|none.tif", "batch", sample, "--auto", "5,9", "--zonal", "rain=none.tif")
}

// madeRegion has basins whose tc is 1.5·L^0.6·J^−0.3·(lakes + 1)^0.2·i^−0.25, twice that in the north, with a lag of
// 0.6 of it. Each time has a scatter. Every fifth basin is truncated, and then ten times too quick.
func madeRegion(t *testing.T, basins int, scatter float64) (dir string) {
	random := rand.New(rand.NewPCG(3, uint64(basins)))
	table := "id,status,longest_flow_path_km,main_stream_slope,lakes_pct,zone,one,double_km,tp_h\n"
	curves := "id,method,intensity_mm_h,tc_h,lag_h\n"
	for i := range basins {
		length, slope, lakes := 2+40*random.Float64(), 0.5+9*random.Float64(), float64(i%7)
		t0 := 1.5 * math.Pow(length, 0.6) * math.Pow(slope, -0.3) * math.Pow(lakes+1,
			0.2) * math.Exp(scatter*random.NormFloat64())
		status, zone := "ok", "south"
		if i%3 == 0 {
			zone, t0 = "north", 2*t0
		}
		if i%5 == 0 {
			status, t0 = "truncated", t0/10
		}
		table += fmt.Sprintf("b%d,%s,%g,%g,%g,%s,1,%g,%g\n", i, status, length, slope/100, lakes, zone, 2*length, t0)
		for _, runoff := range []float64{1, 16} {
			tc := t0 * math.Pow(runoff, -0.25)
			curves += fmt.Sprintf("b%d,recommended,%g,%g,%g\n", i, runoff, tc, 0.6*tc)
		}
	}
	dir = filepath.Dir(fixture.File(t, "basins.csv", table))
	fixture.Must(0, os.WriteFile(filepath.Join(dir, "tc_curves.csv"), []byte(curves), 0o600))
	return dir
}

func TestEveryFitRecoversItsEquationAndIsApplied(t *testing.T) {
	t.Parallel()
	dir := madeRegion(t, 40, 0)
	basins, terms := filepath.Join(dir, "basins.csv"), []string{"--region-column", "zone", "--predictors", "lakes_pct+1"}
	others := fixture.File(t, "others.csv", "id,longest_flow_path_km,main_stream_slope,lakes_pct,zone\n"+
		"in,10,0.04,3,north\nlong,900,0.04,3,south\nlost,10,0.04,3,west\n")
	t0 := 2 * 1.5 * math.Pow(10, 0.6) * math.Pow(4, -0.3) * math.Pow(4, 0.2)
	for command, want := range map[string]float64{
		"fit " + dir + " --method recommended":                                                               t0 / 2,
		"fit " + dir + " --method recommended --quantity lag":                                                0.6 * t0 / 2,
		"fit " + dir + " --regress tp_h":                                                                     t0,
		"formulas --table " + basins + " --regress tp_h --predictors longest_flow_path_km,main_stream_slope": t0,
	} {
		fitted := succeed(t, append(strings.Fields(command), terms...)...)
		r := finish(t, 3, t.TempDir(), "predict", fitted.dir, "--table", others, "--intensity", "16")
		fixture.Near(t, command, r.column("predictions.csv", "tc_h")[0], want, 1e-5)
		if r.at("predictions.0.outside_range") != false || r.at("predictions.1.outside") != "longest_flow_path_km" ||
			!strings.Contains(r.at("predictions.2.reason").(string), "north") || !fitted.warns("basins_left_out") {
			t.Errorf("%s: %v", command, r.at("predictions"))
		}
	}
	for _, command := range []string{"fit " + dir + " --method recommended", "formulas --table " + basins +
		" --regress tp_h"} {
		refuse(t, 1, "one is constant", append(strings.Fields(command), "--predictors", "lakes_pct+1,one")...)
	}
	refuse(t, 1, "double_km is collinear with longest_flow_path_km", "fit", dir, "--method", "recommended",
		"--predictors", "double_km")
	refuse(t, 2, "lag|recommended", "fit", dir, "--quantity", "lag")
	lags := succeed(t, "fit", dir, "--method", "recommended", "--quantity", "lag")
	refuse(t, 2, "gives lag", "hydrograph", "--area", "9", "--regional", lags.dir, "--depth", "9", "--duration", "1h")
}

func TestThePredictionIntervalHoldsNineteenNewBasinsInTwenty(t *testing.T) {
	t.Parallel()
	fitted := succeed(t, "fit", madeRegion(t, 200, 0.2), "--method", "recommended", "--region-column", "zone",
		"--predictors", "lakes_pct+1")
	others := result{dir: madeRegion(t, 1000, 0.2)}
	r := succeed(t, "predict", fitted.dir, "--table", others.path("basins.csv"), "--intensity", "1")
	low, high, inside := r.column("predictions.csv", "tc_low_h"), r.column("predictions.csv", "tc_high_h"), 0.0
	for i, hours := range others.column("basins.csv", "tp_h") {
		if i%5 != 0 && low[i] < hours && hours < high[i] {
			inside += 1.0 / 800
		}
	}
	fixture.Within(t, "the share inside", inside, 0.95, 0.03)
}

// Each flood is a triangle whose crest and centre come 3·peak^−0.3 hours after the middle of a burst of rain.
func TestObserveFindsTheExponentOfTheLagAndTheRoughnessThatFits(t *testing.T) {
	t.Parallel()
	record := "time,rain_mm,flow_mm_h\n"
	for step := range 20 * 48 * 6 {
		peak, hours := 0.2*math.Pow(1.25, float64(step/(48*6))), float64(step%(48*6))/6-10
		lag, rain := 3*math.Pow(peak, -0.3), 0.0
		if hours == 0 {
			rain = 5 + 4*peak*lag
		}
		flow := 0.01 + peak*max(0, 1-math.Abs(hours+1.0/12-lag)/(0.9*lag))
		record += fmt.Sprintf("%s,%g,%g\n", time.Unix(int64(600*step), 0).UTC().AddDate(40, 0, 0).Format(time.DateTime),
			rain, flow)
	}
	file := fixture.File(t, "gauge.csv", record)
	observe := func(run result) result { return succeed(t, "observe", file, "--rain", file, "--basin", run.dir) }
	r := observe(runSample(t))
	fixture.Within(t, "the exponent", r.number("lag_exponent"), 0.3, 0.03)
	if r.number("lag_exponent_lower") > r.number("lag_exponent") ||
		r.number("lag_exponent_upper") < r.number("lag_exponent") {
		t.Error("the interval does not hold the exponent")
	}
	multiplier := r.number("roughness_multiplier")
	middle := runSample(t, "--roughness-multiplier", fmt.Sprint(multiplier), "--intensity", "1.7")
	fixture.Near(t, "the lag of the middle flood", middle.number("recommended.lag_h"), 3*math.Pow(1.7, -0.3), 0.1)
	fixture.Near(t, "the multiplier from that run", observe(middle).number("roughness_multiplier"), multiplier, 0.1)
}
