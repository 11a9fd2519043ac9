package network_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/network"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/output"
)

// twoValleys has cells of 4 m. Its valleys fall north along x = 162 and 442, on both sides of a low ridge at x = 302.
// A road at y = 498 dams both to above that ridge, and sags in the eastern one. Each has 15 ha above the road.
var twoValleys = fixture.Surface(151, 150, 4, func(col, row int) float64 {
	x, fromRoad := 4*float64(col)+2, 4*float64(row-25)
	ground := 100 + 0.007*fromRoad + 0.02*min(math.Abs(x-162), math.Abs(x-442))
	crest := 102.9 + 0.0005*math.Abs(x-442)
	return max(ground, min(crest, crest+2-math.Abs(fromRoad)/2))
})

const valleyArea = 0.15 // km2

func savedGrid(t *testing.T, d *dem.DEM) string {
	path := filepath.Join(t.TempDir(), "grid.tif")
	raster := output.Raster[float32]{Grid: d.Grid, Values: d.Heights, Nodata: -9999}
	fixture.Must(0, raster.WriteGeoTIFF(path))
	return path
}

// shapes writes GeoJSON from pairs of properties and coordinates.
func shapes(t *testing.T, pairs ...string) string {
	var features []string
	for i := 0; i < len(pairs); i += 2 {
		kind := map[bool]string{true: "LineString", false: "Point"}[strings.HasPrefix(pairs[i+1], "[[")]
		features = append(features, fmt.Sprintf(`{"type": "Feature", "properties": {%s}, `+
			`"geometry": {"type": %q, "coordinates": %s}}`, pairs[i], kind, pairs[i+1]))
	}
	return fixture.File(t, "shapes.geojson", `{"type": "FeatureCollection", "crs": {"type": "name", "properties": `+
		`{"name": "EPSG:32633"}}, "features": [`+strings.Join(features, ",")+`]}`)
}

const acrossBoth = "[[0, 498], [604, 498]]"

func highway(t *testing.T) string { return shapes(t, `"name": "Highway 7"`, acrossBoth) }

func crossingSettings(t *testing.T, files ...string) network.Settings {
	s := network.DefaultSettings()
	s.DEM = []string{savedGrid(t, twoValleys)}
	for _, file := range files {
		s.Add(file)
	}
	return s
}

func crossingsOf(s network.Settings) *network.Network { return fixture.Must(network.Compute(s, nil)) }

func wantBothValleys(t *testing.T, name string, n *network.Network, kinds ...string) {
	t.Helper()
	if len(n.Crossings) != 2 {
		t.Fatalf("%s: %d crossings", name, len(n.Crossings))
	}
	for i, c := range n.Crossings {
		fixture.Near(t, name+": area", c.Area, valleyArea, 0.03)
		fixture.Within(t, name+": cut", c.CutDepth, 3, 0.2)
		if c.Culvert != kinds[i] || strings.Contains(c.Warnings, "ditch_flow") || strings.Contains(c.Warnings, "culvert") {
			t.Errorf("%s: a culvert is %s, with warnings %q", name, c.Culvert, c.Warnings)
		}
	}
}

func TestAPondedStreamIsLetThroughItsRoadUnlessThatIsTurnedOff(t *testing.T) {
	wantBothValleys(t, "by default", crossingsOf(crossingSettings(t, highway(t))), "assumed", "assumed")
	filled := crossingSettings(t, highway(t))
	filled.Depressions = "fill"
	wantBothValleys(t, "with filled hollows", crossingsOf(filled), "assumed", "assumed")
	for name, change := range map[string]func(*network.Settings){
		"--assume-culverts none": func(s *network.Settings) { s.AssumeCulverts = "none" },
		"--repair none":          func(s *network.Settings) { s.Repair = "none" },
		"--defaults 1.1":         func(s *network.Settings) { s.Defaults = "1.1" },
	} {
		s := crossingSettings(t, highway(t))
		change(&s)
		n := crossingsOf(s)
		if len(n.Crossings) != 1 || n.Crossings[0].CutDepth != 0 || !n.Warnings.Has("ditch_flow") {
			t.Fatalf("%s: %d crossings, with warnings %v", name, len(n.Crossings), n.Warnings)
		}
		fixture.Near(t, name, n.Crossings[0].Area, 2*valleyArea, 0.03)
		fixture.Within(t, name+": the western valley comes by the ditch", n.Crossings[0].Ditch, 50, 5)
	}
}

