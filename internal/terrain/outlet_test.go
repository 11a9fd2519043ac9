package terrain_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/terrain"
)

// The dale is cut off from the frame by a rim. Its eastern rows from 100 on drain by a tributary that joins at row 100.
var forked = fixture.Surface(161, 220, 10, func(col, row int) float64 {
	x, y := float64(col), float64(row)
	main := 0.1*y + math.Abs(x-50)
	branch := 10 + 0.1*(x-50) + math.Abs(y-100)
	if col > 50 {
		main = min(main, branch)
	}
	return 50 + main - 5*(max(0, y-215)+max(0, x-156)+max(0, 4-x))
})

func TestAKnownAreaDoesNotWalkAGaugePastAConfluence(t *testing.T) {
	n := route(forked)
	cellsAt := func(row int) float64 { return float64(n.Accumulation[row*161+50]) }
	gauge := terrain.Target{Outlet: pointAt(forked, 50, 88), ExpectedArea: cellsAt(104) / 1e4}
	if cells, _ := basinAt(t, forked, gauge, asReleased); cells > 0.8*cellsAt(88) {
		t.Fatalf("the known area does not draw the outlet upstream: %g cells of %g", cells, cellsAt(88))
	}
	if cells, codes := basinAt(t, forked, gauge, nil); cells != cellsAt(88) || codes != "stream_beyond_reach" {
		t.Errorf("%g cells for %g, with warnings %q", cells, cellsAt(88), codes)
	}
	for row, want := range map[int]string{97: "snap_left_stream", 110: ""} {
		gauge.Outlet = pointAt(forked, 50, row)
		if _, codes := basinAt(t, forked, gauge, nil); codes != want {
			t.Errorf("from row %d the warnings are %q, want %q", row, codes, want)
		}
	}
	for row, want := range map[int]string{99: "snap_ambiguous", 95: "", 60: ""} {
		if _, codes := basinAt(t, forked, terrain.Target{Outlet: pointAt(forked, 50, row)}, nil); codes != want {
			t.Errorf("without an area, from row %d the warnings are %q, want %q", row, codes, want)
		}
	}
}

// On cells of 2 m a river in column 230 has 30 ha at row 100, and a gully 44 m east of it has 1.7 ha.
var gullied = fixture.Surface(260, 400, 2, func(col, row int) float64 {
	x := float64(col)
	return 0.01*float64(row) + min(0.2*math.Abs(x-230), 2+0.2*math.Abs(x-252))
})

func TestAGaugeBesideARiverIsNotLeftOnAGullyInSilence(t *testing.T) {
	besideGully := terrain.Target{Outlet: pointAt(gullied, 249, 100)}
	onGully := terrain.Target{Outlet: pointAt(gullied, 252, 100)}
	river := float64(route(gullied).Accumulation[100*260+230])
	if cells, codes := basinAt(t, gullied, besideGully, asReleased); cells > river/10 || codes != "" {
		t.Fatalf("1.1 has %g cells of %g, with warnings %q", cells, river, codes)
	}
	cells, _ := basinAt(t, gullied, besideGully, nil)
	fixture.Near(t, "cells", cells, river, 0.01)
	if cells, codes := basinAt(t, gullied, onGully, nil); cells > river/10 || codes != "stream_beyond_reach" {
		t.Errorf("on the gully there are %g cells, with warnings %q", cells, codes)
	}
}

func TestOnlyAMoveOfOverAKilometreIsFar(t *testing.T) {
	wide := fixture.Surface(101, 200, 100, func(col, row int) float64 {
		return 50 + float64(row) + 10*math.Abs(float64(col-50))
	})
	for col, want := range map[int]string{65: "snap_far", 58: ""} {
		gauge := terrain.Target{Outlet: pointAt(wide, col, 100), ExpectedArea: 101}
		if _, codes := basinAt(t, wide, gauge, nil); codes != want {
			t.Errorf("from column %d the warnings are %q, want %q", col, codes, want)
		}
	}
}

func TestABasinThatHasItsKnownAreaIsNotTruncated(t *testing.T) {
	d := dale(func(_, _, height float64) float64 { return height })
	site := open(t, d, nil)
	for area, want := range map[float64]bool{0: true, 1.01: false, 1.5: true} {
		target := terrain.Target{Outlet: pointAt(d, 50, 100), ExpectedArea: area}
		if found := fixture.Must(site.Delineate(target, nil)); found.Basin.Truncated != want {
			t.Errorf("with a known area of %g km2, truncated is %t", area, !want)
		}
	}
}

// Each row adds three cells of 1 ha to the western stream, so it has 18 in row 24. A river runs beside it.
func TestAnOutletOnASmallStreamOfACoarseGridStays(t *testing.T) {
	coarse := fixture.Surface(12, 30, 100, func(col, row int) float64 {
		return 50 + float64(row) + 10*min(math.Abs(float64(col-1)), math.Abs(float64(col-5))-0.5)
	})
	onStream := terrain.Target{Outlet: pointAt(coarse, 1, 24)}
	own := float64(route(coarse).Accumulation[24*12+1])
	if cells, _ := basinAt(t, coarse, onStream, asReleased); cells <= own {
		t.Fatalf("1.1 does not move the outlet: %g cells of %g", cells, own)
	}
	if cells, _ := basinAt(t, coarse, onStream, nil); cells != own {
		t.Errorf("%g cells for %g", cells, own)
	}
}

func route(d *dem.DEM) *flowroute.Network {
	return fixture.Must(flowroute.Route(d, flowroute.Options{}))
}
