package validation

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime"
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/output"
)

// ReFH's time to peak is a regression on British floods, and has an error of its own.
// Each gauge is timed at its own median annual flood.
func TestLagsAgreeWithBritishGauges(t *testing.T) {
	settings := terrain.DefaultSettings()
	settings.DEM = []string{fixture.Data(t, "britain/dem.tif")}
	site := fixture.Must(terrain.Open(settings))
	routed := fixture.Must(site.Load(site.Grid.Whole(), nil, 0))

	gauges := fixture.Must(table.Open(fixture.Data(t, "britain/gauges.csv"), table.Options{}, "x", "y"))
	column := func(name string) []float64 { return fixture.Must(gauges.NamedNumbers(name)) }

	var misfits []float64 // logarithms of our lag over ReFH's time
	for i, want := range column("refh_tp_h") {
		request := snapping.Request{Point: orb.Point{column("x")[i], column("y")[i]}, ExpectedArea: column("area_km2")[i]}
		found := fixture.Must(routed.Delineate(fixture.Must(routed.FindOutlet(request, new(300.0))), true))
		laws := timing.DefaultSettings()
		laws.PeakFlow = &column("qmed_m3s")[i]
		method := fixture.Must(timing.NewMethod(laws, site.Grid, settings.ChannelArea, settings.Options))
		misfits = append(misfits, math.Log(fixture.Must(method.Analyze(found, nil)).TravelTime.Mean/want))
	}
	var within, withinLeftOut float64
	for i, misfit := range misfits {
		bias := stats.Median(slices.Delete(slices.Clone(misfits), i, i+1))
		if math.Abs(misfit) < math.Log(1.5) {
			within += 1 / float64(len(misfits))
		}
		if math.Abs(misfit-bias) < math.Log(1.5) {
			withinLeftOut += 1 / float64(len(misfits))
		}
	}
	median := math.Exp(stats.Median(misfits))
	t.Logf("%d gauges: median ratio %.2f, %.0f%% within a factor of 1.5 (%.0f%% scaled by the others), scatter ×%.2f",
		len(misfits), median, 100*within, 100*withinLeftOut, math.Exp(stat.StdDev(misfits, nil)))
	if within < 0.75 || median < 0.8 || median > 1.2 {
		t.Error("the targets are 75%, and 0.8 to 1.2")
	}
}

// The reaches of Ulseth et al. (2019) are small streams at ordinary flows. Their areas are taken from their widths.
func TestNaturalChannelsAgreeWithTracersBetterThanRectangles(t *testing.T) {
	reaches := fixture.Must(table.Open(fixture.Data(t, "reference/reach_velocity.csv"), table.Options{}, "slope"))
	column := func(name string) []float64 { return fixture.Must(reaches.NamedNumbers(name)) }
	flows, slopes, widths := column("flow_m3s"), column("slope"), column("width_m")
	misfit := func(name string, law hydraulics.Law, parameter float64) (bias, scatter float64) {
		var logs []float64
		for i, speed := range column("velocity_ms") {
			area := 1e6 * math.Pow(widths[i]/hydraulics.WidthAtOneKm2, 1/hydraulics.WidthExponent)
			r := hydraulics.Reach{Slope: slopes[i], Width: widths[i], Parameter: parameter}
			r.Banks = hydraulics.NewBanks(r.Slope, area, 1, 0)
			if name == "valley" {
				r.Banks = hydraulics.NewValley(r.Slope, area, 1, 0)
			}
			logs = append(logs, math.Log(flows[i]/law.Area(r, flows[i])/speed))
		}
		bias, scatter = math.Exp(stats.Median(logs)), math.Exp(stat.StdDev(logs, nil))
		t.Logf("%s: %.2f times the measured speed, scatter ×%.2f", name, bias, scatter)
		return bias, scatter
	}
	bias, scatter := misfit("natural", hydraulics.NaturalChannel{}, 1)
	valleyBias, valleyScatter := misfit("valley", hydraulics.NaturalChannel{},
		release.Current.Release().Model.ValleyRoughness)
	_, plainScatter := misfit("manning", hydraulics.ManningChannel{}, 0.04)
	if valleyBias < 1/1.5 || valleyBias > 1.5 || valleyScatter >= plainScatter {
		t.Error("the valley is beyond the range that is printed for a river's times, or no better")
	}
	const jarrettsError = 1.28 // the standard error of his own fit
	if bias > jarrettsError || bias < 1/jarrettsError || scatter >= plainScatter {
		t.Error("the natural channel is biased, or no better")
	}
}

// averaged is a DEM with cells a whole number of times as large.
func averaged(d *dem.DEM, factor int) *dem.DEM {
	return fixture.Surface(d.Cols/factor, d.Rows/factor, float64(factor)*d.StepX, func(col, row int) (mean float64) {
		for i := range factor * factor {
			mean += float64(d.Heights[(row*factor+i/factor)*d.Cols+col*factor+i%factor]) / float64(factor*factor)
		}
		return mean
	})
}

func TestTheLagHoldsAsCellsGrow(t *testing.T) {
	fine := fixture.Read(fixture.Data(t, "dem/bigtujunga.tif"))
	var first float64
	for _, factor := range []int{1, 2, 4, 8, 11, 17} {
		d, path := averaged(fine, factor), filepath.Join(t.TempDir(), "dem.tif")
		d.West, d.North, d.CRS = fine.West, fine.North, fine.CRS
		fixture.Must(0, output.Raster[float32]{Grid: d.Grid, Values: d.Heights, Nodata: -9999}.WriteGeoTIFF(path))
		r := fixture.Must(basintime.Run([]string{path}, &basintime.Outlet{X: 383250, Y: 3796210, ExpectedAreaKm2: 274}))
		first = cmp.Or(first, r.Times.MeanHours)
		t.Logf("%3.0f m: %.1f km2, %+.3v", d.StepX, r.Measures.AreaKm2, r.Times)
		fixture.Near(t, "lag", r.Times.MeanHours, first, 0.15)
	}
}
