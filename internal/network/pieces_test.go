package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb/planar"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testjob"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/tiled"
)

func sampleSettings() Settings {
	s := DefaultSettings()
	s.DEM, s.Surface = []string{fixture.Repo("testdata/jacksboro.tif")}, "forest"
	return s
}

// smallPieces cut the sample's largest basins several times.
var smallPieces = pieceSizes{tile: 64, margin: 256, most: 6000}

func runInPieces(s Settings, sizes pieceSizes, dir string, progress *results.Progress) (*Network, error) {
	folder := fixture.Must(tiled.BeginFolder(results.Target{Dir: dir}, true, "network", SummaryFile))
	defer folder.Discard()
	n := fixture.Must(open(s))
	return n, n.inPieces(folder, sizes, progress, nil)
}

// sameStreams holds links to those found in memory: their places exactly, and their times within a share.
func sameStreams(t *testing.T, got, want []streams.Stream, share float64) {
	t.Helper()
	place := func(all []streams.Stream, id any) string {
		if id == nil {
			return "nowhere"
		}
		s := all[id.(int)-1]
		return fmt.Sprintf("%.7f,%.7f", s.X, s.Y)
	}
	byPlace := map[string]streams.Stream{}
	for _, s := range want {
		byPlace[place(want, s.ID)] = s
	}
	if len(got) != len(want) {
		t.Fatalf("%d links, want %d", len(got), len(want))
	}
	for _, s := range got {
		w := byPlace[place(got, s.ID)]
		below, flowsOn := s.Downstream.(int)
		if s.Order != w.Order || place(got, s.Downstream) != place(want, w.Downstream) || (flowsOn && below <= s.ID) {
			t.Fatalf("got %+v, want %+v", s, w)
		}
		for name, pair := range map[string][2]float64{
			"area": {s.Area, w.Area}, "path": {s.Path, w.Path}, "length": {s.Length, w.Length},
			"line": {planar.Length(s.Line), planar.Length(w.Line)},
		} {
			fixture.Near(t, name, pair[0], pair[1], 1e-5)
		}
		for name, pair := range map[string][2]float64{
			"tc": {s.Tc, w.Tc}, "mean": {s.Mean, w.Mean}, "t0": {s.T0, w.T0},
			"design tc": {s.DesignTc, w.DesignTc}, "slope": {s.Slope, w.Slope},
		} {
			fixture.Near(t, name, pair[0], pair[1], share)
		}
		if t.Failed() {
			t.Fatalf("got %+v, want %+v", s, w)
		}
	}
}

func sameRaster(t *testing.T, path string, want []float32, share float64) {
	t.Helper()
	grid := fixture.Must(dem.Open([]string{path}, dem.Options{ZUnit: "m"})).Grid()
	got := fixture.Must(grid.Sample(path))
	isNear := func(a, b float32) bool {
		return math.Abs(float64(a-b)) <= share*float64(b) || (math.IsNaN(float64(a)) && math.IsNaN(float64(b)))
	}
	if !slices.EqualFunc(got, want, isNear) {
		t.Errorf("%s differs from that in memory", filepath.Base(path))
	}
}

// Within its margin a piece sees all of the sample, so only the rounding of areas is left to differ.
const rounding = 1e-4

// soilGroups writes a raster whose soils get lighter with the height of a DEM.
func soilGroups(t *testing.T, name string) string {
	d := fixture.Read(name)
	for cell, height := range d.Heights {
		d.Heights[cell] = max(1, 4-float32(int(height/300)))
	}
	return testjob.Written(t, d)
}

func TestPiecesGiveTheNetworkOfTheWhole(t *testing.T) {
	for _, outlet := range []string{"", "-84.3225,36.5192"} {
		s, dir := sampleSettings(), t.TempDir()
		if s.Outlet = outlet; outlet != "" {
			s.PeakFlow = new(80.0)
		} else {
			s.IDF, s.SoilGroup = fixture.Repo("testdata/ddf.csv"), soilGroups(t, s.DEM[0])
		}
		want, got := fixture.Must(Compute(s, nil)), fixture.Must(runInPieces(s, smallPieces, dir, nil))
		sameStreams(t, got.Streams, want.Streams, rounding)
		sameRaster(t, filepath.Join(dir, "tc.tif"), want.tc, rounding)
		sameRaster(t, filepath.Join(dir, "lag.tif"), want.lag, rounding)
		if outlet == "" {
			sameRaster(t, filepath.Join(dir, "curve_number.tif"), want.curveNumbers, 0)
		}
		if got.TruncatedLinks < want.TruncatedLinks*9/10 || tiled.Interrupted(dir) {
			t.Errorf("%d links are truncated, want %d; or scratch files are left", got.TruncatedLinks, want.TruncatedLinks)
		}
	}
}

