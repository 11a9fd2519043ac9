package coarsening_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/fixture"
)

func coarsened(d *dem.DEM, size float64) coarsening.Surfaces {
	grid := coarsening.Grid(d.Grid, size)
	return fixture.Must(coarsening.Read(d.Grid, grid, grid.Whole(), func(w dem.Window) (*dem.DEM, error) {
		return fixture.Surface(w.Cols, w.Rows, d.StepX, func(col, row int) float64 {
			return float64(d.Heights[(w.Row+row)*d.Cols+w.Col+col])
		}), nil
	}))
}

// A valley falls northwards at 1%. At row 300 it passes, in a gorge one cell wide, through a ridge of 100 m.
func TestAGorgeStaysOpenAndTheRiverKeepsItsSlope(t *testing.T) {
	d := fixture.Surface(200, 600, 10, func(col, row int) float64 {
		if col != 104 && row > 280 && row < 320 {
			return 150
		}
		return 0.1*float64(row) + 0.5*math.Abs(float64(col-104))
	})
	for _, size := range []float64{100, 45} {
		s := coarsened(d, size)
		n := fixture.Must(flowroute.Route(&dem.DEM{Grid: s.Mean.Grid, Heights: s.Floors}, flowroute.Options{}))
		m := fixture.Must(n.Basin(s.Heights(n, 1e5), n.LargestOutlet())).Measure(1e5)
		fixture.Near(t, "cell size", n.Sizes[0].Width, size, 1e-12)
		fixture.Near(t, "area", m.Area, 2000*6000, 0.02)
		fixture.Near(t, "slope of the river", m.Slope1085, 0.01, 0.02)
	}
}

func TestAPlaneKeepsItsSlopeAcrossBlocksAndASmallVoidIsForgiven(t *testing.T) {
	d := fixture.Surface(2400, 2000, 1, func(col, row int) float64 { return float64(col+2*row) / 8 })
	d.Heights[0] = float32(math.NaN())
	s := coarsened(d, 4)
	for cell, mean := range s.Mean.Heights[1:] {
		col, row := float64((cell+1)%600), float64((cell+1)/600)
		if want := (4*col + 1.5 + 2*(4*row+1.5)) / 8; float64(mean) != want {
			t.Fatalf("cell %d has a mean of %g, want %g", cell+1, mean, want)
		}
	}
	if s.Floors[0] != 0.125 {
		t.Errorf("the floor beside the void is %g", s.Floors[0])
	}
}
