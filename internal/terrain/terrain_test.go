package terrain_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/output"
)

func sample() *dem.DEM { return fixture.Read(fixture.Repo("testdata/jacksboro.tif")) }

const gauge = "-84.3225,36.5192"

func save(t *testing.T, d *dem.DEM) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "dem.tif")
	fixture.Must(0, output.Raster[float32]{Grid: d.Grid, Values: d.Heights, Nodata: -9999}.WriteGeoTIFF(path))
	return path
}

func open(t *testing.T, d *dem.DEM, change func(*terrain.Settings)) *terrain.Site {
	t.Helper()
	settings := terrain.DefaultSettings()
	if settings.DEM = []string{save(t, d)}; change != nil {
		change(&settings)
	}
	return fixture.Must(terrain.Open(settings))
}

func delineate(site *terrain.Site, outlet string) *terrain.Delineation {
	return fixture.Must(site.Delineate(terrain.Target{Outlet: outlet}, nil))
}

func codesOf(found *terrain.Delineation) string {
	var codes []string
	for _, warning := range found.Warnings {
		codes = append(codes, warning.Code)
	}
	return strings.Join(codes, " ")
}

func maskFile(t *testing.T, shape orb.Polygon) string {
	rings := fixture.Must(json.Marshal(shape))
	return fixture.File(t, "mask.geojson", fmt.Sprintf(`{"type": "Polygon", "coordinates": %s}`, rings))
}

func TestAllOfAMaskDrainsToOneOutlet(t *testing.T) {
	d := sample()
	box := d.Crop(dem.Window{Col: 100, Row: 200, Cols: 60, Rows: 50}).Bound()
	hole := d.Crop(dem.Window{Col: 120, Row: 220, Cols: 5, Rows: 4}).Bound()
	mask := maskFile(t, orb.Polygon{box.ToRing(), hole.ToRing()})
	found := delineate(open(t, d, func(s *terrain.Settings) { s.Mask = mask }), "")
	if len(found.Basin.Cells) != 60*50-5*4 || found.Basin.Truncated {
		t.Errorf("%d cells, truncated %t", len(found.Basin.Cells), found.Basin.Truncated)
	}
	unwalled := delineate(open(t, d, func(s *terrain.Settings) { s.Mask, s.Edge = mask, "open" }), "")
	if len(unwalled.Basin.Cells) >= len(found.Basin.Cells) {
		t.Error("with an open edge nothing leaves the mask")
	}
	overhanging := maskFile(t, box.Extend(d.Position(-20, 220)).ToPolygon())
	if !delineate(open(t, d, func(s *terrain.Settings) { s.Mask = overhanging }), "").Basin.Truncated {
		t.Error("a mask that reaches beyond the DEM is not truncated")
	}
}

func TestFaultsOfTheValuesAreWarnedOf(t *testing.T) {
	for want, spoil := range map[string]func(row int, height float32) float32{
		"":                func(_ int, height float32) float32 { return height },
		"too_steep":       func(_ int, height float32) float32 { return 100 * height },
		"below_sea_level": func(_ int, height float32) float32 { return height - 500 },
		"false_heights":   func(row int, height float32) float32 { return height * float32(min(1, row/3)) },
		"mixed_height_units": func(row int, height float32) float32 {
			return height * []float32{1 / 0.3048, 1}[min(1, row/100)]
		},
	} {
		d := sample()
		for cell, height := range d.Heights {
			d.Heights[cell] = spoil(cell/d.Cols, height)
		}
		site := open(t, d, nil)
		warnings := delineate(site, gauge).Warnings
		warnings.Merge(fixture.Must(site.Load(site.Extent, nil, 0)).Warnings(site.Grid)...) // some lie far from the basin
		if got := strings.Join(warnings.Codes(), " "); got != want {
			t.Errorf("warnings %q, want %q", got, want)
		}
	}
}

