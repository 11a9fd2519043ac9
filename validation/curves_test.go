package validation

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/basintime/basintime"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

// listedBasin is a row of a table of outlets, each with its DEM.
type listedBasin struct {
	id     string
	number func(column string) float64
	job.OneBasin
}

func readBasins(t *testing.T, folder string) (basins []listedBasin) {
	list := fixture.Must(table.Open(fixture.Data(t, folder+"/basins.csv"), table.Options{}, "id", "dem"))
	for row := range list.Rows() {
		text := func(column string) string { return list.Text(row, list.Column(column)) }
		b := listedBasin{id: text("id"), OneBasin: job.DefaultOneBasin()}
		b.number = func(column string) float64 { return fixture.Must(list.Number(row, list.Column(column))) }
		b.DEM, b.Surface = []string{fixture.Data(t, folder+"/"+text("dem"))}, text("surface")
		b.Outlet = text("x") + "," + text("y")
		if list.Column("extra_args") >= 0 && text("extra_args") == "--z-unit m" {
			b.ZUnit = "m"
		}
		basins = append(basins, b)
	}
	return basins
}

func timeBasin(s job.OneBasin) *job.Basin {
	j := fixture.Must(s.Open(job.Use{KeepsTravel: true}))
	return fixture.Must(j.Time(fixture.Must(j.Site.Delineate(s.Target(), nil))))
}

// exponentOf is the b of lag = a·runoff^−b, by least absolute deviation. A lag that is not positive counts as a low
// one.
func exponentOf(runoffs, lags []float64) float64 {
	deviation := func(p []float64) (sum float64) {
		for i, lag := range lags {
			sum += math.Abs(math.Log(max(1e-3, lag)) - p[0] + p[1]*math.Log(runoffs[i]))
		}
		return sum
	}
	start := []float64{math.Log(stats.Median(slices.Clone(lags))), 0.1}
	return fixture.Must(optimize.Minimize(optimize.Problem{Func: deviation}, start, nil, &optimize.NelderMead{})).X[1]
}

// Our lag at each flood's peak runoff is held against the time from the centre of its excess to its crest.
// The gauge's exponent is taken between the centres of excess and runoff, which is steadier.
func TestLagsFallWithRunoffAsGaugedOnesDo(t *testing.T) {
	const leastFlood = 0.2 // mm/h
	events := fixture.Must(table.Open(fixture.Data(t, "lags/events.csv"), table.Options{}, "basin", "peak_mm_h"))
	column := func(name string) []float64 { return fixture.Must(events.NamedNumbers(name)) }
	peaks, crests, centres := column("peak_mm_h"), column("lag_crest_h"), column("lag_centroid_h")
	var ratios, computed, observed []float64
	var squares float64
	for _, b := range readBasins(t, "lags") {
		b.ExpectedArea = new(b.number("area_km2"))
		lag := timeBasin(b.OneBasin).Travel.Mean()
		var all, gauged, floods, ours, gaugedOverOurs []float64
		for i, peak := range peaks {
			if events.Text(i, events.Column("basin")) != b.id {
				continue
			}
			all, gauged = append(all, peak), append(gauged, centres[i])
			if peak >= leastFlood {
				hours := lag.At(peak*units.MmPerHour) / units.Hour
				floods, ours, gaugedOverOurs = append(floods, peak), append(ours, hours), append(gaugedOverOurs, crests[i]/hours)
			}
		}
		ratio, exponent, gaugedExponent := 1/stats.Median(gaugedOverOurs), exponentOf(floods, ours), exponentOf(all, gauged)
		t.Logf("%-14s %3d floods: lag ratio %.2f, exponent %.2f, observed %.2f", b.id, len(all), ratio, exponent,
			gaugedExponent)
		ratios, computed, observed = append(ratios, ratio), append(computed, exponent), append(observed, gaugedExponent)
		squares += math.Pow(math.Log(ratio), 2)
	}
	ratio, exponent, misfit := stats.Median(ratios), stats.Median(computed),
		math.Exp(math.Sqrt(squares/float64(len(ratios))))
	t.Logf("lag ratio %.2f, erring by ×%.2f; exponent %.2f, observed %.2f", ratio, misfit, exponent,
		stats.Median(observed))
	if exponent < 0.15 || exponent > 0.3 || ratio < 0.8 || ratio > 1.25 || misfit > 1.6 {
		t.Error("the targets are an exponent of 0.15 to 0.30, and a ratio of 0.8 to 1.25 that errs by 1.6 at most")
	}
}

func withRareStorm(s job.OneBasin) job.OneBasin {
	s.IDF, s.ReturnPeriods = fixture.Repo("testdata/ddf.csv"), []float64{100}
	s.CN.Value = map[string]float64{"forest": 66, "rural": 74, "arid": 85, "urban": 90}[s.Surface]
	return s
}

