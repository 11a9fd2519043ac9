package route

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testjob"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
)

func open(name string, change func(*terrain.Settings)) (*terrain.Site, error) {
	settings := terrain.DefaultSettings()
	if settings.DEM = []string{name}; change != nil {
		change(&settings)
	}
	return terrain.Open(settings)
}

func routedFolder(t *testing.T, file string, side int) string {
	r := jobFor(t, file, side)
	r.Write = nil
	fixture.Must(r.run())
	return r.Target.Dir
}

// Mirroring the sample closes its valleys into great hollows, which no window around an outlet shows.
func TestARoutedFolderGivesTheBasinsOfTheWholeDEMFromWindows(t *testing.T) {
	sample := fixture.Read(edited(t, flawed))
	mirror := func(at, count int) int { return min(at%(2*count), 2*count-1-at%(2*count)) }
	file := testjob.Written(t, fixture.Surface(1500, 1300, 90, func(col, row int) float64 {
		return float64(sample.Heights[mirror(row, sample.Rows)*sample.Cols+mirror(col, sample.Cols)]) + float64(col+row)/2
	}))
	site := fixture.Must(open(file, nil))
	whole := fixture.Must(site.Load(site.Extent, nil, 0))
	// Too little memory for the whole grid, so that only windows can be read.
	folder := fixture.Must(open(routedFolder(t, file, 0), func(s *terrain.Settings) { s.MaxMemory = "112M" }))
	outlets := whole.Network.OutletsBetween(20e6, 900e6)
	for i := range 12 {
		cell := outlets[i*len(outlets)/12]
		at := whole.DEM.Center(cell)
		target := terrain.Target{Outlet: fmt.Sprint(at.X(), ",", at.Y()), Snap: new(0.0)}
		got, want := fixture.Must(folder.Delineate(target, nil)), fixture.Must(whole.Delineate(snapping.Outlet{Cell: cell},
			true))
		isSame := slices.Equal(got.Basin.Cells, want.Basin.Cells) && slices.Equal(got.Basin.Profile(), want.Basin.Profile())
		if !isSame || got.Warnings.Has("windowed") || got.Basin.Truncated != want.Basin.Truncated {
			t.Errorf("at %v: %d cells and %v, want %d", at, len(got.Basin.Cells), got.Warnings, len(want.Basin.Cells))
		}
	}
}

func TestARoutedFolderKnowsItsDEM(t *testing.T) {
	file := edited(t, func(_, _ int, height float32) float32 { return height })
	folder, repaired := routedFolder(t, file, 0), edited(t, flawed)
	refuses := func(name, words string, change func(*terrain.Settings)) {
		t.Helper()
		site, err := open(name, change)
		if err == nil {
			_, err = site.Load(site.Extent, nil, 0)
		}
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
	if site := fixture.Must(open(folder, nil)); site.Warnings.Has("dem_changed") || len(filesIn(folder)) != 6 {
		t.Errorf("got %v and %v, want no warning and no copy of the heights", site.Warnings, filesIn(folder))
	}
	refuses(folder, "its setting depressions cannot be changed", func(s *terrain.Settings) { s.Depressions = "fill" })
	refuses(folder, "name it alone", func(s *terrain.Settings) { s.DEM = append(s.DEM, file) })

	fixture.Must(0, os.Chtimes(file, time.Time{}, time.Unix(1e9, 0)))
	if !fixture.Must(open(folder, nil)).Warnings.Has("dem_changed") {
		t.Error("a DEM with a new date is not doubted")
	}
	standalone := routedFolder(t, repaired, 200)
	fixture.Must(0, os.Rename(repaired, file))
	refuses(folder, "has changed since", nil)
	fixture.Must(0, os.Remove(file))
	refuses(folder, "needs the DEM that it was routed from", nil)

	site := fixture.Must(open(standalone, nil))
	if warnings := fixture.Must(site.Load(site.Extent, nil, 0)).Warnings(site.Grid); !warnings.Has("sea") {
		t.Errorf("the folder with its own heights has lost its warnings: %v", warnings)
	}
	other := routedFolder(t, sampleFile, 0)
	fixture.Must(0, os.Rename(filepath.Join(other, "accumulation.tif"), filepath.Join(standalone, "accumulation.tif")))
	refuses(standalone, "is not as `basintime route` left it", nil)
}

// Release 1.2 wrote no repairs into route.json, but its warnings were those of today.
func TestAFolderWithoutRepairsGetsThemFromItsWarnings(t *testing.T) {
	folder := routedFolder(t, edited(t, func(col, row int, height float32) float32 {
		switch {
		case col < 30:
			return 0
		case col == 200 && row == 100, col > 250 && col < 300 && row > 200 && row < 240:
			return float32(math.NaN())
		}
		return max(1, min(height, 2*float32(col-30)))
	}), 0)
	repairsOf := func() terrain.Repairs {
		settings := terrain.DefaultSettings()
		settings.DEM = []string{folder}
		site := fixture.Must(terrain.Open(settings))
		return fixture.Must(site.Load(site.Extent, nil, 0)).Repairs
	}
	want := repairsOf()
	path := filepath.Join(folder, terrain.RouteFile)
	text := strings.Replace(string(fixture.Must(os.ReadFile(path))), `"repairs"`, `"unknown"`, 1)
	fixture.Must(0, os.WriteFile(path, []byte(text), 0o600))
	got := repairsOf()
	if want.Sea == 0 || want.Filled != 1 || want.Crossed == 0 || got.Sea != want.Sea || got.Filled != 1 {
		t.Errorf("got %+v, want %+v", got, want)
	}
	fixture.Near(t, "cells in large voids", float64(got.Crossed), float64(want.Crossed), 0.005)
}
