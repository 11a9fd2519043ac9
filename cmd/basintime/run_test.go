package main

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/paulmach/orb/planar"
	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/gdal"
)

func checkRasters(t *testing.T, r result, input dem.Grid, names ...string) {
	t.Helper()
	for _, name := range names {
		g := fixture.Must(dem.Open([]string{r.path(name + ".tif")}, dem.Options{ZUnit: "m"})).Grid()
		col, row := input.Locate(g.Position(0, 0))
		shift := math.Abs(math.Remainder(col, 1)) + math.Abs(math.Remainder(row, 1))
		if !gdal.SameCRS(g.CRS, input.CRS) || g.StepX != input.StepX || g.StepY != input.StepY || shift > 1e-6 {
			t.Errorf("%s is not on the DEM's grid: %+v", name, g.Bound())
		}
		raw := r.text(name + ".tif")
		if !strings.Contains(raw, "STATISTICS_MAXIMUM") || !strings.Contains(raw, "BASINTIME_DEPRESSIONS") ||
			!strings.Contains(r.text(name+".qml"), "rasterrenderer") {
			t.Errorf("%s lacks its statistics, settings or style", name)
		}
	}
}

func TestEveryOutputReopensAlignedAndValid(t *testing.T) {
	t.Parallel()
	r, input := runSample(t), fixture.Read(sample).Grid
	checkRasters(t, r, input, "travel_time", "isochrones", "basin_elevation", "basin_flow_direction")
	hours := fixture.Must(input.Sample(r.path("travel_time.tif")))
	hours = slices.DeleteFunc(hours, func(h float32) bool { return math.IsNaN(float64(h)) })
	if float64(len(hours)) != r.number("basin.cells") || slices.Min(hours) != 0 || r.at("basin.truncated") != false {
		t.Errorf("%d cells have a time, the least %g", len(hours), slices.Min(hours))
	}
	fixture.Near(t, "greatest time", float64(slices.Max(hours)), r.number("travel_time.tc_h"), 1e-6)
	bandAreas := r.column("time_area.csv", "area_km2")
	fixture.Near(t, "histogram", floats.Sum(bandAreas), r.number("basin.area_km2"), 1e-8)

	var names []string
	outletRow := int((input.North - r.number("basin.outlet.y")) / input.StepY)
	cellArea := input.Sizes[outletRow].Area / (input.StepX * input.StepY) / 1e6
	for _, layer := range fixture.Must(gdal.ReadCheckedLayers(r.path("basin.gpkg"))) {
		if names = append(names, layer.Name); len(layer.Features) == 0 || !gdal.SameCRS(layer.CRS, input.CRS) {
			t.Errorf("%s is empty or in another CRS", layer.Name)
		}
		for i, feature := range layer.Features {
			if !feature.Valid {
				t.Errorf("%s, feature %d is not valid", layer.Name, i)
			}
			if layer.Name == "isochrones" { // cells a few km north or south differ in size by under 0.1%
				band := fixture.Must(strconv.Atoi(feature.Fields["band"]))
				fixture.Near(t, "band's polygon", planar.Area(feature.Geometry)*cellArea, bandAreas[band-1], 0.001)
			}
		}
	}
	slices.Sort(names)
	if strings.Join(names, " ") != "basin isochrones longest_flow_path outlet segments slowest_flow_path streams" {
		t.Errorf("layers %v", names)
	}
	for name, header := range map[string]string{
		"time_area.csv": "time_start_h,time_end_h,area_km2,cumulative_area_km2,cumulative_fraction\n",
		"tc_curve.csv":  "method,runoff_depth_mm,intensity_mm_h,tc_h,design_tc_h,lag_h\n",
	} {
		if !strings.HasPrefix(r.text(name), header) {
			t.Errorf("%s does not start with %q", name, header)
		}
	}
}