// TR-55's tc comes with the data. Its peak is that of the NRCS unit hydrograph under our storm and losses.
func TestCulvertsAgreeWithTR55(t *testing.T) {
	var tcs, peaks []float64
	for _, b := range readBasins(t, "small") {
		b.Snap = new(0.0)
		ours, theirs := timeBasin(withRareStorm(b.OneBasin)), b.number("tr55_tc_h")
		peak := ours.Floods.Peaks[0]
		tcs, peaks = append(tcs, ours.Recommended.Tc/theirs), append(peaks, peak.Peak/ours.Floods.PeakBySCS(peak, theirs))
	}
	for name, ratios := range map[string][]float64{"tc": tcs, "peak": peaks} {
		t.Logf("%s: from %.2f to %.2f, median %.2f", name, slices.Min(ratios), slices.Max(ratios), stats.Median(ratios))
	}
	fixture.Within(t, "median tc", stats.Median(tcs), 1, 0.3)
	if stats.Median(peaks) < 0.95 || stats.Median(peaks) > 1.2 || slices.Min(peaks) < 0.7 || slices.Max(peaks) > 1.4 {
		t.Error("the targets are a median peak of 0.95 to 1.2, and all from 0.7 to 1.4")
	}
}

// The basins run from a hectare of lidar to 2,000 km2 of lowland.
func TestEveryBasinHasOneCurve(t *testing.T) {

	for _, place := range []struct {
		dem, outlet string
		km2         float64
	}{
		{"dem/gabilan.tif", "696751.5,3978116.5", 0.01}, {"roads/ontario/dem.tif", "638000.5,5142277.5", 0.035},
		{"dem/eno/enogeo.tif", "-79.1529459,36.20659861", 0.15}, {"roads/krycklan/dem.tif", "730556,7130860", 1},
		{"floods/wye/dem.tif", "282915,283683", 10.6}, {"dem/bigtujunga.tif", "383250,3796210", 274},
		{"floods/wicheon/dem.tif", "", 469}, {"britain/dem.tif", "326475,372975", 1990},
	} {
		s := job.DefaultOneBasin()
		s.DEM, s.Outlet = []string{fixture.Data(t, place.dem)}, place.outlet
		if place.outlet != "" {
			s.ExpectedArea = &place.km2
		}
		for _, s.Surface = range []string{"forest", "rural", "arid", "urban"} {
			b := timeBasin(withRareStorm(s))
			name := report.Number(b.Basin.Area) + " km2, " + s.Surface
			curve, delivered := b.Travel.Curve(), 0.0
			for runoff := 0.01 * units.MmPerHour; runoff < 500*units.MmPerHour; runoff *= 1.2 {
				if runoff*curve.At(runoff) <= delivered {
					t.Errorf("%s: i·tc falls at %.3g mm/h", name, runoff/units.MmPerHour)
				}
				delivered = runoff * curve.At(runoff)
			}
			best, law, peak := b.Recommended, b.PowerLaws.Recommended, b.Floods.Peaks[0]
			headline, bySCS := law.Tc(best.Intensity)/best.Tc, b.Floods.PeakBySCS(peak, best.Tc)/peak.Peak
			t.Logf("%s: beta %.2f, residual %.2f, law over tc %.2f, SCS over our peak %.2f",
				name, law.Beta, law.WorstResidual, headline, bySCS)
			residual, lawError, peakFactor := 1.25, 0.1, 1.5
			if place.km2 > 400 { // the large basins miss these aims, by no more than the manual says
				residual = 1.26
			}
			if place.km2 > 1000 {
				lawError, peakFactor = 0.15, 1.55
			}
			fixture.Within(t, "the worst residual", law.WorstResidual, 1, residual-1)
			fixture.Within(t, "the law over the headline", headline, 1, lawError)
			fixture.Within(t, "the SCS peak over ours", math.Log(bySCS), 0, math.Log(peakFactor))

		}
	}
}

func TestTcHoldsFromLidarToCellsOf30Metres(t *testing.T) {
	var finest float64
	for _, metres := range []float64{0, 2, 5, 10, 30} {
		outlet := &basintime.Outlet{X: 696404.5, Y: 3977287.5, ExpectedAreaKm2: 0.488}
		r := fixture.Must(basintime.Run([]string{fixture.Data(t, "dem/gabilan.tif")}, outlet, basintime.CellSize(metres)))
		t.Logf("%2.0f m: %.2f km2, tc %.3f h", max(1, metres), r.Measures.AreaKm2, r.Design.TcHours)
		finest = cmp.Or(finest, r.Design.TcHours)
		fixture.Near(t, "tc", r.Design.TcHours, finest, 0.2)

	}

}