func TestAnInventoryOpensItsCulvertsInEveryForm(t *testing.T) {
	for name, file := range map[string]string{
		"points":              shapes(t, `"id": "C-17"`, "[162, 498]", `"id": "C-18"`, "[442, 498]"),
		"points a little off": shapes(t, `"id": "C-17"`, "[166, 490]", `"id": "C-18"`, "[438, 505]"),
		"pipes": shapes(t, `"id": "C-17"`, "[[162, 492], [162, 504]]",
			`"id": "C-18"`, "[[441, 510], [443, 486]]"),
		"a table": fixture.File(t, "culverts.csv", "asset_id,x,y\nC-17,162,498\nC-18,442,498\n"),
	} {
		n := crossingsOf(crossingSettings(t, file))
		wantBothValleys(t, name, n, "given", "given")
		if n.Crossings[0].CulvertID != "C-17" || n.Warnings.Has("pipes_assumed") != (name == "pipes") {
			t.Errorf("%s: the id %q, with warnings %v", name, n.Crossings[0].CulvertID, n.Warnings)
		}
	}
	both := crossingsOf(crossingSettings(t, highway(t), shapes(t, "", "[442, 498]")))
	if wantBothValleys(t, "with the road", both, "given", "assumed"); both.Crossings[0].Roads != "Highway 7" {
		t.Errorf("the culvert's road is %q", both.Crossings[0].Roads)
	}
}

func TestAPrefixSaysWhatShortLinesAre(t *testing.T) {
	short := shapes(t, "", "[[140, 300], [180, 300]]")
	for prefix, want := range map[string]string{"roads:": "assumed", "pipes:": "given"} {
		s := crossingSettings(t, prefix+short, highway(t))
		s.CrossingArea = new(0.05)
		if n := crossingsOf(s); n.Crossings[0].Culvert != want || n.Warnings.Has("pipes_assumed") {
			t.Errorf("%s gives a culvert that is %s, with warnings %v", prefix, n.Crossings[0].Culvert, n.Warnings)
		}
	}
}

func TestOnlyTheRoadsOfOpenStreetMapCount(t *testing.T) {
	road := []string{`"osm_id": "1", "highway": "primary"`, acrossBoth}
	others := []string{
		`"osm_id": "2", "other_tags": "\"power\"=>\"line\""`, "[[0, 450], [604, 450]]",
		`"osm_id": "3", "highway": "bus_stop"`, "[162, 498]",
	}
	n := crossingsOf(crossingSettings(t, shapes(t, slices.Concat(road, others)...)))
	if wantBothValleys(t, "a map", n, "assumed", "assumed"); !n.Warnings.Has("lines_not_roads") {
		t.Errorf("warnings %v", n.Warnings)
	}
	railway := shapes(t, `"osm_id": "1", "other_tags": "\"railway\"=>\"rail\""`, acrossBoth)
	if n := crossingsOf(crossingSettings(t, railway)); len(n.Crossings) != 2 || n.Warnings.Has("lines_not_roads") {
		t.Errorf("a railway has %d crossings, with warnings %v", len(n.Crossings), n.Warnings)
	}
}

func TestTheCrossingAreaChangesNoTimeButTheChannelAreaWarnsThatItDoes(t *testing.T) {
	s := crossingSettings(t, shapes(t, `"name": "Highway 7"`, acrossBoth, `"name": "Lane"`, "[[0, 200], [604, 200]]"))
	usual := crossingsOf(s)
	s.CrossingArea = new(0.02)
	more := crossingsOf(s)
	if len(usual.Crossings) != 2 || len(more.Crossings) != 4 || more.Crossings[0].T97 != usual.Crossings[0].T97 {
		t.Errorf("%d crossings, and then %d", len(usual.Crossings), len(more.Crossings))
	}
	s.CrossingArea = new(1.0)
	if !crossingsOf(s).Warnings.Has("no_crossings") || usual.Warnings.Has("no_crossings") {
		t.Error("no_crossings does not tell whether there are any")
	}
	s.CrossingArea, s.ChannelArea = nil, 0.02
	if !crossingsOf(s).Warnings.Has("channel_area_lowered") || more.Warnings.Has("channel_area_lowered") {
		t.Error("channel_area_lowered does not follow --channel-area")
	}
}

func TestAMergedRowNamesAllItsRoads(t *testing.T) {
	path := shapes(t, `"name": "Cycle Path"`, "[[0, 506], [604, 506]]")
	if roads := crossingsOf(crossingSettings(t, highway(t), path)).Crossings[0].Roads; roads != "Cycle Path; Highway 7" {
		t.Errorf("roads %q", roads)
	}
}