func TestRouteWritesEveryRaster(t *testing.T) {
	t.Parallel()
	r := succeed(t, "route", sample, "--write", "filled,area,streams,basins", "--compress", "zstd")
	input := fixture.Read(sample).Grid
	checkRasters(t, r, input, "flow_direction", "accumulation", "filled", "area", "streams", "basins")
	again := succeed(t, "route", "--flow-direction", r.path("flow_direction.tif"))
	counts := fixture.Must(input.Sample(r.path("accumulation.tif")))
	if !slices.Equal(counts, fixture.Must(input.Sample(again.path("accumulation.tif")))) {
		t.Error("the directions, read back, give another accumulation")
	}
	largest := succeed(t, "run", sample)
	fixture.Near(t, "cells", float64(slices.Max(counts)), largest.number("basin.cells"), 0)
	areas := fixture.Must(input.Sample(r.path("area.tif")))
	fixture.Near(t, "area", float64(slices.Max(areas)), largest.number("basin.area_km2"), 1e-6)
}

func TestThreadsChangeNothing(t *testing.T) {
	t.Parallel()
	sameFiles(t, runSample(t, "--threads", "1"), runSample(t, "--threads", "7"),
		"summary.json", "segments.csv", "time_area.csv", "travel_time.tif")
}

func TestRunRefusesBadInputAndLeavesNothing(t *testing.T) {
	t.Parallel()
	level := func(cols int, height float64) string {
		return save(t, fixture.Surface(cols, cols, 10, func(int, int) float64 { return height }))
	}
	utm := fixture.Surface(9, 9, 10, func(col, row int) float64 {
		return float64(col) + 0*math.Log(float64(row)) // its first row is nodata
	})
	utm.West, utm.North, utm.CRS = 500000, 5000000, fixture.Must(gdal.DescribeCRS("EPSG:32633")).WKT
	huge := fixture.File(t, "huge.vrt", `<VRTDataset rasterXSize="1000000" rasterYSize="1000000">`+
		`<GeoTransform>0,1,0,0,0,-1</GeoTransform><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>`)
	for words, arguments := range map[string][]string{
		"nowhere.tif|no such file":   {"nowhere.tif"},
		"text.tif|cannot be read":    {fixture.File(t, "text.tif", "words")},
		"10, 20|-84.41375|outside":   {sample, "--outlet", "10,20"},
		"swapped":                    {sample, "--outlet", "36.5192,-84.3225"},
		"--outlet-crs EPSG:4326":     {save(t, utm), "--outlet", "15.0005,45.153"},
		"nodata|500045|extent":       {save(t, utm), "--outlet", "500045,4999995", "--snap", "0"},
		"single cell":                {level(1, 5)},
		"every cell is nodata":       {level(9, math.NaN())},
		"perfectly flat":             {level(9, 5)},
		"over the limit|clip":        {huge},
		"memory|--max-memory":        {sample, "--max-memory", "10M"},
		"no such file|roughness.tif": {sample, "--overland-n", "roughness.tif"},
	} {
		refuse(t, 1, words, append([]string{"run"}, arguments...)...)
	}
	for words, flags := range map[string][]string{
		"--overland-n|must be a positive": {"--overland-n", "-0.1"}, "not both": {"--depth", "5", "--intensity", "5"},
		"celerity, velocity": {"--speed", "fast"},
		"unknown flag":       {"--colour"}, "not a point": {"--outlet", "1;2"}, "duration": {"--interval", "15"},
	} {
		refuse(t, 2, words, append([]string{"run", sample}, flags...)...)
	}
}

