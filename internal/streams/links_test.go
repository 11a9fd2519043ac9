package streams_test

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/isochrone"
)

const intensity = 5e-3 / 3600

func naturalTravel(b *flowroute.Basin, channelArea float64) *isochrone.Travel {
	model := isochrone.DefaultModel()
	model.Channel, model.ChannelParameter.Value, model.SubGrid, model.ChannelArea = isochrone.Natural, 1, true, channelArea
	return fixture.Must(isochrone.New(b, model))
}

// The plain way is to walk from every cell to the outlet, and to take the times' differences.
func TestSweepsEqualThePlainWalkOnRandomTerrain(t *testing.T) {
	for seed := range uint64(60) {
		b := testbasin.Largest(fixture.Random(seed))
		travel := naturalTravel(b, 900*float64(4+seed%20))
		times := travel.Times(intensity)
		greatest, sums := make([]float64, len(times)), make([]float64, len(times))
		for k := range times {
			for below := k; below > 0; {
				below = int(b.Receivers[below])
				greatest[below] = max(greatest[below], times[k]-times[below])
				sums[below] += 900 * (times[k] - times[below])
			}
		}
		var reported atomic.Int64
		streams.TimeCells(b, travel, streams.Runoff{Intensity: intensity}, func(k int, gotGreatest, gotMean float64) {
			reported.Add(1)
			fixture.Within(t, "greatest", gotGreatest, greatest[k], 1e-4*greatest[0])
			fixture.Within(t, "mean", gotMean, sums[k]/b.Areas[k], 1e-4*greatest[0])
		})
		if int(reported.Load()) != len(times) || t.Failed() {
			t.Fatalf("seed %d: %d of %d cells", seed, reported.Load(), len(times))
		}
	}
}

func TestLinksAreTheBasinsStreamsAndFlowIntoEachOther(t *testing.T) {
	b := testbasin.Sample()
	travel := naturalTravel(b, 1e5)
	all := streams.TimeCells(b, travel, streams.Runoff{Depth: 0.02},
		func(int, float64, float64) {}).Links([]float64{1, 10, 100})
	streams := b.Streams(1e5)
	if len(all) != len(streams) {
		t.Fatalf("%d links, and %d streams", len(all), len(streams))
	}
	for i, l := range all[:len(all)-1] {
		below := all[l.Downstream]
		joins := slices.Contains(below.Cells, l.Cells[len(l.Cells)-1])
		if !slices.Equal(l.Cells, streams[i].Cells) || l.Order != streams[i].Order || l.Downstream <= i || !joins {
			t.Fatalf("link %d: %+v", i, l)
		}
	}
	last := all[len(all)-1]
	curve, _ := timing.CurveByCells(travel, []float64{1, 10, 100})
	fixture.Near(t, "intensity", last.Intensity, fixture.Must(travel.IntensityFor(0.02)), 0.02)
	fixture.Near(t, "t0", last.Law.T0, timing.FitPowerLaw(curve).T0, 0.02)
	fixture.Near(t, "longest path", last.LongestPath, b.LongestPath().Length(), 1e-5)
}

// On a plane the greatest time is T·i^−0.4, with T = (nL/√S)^0.6.
func TestAHillslopeDeliversItsDepthInItsOwnTime(t *testing.T) {
	b := testbasin.Largest(testbasin.Valley(1, 21, 10, 0.05))
	streams.TimeCells(b, naturalTravel(b, 1e9), streams.Runoff{Depth: 0.01}, func(k int, greatest, _ float64) {
		if k > 0 && k < 20 {
			unit := math.Pow(0.2*10*float64(20-k)/math.Sqrt(0.05), 0.6)
			fixture.Near(t, "tc", greatest, unit*math.Pow(0.01/greatest, -0.4), 1e-4)
		}
	})
}
