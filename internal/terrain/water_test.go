package terrain_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/diagnose"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/terrain"
)

// dale is 101 by 200 cells of 10 m. It falls northwards at 1% along column 50, and each row drains straight to that.
// So the basin above a row has 101 cells for each row from there on.
func dale(reshape func(col, row, height float64) float64) *dem.DEM {
	return fixture.Surface(101, 200, 10, func(col, row int) float64 {
		return reshape(float64(col), float64(row), 50+0.1*float64(row)+math.Abs(float64(col-50)))
	})
}

func pointAt(d *dem.DEM, col, row int) string {
	p := d.Center(row*d.Cols + col)
	return fmt.Sprintf("%g,%g", p.X(), p.Y())
}

// basinAt runs a DEM with a CRS, and gives the basin's cells and the codes of its warnings.
func basinAt(t *testing.T, d *dem.DEM, target terrain.Target, change func(*terrain.Settings)) (float64, string) {
	t.Helper()
	found := fixture.Must(open(t, d, func(s *terrain.Settings) {
		if s.CRS = "EPSG:32633"; change != nil {
			change(s)
		}
	}).Delineate(target, nil))
	return float64(len(found.Basin.Cells)), codesOf(found)
}

func asReleased(s *terrain.Settings) { s.Rules = release.Name("1.1").Release().Terrain }

func TestFlowCrossesALargeVoidUnlessThatIsTurnedOff(t *testing.T) {
	d := dale(func(col, row, height float64) float64 {
		if math.Abs(col-50) <= 6 && row > 60 && row < 160 {
			return math.NaN()
		}
		return height
	})
	below := terrain.Target{Outlet: pointAt(d, 50, 20)}
	if cells, codes := basinAt(t, d, below, nil); cells != 101*180 || codes != "voids_crossed" {
		t.Errorf("%g cells, with warnings %q", cells, codes)
	}
	if _, codes := basinAt(t, d, terrain.Target{Outlet: pointAt(d, 50, 170)}, nil); codes != "" {
		t.Errorf("a basin above the void has the warnings %q", codes)
	}
	if _, codes := basinAt(t, d, terrain.Target{Outlet: pointAt(d, 50, 160)}, nil); codes != "voids_crossed" {
		t.Errorf("a basin that borders the void has the warnings %q", codes)
	}
	for name, change := range map[string]func(*terrain.Settings){
		"1.1":           asReleased,
		"--repair none": func(s *terrain.Settings) { s.Repair = "none" },
		"--max-void 0":  func(s *terrain.Settings) { s.MaxVoid = 0 },
	} {
		if cells, _ := basinAt(t, d, below, change); cells > 101*140 {
			t.Errorf("%s: %g cells", name, cells)
		}
	}
	onVoid := terrain.Target{Outlet: pointAt(d, 46, 100)}
	if _, codes := basinAt(t, d, onVoid, asReleased); !strings.Contains(codes, "outlet_on_void") {
		t.Errorf("an outlet on the void has the warnings %q", codes)
	}
	coarse, _ := basinAt(t, d, below, func(s *terrain.Settings) { s.CellSize, s.MaxVoid = 20, 10 })
	fixture.Near(t, "cells of 20 m", coarse, 101*180/4, 0.03)
}

func TestAnOutletInALakeGoesToItsSpillway(t *testing.T) {
	d := dale(func(col, row, height float64) float64 {
		if math.Abs(col-50) <= 20 && row >= 60 && row <= 120 {
			return 56
		}
		return height
	})
	onWater := terrain.Target{Outlet: pointAt(d, 62, 100)}
	cells, codes := basinAt(t, d, onWater, nil)
	if fixture.Near(t, "cells", cells, 101*140, 0.01); codes != "outlet_in_lake" {
		t.Errorf("warnings %q", codes)
	}
	if cells, codes := basinAt(t, d, onWater, asReleased); cells > 101*100 || !strings.Contains(codes, "outlet_in_lake") {
		t.Errorf("1.1 has %g cells, with warnings %q", cells, codes)
	}
	if cells, codes := basinAt(t, d, terrain.Target{Outlet: pointAt(d, 50, 130)}, nil); cells != 101*70 || codes != "" {
		t.Errorf("above the lake there are %g cells, with warnings %q", cells, codes)
	}
}

func TestATidalRiverIsNoSea(t *testing.T) {
	d := dale(func(col, row, _ float64) float64 {
		if row < 40 || (math.Abs(col-50) <= 9 && row < 140) {
			return 0
		}
		return 0.002 * (row - 39) * (1 + 3*math.Abs(col-50)) * min(1, max(0.1, math.Abs(col-50)-9)/10)
	})
	midstream := terrain.Target{Outlet: pointAt(d, 50, 70)}
	whole, _ := basinAt(t, d, midstream, func(s *terrain.Settings) { s.Sea = "none" })
	if cells, _ := basinAt(t, d, terrain.Target{Outlet: pointAt(d, 57, 70)}, asReleased); cells > whole/10 {
		t.Fatalf("the river is not taken for the sea in 1.1: %g cells of %g", cells, whole)
	}
	for _, col := range []int{50, 57} {
		cells, codes := basinAt(t, d, terrain.Target{Outlet: pointAt(d, col, 70)}, nil)
		if fixture.Near(t, "cells", cells, whole, 0.1); strings.Contains(codes, "outlet_in_sea") {
			t.Errorf("warnings %q", codes)
		}
	}
	offshore := terrain.Target{Outlet: pointAt(d, 20, 37)}
	if _, codes := basinAt(t, d, offshore, nil); !strings.Contains(codes, "outlet_in_sea") {
		t.Errorf("off the coast the warnings are %q", codes)
	}
}

func TestAHollowCountsByWhatItHolds(t *testing.T) {
	for radius, want := range map[float64]float64{25: 0.5, 2: 0} {
		d := dale(func(col, row, height float64) float64 {
			if fromFloor := math.Hypot(col-50, row-100-radius); fromFloor <= radius {
				return min(height, 40+20*fromFloor/radius)
			}
			return height
		})
		found := diagnose.DeepHollowsOf(fixture.Must(route(d).Basin(d, 50)))
		if fixture.Within(t, "share", found.Share, want, 0.02); want > 0 {
			fixture.Within(t, "depth", found.Depth, 20, 0.2)
			fixture.Within(t, "floor", d.Distance(found.Floor, d.Center(125*101+50)), 0, 15)
		}
	}
}
