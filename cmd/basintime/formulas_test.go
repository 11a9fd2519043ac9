package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/table"
)

func hoursByID(r result) map[string][]float64 {
	hours := map[string][]float64{}
	for _, item := range r.at("results").([]any) {
		row := result{json: item}
		hours[row.at("id").(string)] = append(hours[row.at("id").(string)], row.number("hours"))
	}
	return hours
}

func set(pairs ...string) []string {
	arguments := []string{"formulas"}
	for _, pair := range pairs {
		arguments = append(arguments, "--set", pair)
	}
	return arguments
}

// The overland means of the same table are checked in package formulas.
func TestMeansOfTheReview(t *testing.T) {
	t.Parallel()
	basins := fixture.Data(t, "papers/c5_catchments.csv")
	expected := fixture.Must(table.Open(fixture.Data(t, "papers/c5_expected.csv"), table.Options{}))
	r := succeed(t, "formulas", "--table", basins, "--as-published", "--reference", "usbr")
	published, corrected := hoursByID(r), hoursByID(succeed(t, "formulas", "--table", basins))
	means := fixture.Must(expected.NamedNumbers("published_mean"))
	correctedMeans := fixture.Must(expected.NamedNumbers("mean_with_corrected_form"))
	for row := range expected.Rows() {
		id := expected.Text(row, 0)
		if _, isHeld := formulas.Held()[id]; isHeld || expected.Text(row, expected.Column("unit")) == "min" {
			continue
		}
		fixture.Within(t, id, stat.Mean(published[id], nil), means[row], 0.1)
		if want := correctedMeans[row]; !math.IsNaN(want) && id != "johnstone-cross" { // that one is disputed, not corrected
			fixture.Within(t, id+" corrected", stat.Mean(corrected[id], nil), want, 0.1)
		}
	}
	// Bransby-Williams in the review's Table 7.
	for path, want := range map[string]float64{"bias_pct": 57.8, "max_error_h": 43.5, "standard_error_h": 1.4} {
		fixture.Within(t, path, r.number("consistency.2."+path), want, 0.1)
	}
}

// Fifteen of the poster's values match to the printed decimal, and all but Ceno's within the rounding of their inputs.
func TestGiandottiOnTheMediterraneanBasins(t *testing.T) {
	t.Parallel()
	path := fixture.Data(t, "papers/mediterranean_basins.csv")
	basins := fixture.Must(table.Open(path, table.Options{}))
	printed, exact := fixture.Must(basins.NamedNumbers("tc_giandotti_published_h")), 0
	for i, hours := range hoursByID(succeed(t, "formulas", "--table", path))["giandotti"] {
		if fixture.Within(t, "tc", hours, printed[i], 0.13); math.Abs(hours-printed[i]) <= 0.05 {
			exact++
		}
	}
	if exact != 15 {
		t.Errorf("%d match to the decimal", exact)
	}
}

// Equation 1 of Thomas et al. (2000) in its own units.
func TestMarylandFromEitherUnits(t *testing.T) {
	t.Parallel()
	maryland := func(region string, inputs ...string) result {
		inputs = append(inputs, "region="+region, "forest=30%", "impervious=5%", "lakes=0.5%")
		return succeed(t, append(set(inputs...), "--only", "thomas-monde")...)
	}
	terrain := math.Pow(10, 0.475) * math.Pow(30, -0.187)
	piedmont := 0.133 * terrain * math.Pow(71, -0.144) * math.Pow(96, 0.861) * math.Pow(1.5, 0.154)
	us := maryland("piedmont", "length=10mi", "slope=30ft/mi").number("results.0.hours")
	si := maryland("piedmont", "length=16.09344km", "slope=0.00568181818182").number("results.0.hours")
	fixture.Near(t, "US units", us, piedmont, 1e-4)
	fixture.Near(t, "SI", si, us, 1e-9)
	for region, want := range map[string]any{"piedmont": true, "coastal": true, "appalachian": false} {
		r := maryland(region, "length=10mi", "slope=30ft/mi", "area=30mi2")
		if r.at("results.0.in_range") != want {
			t.Errorf("%s: %v", region, r.at("results.0"))
		}
	}
}

func TestFormulasRefuseBadInputs(t *testing.T) {
	t.Parallel()
	refuse(t, 2, "slope must be greater than zero", set("length=12km", "slope=0")...)
	refuse(t, 2, "12 has no unit", set("length=12")...)
	refuse(t, 2, "not a unit of this kind", set("length=12ha")...)
	refuse(t, 2, "held back", "formulas", "--explain", "cuhp")
	refuse(t, 1, "no unit", "formulas", "--table", fixture.File(t, "b.csv", "id,length,slope\na,12,0.01\n"))
	level := fixture.File(t, "b.csv", "id,length_km,slope\na,12,0.01\nb,12,0\n")
	refuse(t, 1, "line 3|slope must be", "formulas", "--table", level)
}

// The curve is i = 40·t^−0.5, so the rational peak is 0.5·40·tc^−0.5·36/3.6.
func TestPeaksAndConversions(t *testing.T) {
	t.Parallel()
	curve := fixture.File(t, "idf.csv", "duration_min,depth_mm\n0.6,4\n6000,400\n")
	r := succeed(t, append(set("length=12km", "slope=1%", "area=36km2", "runoff_coefficient=0.5"),
		"--only", "nerc-lag", "--convert", "tc", "--idf", curve, "--sdf", "25,60", "--return-period", "2")...)
	tc := 2.8 * math.Pow(12/math.Sqrt(10), 0.47) / 0.6
	fixture.Near(t, "tc", r.number("results.0.hours"), tc, 1e-9)
	fixture.Near(t, "rational peak", r.number("results.0.rational_peak_m3s"), 200/math.Sqrt(tc), 1e-9)
	fixture.Near(t, "SDF peak", r.number("results.0.sdf_peak_m3s"), 100/math.Sqrt(tc), 1e-9)
}

