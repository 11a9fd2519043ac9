package windowing_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/windowing"
)

// viewOf routes a window of a DEM, and finds a cell of the DEM in it.
func viewOf(d *dem.DEM, w dem.Window, col, row int) (view windowing.View, cell int) {
	part := fixture.Surface(w.Cols, w.Rows, d.StepX, func(x, y int) float64 {
		return float64(d.Heights[(w.Row+y)*d.Cols+w.Col+x])
	})
	routed := fixture.Must(flowroute.Route(part, flowroute.Options{}))
	return windowing.View{DEM: part, Network: routed, Window: w, Extent: d.Whole()}, (row-w.Row)*w.Cols + col - w.Col
}

// valleys run north, 41 cells apart, from a ridge along row 100. South of it the land is as given.
func valleys(south func(row int) float64) *dem.DEM {
	return fixture.Surface(41*9, 600, 30, func(col, row int) float64 {
		across := math.Abs(float64(col%41 - 20))
		if row > 100 {
			return south(row) + math.Abs(float64(col-184))/100
		}
		return float64(row) + across + math.Abs(float64(col/41-4))
	})
}

func TestAWindowGrowsOnlyWhereTheBasinMeetsItsBorder(t *testing.T) {
	d := valleys(func(row int) float64 { return float64(200 - row) })
	small := dem.Window{Col: 100, Cols: 170, Rows: 60}
	view, outlet := viewOf(d, small, 184, 10)
	next := view.For(outlet, 1)
	if next.Row+next.Rows < 100+windowing.Clearance || next.Col < small.Col || next.Cols > small.Cols {
		t.Fatalf("the next window is %v", next)
	}
	view, outlet = viewOf(d, next.Union(small), 184, 10)
	if !grids.Holds(view.Window, view.For(outlet, 1)) || len(view.FalseExits(outlet)) > 0 {
		t.Errorf("it still needs %v, with false exits %v", view.For(outlet, 1), view.FalseExits(outlet))
	}
}

func TestALakeThatTheBorderCutsIsDoubted(t *testing.T) {
	d := valleys(func(row int) float64 { return max(99.5, float64(row-400)) })
	view, outlet := viewOf(d, dem.Window{Col: 100, Cols: 170, Rows: 200}, 184, 10)
	if !grids.Holds(view.Window, view.For(outlet, 1)) || len(view.FalseExits(outlet)) == 0 {
		t.Errorf("the basin of %d cells should look whole, and be doubted", view.Network.Accumulation[outlet])
	}
}
