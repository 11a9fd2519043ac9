package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/fixture"
)

func sampleRoads(t *testing.T) string {
	return fixture.File(t, "roads.geojson", `{"type": "FeatureCollection", "features": [{"type": "Feature",
		"properties": {"name": "=A1 <b>", "id": "own", "lanes": 2},
		"geometry": {"type": "LineString", "coordinates": [[-84.36, 36.5403], [-84.30, 36.5403]]}}]}`)
}

func TestNetworkCoversTheDEMAndItsRastersAgreeWithItsLinks(t *testing.T) {
	t.Parallel()
	r := succeed(t, "network", sample, "--channel-area", "1")
	lag := fixture.Read(sample)
	lag.Heights = fixture.Must(lag.Sample(r.path("lag.tif")))
	if slices.ContainsFunc(lag.Heights, func(hours float32) bool { return math.IsNaN(float64(hours)) || hours < 0 }) {
		t.Error("a cell has no lag")
	}
	column := func(name string) []float64 { return r.column("streams.csv", name) }
	xs, ys, areas, means := column("x"), column("y"), column("area_km2"), column("mean_h")
	for i, below := range column("downstream_id") {
		cell, _ := lag.CellAt(orb.Point{xs[i], ys[i]})
		fixture.Near(t, "lag", float64(lag.Heights[cell]), means[i], 1e-5)
		if !math.IsNaN(below) && areas[int(below)-1] <= areas[i] {
			t.Errorf("link %d flows into a smaller one", i+1)
		}
	}
	checkRasters(t, r, fixture.Read(sample).Grid, "tc", "lag")
	serial := succeed(t, "network", sample, "--channel-area", "1", "--threads", "1")
	sameFiles(t, r, serial, "streams.csv", "tc.tif", "network.json")
}

func TestCrossingsHaveTheFiguresOfRunAndHydrographAndTheirRoads(t *testing.T) {
	t.Parallel()
	rain := []string{"--idf", fixture.Repo("testdata/idf.csv"), "--cn", "75"}
	r := succeed(t, with("network", []string{sample, "--crossings", sampleRoads(t), "--channel-area", "0.5"}, rain)...)
	largest := floats.MaxIdx(r.column("crossings.csv", "area_km2"))
	own := func(name string) float64 { return r.column("crossings.csv", name)[largest] }
	basin := succeed(t, "run", sample, fmt.Sprintf("--outlet=%v,%v", own("x"), own("y")), "--channel-area", "0.5",
		"--idf", rain[1], "--cn", "75")
	fixture.Near(t, "tc", own("design_tc_h"), basin.number("recommended.tc_h"), 1e-6)
	flood := succeed(t, with("hydrograph", []string{"--basin", basin.dir, fmt.Sprint("--duration=", own("storm_h"), "h")},
		rain)...)
	fixture.Near(t, "peak", own("peak_m3s"), flood.number("peak_m3s"), 0.02)

	table, page := r.text("crossings.csv"), r.text("report.html")
	if !strings.Contains(table, ",road_id,lanes,name\n") || !strings.Contains(table, ",own,2,'=A1 <b>\n") ||
		strings.Contains(page, "A1 <b>") || !strings.Contains(page, "A1 &lt;b&gt;") {
		t.Errorf("the road's attributes are lost, or are not text:\n%.600s", table)
	}
}

func TestSubbasinsSumToTheBasinAndTakeTheirCurveNumbers(t *testing.T) {
	t.Parallel()
	numbers := onSample(t, func(_, row int) float32 { return 60 + float32(row)/10 })
	r := succeed(t, "network", sample, "--outlet", sampleOutlet, "--subbasin-area", "5", "--cn", numbers)
	fixture.Near(t, "area", floats.Sum(r.column("subbasins.csv", "area_km2")), runSample(t).number("basin.area_km2"), 1e-8)
	if own := r.column("subbasins.csv", "curve_number"); floats.Max(own)-floats.Min(own) < 2 {
		t.Errorf("curve numbers %v", own)
	}
	at := fmt.Sprintf("--split=%v,%v", r.number("subbasins.1.x"), r.number("subbasins.1.y"))
	split := succeed(t, "network", sample, "--outlet", sampleOutlet, at)
	if len(split.column("reaches.csv", "slope")) != 1 {
		t.Error(split.text("reaches.csv"))
	}
}

