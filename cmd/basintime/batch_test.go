package main

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/gdal"
)

func texts(r result, file, column string) (values []string) {
	t := r.table(file)
	for row := range t.Rows() {
		values = append(values, t.Text(row, t.Column(column)))
	}
	return values
}

func TestEachOutletGetsItsRowAndNamesStayText(t *testing.T) {
	t.Parallel()
	outlets := fixture.File(t, "gauges.csv", fmt.Sprintf(`Gauge_ID,Longitude,Latitude,Area
=cmd(),%[1]s,
<script>,10,10,
../x,%[1]s,900
007,-84.41333,36.62667,
bad,east,36.6,
007,%[1]s,
`, sampleOutlet))
	r := finish(t, 3, t.TempDir(), "batch", sample, "--outlets", outlets, "--per-basin")
	for column, want := range map[string][]string{
		"id":        {"=cmd()", "<script>", "../x", "007", "bad", "007_2"},
		"status":    {"ok", "failed", "area_mismatch", "truncated", "failed", "ok"},
		"folder":    {"basins/_cmd__", "", "basins/___x", "basins/007", "", "basins/007_2"},
		"nested_in": {"../x", "", "007", "", "", "=cmd()"},
	} {
		if got := texts(r, "basins.csv", column); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", column, got, want)
		}
	}
	const header = "id,status,area_km2,expected_area_km2,longest_flow_path_km,main_stream_slope,tc_h,t0_h,beta,"
	if !strings.HasPrefix(r.text("basins.csv"), header) ||
		!strings.Contains(r.text("basins.csv"), "\n'=cmd(),") || strings.Contains(r.text("report.html"), "<script>") {
		t.Error("the header is wrong, or an id became a formula or markup")
	}
	alone := runSample(t)
	fixture.Near(t, "t0", r.column("basins.csv", "t0_h")[0], alone.number("power_laws.segments.t0_h"), 1e-9)
	sameFiles(t, alone, result{dir: r.path("basins/_cmd__")}, "tc_curve.csv", "time_area.csv")
	for _, layer := range fixture.Must(gdal.ReadCheckedLayers(r.path("basins.gpkg"))) {
		if len(layer.Features) != 4 || slices.ContainsFunc(layer.Features, func(f gdal.Feature) bool { return !f.Valid }) {
			t.Errorf("%s does not hold four valid features", layer.Name)
		}
	}
}

func TestOutletsMayNameTheirOwnDEM(t *testing.T) {
	t.Parallel()
	other := save(t, fixture.Surface(21, 50, 10, func(col, row int) float64 {
		return float64(row) + 3*math.Abs(float64(col-10))
	}))
	outlets := fmt.Sprintf("x,y,dem\n%s,%s\n105,495,%s\n1,1,nowhere.tif\n", sampleOutlet, sample, other)
	r := finish(t, 3, t.TempDir(), "batch", "--outlets", fixture.File(t, "o.csv", outlets))
	areas := r.column("basins.csv", "area_km2")
	fixture.Near(t, "on the sample", areas[0], runSample(t).number("basin.area_km2"), 1e-9)
	fixture.Near(t, "on the valley", areas[1], 0.105, 1e-9)
}

var auto = []string{"batch", sample, "--auto", "5,25"}

func TestAutoPicksBasinsThatDoNotNest(t *testing.T) {
	t.Parallel()
	r := succeed(t, auto...)
	areas := r.column("basins.csv", "area_km2")
	if len(areas) < 30 || slices.Min(areas) < 5 || slices.Max(areas) > 25 || r.number("nested") != 0 {
		t.Errorf("%d basins of %g to %g km2, %g nested", len(areas), slices.Min(areas), slices.Max(areas), r.number("nested"))
	}
	refuse(t, 1, "widen --auto", "batch", sample, "--auto", "5000,6000")
}