func TestEarlierResultsSurviveRefusalFailureAndInterrupt(t *testing.T) {
	t.Parallel()
	r := runSample(t)
	before := r.text("summary.json")
	large := save(t, fixture.Surface(1500, 1500, 5, func(col, row int) float64 { return float64(col + row) }))
	slow := exec.Command(program, "run", large, "-o", r.dir, "--overwrite")
	progress := fixture.Must(slow.StderrPipe())
	fixture.Must(0, slow.Start())
	fixture.Must(progress.Read(make([]byte, 1))) // it has begun
	fixture.Must(0, slow.Process.Signal(syscall.SIGINT))
	_ = slow.Wait()
	_, _, refused := call("run", sample, "-o", r.dir)
	_, _, failed := call("run", sample, "-o", r.dir, "--overwrite", "--outlet", "0,0")
	full := exec.Command("sh", "-c", `trap '' XFSZ; ulimit -f 40; exec "$@"`, "sh",
		program, "run", sample, "-o", r.dir, "--overwrite")
	_ = full.Run()
	codes := []int{slow.ProcessState.ExitCode(), refused, failed, full.ProcessState.ExitCode()}
	if !slices.Equal(codes, []int{130, 1, 1, 1}) || r.text("summary.json") != before {
		t.Errorf("exit codes %v, or the summary changed", codes)
	}
	if left := fixture.Must(filepath.Glob(r.path(".basintime-tmp*"))); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	name := filepath.Join(t.TempDir(), "crête <script>&'.tif")
	fixture.Must(0, os.WriteFile(name, fixture.Must(os.ReadFile(sample)), 0o600))
	r := finish(t, 0, filepath.Join(t.TempDir(), "résultats du bassin"), "run", name, "--outlet", sampleOutlet)
	page := r.text("report.html")
	if strings.Contains(page+r.text("basin.qgs"), "<script>") || !strings.Contains(page, "crête &lt;script&gt;") {
		t.Error("the DEM's name became markup")
	}
}

func TestLongitudesTo360(t *testing.T) {
	t.Parallel()
	d := fixture.Read(sample)
	d.West += 360
	r, want := succeed(t, "run", save(t, d), "--outlet", sampleOutlet), runSample(t)
	for _, path := range []string{"basin.area_km2", "basin.outlet.lon", "travel_time.tc_h"} {
		fixture.Near(t, path, r.number(path), want.number(path), 1e-9)
	}
}

func TestSeaIsNotTheLargestBasin(t *testing.T) {
	t.Parallel()
	coast := fixture.Surface(200, 200, 30, func(col, row int) float64 {
		return max(0, float64(90-row)) * (1 + math.Abs(float64(col-100))/50)
	})
	if r := succeed(t, "run", save(t, coast)); !r.warns("sea") || math.Abs(r.number("basin.outlet.y")-110*30) > 60 {
		t.Errorf("the outlet is at y = %g, not on the shore", r.number("basin.outlet.y"))
	}
}

func TestCoarseHeightsAreWarnedOf(t *testing.T) {
	t.Parallel()
	gentle := func(round func(float64) float64) result {
		return succeed(t, "run", save(t, fixture.Surface(41, 200, 30, func(col, row int) float64 {
			return round(1 + 0.03*float64(row) + 0.1*math.Abs(float64(col-20)))
		})))
	}
	if !gentle(math.Round).warns("coarse_heights") || gentle(math.Abs).warns("coarse_heights") {
		t.Error("the warning does not follow the rounding")
	}
}

func TestRoughnessRasterOnAnotherGridWithGaps(t *testing.T) {
	t.Parallel()
	raster := func(value func(row int) float64) string {
		d := fixture.Surface(120, 120, 300, func(_, row int) float64 { return value(row) })
		d.West, d.North, d.CRS = 730000, 4070000, fixture.Must(gdal.DescribeCRS("EPSG:32616")).WKT
		return save(t, d)
	}
	plain := runSample(t, "--hillslope", "manning")
	rough := runSample(t, "--overland-n", "0.4") // rural ground has 0.6
	whole := runSample(t, "--overland-n", raster(func(int) float64 { return 0.4 }))
	gappy := runSample(t, "--overland-n", raster(func(row int) float64 { return 0.4 + 0*math.Log(float64(row%2)) }))
	fixture.Near(t, "tc", whole.number("travel_time.tc_h"), rough.number("travel_time.tc_h"), 1e-6)
	mean := gappy.number("travel_time.mean_h")
	isBetween := rough.number("travel_time.mean_h") < mean && mean < plain.number("travel_time.mean_h")
	if !gappy.warns("raster_gaps") || !isBetween || gappy.number("basin.cells") != plain.number("basin.cells") {
		t.Errorf("with gaps the mean is %g, and the warnings are %v", mean, gappy.at("warnings"))
	}
	refuse(t, 1, "must be positive", "run", sample, "--outlet", sampleOutlet,
		"--channel-n", raster(func(int) float64 { return -1 }))

	forest := raster(func(row int) float64 { return 43 + 34*float64(row%9/8) })
	cover := runSample(t, "--land-cover", forest)
	if !strings.Contains(fmt.Sprint(cover.at("warnings")), "(77: ") || cover.at("settings.land_cover_table") != "nlcd" {
		t.Errorf("land cover: %v", cover.at("warnings"))
	}
	classes := fixture.File(t, "classes.csv", "Code;N;K\n43;0,4;1,5\n77;0,4;1,5\n")
	own := runSample(t, "--land-cover", forest, "--land-cover-table", classes)
	fixture.Near(t, "tc with the user's table", own.number("travel_time.tc_h"), rough.number("travel_time.tc_h"), 1e-6)
}

