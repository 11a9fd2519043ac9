package culvert_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/fixture"
)

// valley falls northwards at 0.5% over 1,500 m between sides of 10%.
// Something is added to it, by metres from the outlet.
func valley(cell float64, added func(across, along float64) float64) *dem.DEM {
	cols := 2*int(150/cell) + 1
	return fixture.Surface(cols, int(1500/cell), cell, func(col, row int) float64 {
		across, along := cell*float64(col-cols/2), cell*float64(row)
		return added(across, along) + 0.005*along + 0.1*math.Abs(across)
	})
}

// road is level across the valley at 600 m, with a crest 12 m wide and faces of 1 in 2.
func road(height float64) func(across, along float64) float64 {
	return func(across, along float64) float64 {
		return max(0, min(height, height+3-math.Abs(along-600)/2)-0.1*math.Abs(across))
	}
}

func basinOf(routed, d *dem.DEM) *flowroute.Basin {
	return fixture.Must(fixture.Must(flowroute.Route(routed, flowroute.Options{})).Basin(d, d.Cols/2))
}

func TestSlopesAreTakenThroughARoad(t *testing.T) {
	for _, cell := range []float64{2, 5, 10, 30} {
		d := valley(cell, road(4))
		b := basinOf(d, d)
		cut := culvert.Cut(b)
		if len(cut) != 1 {
			t.Fatalf("cells of %g m: %+v", cell, cut)
		}
		fixture.Within(t, "height", cut[0].Height, 4, 0.25)
		fixture.Within(t, "length", cut[0].Length, 28, 2*cell)
		stream := b.LongestPath()
		for i, k := range stream.Cells {
			if stream.Profile[i] > b.Height(int(k))+0.01 {
				t.Fatalf("cells of %g m: the reach at %.0f m is still level", cell, stream.Distances[i])
			}
		}
		if d.Heights[int(600/cell)*d.Cols+d.Cols/2] < 6.9 {
			t.Error("the DEM itself was changed")
		}
	}
}

func TestARoadAndARailwayAreBothCut(t *testing.T) {
	d := valley(5, func(across, along float64) float64 { return road(4)(across, along) + road(2)(across, along-200) })
	if cut := culvert.Cut(basinOf(d, d)); len(cut) != 2 {
		t.Errorf("cut: %+v", cut)
	}
}

func TestAQuarryALakeAndABumpAreNoEmbankments(t *testing.T) {
	for name, added := range map[string]func(across, along float64) float64{
		"quarry": func(across, along float64) float64 { return min(0, math.Hypot(across, along-600)/4-15) },
		"lake":   func(_, along float64) float64 { return max(0, 5-math.Abs(along-600)/60) },
		"bump":   road(0.6),
	} {
		d := valley(5, added)
		if cut := culvert.Cut(basinOf(d, d)); len(cut) > 0 {
			t.Errorf("%s: %+v", name, cut)
		}
	}
}

func TestBurnLinesAreJoinedAcrossARoad(t *testing.T) {
	d := valley(5, func(_, along float64) float64 { return max(0, min(20, 26-math.Abs(along-600))) })
	at := func(along int) orb.Point { return d.Center(along/5*d.Cols + d.Cols/2) }
	for name, lines := range map[string][]orb.LineString{
		"a gap":                 {{at(1400), at(640)}, {at(560), at(0)}},
		"ends on the faces":     {{at(1400), at(615)}, {at(585), at(0)}},
		"drawn the other way":   {{at(0), at(560)}, {at(1400), at(640)}},
		"ends that meet on top": {{at(1400), at(600)}, {at(600), at(0)}},
	} {
		burned := flowroute.Burn(d, slices.Concat(lines, culvert.Bridges(d, lines)), 2)
		if cells := len(basinOf(burned, d).Cells); cells < d.Cells()*98/100 {
			t.Errorf("%s: %d of %d cells reach the outlet", name, cells, d.Cells())
		}
	}
}

func TestTwoHeadsAreNotJoinedAcrossTheirDivide(t *testing.T) {
	d := fixture.Surface(11, 200, 5, func(_, row int) float64 { return -0.1 * math.Abs(float64(row-100)) })
	at := func(row int) orb.Point { return d.Center(row*11 + 5) }
	if bridges := culvert.Bridges(d, []orb.LineString{{at(96), at(0)}, {at(104), at(199)}}); len(bridges) > 0 {
		t.Errorf("joined by %v", bridges)
	}
}

func TestARoadIsFoundThoughItsOverflowCrossesFarFromTheStream(t *testing.T) {
	d := fixture.Surface(141, 300, 5, func(col, row int) float64 {
		across, along := 5*float64(col-70), 5*float64(row)
		crest := 7.6 - 0.002*across // it sags towards the eastern side
		return max(0.005*along+0.02*math.Abs(across), min(crest, crest+3-math.Abs(along-600)/2))
	})
	cut := culvert.Cut(basinOf(d, d))
	if len(cut) != 1 || math.Abs(cut[0].Length-28) > 10 || math.Abs(cut[0].Toes[1].X()-cut[0].Toes[0].X()) > 25 {
		t.Errorf("cut: %+v", cut)
	}
}