func TestAPictureInPlaceOfTheDEMIsWarnedOf(t *testing.T) {
	d := sample()
	for want, value := range map[bool]func(cell int) float32{
		true:  func(cell int) float32 { return 180 + 2*(d.Heights[cell]-d.Heights[max(0, cell-1)]) },
		false: func(cell int) float32 { return d.Heights[cell] / 5 },
	} {
		picture := output.Raster[uint8]{Grid: d.Grid, Values: make([]uint8, d.Cells())}
		for cell := range picture.Values {
			picture.Values[cell] = uint8(max(1, min(value(cell), 255)))
		}
		path := filepath.Join(t.TempDir(), "bytes.tif")
		fixture.Must(0, picture.WriteGeoTIFF(path))
		found := delineate(open(t, d, func(s *terrain.Settings) { s.DEM = []string{path} }), gauge)
		if found.Warnings.Has("not_heights") != want {
			t.Errorf("not_heights is %t, with warnings %v", !want, found.Warnings)
		}
	}
}

func TestABasinKeepsOnlyItsOwnWarnings(t *testing.T) {
	// Two valleys fall north to a sea that only the western one reaches. The eastern one has a void and a pit.
	d := fixture.Surface(82, 100, 30, func(col, row int) float64 {
		switch {
		case col < 41 && row < 10:
			return 0
		case col == 70 && row == 50:
			return math.NaN()
		case col == 50 && row == 60:
			return -9998
		}
		return float64(row)/10 + math.Abs(float64(col%41-20))/2 + float64(col/41)
	})
	site := open(t, d, func(s *terrain.Settings) { s.CRS = "EPSG:32633" })
	routed := fixture.Must(site.Load(site.Extent, nil, 0))
	for want, cell := range map[string]int{"sea": 9*82 + 20, "": 40*82 + 20, "false_heights voids_filled": 20*82 + 61} {
		found := fixture.Must(routed.Delineate(snapping.Outlet{Cell: cell}, true))
		if codesOf(found) != want {
			t.Errorf("warnings %q, want %q", codesOf(found), want)
		}
	}
}

func TestDirectionsMayComeInTiles(t *testing.T) {
	d, folder := sample(), t.TempDir()
	n := fixture.Must(flowroute.Route(d, flowroute.Options{}))
	for i, part := range []dem.Window{{Cols: d.Cols, Rows: 250}, {Row: 250, Cols: d.Cols, Rows: d.Rows - 250}} {
		tile := output.Raster[uint8]{Grid: d.Crop(part), Nodata: 247}
		for _, direction := range n.Directions[part.Row*d.Cols:][:part.Rows*d.Cols] {
			tile.Values = append(tile.Values, 1<<direction)
		}
		fixture.Must(0, tile.WriteGeoTIFF(filepath.Join(folder, fmt.Sprint(i, "_dir.tif"))))
	}
	imported := delineate(open(t, d, func(s *terrain.Settings) { s.FlowDirection = folder }), gauge)
	if own := delineate(open(t, d, nil), `36°31'9.1"N 84°19'21"W`); !slices.Equal(imported.Basin.Cells, own.Basin.Cells) {
		t.Errorf("%d cells, want %d", len(imported.Basin.Cells), len(own.Basin.Cells))
	}
}

func TestDirectionsThatOftenLeadUphillAreWarnedOf(t *testing.T) {
	smooth := dale(func(_, _, height float64) float64 { return height })
	codes := output.Raster[uint8]{Grid: smooth.Grid, Nodata: 247}
	for _, direction := range route(smooth).Directions {
		codes.Values = append(codes.Values, 1<<direction)
	}
	path := filepath.Join(t.TempDir(), "directions.tif")
	fixture.Must(0, codes.WriteGeoTIFF(path))
	for everyNth, want := range map[float64]bool{4: true, 50: false} {
		ridged := dale(func(col, _, height float64) float64 { return height + 2*max(0, 1-math.Mod(col, everyNth)) })
		found := delineate(open(t, ridged, func(s *terrain.Settings) { s.FlowDirection = path }), "")
		if found.Warnings.Has("directions_uphill") != want {
			t.Errorf("with a ridge in one column of %g, the warnings are %q", everyNth, codesOf(found))
		}
	}
}

func TestRepairNoneLeavesAClippedBasinToLeak(t *testing.T) {
	d, _ := testbasin.WithGorgeBlocked()
	for repair, isLed := range map[string]bool{"auto": true, "none": false} {
		found := delineate(open(t, d, func(s *terrain.Settings) { s.Repair = repair }), "")
		if (found.DEM.Joined > 0) != isLed {
			t.Errorf("--repair %s leads %g%% to the outlet", repair, found.DEM.Joined)
		}
	}
}
