package route

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testjob"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
)

var sampleFile = fixture.Repo("testdata/jacksboro.tif")

// edited writes the sample with some heights changed.
func edited(t *testing.T, change func(col, row int, height float32) float32) string {
	d := fixture.Read(sampleFile)
	for cell, height := range d.Heights {
		d.Heights[cell] = change(cell%d.Cols, cell/d.Cols, height)
	}
	return testjob.Written(t, d)
}

// flawed has two voids and a false tower on the corners of tiles of 100 cells, a missing row, and a sea to the north.
func flawed(col, row int, height float32) float32 {
	switch {
	case col >= 97 && col < 104 && row >= 197 && row < 203:
		return float32(math.NaN())
	case math.Hypot(float64(col-300), float64(row-200)) < 25 || (row == 120 && col < 250):
		return float32(math.NaN())
	case col > 150 && col < 154 && row < 60: // a tidal river
		return 0
	case (col == 199 || col == 200) && row == 200:
		return 4000
	}
	return max(0, min(height, 20*float32(row-20)))
}

// jobFor routes in memory if the side of its tiles is 0.
func jobFor(t *testing.T, file string, side int) *routing {
	settings := Settings{terrain.DefaultSettings(), []string{"filled", "area", "streams", "basins"}}
	settings.DEM = []string{file}
	job := Job{Settings: settings, Target: results.Target{Dir: filepath.Join(t.TempDir(), "flow")}}
	return &routing{Job: job, tileSide: side, mostInUint32: usualMostInUint32}
}

func filesIn(dir string) (names []string) {
	for _, entry := range fixture.Must(os.ReadDir(dir)) {
		names = append(names, entry.Name())
	}
	return names
}

func valuesOf(path string) (values []float64, dataType string) {
	raster := fixture.Must(gdal.OpenRaster(path))
	defer raster.Release()
	h := raster.Header()
	values = make([]float64, h.Cols*h.Rows)
	fixture.Must(0, gdal.ReadAs(raster, gdal.Window{Cols: h.Cols, Rows: h.Rows}, values, h.Cols))
	return values, h.DataType
}

func sameRasters(t *testing.T, got, want string) {
	t.Helper()
	if !slices.Equal(filesIn(got), filesIn(want)) {
		t.Fatalf("the folder holds %v, want %v", filesIn(got), filesIn(want))
	}
	for _, name := range filesIn(want) {
		if strings.HasSuffix(name, ".tif") {
			a, _ := valuesOf(filepath.Join(got, name))
			if b, _ := valuesOf(filepath.Join(want, name)); !slices.Equal(a, b) {
				t.Errorf("%s differs", name)
			}
		}
	}
}

func codesOf(s *Summary) (codes []string) {
	for _, w := range s.Warnings {
		codes = append(codes, w.Code)
	}
	slices.Sort(codes)
	return codes
}

func TestTilesGiveTheFilesAndWarningsOfRoutingInMemory(t *testing.T) {
	for file, codes := range map[string][]string{sampleFile: nil,
		edited(t, flawed): {"false_heights", "sea", "voids_crossed", "voids_filled"}} {
		whole, tiles := jobFor(t, file, 0), jobFor(t, file, 100)
		want, got := fixture.Must(whole.run()), fixture.Must(tiles.run())
		sameRasters(t, tiles.Target.Dir, whole.Target.Dir)
		if got.LargestBasin != want.LargestBasin || !slices.Equal(codesOf(got), codes) || got.TileSide != 100 {
			t.Errorf("got %+v and %v, want %+v and %v", got.LargestBasin, got.Warnings, want.LargestBasin, codes)
		}
	}
}

func TestASmallLimitTurnsToTilesAndThreadsChangeNothing(t *testing.T) {
	d := fixture.Surface(2100, 1100, 10, func(col, row int) float64 {
		return math.Round(100 + float64(col)/50 + 9*math.Sin(float64(col)/40)*math.Cos(float64(row)/30))
	})
	file := testjob.Written(t, d)
	var folders []string
	for _, threads := range []int{1, 3} {
		r := jobFor(t, file, 0)
		r.Write, r.MaxMemory = nil, "122M"
		if _, err := r.run(); err == nil || !strings.Contains(err.Error(), "tile by tile, --max-memory must be at least") {
			t.Errorf("with too little memory for one tile: %v", err)
		}
		r.Write, r.MaxMemory = []string{"area"}, "155M"
		fixture.WithThreads(threads, func() { fixture.Must(r.run()) })
		if folders = append(folders, r.Target.Dir); r.summary.TileSide == 0 {
			t.Fatal("the DEM was routed in memory")
		}
	}
	sameRasters(t, folders[0], folders[1])
	counts, _ := valuesOf(filepath.Join(folders[0], "accumulation.tif"))
	overview, _ := valuesOf("GTIFF_DIR:3:" + filepath.Join(folders[1], "accumulation.tif"))
	for i, count := range overview {
		if cols := (d.Cols + 7) / 8; count != counts[8*(i/cols*d.Cols+i%cols)] {
			t.Fatalf("cell %d of the overview is %g", i, count)
		}
	}
}