func TestNetworkRefusesBadLayersAndImpossibleSplits(t *testing.T) {
	t.Parallel()
	outlet := "--outlet=" + sampleOutlet
	streams := succeed(t, "network", sample, outlet)
	source := fmt.Sprintln(streams.column("streams.csv", "x")[0], ",", streams.column("streams.csv", "y")[0])
	points := fixture.File(t, "points.csv", "lon,lat\n"+source+source)
	for words, flags := range map[string][]string{
		"--crossings|no such file": {"--crossings", "nowhere.gpkg"},
		"--crossings|--outlet-crs": {"--crossings", fixture.File(t, "far.csv", "lon,lat\n10,50\n")},
		"not within|of a stream":   {outlet, "--split=-84.1,36.7"},
		"at the outlet":            {outlet, "--split=" + sampleOutlet},
		"same cell":                {outlet, "--split", points},
		"whole basin has only":     {outlet, "--subbasin-area", "500"},
		"lower --channel-area":     {"--channel-area", "5000"},
	} {
		refuse(t, 1, words, append([]string{"network", sample}, flags...)...)
	}
	refuse(t, 2, "give its --outlet", "network", sample, "--subbasin-area", "5")
}

func TestRoadsAndCulvertsGoTogetherAndAFailedRowGivesExitCode3(t *testing.T) {
	t.Parallel()
	culverts := fixture.File(t, "culverts.csv", "id,lon,lat\nnear,-84.33,36.5403\nfar,10,50\n")
	r := finish(t, 3, filepath.Join(t.TempDir(), "out"), "network", sample, "--crossings", sampleRoads(t),
		"--crossings", culverts, "--crossing-area", "50ha")
	if r.at("crossings.0.roads") != "=A1 <b>" || r.at("crossings.1.reason") == "" ||
		r.at("crossings.2.culvert") != "assumed" {
		t.Error(r.text("crossings.csv"))
	}
	refuse(t, 1, "filter of QGIS", "network", sample, "--crossings", sampleRoads(t)+`|subset="lanes" = 2`)
}

// The culverts were mapped by SLU. Those within 5 m of its streams drain at least 6 ha on a 5 m DEM.
func TestKrycklansCulvertsAreListedAndFound(t *testing.T) {
	t.Parallel()
	in := func(name string) string { return fixture.Data(t, "roads/krycklan/"+name) }
	given := succeed(t, "network", in("dem.tif"), "--crossings", in("culverts.csv"))
	fromRoads := succeed(t, "network", in("dem.tif"), "--crossings", in("roads.gpkg"), "--crossing-area", "0.01")
	own := func(name string) []float64 { return given.column("crossings.csv", name) }
	areas, xs, ys := own("area_km2"), own("culvert_x"), own("culvert_y")
	foundXs, foundYs := fromRoads.column("crossings.csv", "x"), fromRoads.column("crossings.csv", "y")
	var found, withStream, onRiver int
	for i, toStream := range own("to_stream_m") {
		nearest := math.Inf(1)
		for j := range foundXs {
			nearest = min(nearest, math.Hypot(foundXs[j]-xs[i], foundYs[j]-ys[i]))
		}
		if toStream < 5 && nearest < 40 {
			found++
		}
		if toStream < 5 && areas[i] >= 0.03 {
			withStream++
		}
		if toStream > 30 && areas[i] >= 0.5 {
			onRiver++
		}
	}
	if len(areas) != 314 || found < 90 || withStream < 90 || onRiver > 0 {
		t.Errorf("%d rows; of the 112 on streams, %d are found and %d get their stream; %d others got a river",
			len(areas), found, withStream, onRiver)
	}
}
