package subbasins_test

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/subbasins"
	"github.com/basintime/basintime/isochrone"
)

// Travel times add up along a path, so the parts must give back the whole basin's area and lag.
func TestThePartsAddUpToTheBasin(t *testing.T) {
	const intensity = 5e-3 / 3600
	for seed := range uint64(80) {
		b, model := testbasin.Largest(fixture.Random(seed)), isochrone.DefaultModel()
		model.ChannelArea = 5000
		if len(b.Cells) < 100 {
			continue
		}
		var splits []int
		for k := 1; k < len(b.Cells) && len(splits) < int(seed%4); k += 7 {
			if b.Areas[k] >= model.ChannelArea {
				splits = append(splits, k)
			}
		}
		area := float64(seed%3) * b.Areas[0] / 15
		travel, m := fixture.Must(isochrone.New(b, model)), fixture.Must(subbasins.CutBasin(b, area, splits))
		m.Time(b, travel, intensity)
		var total, areaTime float64
		for _, s := range m.Subbasins {
			seconds := s.Lag
			for j := s.Junction; j > 0; j = m.Junctions[j].Reach.To {
				seconds += m.Junctions[j].Reach.Time
			}
			total, areaTime = total+s.Area, areaTime+s.Area*seconds
		}
		fixture.Near(t, "area", total, b.Areas[0], 1e-12)
		fixture.Near(t, "lag", areaTime/total, isochrone.Summarize(b, travel.Times(intensity)).Mean, 1e-9)
		if area == 0 && len(m.Subbasins) != len(splits)+1 {
			t.Errorf("seed %d: %d splits give %d subbasins", seed, len(splits), len(m.Subbasins))
		}
	}
}

func TestNoSliverIsLeftBetweenCloseJunctions(t *testing.T) {
	m := fixture.Must(subbasins.CutBasin(testbasin.Sample(), 2e6, nil))
	for i, s := range m.Subbasins {
		if s.Area < 2e5 || len(m.Subbasins) < 20 {
			t.Errorf("subbasin %d of %d has %g m2", i, len(m.Subbasins), s.Area)
		}
	}
}

// Muskingum's coefficients are all positive if 2·K·x ≤ step ≤ 2·K·(1 − x), for each store's K.
func TestMuskingumIsStableAndSpreadsAsTheChannel(t *testing.T) {
	const step = 600
	for seconds := 300.0; seconds < 50_000; seconds *= 1.3 {
		got := subbasins.LumpedReach{Time: seconds, Variance: 1}.Muskingum(step)
		if k := seconds / float64(got.Steps); 2*k*got.X > step || step > 2*k*(1-got.X) {
			t.Errorf("%g s: %+v", seconds, got)
		}
	}
	got := subbasins.LumpedReach{Time: 2400, Variance: 2400 * 2400 * (1 - 2*0.255) / 4}.Muskingum(step)
	if got != (subbasins.Muskingum{X: 0.25, Steps: 4}) {
		t.Errorf("%+v", got)
	}
}
