package diagnose_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/diagnose"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
)

func TestDirectionsOnTheInvertedTerrainAllLeadUphill(t *testing.T) {
	d := testbasin.Valley(5, 9, 10, 0.01)
	network := fixture.Must(flowroute.Route(d, flowroute.Options{}))
	fixture.Within(t, "true terrain", diagnose.UphillShare(network, d.Heights), 0, 0)
	for cell := range d.Heights {
		d.Heights[cell] *= -1
	}
	fixture.Within(t, "inverted", diagnose.UphillShare(network, d.Heights), 1, 0)
}

func TestSlopeFloorShareCountsOnlyLevelSteps(t *testing.T) {
	path := flowroute.Path{Cells: []int32{3, 2, 1, 0}}
	times, slopes := []float64{0, 10, 70, 100}, []float64{0, 0.1, 1e-4, 0.1}
	fixture.Near(t, "share", diagnose.SlopeFloorShare(path, times, func(k int) float64 { return slopes[k] }), 0.6, 1e-12)
}

func TestWholeMetresAreTooCoarseOnlyForLittleRelief(t *testing.T) {
	d := testbasin.Valley(21, 200, 30, 0.001)
	exact := diagnose.RoundingOf(testbasin.Largest(d))
	for cell, height := range d.Heights {
		d.Heights[cell] = float32(math.Round(float64(height)))
	}
	rounded := diagnose.RoundingOf(testbasin.Largest(d))
	if exact.TooCoarseFor(6) || !rounded.TooCoarseFor(6) || rounded.TooCoarseFor(60) {
		t.Errorf("exact %+v, rounded %+v", exact, rounded)
	}
}

func TestHollowShareIsTheLengthUnderTheProfile(t *testing.T) {
	b := testbasin.Largest(testbasin.Valley(3, 11, 10, 0.01))
	path := b.PathFrom(10)
	for i := range 4 {
		path.Profile[i] += 2
	}
	fixture.Near(t, "share", diagnose.HollowShare(b, path, 1), 0.4, 1e-9)
}