func TestKilledBatchResumesWithoutRedoingAnything(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	arguments := slices.Concat(auto, []string{"--per-basin", "--threads", "1"})
	killed := exec.Command(program, append(slices.Clone(arguments), "-o", dir)...)
	progress := bufio.NewScanner(fixture.Must(killed.StderrPipe()))
	fixture.Must(0, killed.Start())
	for seen := 0; seen < 3 && progress.Scan(); {
		seen += strings.Count(progress.Text(), " basins, ")
	}
	fixture.Must(0, killed.Process.Kill())
	_ = killed.Wait()
	firstReport := fixture.Must(os.Stat(fixture.Must(filepath.Glob(dir + "/.basintime-state/*/basins/1/report.html"))[0]))
	os.SameFile(firstReport, firstReport) // Windows looks a file up when it is first compared, and this one will move

	refusals := map[string][]string{"--resume": nil, "setting channel_n": {"--resume", "--channel-n", "0.05"}}
	for words, more := range refusals {
		_, stderr, code := call(slices.Concat(arguments, more, []string{"-o", dir})...)
		if code != 1 || !strings.Contains(stderr, words) {
			t.Errorf("%v: exit %d: %s", more, code, stderr)
		}
	}
	resumed := finish(t, 0, dir, append(slices.Concat(auto, []string{"--per-basin"}), "--resume")...)
	if !os.SameFile(firstReport, fixture.Must(os.Stat(resumed.path("basins/1/report.html")))) {
		t.Error("a finished basin was done again")
	}
	whole := succeed(t, auto...)
	sameFiles(t, resumed, whole, "tc_curves.csv")
	if !slices.Equal(texts(resumed, "basins.csv", "tc_h"), texts(whole, "basins.csv", "tc_h")) {
		t.Error("the resumed table differs")
	}
	if again := finish(t, 0, dir, append(arguments, "--resume")...); again.number("outlets") != whole.number("outlets") {
		t.Error("resuming a finished batch does not report it")
	}
}

