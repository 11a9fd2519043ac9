package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

func mustFail(t *testing.T, words string, arguments ...string) {
	t.Helper()
	if _, stderr, code := call(arguments...); code == 0 || !strings.Contains(stderr, words) {
		t.Errorf("%v: exit %d, want a refusal with %q\n%s", arguments, code, words, stderr)
	}
}

func TestAFolderThatIsInUseIsLeftToItsJob(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "out")
	finish(t, 0, dir, "batch", sample, "--auto", "100,200", "--shard", "1/2")
	_, release, err := results.Target{Dir: dir}.Hold(false)
	fixture.Must(0, err)
	for _, line := range []string{
		"run DEM --overwrite", "route DEM --resume", "network DEM", "batch DEM --auto 100,200 --overwrite",
		"batch DEM --auto 100,200 --shard 2/2", "merge " + dir, "plane",
	} {
		arguments := strings.Fields(strings.ReplaceAll(line, "DEM", sample))
		mustFail(t, "in use by another", append(arguments, "-o", dir)...)
	}
	release()

	// Shards share a folder with each other, but not with their merge.
	_, release, err = results.Target{Dir: dir}.Hold(true)
	fixture.Must(0, err)
	finish(t, 0, dir, "batch", sample, "--auto", "100,200", "--shard", "2/2")
	mustFail(t, "in use by another", "merge", dir)
	release()
	finish(t, 0, dir, "merge", dir)
	if left := fixture.Must(filepath.Glob(filepath.Join(dir, "*lock*"))); left != nil {
		t.Errorf("%v was left behind", left)
	}
}

func TestOverwriteSparesInputsAndForeignFiles(t *testing.T) {
	t.Parallel()
	flow := succeed(t, "route", sample, "--write", "filled")
	mustFail(t, "is an input", "route", flow.path("filled.tif"), "-o", flow.dir, "--overwrite")
	mustFail(t, "is an input", "route", flow.path("fil*.tif"), "-o", flow.dir, "--overwrite")
	region := succeed(t, "batch", sample, "--auto", "100,200")
	mustFail(t, "is an input", "batch", sample, "--outlets", region.path("basins.csv"), "-o", region.dir, "--overwrite")
	run := runSample(t)
	mustFail(t, "is an input",
		"run", sample, "--channels", run.path("basin.gpkg|layername=segments"), "-o", run.dir, "--overwrite")
	flood := succeed(t, "hydrograph", "--area", "5", "--tc", "1", "--depth", "50", "--duration", "1h")
	mustFail(t, "is an input", "hydrograph", "--area", "5", "--tc", "1", "--rain", flood.path("hydrograph.csv"),
		"-o", flood.dir, "--overwrite")

	const notes = `{"notes": "my own"}`
	foreign := result{dir: filepath.Dir(fixture.File(t, "summary.json", notes))}
	mustFail(t, "not written by basintime", "run", sample, "-o", foreign.dir)
	mustFail(t, "not written by basintime", "run", sample, "-o", foreign.dir, "--overwrite")
	if foreign.text("summary.json") != notes {
		t.Error("the user's file was replaced")
	}
	// A copy that lacks the hidden list of files is still known.
	fixture.Must(0, os.Remove(run.path(".basintime-files.json")))
	finish(t, 0, run.dir, "run", sample, "--overwrite")
}

func TestARoutedFolderRefusesWhatItCannotDo(t *testing.T) {
	t.Parallel()
	d := testbasin.Valley(41, 200, 2, 0.02)
	flow := succeed(t, "route", save(t, d))
	refuse(t, 2, "routed already|repair", "run", flow.dir, "--repair", "none")
	refuse(t, 2, "routed already|repair", "run", succeed(t, "route", sample, "--repair", "none").dir, "--repair", "auto")
	refuse(t, 2, "routed already|channel_area",
		"run", succeed(t, "route", sample, "--cell-size", "200").dir, "--channel-area", "1")

	middle := report.Place(d.Center(100*41 + 20))
	refuse(t, 2, "no culvert|name the DEM", "network", flow.dir, "--crossings", fixture.File(t, "c.csv", "x,y\n"+middle))
	road := "roads:" + fixture.File(t, "road.geojson", fmt.Sprintf(`{"type": "LineString", "coordinates": [[%s], [%s]]}`,
		report.Place(d.Center(100*41)), report.Place(d.Center(100*41+40))))
	onFolder := []string{"network", flow.dir, "--crossings", road, "--channel-area", "0.005"}
	refuse(t, 2, "no culvert|--assume-culverts none", onFolder...)
	succeed(t, append(onFolder, "--assume-culverts", "none")...)
}

func TestAFlagThatWouldNotActIsRefused(t *testing.T) {
	t.Parallel()
	for _, line := range []string{
		"network --hms-transform scs", "network --interval 1h", "network --segment-area 1", "network --snap 100",
		"run --snap 100", "run --burn-depth 2", "route --flow-encoding grass", "batch --snap 100 --auto 5,25",
	} {
		words := strings.Fields(line)
		refuse(t, 2, words[1]+" would not be used", append(words, sample)...)
	}
}