func TestSegmentsLayerCanBeFedBack(t *testing.T) {
	t.Parallel()
	edited := runSample(t, "--channel-n", "0.07", "--channel-width", "12", "--overland-k", "0.8")
	fed := runSample(t, "--channels", edited.path("basin.gpkg"))
	fixture.Near(t, "t0", fed.number("power_laws.segments.t0_h"), edited.number("power_laws.segments.t0_h"), 1e-6)

	sections := fixture.File(t, "sections.csv", "lon,lat,width_m\n"+sampleOutlet+",55\n-84.1,36.7,3\n")
	point := runSample(t, "--channels", sections)
	widths := point.column("segments.csv", "width_m")
	if widths[len(widths)-1] != 55 || widths[1] > 10 || !point.warns("channels_unmatched") {
		t.Errorf("widths %v, warnings %v", widths, point.at("warnings"))
	}
}

func TestEveryLawAndDepthRuns(t *testing.T) {
	t.Parallel()
	for _, laws := range [][2]string{
		{"chezy", "headwater"}, {"upland", "constant"}, {"subsurface", "manning"}, {"constant", "constant"},
		{"manning", "natural"},
	} {
		wave := runSample(t, "--hillslope", laws[0], "--channel", laws[1], "--depth", "30")
		water := runSample(t, "--hillslope", laws[0], "--channel", laws[1], "--depth", "30", "--speed", "velocity")
		fixture.Near(t, "depth", wave.number("travel_time.intensity_mm_h")*wave.number("recommended.tc_h"), 30, 1e-3)
		fixture.Near(t, "runoff", water.number("travel_time.intensity_mm_h"), wave.number("travel_time.intensity_mm_h"), 0)
		for _, r := range []result{wave, water} {
			fixture.Near(t, "by celerity", r.number("recommended.tc_by_celerity_h"), wave.number("recommended.tc_h"), 0.01)
			fixture.Near(t, "by velocity", r.number("recommended.tc_by_velocity_h"), water.number("recommended.tc_h"), 0.01)
		}
		slower := water.number("travel_time.tc_h") > wave.number("travel_time.tc_h")
		if slower != (laws[1] != "constant") {
			t.Errorf("%v: water slower than the wave is %v", laws, slower)
		}
	}
	r := runSample(t, "--segment-area", "1e6", "--depths", "10", "--interval", (20 * time.Second).String())
	if !r.warns("all_overland") || r.at("power_laws.cells.t0_h") != nil {
		t.Errorf("warnings %v", r.at("warnings"))
	}
}

func TestOnlyWritesWhatIsAskedWithTheSameNumbers(t *testing.T) {
	t.Parallel()
	whole := runSample(t)
	for parts, want := range map[string]string{
		"summary":       "summary.json",
		"report,tables": "report.html segments.csv summary.json tc_curve.csv time_area.csv time_area_by_depth.csv",
		"layers":        "basin.gpkg basin.qgs summary.json",
	} {
		r := runSample(t, "--only", parts)
		sameFiles(t, whole, r, "summary.json")
		if got := fixture.Must(fs.Glob(os.DirFS(r.dir), "[a-z]*")); strings.Join(got, " ") != want {
			t.Errorf("%s: %v", parts, got)
		}
	}
	refuse(t, 2, "summary, tables", "run", sample, "--only", "numbers")
}