// A wall across a valley ponds its river far beyond the margin of a piece. The pond must stay level all the same.
func TestAPieceKnowsTheLevelOfAHollowThatSpillsFarBelowIt(t *testing.T) {
	d := fixture.Surface(40, 600, 50, func(col, row int) float64 {
		height := 300 - 0.3*float64(row) + 8*math.Abs(float64(col-20))
		if row > 560 && row < 580 {
			return max(height, 230)
		}
		return height
	})
	s := sampleSettings()
	s.DEM, s.Lakes = []string{testjob.Written(t, d)}, "none"

	sizes := pieceSizes{tile: 40, margin: 20, most: 2000}
	want, got := fixture.Must(Compute(s, nil)), fixture.Must(runInPieces(s, sizes, t.TempDir(), nil))
	fixture.Near(t, "the main stream's slope", got.Largest.Slope, want.Largest.Slope, rounding)
	// In memory, a slope in the pond reaches to its head, which a piece may not see.

	fixture.Near(t, "the greatest time", got.Largest.Tc, want.Largest.Tc, 0.3)
}

func withRoads(t *testing.T, s Settings) Settings {
	s.Add(fixture.File(t, "roads.geojson",
		`{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {},
		"geometry": {"type": "LineString", "coordinates": [[-84.41, 36.53], [-84.09, 36.56], [-84.2, 36.7]]}}]}`))
	s.Add(fixture.File(t, "culverts.csv", "id,lon,lat\nbridge,-84.3225,36.5192\nfar,-80,30\n"))
	s.CrossingArea, s.OutletCRS = new(5.0), ""
	return s
}

func TestCrossingsInWindowsAreThoseOfTheWhole(t *testing.T) {
	s := withRoads(t, sampleSettings())
	s.IDF, s.CN.Value = fixture.Repo("testdata/ddf.csv"), 70
	sizes := smallPieces
	sizes.most = 14000
	want, got := fixture.Must(Compute(s, nil)), fixture.Must(runInPieces(s, sizes, t.TempDir(), nil))
	if len(got.Crossings) != len(want.Crossings) || got.Failures() != 1 || want.Warnings.Has("basin_coarsened") {
		t.Fatalf("%d crossings of which %d failed, want %d and one", len(got.Crossings), got.Failures(), len(want.Crossings))
	}
	// A basin that does not fit is promised the figures of --cell-size, whose outlet may be a cell further on.
	s.CellSize = 2 * got.DEM.CellHeight
	coarse, coarsened := fixture.Must(Compute(s, nil)), 0
	for i, c := range got.Crossings {
		w, share := want.Crossings[i], 1e-9
		if c.Reason != "" {
			continue
		}
		fixture.Near(t, "its link's area", got.Streams[c.StreamID-1].Area, want.Streams[w.StreamID-1].Area, rounding)
		if strings.Contains(c.Warnings, "basin_coarsened") {
			fixture.Near(t, "area", c.Area, w.Area, 0.05)
			distance := func(other *crossings.Crossing) float64 { return math.Hypot(c.X-other.X, c.Y-other.Y) }
			w = slices.MinFunc(coarse.roads.Timeable(), func(a, b *crossings.Crossing) int {
				return cmp.Compare(distance(a), distance(b))
			})
			coarsened, share = coarsened+1, 0.05
		}
		fixture.Near(t, "area", c.Area, w.Area, share)
		fixture.Near(t, "lag", c.Mean, w.Mean, share)
		fixture.Near(t, "peak", c.Further[0].Value.(float64), w.Further[0].Value.(float64), share)
	}
	if coarsened == 0 || coarsened > len(got.Crossings)/2 {
		t.Errorf("%d of %d basins were coarsened", coarsened, len(got.Crossings))
	}
}

func TestANetworkThatIsStoppedAgainAndAgainEndsTheSame(t *testing.T) {
	s, dir, sizes := sampleSettings(), t.TempDir(), pieceSizes{tile: 128, margin: 256, most: 9000}
	want := fixture.Must(Compute(s, nil))
	for stops := int64(0); ; stops++ {
		got, err := runInPieces(s, sizes, dir, results.Cancellable(testjob.Impatient(t, 20+2*stops)))
		if errors.Is(err, context.Canceled) {
			continue
		}
		sameStreams(t, fixture.Must(got, err).Streams, want.Streams, rounding)
		sameRaster(t, filepath.Join(dir, "tc.tif"), want.tc, rounding)
		if stops < 8 {
			t.Errorf("the job was stopped only %d times", stops)
		}
		return
	}
}