func TestEveryCulvertHasItsRowWhateverBefallsIt(t *testing.T) {
	list := "id,x,y,reason,size\nwest,162,498,=old,600\neast,442,498,,800\nbank,142,302,,\n" +
		"lost,,,,\naway,9000,498,,\n"
	s := crossingSettings(t, fixture.File(t, "culverts.csv", list))
	westOnly := fixture.Surface(35, 150, 4, func(int, int) float64 { return 70 })
	s.IDF, s.CN.Raster = fixture.Repo("testdata/idf.csv"), savedGrid(t, westOnly)
	dir := filepath.Join(t.TempDir(), "out")
	summary := fixture.Must(network.Run(s, results.Target{Dir: dir}, nil))
	text := string(fixture.Must(os.ReadFile(filepath.Join(dir, "crossings.csv"))))
	rows := fixture.Must(csv.NewReader(strings.NewReader(text)).ReadAll()) // which refuses rows of different lengths
	cell := func(row int, column string) string { return rows[row][slices.Index(rows[0], column)] }
	if len(rows) != 6 || summary.Failures() != 3 || cell(1, "culvert_reason") != "'=old" || cell(2, "size") != "800" {
		t.Fatalf("%d failed:\n%s", summary.Failures(), text)
	}
	for i, want := range []string{"", "--cn has no value", "", "coordinate is missing", "outside the DEM"} {
		if reason := cell(i+1, "reason"); !strings.Contains(reason, want) || (reason == "") != (cell(i+1, "peak_m3s") != "") {
			t.Errorf("%s has the reason %q and the peak %q", cell(i+1, "culvert_id"), reason, cell(i+1, "peak_m3s"))
		}
	}
	if !strings.Contains(cell(3, "warnings"), "stream_beside_culvert") || summary.Crossings[2].Area > 0.01 {
		t.Errorf("the drain on the bank has %g km2, with warnings %q", summary.Crossings[2].Area, cell(3, "warnings"))
	}
	page := string(fixture.Must(os.ReadFile(filepath.Join(dir, "report.html"))))
	if !strings.Contains(page, `<a href="#crossing-1">1</a>`) || !strings.Contains(page, `id="crossing-1"`) ||
		strings.Contains(page, "#crossing-5") || strings.Contains(page, "NaN") {
		t.Error("the page's rows do not lead to the basins that there are")
	}
}

func TestACulvertToWhichNothingDrainsHasARowButNoTimes(t *testing.T) {
	s := crossingSettings(t, shapes(t, "", "[10, 1050]", "", "[1050, 1850]"))
	s.DEM = []string{savedGrid(t, testbasin.Valley(21, 21, 100, 0.01))}
	n := crossingsOf(s)
	onDivide, onStream := n.Crossings[0], n.Crossings[1]
	if onDivide.Area != 0.01 || !math.IsNaN(onDivide.T97) || onDivide.Warnings != "no_basin" || n.Failures() > 0 {
		t.Errorf("%+v", onDivide)
	}
	if !(onStream.T97 > 0) || strings.Contains(onStream.Warnings, "no_basin") {
		t.Errorf("%+v", onStream)
	}
}

func TestWithAnOutletOnlyTheCulvertsOfItsBasinAreListed(t *testing.T) {
	s := crossingSettings(t, shapes(t, "", "[162, 498]", "", "[442, 498]"))
	if crossingsOf(s).Warnings.Has("culverts_left_out") {
		t.Error("without an outlet some are left out")
	}
	s.Outlet = "442,570"
	if n := crossingsOf(s); len(n.Crossings) != 1 || n.Crossings[0].CulvertID != "2" ||
		!n.Warnings.Has("culverts_left_out") {
		t.Errorf("%d crossings, with warnings %v", len(n.Crossings), n.Warnings)
	}
}

