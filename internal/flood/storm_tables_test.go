package flood

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

func publishedTable(t *testing.T, name string) *table.Table {
	return fixture.Must(table.Open(fixture.Data(t, "reference/storms/"+name), table.Options{}))
}

// wantCurve compares the rain that a pattern has let fall with a column whose rows are at even times.
func wantCurve(t *testing.T, pattern string, published *table.Table, column string) {
	want, fallen := fixture.Must(published.NamedNumbers(column)), 0.0
	for i, share := range shares(pattern, 24, len(want)-1) {
		fallen += share
		fixture.Within(t, fmt.Sprint(pattern, " after step ", i+1), fallen, want[i+1]/want[len(want)-1], 1e-9)
	}
}

func TestPatternsAreThePublishedTables(t *testing.T) {
	nrcs, huff := publishedTable(t, "nrcs_24h.csv"), publishedTable(t, "huff_point_medians.csv")
	for name := range nrcsCurves() {
		wantCurve(t, name, nrcs, strings.NewReplacer("nrcs-", "type_", "-", "_").Replace(name))
	}
	for name := range huffCurves {
		wantCurve(t, name, huff, strings.Replace(name, "huff-", "q", 1))
	}
}

func TestARRsCoefficientsAreThePublishedOnes(t *testing.T) {
	published := publishedTable(t, "arr2019_long_duration.csv")
	if published.Rows() != len(arrRegions) {
		t.Errorf("%d regions, want %d", len(arrRegions), published.Rows())
	}
	for row := range published.Rows() {
		name := published.Text(row, 0)
		r := arrRegions[fixture.Must(ParseReduction("arr-"+name)).Region]
		for i, got := range []float64{r.a, r.b, r.c, r.d, r.e, r.f, r.g, r.h, r.i} {
			fixture.Near(t, name+" "+published.Header[i+1], got, fixture.Must(published.Number(row, i+1)), 1e-12)
		}
	}
}

// ARR's equation for long storms was worked separately from its coefficients, for 300 km2, 36 h and 100 years.
func TestEachRegionOfARR(t *testing.T) {
	for region, want := range map[string]float64{
		"east-coast-north": 0.938964, "semi-arid-inland-qld": 0.936893, "tasmania": 0.921918,
		"sw-wa": 0.936153, "central-nsw": 0.922142, "se-coast": 0.953105,
		"southern-semi-arid": 0.933549, "southern-temperate": 0.940638, "northern-coastal": 0.934741,
		"inland-arid": 0.928995,
	} {
		fixture.Within(t, region, Reduction{Method: "arr", Region: region}.Factor(300, 36, 100), want, 1e-6)
	}
}

// The handbook's equations were worked separately for an hour and a day, in each of their ranges of area.
func TestTheFSRsFactorAtAllSizes(t *testing.T) {
	for area, want := range map[float64][2]float64{
		5: {0.9303, 0.9790}, 50: {0.8426, 0.9556}, 300: {0.7330, 0.9240}, 700: {0.6689, 0.9029}, 5000: {0.5136, 0.8507},
	} {
		for i, hours := range []float64{1, 24} {
			fixture.Within(t, fmt.Sprint(area, " km2"), Reduction{Method: "fsr"}.Factor(area, hours, 100), want[i], 1e-4)
		}
	}
}

// The per cent that has fallen after each quarter of the storm, in Table 3 of Huff (1990).
func TestQuartersOfHuffsStorms(t *testing.T) {
	for name, want := range map[string][3]float64{
		"huff-1": {60, 82, 92}, "huff-2": {22, 70, 91}, "huff-3": {15, 38, 85}, "huff-4": {13, 28, 51},
	} {
		fallen := floats.CumSum(make([]float64, 4), shares(name, 24, 4))
		for i, percent := range want {
			fixture.Within(t, name, 100*fallen[i], percent, 1e-9)
		}
	}
}

func TestOnlyTheDefaultReductionSparesSmallBasins(t *testing.T) {
	factor := func(name string, area float64) float64 {
		s := StormSettings{IDF: fixture.Repo("testdata/idf.csv"), Reduction: name}
		fixture.Must(s.Open(Reader{}, release.Current.Release().Floods, new(warn.List)))
		again := fixture.Must(s.Open(Reader{}, release.Current.Release().Floods, new(warn.List))) // as when stored
		return fixture.Must(again.Make(Request{Duration: 6 * units.Hour, Area: area, Tc: 2})).Factor
	}
	for area, share := range map[float64]float64{10: 0, 25: 0, 37.5: 0.5, 50: 1, 500: 1} {
		full := 1 - fsr(area, 6)
		fixture.Within(t, "by default", 1-factor("", area), share*full, 1e-12)
		fixture.Within(t, "as asked", 1-factor("fsr", area), full, 1e-12)
	}
}