func TestANetworkDoesNotGoOnWithAChangedInput(t *testing.T) {
	s, dir := sampleSettings(), t.TempDir()
	s.OverlandN.Raster = soilGroups(t, s.DEM[0])
	if _, err := runInPieces(s, smallPieces, dir, results.Cancellable(testjob.Impatient(t, 20))); !errors.Is(err,
		context.Canceled) {
		t.Fatalf("got %v, want the job stopped", err)
	}
	fixture.Must(0, os.Rename(testjob.Written(t, fixture.Read(s.DEM[0])), s.OverlandN.Raster))
	if _, err := runInPieces(s, smallPieces, dir, nil); err == nil ||
		!strings.Contains(err.Error(), s.OverlandN.Raster+" is not") {
		t.Errorf("got %v, want the changed raster named", err)
	}
}

func TestASmallLimitTurnsToPiecesExceptForSubbasins(t *testing.T) {
	d := fixture.Surface(1200, 1000, 5, func(col, row int) float64 {
		return 50 + 0.1*float64(row) + 0.3*math.Abs(float64(col-600)) + 3*math.Sin(float64(row)/20)
	})
	s := sampleSettings()
	s.DEM, s.MaxMemory = []string{testjob.Written(t, d)}, "165M"
	dir := t.TempDir()
	got := fixture.Must(Run(s, results.Target{Dir: dir}, nil))
	if _, err := os.Stat(filepath.Join(dir, "lag.tif")); err != nil || got.TileSide == 0 {
		t.Errorf("tiles of %d cells, and %v", got.TileSide, err)
	}
	s.Outlet, s.SubbasinArea = fmt.Sprint(got.Largest.X, ",", got.Largest.Y), new(5.0)
	if _, err := Run(s, results.Target{Dir: t.TempDir()}, nil); err == nil ||
		!strings.Contains(err.Error(), "subbasins need") {
		t.Errorf("got %v", err)
	}
}

func TestCulvertsAreCutTileByTileAsInMemory(t *testing.T) {
	s := DefaultSettings()
	// A road at row 40 dams a valley that falls north.
	s.DEM = []string{testjob.Written(t, fixture.Surface(150, 200, 4, func(col, row int) float64 {
		ground := 100 + 0.03*float64(row) + 0.08*math.Abs(float64(col-64))
		return max(ground, min(104.5, 106.5-2*math.Abs(float64(row-40))))
	}))}
	s.Surface = "rural"
	s.Add("roads:" + fixture.File(t, "road.geojson", `{"type": "LineString", "coordinates": [[0, 638], [600, 638]]}`))
	sizes := pieceSizes{tile: 32, margin: 256, most: math.MaxInt32}
	want, got := fixture.Must(Compute(s, nil)), fixture.Must(runInPieces(s, sizes, t.TempDir(), nil))
	if len(got.Crossings) != 1 || len(want.Crossings) != 1 || want.Crossings[0].CutDepth < 3 {
		t.Fatalf("%d crossings in tiles, and in memory %+v", len(got.Crossings), want.Crossings)
	}
	fixture.Near(t, "cut", got.Crossings[0].CutDepth, want.Crossings[0].CutDepth, 1e-6)
	fixture.Near(t, "area", got.Crossings[0].Area, want.Crossings[0].Area, 1e-9)
	fixture.Near(t, "tc", got.Crossings[0].DesignTc, want.Crossings[0].DesignTc, 1e-6)
}

func TestANetworkDoesNotGoOnWithChangedRoadsWhateverTheirPrefix(t *testing.T) {
	s, dir := sampleSettings(), t.TempDir()
	road := fixture.File(t, "road.geojson", string(fixture.Must(os.ReadFile(fixture.Repo("testdata/road.geojson")))))
	s.Add("roads:" + road)
	_, err := runInPieces(s, smallPieces, dir, results.Cancellable(testjob.Impatient(t, 20)))
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the job stopped", err)
	}
	moved := strings.ReplaceAll(string(fixture.Must(os.ReadFile(road))), "36.54", "36.55")
	fixture.Must(0, os.WriteFile(road, []byte(moved), 0o600))
	if _, err := runInPieces(s, smallPieces, dir, nil); err == nil || !strings.Contains(err.Error(), road+" is not") {
		t.Errorf("got %v, want the changed roads named", err)
	}
}
