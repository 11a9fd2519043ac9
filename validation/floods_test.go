package validation

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/isochrone"
)

// timed runs a basin as a user would, and reads back its folder.
func (b *gaugedBasin) timed(t *testing.T, options ...basintime.Option) (*flowroute.Basin, isochrone.Model) {
	dir := t.TempDir()
	options = append(options, basintime.Surface(b.surface), basintime.Setting("sinks", b.sinks))
	if b.zUnit != "" {
		options = append(options, basintime.Setting("z_unit", b.zUnit))
	}
	fixture.Must(0, fixture.Must(basintime.Run([]string{b.dem}, &b.outlet, options...)).Write(dir, false))
	basin, model, err := runfolder.ReadModel(dir, fixture.Must(runfolder.ReadSummary(dir)))
	return fixture.Must(basin, err), model
}

func (b *gaugedBasin) byStores(basin *flowroute.Basin, model isochrone.Model) score {
	travel := fixture.Must(isochrone.New(basin, model))
	stores := hydrograph.NewStorageWith(basin, travel, hydrograph.StorageOptions{Condensed: true})
	return b.score(func(e observedFlood) []float64 {
		stores.Baseflow = e.baseflow * 3.6 / b.area()
		storm := hydrograph.Storm{Rain: e.rain, Excess: e.excess, StepHours: b.stepHours}
		return append([]float64{0}, hydrograph.Route(stores, storm, len(e.excess))...)
	})
}

// bySize logs the basins' scores, and sums up those of the small basins and of the large.
func bySize(t *testing.T, basins []gaugedBasin, scores []score) (small, large overall) {
	for i, b := range basins {
		t.Logf("%-14s %5.1f km2 %-7s peak %.2f, NSE %5.2f, lag %.2f",
			b.id, b.area(), b.surface, scores[i].peakRatio, scores[i].nse, scores[i].lagRatio)
	}
	count := slices.IndexFunc(basins, func(b gaugedBasin) bool { return b.area() >= timeScatter.SmallArea })
	small, large = overBasins(scores[:count]), overBasins(scores[count:])
	t.Logf("small %+.3v, large %+.3v, all %+.3v", small, large, overBasins(scores))
	return small, large
}

var timeScatter = release.Current.Release().Model.Scatter

func TestUncalibratedFloodsAgreeWithGauges(t *testing.T) {
	basins := readGaugedBasins(t)
	var scores []score
	var smallBasins, inRange float64
	for _, b := range basins {
		s := b.byStores(b.timed(t))
		scores = append(scores, s)
		if b.surface == "urban" && s.peakRatio < 0.8 {
			t.Errorf("%s: the town's peak is %.2f of the gauged one", b.id, s.peakRatio)
		}
		if b.area() < timeScatter.SmallArea {
			smallBasins++
			if math.Abs(math.Log(s.lagRatio)) < math.Log(timeScatter.Small) {
				inRange++
			}
		}
	}
	small, large := bySize(t, basins, scores)
	if small.NSE < 0.7 || large.NSE < 0.86 || max(small.PeakError, large.PeakError) > 1.36 || small.LowestPeak < 0.6 {
		t.Error("the targets are an NSE of 0.70 and 0.86, peaks within a factor of 1.36, and none under 0.6")
	}
	if inRange < 0.75*smallBasins {
		t.Errorf("the printed range holds the lags of only %g of %g small basins", inRange, smallBasins)
	}
}

// regions group the basins that share a climate and a rock. Each of the others is a region of its own.
var regions = map[string]string{
	"fagaaluforest": "Samoa", "fagaalu": "Samoa", "afono": "Samoa", "gimcheon": "Korea", "wicheon": "Korea",
	"swindale": "Britain", "brompton": "Britain", "wye": "Britain", "morland": "Britain",
}

func (b *gaugedBasin) region() string { return cmp.Or(regions[b.id], b.id) }

// variants are the model with other values of what was fitted: the rain at which half the runoff is quick,
// the slow path's speed, and the channels' roughness.
func variants(model isochrone.Model) (models []isochrone.Model) {
	for _, halfRain := range []float64{0.5, 1, 2} {
		for _, slow := range []float64{0.5, 1, 2} {
			for _, channel := range []float64{0.7, 1, 1.4} {
				tried := model
				tried.Paths.HalfRain *= halfRain
				tried.HillslopeParameter.Value *= slow
				tried.ChannelParameter.Value *= channel
				models = append(models, tried)
			}
		}
	}
	return models
}

// Each basin is predicted by the variant that does best on the basins of its kind in the other regions.
// Arid and urban ground are one kind, so each is predicted from the other.
func TestFloodsOfARegionLeftOut(t *testing.T) {
	basins := readGaugedBasins(t)
	grids := make([][]score, len(basins))
	for i, b := range basins {
		basin, model := b.timed(t)
		for _, tried := range variants(model) {
			grids[i] = append(grids[i], b.byStores(basin, tried))
		}
	}
	kind := func(b gaugedBasin) string { return strings.Replace(b.surface, "arid", "urban", 1) }
	var scores []score
	for i, left := range basins {
		sums := make([]float64, len(grids[i]))
		for j, other := range basins {
			for trial, s := range grids[j] {
				if other.region() != left.region() && kind(other) == kind(left) {
					sums[trial] += s.nse
				}
			}
		}
		scores = append(scores, grids[i][floats.MaxIdx(sums)])
	}
	const earlierNSE = 0.48 // of release 1.1, on small basins that it was not fitted to either
	if small, large := bySize(t, basins, scores); min(small.NSE, large.NSE) < earlierNSE {
		t.Error("no better than release 1.1")
	}
}