func TestCountsBeyond32BitsAreStoredAsFloat64(t *testing.T) {
	whole, tiles := jobFor(t, sampleFile, 0), jobFor(t, sampleFile, 200)
	tiles.mostInUint32 = 1000
	fixture.Must(whole.run())
	fixture.Must(tiles.run())
	sameRasters(t, tiles.Target.Dir, whole.Target.Dir)
	if _, dataType := valuesOf(filepath.Join(tiles.Target.Dir, "accumulation.tif")); dataType != "Float64" {
		t.Errorf("the counts are of type %s", dataType)
	}
}

func stoppingAfter(t *testing.T, questions int64) *results.Progress {
	return results.Cancellable(testjob.Impatient(t, questions))
}

func TestAJobThatIsStoppedAgainAndAgainEndsTheSame(t *testing.T) {
	file := edited(t, flawed)
	whole, r := jobFor(t, file, 0), jobFor(t, file, 150)
	fixture.Must(whole.run())
	stops := 0
	for r.Resume = true; stops < 100; stops++ {
		r.Progress = stoppingAfter(t, 2*int64(stops)) // a raster is written in one go, so the steps must grow
		if _, err := r.run(); err == nil {
			break
		} else if !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "--resume") {
			t.Fatal(err)
		}
	}
	if stops < 10 || stops == 100 {
		t.Fatalf("the job was stopped %d times", stops)
	}
	sameRasters(t, r.Target.Dir, whole.Target.Dir) // and no scratch file is left
}

func TestAnInterruptedJobGoesOnOnlyAsItBegan(t *testing.T) {
	file := edited(t, flawed)
	r := jobFor(t, file, 150)
	refuses := func(words string) {
		t.Helper()
		if _, err := r.run(); err == nil || !strings.Contains(err.Error(), words) || !tiled.Interrupted(r.Target.Dir) {
			t.Errorf("got %v, want %q and the scratch files kept", err, words)
		}
	}
	r.Progress = stoppingAfter(t, 30)
	refuses("--resume")
	r.Progress = nil
	refuses("add --resume to go on with it, or --overwrite")
	r.Resume, r.Depressions = true, "fill"
	refuses("the setting depressions is not what it was")
	r.Depressions = "carve"
	fixture.Must(0, os.Rename(edited(t, func(_, _ int, height float32) float32 { return height }), file))
	refuses(file + " is not what it was")
	r.Resume, r.Target.Overwrite = false, true
	if s := fixture.Must(r.run()); len(s.Warnings) > 0 || tiled.Interrupted(r.Target.Dir) {
		t.Errorf("starting again left %v", s.Warnings)
	}
}

func TestFaultsOfTheInputLeaveNothing(t *testing.T) {
	level := edited(t, func(int, int, float32) float32 { return 7 })
	for words, change := range map[string]func(r *routing){
		"has the same height": func(r *routing) { r.DEM = []string{level} },
		"or drop --sink-depth, which cannot be applied tile by tile": func(r *routing) {
			r.SinkDepth, r.MaxMemory = 5, "97M"
		},
	} {
		r := jobFor(t, sampleFile, 200)
		change(r)
		_, err := r.run()
		if _, absent := os.Stat(r.Target.Dir); err == nil || !strings.Contains(err.Error(), words) || absent == nil {
			t.Errorf("got %v, want %q and no folder", err, words)
		}
	}
}

func TestWhatIsNotRepairedInTilesIsWarnedOf(t *testing.T) {
	// A round cone of a valley amid nodata, whose eastern tenth falls away from it.
	clipped := testjob.Written(t, fixture.Surface(200, 200, 30, func(col, row int) float64 {
		if math.Hypot(float64(col-100), float64(row-100)) > 95 {
			return math.NaN()
		}
		return 50 + float64(min(col, 340-col)) + 3*math.Abs(float64(row-100))
	}))
	inCentimetres := edited(t, func(_, _ int, height float32) float32 { return 100 * height })
	deepSea := edited(t, func(_, row int, height float32) float32 { return min(height, 30*float32(row-30)) })
	for code, file := range map[string]string{"clipped_basin": clipped, "too_steep": inCentimetres, "sea_floor": deepSea} {
		if s := fixture.Must(jobFor(t, file, 128).run()); !s.Warnings.Has(code) {
			t.Errorf("got %v, want %s", s.Warnings, code)
		}
		plain := jobFor(t, file, 128)
		plain.Repair, plain.Rules.RepairStopsAll = "none", true
		if s := fixture.Must(plain.run()); s.Warnings.Has(code) != (code == "too_steep") {
			t.Errorf("with --repair none, got %v", s.Warnings)
		}
	}
	open := jobFor(t, clipped, 128)
	if open.Edge = "open"; fixture.Must(open.run()).Warnings.Has("clipped_basin") {
		t.Error("--edge open is still doubted")
	}
}