func TestFlagsForRoadsAreRefusedWithoutRoads(t *testing.T) {
	for _, s := range []network.Settings{crossingSettings(t), crossingSettings(t, shapes(t, "", "[162, 498]"))} {
		s.CrossingArea = new(0.01)
		if _, err := network.Compute(s, nil); err == nil || !strings.Contains(err.Error(), "crossings of roads") {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestATableOfCulvertsTakesTheCRSOfOutletsWithoutAnOutlet(t *testing.T) {
	// The southern zone has the same coordinates, but for its false northing.
	s := crossingSettings(t, fixture.File(t, "culverts.csv", "id,x,y\nC-17,162,10000498\nC-18,442,10000498\n"))
	s.CRS = "EPSG:32633"
	if _, err := network.Compute(s, nil); err == nil || !strings.Contains(err.Error(), "--outlet-crs") {
		t.Errorf("the error is %v", err)
	}
	s.OutletCRS = "EPSG:32733"
	wantBothValleys(t, "in another CRS", crossingsOf(s), "given", "given")
	if s.Crossings = highway(t); s.Check() == nil {
		t.Error("--outlet-crs is taken with a file that has its own CRS")
	}
}

func TestTheRoadsAndTheCulvertsOfOneFileAreBothRead(t *testing.T) {
	type row struct {
		Name string `json:"name"`
	}
	for _, names := range [][3]string{{"roads", "culverts", ""}, {"lines", "points", ""}, {"roads", "culverts", "signs"}} {
		vectors := []layers.Vector{
			layers.With(layers.Vector{Table: names[0]}, []orb.LineString{{{0, 498}, {604, 498}}}, []row{{"Highway 7"}}),
			layers.With(layers.Vector{Table: names[1]}, []orb.Point{{162, 498}}, []row{{"west"}}),
		}
		if names[2] != "" {
			vectors = append(vectors, layers.With(layers.Vector{Table: names[2]}, []orb.Point{{300, 498}}, []row{{"stop"}}))
		}
		folder := fixture.Must(results.Scratch(t.TempDir()))
		fixture.Must(layers.WriteGeoPackage(folder, "both.gpkg", "", vectors))
		n := crossingsOf(crossingSettings(t, folder.Path("both.gpkg")))
		wantBothValleys(t, names[1], n, "given", "assumed")
		if n.Warnings.Has("layers_left_out") != (names[2] != "") {
			t.Errorf("%v: warnings %v", names, n.Warnings)
		}
	}
}

func TestTheCulvertAtTheOutletKeepsItsRowAndItsBasin(t *testing.T) {
	s := crossingSettings(t, highway(t), shapes(t, "", "[162, 498]"))
	everywhere := crossingsOf(s).Crossings[0]
	s.Outlet = "162,498"
	n := crossingsOf(s)
	if len(n.Crossings) != 1 || n.Warnings.Has("culverts_left_out") {
		t.Fatalf("%d crossings, with warnings %v", len(n.Crossings), n.Warnings)
	}
	fixture.Near(t, "the culvert's area", n.Crossings[0].Area, everywhere.Area, 1e-9)
	fixture.Near(t, "the outlet's area", n.Largest.Area, everywhere.Area, 1e-9)
}

func TestATableWithoutCrossingsHasTheHeaderOfOneWithThem(t *testing.T) {
	header := func(leastArea float64) string {
		s, target := crossingSettings(t, shapes(t, "", acrossBoth)), results.Target{Dir: t.TempDir()}
		s.IDF, s.CN.Value, s.CrossingArea = fixture.Repo("testdata/ddf.csv"), 70, &leastArea
		fixture.Must(network.Run(s, target, nil))
		text := fixture.Must(os.ReadFile(filepath.Join(target.Dir, "crossings.csv")))
		first, _, _ := strings.Cut(string(text), "\n")
		return first
	}
	if none, some := header(5), header(0.1); none != some {
		t.Errorf("the header is\n%s\nand with crossings\n%s", none, some)
	}
}

// The crossing at the gauge must have the index flood, and the one above it the same losses.
func TestAnIndexFloodIsCarriedToTheCrossings(t *testing.T) {
	s := crossingSettings(t, highway(t), shapes(t, "", "[162, 498]", "", "[162, 150]"))
	s.Outlet, s.IDF, s.ReturnPeriods = "162,498", fixture.Repo("testdata/ddf.csv"), []float64{2}
	s.CN.Value, s.IndexFlood = 60, new(0.4)
	n := crossingsOf(s)
	fixture.Near(t, "the 2-year peak at the gauge", n.Crossings[0].Further[0].Value.(float64), 0.4, 0.001)
	fixture.Near(t, "the curve number above it", n.Crossings[1].CurveNumber, n.Crossings[0].CurveNumber, 1e-9)
	if n.Crossings[0].CurveNumber < 61 {
		t.Errorf("the curve number stayed at %g", n.Crossings[0].CurveNumber)
	}
}