// On a strip at 4% with n = 0.2, sheet flow ends at 30.48 m by McCuen and Spiess and at 95 m by DAWS.
func TestNRCSMethodAlongThePath(t *testing.T) {
	t.Parallel()
	strip := succeed(t, "run", save(t, fixture.Surface(31, 1, 10, func(col, _ int) float64 { return 0.4 * float64(col) })))
	r := succeed(t, "formulas", "--basin", strip.dir, "--set", "p2_24h=64mm")
	for id, sheet := range map[string]float64{"nrcs-path-mccuen-spiess": 30.48, "nrcs-path-daws": 95} {
		// TR-55's equation 3-3, in feet and inches.
		sheetHours := 0.007 * math.Pow(0.2*sheet/0.3048, 0.8) / math.Sqrt(64/25.4) / math.Pow(0.04, 0.4)
		fixture.Near(t, id, hoursByID(r)[id][0], sheetHours+(300-sheet)/0.3/3600, 1e-5)
	}
}

func TestRegressionRecoversAnEquationWithRegions(t *testing.T) {
	t.Parallel()
	random, basins, observed := rand.New(rand.NewPCG(5, 0)), "id,length_km,forest_pct,noise,region\n", "id,tc_h\n"
	for i := range 90 {
		length, forest, region := 2+50*random.Float64(), float64(random.IntN(100)), []string{"hills", "hills", "plain"}[i%3]
		basins += fmt.Sprintf("g%d,%g,%g,%g,%s\n", i, length, forest, 1+random.Float64(), region)
		tc := 1.5 * math.Pow(length, 0.5) * math.Pow(101-forest, -0.15)
		regionAndNoise := math.Pow(10, 0.3*float64(i%3/2)+0.01*random.NormFloat64())
		observed += fmt.Sprintf("g%d,%g\n", i, tc*regionAndNoise)
	}
	r := succeed(t, "formulas",
		"--table", fixture.File(t, "b.csv", basins), "--observed", fixture.File(t, "g.csv", observed),
		"--regress", "tc_h", "--predictors", "noise,length_km,101-forest_pct",
		"--region-column", "region", "--significance", "0.01")
	for i, want := range []float64{0.5, 0.3, -0.15} {
		term := fmt.Sprint("regression.terms.", i)
		fixture.Within(t, fmt.Sprint(r.at(term+".name")), r.number(term+".exponent"), want, 0.01)
	}
	fixture.Within(t, "standard error", r.number("regression.standard_error_pct"), 2.3, 0.5)
	if r.at("regression.not_significant.0") != "noise" {
		t.Error("the noise was kept")
	}
}

func TestFormulasSayWhatTheyLeaveOut(t *testing.T) {
	t.Parallel()
	const basins = "id,length_km,slope_pct,area_km2,runoff_coefficient\n" +
		"a,2,1,4,0.5\nb,4,1,9,0.5\nc,8,1,30,0.5\nd,16,1,90,0.5\ne,32,1,400,0.5\nf,64,1,900,0.5\ng,99,1,2000,0.5\n"
	const times = "id,tc_h\na,1\nb,1.5\nc,2\nd,2.9\ne,4\nf,5.6\n"
	for _, c := range []struct{ lastTime, longestStorm, want string }{
		{"g,7\n", "6000", ""},
		{"g,7\n", "60", "outside_idf"},
		{"g,\n", "6000", "incomplete_rows"},
		{"", "6000", "not_observed incomplete_rows"},
	} {
		r := succeed(t, "formulas", "--only", "kirpich", "--regress", "tc_h", "--predictors", "length_km",
			"--table", fixture.File(t, "b.csv", basins), "--observed", fixture.File(t, "g.csv", times+c.lastTime),
			"--idf", fixture.File(t, "idf.csv", "duration_min,depth_mm\n5,10\n"+c.longestStorm+",60\n"))
		for _, code := range []string{"outside_idf", "incomplete_rows", "not_observed"} {
			if r.warns(code) != strings.Contains(c.want, code) {
				t.Errorf("%+v: %s is %t", c, code, r.warns(code))
			}
		}
	}
}

// Beven's (2020) A7-A10, A16, A17 and A20-A21, worked by hand.
func TestPlane(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		arguments             []string
		equilibrium, particle float64
	}{
		{[]string{"manning", "--intensity", "10"}, 2474.3, 2474.3 * 5 / 3},
		{[]string{"sheet", "--intensity", "10"}, 896.3, 896.3 * 1.5},
		{[]string{"headwater", "--lateral-inflow", "0.005"}, 500, 583.5},
		{[]string{"subsurface", "--soil-exponent", "0"}, 0.01 * 1000 * 3600, 0.4 * 1000 * 3600},
		{[]string{"dynamic", "--flow-depth", "2"}, 500 / (1 + math.Sqrt(2*9.80665)), 500},
	} {
		r := succeed(t, append([]string{"plane"}, c.arguments...)...)
		fixture.Near(t, c.arguments[0], r.number("results.0.time_to_equilibrium_s"), c.equilibrium, 1e-4)
		fixture.Near(t, c.arguments[0]+" particle", r.number("results.0.particle_time_s"), c.particle, 1e-4)
	}
}
