package clipped_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/clipped"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
)

var clippedSample, clippedNetwork, clippedGauge = testbasin.Gauged()

func route(d *dem.DEM) *flowroute.Network {
	return fixture.Must(flowroute.Route(d, flowroute.Options{}))
}

func drain(d *dem.DEM, isOneBasin bool) clipped.Drainage {
	return fixture.Must(clipped.Drain(d, route(d), isOneBasin, func(outlets []int32) (*flowroute.Network, error) {
		return flowroute.Route(d, flowroute.Options{Walled: true, Sinks: outlets})
	}))
}

func TestOnlyADivideIsTakenForOneAndOtherEdgesTruncate(t *testing.T) {
	inBasin := testbasin.Above(clippedGauge.Cell)
	extent := clippedNetwork.Extent(clippedGauge.Cell)
	middleCol, middleRow := float64(extent.Col+extent.Cols/2), float64(extent.Row+extent.Rows/2)
	outletCol, outletRow := float64(clippedGauge.Cell%clippedSample.Cols), float64(clippedGauge.Cell/clippedSample.Cols)
	fromOutlet := func(cell int) (x, y float64) {
		return float64(cell%clippedSample.Cols) - outletCol, float64(cell/clippedSample.Cols) - outletRow
	}
	towardsX, towardsY := middleCol-outletCol, middleRow-outletRow
	inCounty := func(cell int) bool {
		x, y := fromOutlet(cell)
		return math.Hypot(x, y) < math.Hypot(towardsX, towardsY)*(1+0.1*math.Sin(7*math.Atan2(y, x)))
	}
	inCutClip := func(cell int) bool {
		x, y := fromOutlet(cell)
		return inBasin(cell) && x*towardsX+y*towardsY < 1.1*(towardsX*towardsX+towardsY*towardsY)
	}
	for name, c := range map[string]struct {
		belongs              func(cell int) bool
		isClipped, truncated bool
	}{
		"the basin":                      {inBasin, true, false},
		"a county":                       {inCounty, false, true},
		"the basin, less a missing tile": {inCutClip, true, true},
	} {
		d, _ := testbasin.Keep(c.belongs)
		n := route(d)
		b := fixture.Must(n.Basin(d, clippedGauge.Cell))
		if isClipped := clipped.Is(d, n); isClipped != c.isClipped || b.Truncated != c.truncated {
			t.Errorf("%s: clipped %t, truncated %t", name, isClipped, b.Truncated)
		}
	}
}

func TestAnUnresolvedGorgeLosesNothing(t *testing.T) {
	d, cells := testbasin.WithGorgeBlocked()
	if before := int(route(d).Accumulation[clippedGauge.Cell]); before > cells*9/10 {
		t.Fatalf("nothing leaks: %d of %d cells reach the outlet", before, cells)
	}
	if after := int(drain(d, false).Network.Accumulation[clippedGauge.Cell]); after != cells {
		t.Errorf("%d of %d cells reach the outlet", after, cells)
	}
}

func TestTwoBasinsInOneClipKeepTheirOutletsUnlessToldOtherwise(t *testing.T) {
	d := fixture.Surface(42, 60, 30, func(col, row int) float64 {
		return float64(row) + 5*math.Abs(float64(col%21-10)) + 0.1*float64(col)
	})
	if both := drain(d, false); len(both.Others) != 1 || both.Network.Accumulation[10] > 22*60 {
		t.Errorf("other outlets %v; the first drains %d cells", both.Others, both.Network.Accumulation[10])
	}
	if one := drain(d, true); int(one.Network.Accumulation[10]) != d.Cells() {
		t.Errorf("the lower outlet drains %d cells", one.Network.Accumulation[10])
	}
}
