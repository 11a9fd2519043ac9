package snapping_test

import (
	"errors"
	"math"
	"testing"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/snapping"
)

// On 2 m cells a river in column 100 has 0.24 km2 at row 100. The land beside it falls with it, and gathers nothing.
var (
	lidar = fixture.Surface(201, 400, 2, func(col, row int) float64 {
		return 0.01*float64(row) + 0.2*math.Abs(float64(col-100))
	})
	network = fixture.Must(flowroute.Route(lidar, flowroute.Options{}))
)

const river = 201 * 300 * 4 // m2

func search(metresEast int, area float64, radii ...float64) snapping.Snapped {
	if radii == nil {
		radii = snapping.DefaultRadii(2, area)
	}
	s := snapping.Search{Point: lidar.Center(100*201 + 100 + metresEast/2), StreamArea: 1e5}
	s.ExpectedArea, s.Radii = area, radii
	return fixture.Must(s.On(network))
}

func TestTheReachSuitsMetresAndKnownAreas(t *testing.T) {
	for name, c := range map[string]struct {
		found     snapping.Snapped
		onRiver   bool
		toldWhere float64 // m
	}{
		"a hut 24 m away":              {search(24, 0), true, 0},
		"the same with a short reach":  {search(24, 0, 5), false, 24},
		"120 m away":                   {search(120, 0), false, 120},
		"80 m away with a known area":  {search(80, river), true, 0},
		"200 m away with a known area": {search(200, river), false, 200},
		"an area that nothing has":     {search(0, 50*river), true, 0},
	} {
		told := 0.0
		if c.found.Better != nil {
			told = c.found.Better.Distance
		}
		if (c.found.Cell%201 == 100) != c.onRiver || math.Abs(told-c.toldWhere) > 1 {
			t.Errorf("%s: column %d, and a better one at %g m", name, c.found.Cell%201, told)
		}
	}
}

func TestANearMatchIsPreferredToAFarPerfectOne(t *testing.T) {
	if found := search(0, 1.06*river); found.Distance > 10 {
		t.Errorf("it moved %g m", found.Distance)
	}
}

func TestAPointJustOffTheGridFindsTheMouth(t *testing.T) {
	s := snapping.Search{Point: lidar.Position(100.5, -10), StreamArea: 1e5, Radii: snapping.DefaultRadii(2, 0)}
	if found := fixture.Must(s.On(network)); found.Cell != 100 {
		t.Errorf("cell %d", found.Cell)
	}
	s.Point = lidar.Position(100.5, -100)
	if _, err := s.On(network); !errors.Is(err, flowroute.ErrOffGrid) {
		t.Errorf("200 m away: %v", err)
	}
}

func TestARiverThatTheFrameCutsIsNotFollowedToMakeUpItsArea(t *testing.T) {
	if found := search(0, 1.15*river); found.Distance > 10 {
		t.Errorf("it moved %g m", found.Distance)
	}
}