func TestResumeRefusesAChangedDEM(t *testing.T) {
	t.Parallel()
	d, dir := fixture.Read(sample), t.TempDir()
	path := save(t, d)
	finish(t, 0, dir, "batch", path, "--auto", "20,60", "--shard", "1/2")
	d.Heights[500]++
	fixture.Must(0, os.Rename(save(t, d), path))
	_, stderr, code := call("batch", path, "--auto", "20,60", "--resume", "-o", dir)
	if code != 1 || !strings.Contains(stderr, "file "+path) {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestShardsMergeToTheLocalTable(t *testing.T) {
	t.Parallel()
	shared, apart := t.TempDir(), t.TempDir()
	finish(t, 0, shared, slices.Concat(auto, []string{"--shard", "3/4"})...)
	finish(t, 0, shared, slices.Concat(auto, []string{"--shard", "1/4"})...)
	refuse(t, 1, "shards: 2/4, 4/4;", "merge", shared)
	finish(t, 0, shared, slices.Concat(auto, []string{"--shard", "2/4"})...)
	finish(t, 0, apart, slices.Concat(auto, []string{"--shard", "4/4"})...)
	sameFiles(t, succeed(t, "merge", shared, apart), succeed(t, auto...), "basins.csv", "tc_curves.csv")
}

func TestWindowsGiveTheBasinsOfTheWhole(t *testing.T) {
	t.Parallel()
	// The sample's mountains, in the corner of a DEM that is otherwise too large.
	d, far := fixture.Read(sample), fixture.Surface(3, 3, 1, func(col, _ int) float64 { return float64(col) })
	far.CRS, far.West, far.North, far.StepX, far.StepY = d.CRS, d.West+2000*d.StepX, d.North-2000*d.StepY, d.StepX, d.StepY
	outlets := succeed(t, auto...).path("basins.gpkg")
	arguments := []string{"batch", sample, save(t, far), "--outlets", outlets, "--snap", "0"}
	whole, windowed := succeed(t, arguments...), succeed(t, append(arguments, "--max-memory", "102M")...)
	if !windowed.warns("windowed") || whole.warns("windowed") {
		t.Fatal("the limit did not force windows")
	}
	flow := succeed(t, "route", arguments[1], arguments[2], "--max-memory", "150M").path("")
	routed := succeed(t, "batch", flow, "--outlets", outlets, "--snap", "0", "--max-memory", "102M")
	if routed.warns("windowed") {
		t.Error("the windows of a routed folder are doubted")
	}
	for _, column := range []string{"status", "area_km2", "t0_h"} {
		want := texts(whole, "basins.csv", column)
		for _, got := range [][]string{texts(windowed, "basins.csv", column), texts(routed, "basins.csv", column)} {
			if !slices.Equal(got, want) {
				t.Errorf("%s: %v, want %v", column, got, want)
			}
		}
	}
}

func TestTheBatchPageHasWordsAndNoFolders(t *testing.T) {
	t.Parallel()
	const header = "lon,lat,area_ha,overland_n,dem\n"
	outlets := fixture.File(t, "o.csv", header+sampleOutlet+",90000,0.3,\n1,1,,,/no/such.tif\n")
	r := finish(t, 3, t.TempDir(), "batch", sample, "--outlets", outlets)
	page := r.text("report.html")
	for _, unwanted := range []string{filepath.Dir(sample), filepath.Dir(outlets), "/no/", "area_mismatch"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page shows %s", unwanted)
		}
	}
	if !strings.Contains(page, "the area is over 10% from the expected one") || !strings.Contains(page, "Colour by tc") {
		t.Error("the page lacks the warning in words, or the map by tc")
	}
	if r.column("basins.csv", "expected_area_km2")[0] != 900 || !r.warns("columns_ignored") {
		t.Error("hectares were not converted, or the unused column is not named")
	}
}

func TestEachOutletMayHaveItsOwnRunoffAndSurface(t *testing.T) {
	t.Parallel()
	outlets := fixture.File(t, "o.csv", fmt.Sprintf(`lon,lat,peak_flow_cfs,intensity,depth_in,surface
%[1]s,,,,
%[1]s,3531.4666721,,,
%[1]s,,7,,Urban
%[1]s,,,2,
%[1]s,,,,moon
`, sampleOutlet))
	r := finish(t, 3, t.TempDir(), "batch", sample, "--outlets", outlets, "--intensity", "3")
	intensities := r.column("basins.csv", "intensity_mm_h")
	fixture.Near(t, "the flag's intensity", intensities[0], 3, 0)
	fixture.Near(t, "peak flow", r.column("basins.csv", "outlet_flow_m3s")[1], 100, 1e-6)
	fixture.Near(t, "depth", r.column("basins.csv", "runoff_depth_mm")[3], 50.8, 1e-9)
	town := runSample(t, "--intensity", "7", "--surface", "urban")
	fixture.Near(t, "lag of a town", r.column("basins.csv", "mean_h")[2], town.number("travel_time.mean_h"), 1e-9)
	if texts(r, "basins.csv", "surface")[2] != "urban" || !strings.Contains(texts(r, "basins.csv", "reason")[4], "moon") {
		t.Error("the surface is not given back, or a wrong one is not named")
	}
	if !r.warns("surface_assumed") || strings.Contains(r.text("basins.csv"), "surface_assumed") {
		t.Error("the assumed surface should be warned of once")
	}
}

func TestEachOutletsLossesAreThoseThatRunTakesAsFlags(t *testing.T) {
	t.Parallel()
	storm := []string{"--idf", designTable, "--return-period", "100", "--surface", "forest"}
	var rows string
	cases := [][]string{{"--cn", "70"}, {"--cn", "85"}, {"--bfi", "0.4", "--annual-rain", "1300"},
		{"--cn", "70", "--index-flood", "30"}}
	for i, columns := range []string{",,1300,", "85,,1300,", ",0.4,1300,", ",,,30"} {
		rows += fmt.Sprintf("%d,%s,%s\n", i, sampleOutlet, columns)
	}
	outlets := fixture.File(t, "outlets.csv", "id,lon,lat,cn,bfi,annual_rain_mm,index_flood_m3s\n"+rows)
	region := succeed(t, append([]string{"batch", sample, "--outlets", outlets, "--cn", "70"}, storm...)...)
	for i, flags := range cases {
		want := runSample(t, slices.Concat(flags, storm, []string{"--only", "summary"})...).number("design.peaks.0.peak_m3s")
		fixture.Near(t, fmt.Sprint(flags), region.column("basins.csv", "peak_100y_m3s")[i], want, 1e-8)
	}
}

// A stand-in for sbatch keeps the scripts, which are then run as Slurm would run them.
func TestTheScriptsForSlurmDoTheBatch(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Slurm's scripts need a POSIX shell")
	}
	sbatch := fixture.File(t, "sbatch", "#!/bin/sh\necho \"$@\" >>\"$0.log\"\necho 41\n")
	fixture.Must(0, os.Chmod(sbatch, 0o700))
	t.Setenv("PATH", filepath.Dir(sbatch)+string(os.PathListSeparator)+os.Getenv("PATH"))
	queued := finish(t, 0, filepath.Join(t.TempDir(), "it's out"), append(auto, "--slurm", "--shards", "2")...)
	calls := string(fixture.Must(os.ReadFile(sbatch + ".log")))
	if !strings.Contains(calls, "--array=1-2 ") || !strings.Contains(calls, "--dependency=afterany:41 ") {
		t.Errorf("sbatch was called with\n%s", calls)
	}
	for i, name := range []string{"shard.sh", "shard.sh", "merge.sh"} {
		script := exec.Command(queued.path("slurm/" + name))
		script.Env = append(os.Environ(), fmt.Sprint("SLURM_ARRAY_TASK_ID=", i+1))
		if text, err := script.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", name, err, text)
		}
	}
	sameFiles(t, queued, succeed(t, auto...), "basins.csv")
}
