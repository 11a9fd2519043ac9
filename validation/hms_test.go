package validation

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/network"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

func sampleSettings() network.Settings {
	s := network.DefaultSettings()
	s.DEM, s.Outlet, s.SubbasinArea = []string{fixture.Repo("testdata/jacksboro.tif")}, "-84.3225,36.5192", new(4.0)
	return s
}

func sampleModel(t *testing.T, change func(*network.Settings)) ([]block, *network.Summary) {
	s, dir := sampleSettings(), t.TempDir()
	change(&s)
	summary := fixture.Must(network.Run(s, results.Target{Dir: dir}, nil))
	return fixture.Must(readBasinFile(string(fixture.Must(os.ReadFile(filepath.Join(dir, "model.basin")))))), summary
}

// routeModel gives the m3/s at a metric model's sink, by the methods as HEC-HMS's manual describes them.
func routeModel(blocks []block, excess []float64, stepHours float64, count int) []float64 {
	inflows := map[string][]float64{}
	for _, b := range blocks {
		flow := inflows[b.name]
		switch b.kind {
		case "Subbasin":
			flow = transformOf(b).Runoff(excess, stepHours, count)
			floats.Scale(b.number("Area")/3.6/stepHours, flow)
		case "Reach":
			for range int(b.number("Muskingum Steps")) {
				flow = muskingum(flow, b.number("Muskingum K")/b.number("Muskingum Steps"), b.number("Muskingum x"), stepHours)
			}
		case "Sink":
			return flow
		}
		if below := b.values["Downstream"]; inflows[below] == nil {
			inflows[below] = flow
		} else {
			floats.Add(inflows[below], flow)
		}
	}
	return nil
}

func transformOf(b block) hydrograph.Transform {
	if b.values["Transform"] == "SCS" {
		return hydrograph.SCS{Lag: b.number("Lag") / 60}
	}
	clark := hydrograph.TimeArea{Storage: b.number("Storage Coefficient")}
	for i := range 41 {
		x := float64(i) / 40
		share := math.Sqrt2 * math.Pow(min(x, 1-x), 1.5)
		if x > 0.5 {
			share = 1 - share
		}
		clark.Hours, clark.Shares = append(clark.Hours, x*b.number("Time of Concentration")), append(clark.Shares, share)
	}
	return clark
}

func muskingum(inflow []float64, k, x, step float64) (outflow []float64) {
	var earlierIn, earlierOut float64
	for _, in := range inflow {
		out := ((step-2*k*x)*in + (step+2*k*x)*earlierIn + (2*k*(1-x)-step)*earlierOut) / (2*k*(1-x) + step)
		outflow, earlierIn, earlierOut = append(outflow, out), in, out
	}
	return outflow
}

// The model is linear, so it is held against storms of the size that its times are for: the usual one, a longer one,
// and one that rises to half as much again and falls.
func compareWithTheWholeBasin(t *testing.T, s network.Settings) {
	const tolerance = 0.15

	j := fixture.Must(s.Open(job.Use{}))
	b := fixture.Must(j.Site.Delineate(s.Target(), nil)).Basin
	stores := hydrograph.NewStorage(b, fixture.Must(j.Method.PrepareStreams(b, new(warn.List))).Travel)
	for _, s.HMSTransform = range []string{"clark", "scs"} {
		blocks, summary := sampleModel(t, func(usual *network.Settings) { *usual = s })
		step := summary.Model.Step / 60
		response := routeModel(blocks, []float64{1}, step, int(20*summary.Largest.Tc/step))
		depth, lag := summary.Model.Intensity*step, int(math.Round(centre(response)))
		rising := floats.Span(make([]float64, 2*lag), 0, 1.5*depth)
		falling := floats.Span(make([]float64, 2*lag), 1.5*depth, 0)
		for name, storm := range map[string][]float64{
			"usual": slices.Repeat([]float64{depth}, 2*lag), "long": slices.Repeat([]float64{depth}, 3*lag),
			"peaked": slices.Concat(rising, falling),
		} {
			got, want := routeModel(blocks, storm, step, 12*lag), stores.Runoff(storm, step, 12*lag)
			peak := floats.Max(got) / (floats.Max(want) * summary.Largest.Area / 3.6 / step)
			timing := float64(floats.MaxIdx(got)+1) / float64(floats.MaxIdx(want)+1)
			t.Logf("%s, %s, %s storm: peak %.2f, time to peak %.2f", s.Surface, s.HMSTransform, name, peak, timing)
			fixture.Near(t, "peak", peak, 1, tolerance)
			fixture.Near(t, "time to peak", timing, 1, tolerance)
		}
	}
}

func TestTheModelOfTheSampleFloodsAsItsWholeBasin(t *testing.T) {
	compareWithTheWholeBasin(t, sampleSettings())
}

func TestTheModelOfBigTujungaFloodsAsItsWholeBasin(t *testing.T) {
	s := sampleSettings()
	s.DEM, s.Outlet, s.SubbasinArea = []string{fixture.Data(t, "dem/bigtujunga.tif")}, "383250,3796210", new(15.0)
	for _, s.Surface = range []string{"forest", "rural", "urban"} {
		compareWithTheWholeBasin(t, s)
	}
}

func TestUSUnitsChangeOnlyAreasAndDepths(t *testing.T) {
	blocks, summary := sampleModel(t, func(s *network.Settings) {
		s.Units, s.CN.Value, s.Ratio, s.HMSTransform = report.US, 80, new(0.05), "scs"
	})
	first := summary.Subbasins[0]
	fixture.Near(t, "square miles", blocks[1].number("Area"), first.Area/2.589988110336, 1e-9)
	fixture.Near(t, "inches", blocks[1].number("Initial Abstraction"), 0.05*(1000.0/80-10), 1e-9)
	fixture.Near(t, "minutes", blocks[1].number("Lag"), 60*first.Lag, 1e-9)
	if system := blocks[0].values["Unit System"]; system != "English" {
		t.Error(system)
	}
}
