package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/gdal"
)

// TauDEM finds 154,269 cells and a longest path of 8.0 km.
func TestEnoAgainstTauDEM(t *testing.T) {
	t.Parallel()
	path, outlet := fixture.Data(t, "dem/eno/enogeo.tif"), fixture.Data(t, "dem/eno/Outlets.shp")
	r := succeed(t, "run", path, "--outlet", outlet)
	fixture.Near(t, "cells", r.number("basin.cells"), 154269, 0.005)
	fixture.Near(t, "longest path", r.number("basin.longest_flow_path_km"), 8.0, 0.05)
	directions := fixture.Data(t, "dem/eno/taudem_ref/enogeop.tif")
	imported := succeed(t, "run", path, "--outlet", outlet, "--flow-direction", directions, "--flow-encoding", "taudem")
	fixture.Near(t, "cells by TauDEM's directions", imported.number("basin.cells"), 154269, 0)

	rounded := fixture.Read(path)
	for cell, height := range rounded.Heights {
		rounded.Heights[cell] = float32(math.Round(float64(height)))
	}
	whole := succeed(t, "run", save(t, rounded), "--outlet", outlet)
	fixture.Near(t, "t97 on whole metres", whole.number("travel_time.t97_h"), r.number("travel_time.t97_h"), 0.15)
}

func averaged(d *dem.DEM, factor int) *dem.DEM {
	coarse := fixture.Surface(d.Cols/factor, d.Rows/factor, d.StepX*float64(factor), func(col, row int) (sum float64) {
		for i := range factor * factor {
			sum += float64(d.Heights[(row*factor+i/factor)*d.Cols+col*factor+i%factor])
		}
		return sum / float64(factor*factor)
	})
	coarse.West, coarse.North, coarse.CRS = d.West, d.North, d.CRS
	return coarse
}

// The expected values are those of an independent prototype of the method.
func TestBigTujungaAtThreeCellSizes(t *testing.T) {
	t.Parallel()
	path := fixture.Data(t, "dem/bigtujunga.tif")
	r := succeed(t, "run", path, "--outlet", "-118.2686878,34.3005564", "--outlet-crs", "EPSG:4326")
	fixture.Near(t, "area", r.number("basin.area_km2"), 274, 0.01)
	fixture.Near(t, "t0", r.number("power_laws.segments.t0_h"), 4.6, 0.15)
	fixture.Within(t, "beta", r.number("power_laws.segments.beta"), 0.22, 0.03)
	fixture.Within(t, "R2", r.number("power_laws.segments.r2"), 1, 0.05)
	for _, factor := range []int{2, 3} {
		coarse := succeed(t, "run", save(t, averaged(fixture.Read(path), factor)), "--outlet", "383250,3796210")
		fixture.Near(t, "t97", coarse.number("travel_time.t97_h"), r.number("travel_time.t97_h"), 0.10)
		fixture.Near(t, "tc", coarse.number("travel_time.tc_h"), r.number("travel_time.tc_h"), 0.15)
	}
}

// The USGS quotes 554 km2.
func TestLoganTilesEqualTheirMosaic(t *testing.T) {
	t.Parallel()
	folder := fixture.Data(t, "dem/logan_tiles")
	outlet := filepath.Join(folder, "LoganOutlet.json")
	mosaic := succeed(t, "run", filepath.Join(folder, "output.vrt"), "--outlet", outlet)
	fixture.Near(t, "area", mosaic.number("basin.area_km2"), 554, 0.03)
	for _, tiles := range []string{folder, filepath.Join(folder, "*.tif")} {
		sameFiles(t, mosaic, succeed(t, "run", tiles, "--outlet", outlet), "time_area.csv", "tc_curve.csv")
	}
}

func TestEveryDEMRuns(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"dem/N55W003.hgt.zip", "dem/gabilan.tif", "dem/lidar_dem.tif", "dem/malstroem/dtm.tif",
		"dem/pysheds/dem.tif", "dem/pysheds/roi.tif", "dem/rhine/rhine_elv0.tif",
		"basins/brompton/dem.tif", "basins/huagrahuma/dem_nocrs.tif", "basins/wicheon/widem200.asc",
	} {
		r := succeed(t, "run", fixture.Data(t, name))
		mean, t97, tc := r.number("travel_time.mean_h"), r.number("travel_time.t97_h"), r.number("travel_time.tc_h")
		if mean <= 0 || t97 <= mean || tc < t97 {
			t.Errorf("%s: mean %g, t97 %g, tc %g", name, mean, t97, tc)
		}
		for _, layer := range fixture.Must(gdal.ReadCheckedLayers(r.path("basin.gpkg"))) {
			for _, feature := range layer.Features {
				if !feature.Valid {
					t.Errorf("%s: a feature of %s is not valid", name, layer.Name)
				}
			}
		}
	}
}

// Its producer clipped it to a basin of 424.3 km2.
func TestClippedBasinIsWholeAndNotTruncated(t *testing.T) {
	t.Parallel()
	r := succeed(t, "run", fixture.Data(t, "dem/estero_vdm/dem.tif"))
	if fixture.Near(t, "area", r.number("basin.area_km2"), 424.3, 0.01); r.at("basin.truncated") != false {
		t.Error("it is marked as truncated")
	}
	storm := []string{"hydrograph", "--basin", r.dir, "--depth", "80", "--duration", "12h", "--cn"}
	flood := succeed(t, append(storm, fixture.Data(t, "dem/estero_vdm/cn.tif"))...)
	uniform := succeed(t, append(storm, fmt.Sprint(flood.number("mean_curve_number")))...)
	if flood.number("excess_mm") <= uniform.number("excess_mm") {
		t.Error("the excess is convex in the curve number, so a mix must give more than its mean")
	}
}

// The areas are those of release 1.0.0, whose unfinished batches must go on with the same basins.
func TestAutoPicksTheReleasedBasinsOnAClippedDEM(t *testing.T) {
	t.Parallel()
	r := succeed(t, "batch", fixture.Data(t, "dem/rhine/rhine_elv0.tif"), "--auto", "2000,8000", "--defaults", "1.0")
	rows := string(fixture.Must(os.ReadFile(r.path("basins.csv"))))
	if strings.Count(rows, "\n") != 1+23 || !strings.Contains(rows, ",2828.04") || !strings.Contains(rows, ",7948.16") {
		t.Errorf("other basins were picked:\n%s", rows)
	}
}

func TestZionLandCover(t *testing.T) {
	t.Parallel()
	cover := fixture.Data(t, "dem/zion/nlcd2011.tif")
	zion := succeed(t, "run", fixture.Data(t, "dem/zion/srtm.tif"), "--land-cover", cover)
	k := zion.number("basin.overland_k_m_s")
	if zion.at("settings.land_cover_table") != "nlcd" || zion.warns("unknown_land_cover") || k >= 1.5 || k < 0.76 {
		t.Errorf("Zion's forested top has k = %g, with warnings %v", k, zion.at("warnings"))
	}
}

func TestSwindaleBurn(t *testing.T) {
	t.Parallel()
	terrain := fixture.Data(t, "basins/swindale/SwindaleDTM40m.tif")
	rivers := fixture.Data(t, "basins/swindale/SwindaleRiverNetwork.shp")
	plain, burned := succeed(t, "run", terrain), succeed(t, "run", terrain, "--burn", rivers)
	d := fixture.Read(terrain)
	outlet, _ := d.CellAt([2]float64{burned.number("basin.outlet.x"), burned.number("basin.outlet.y")})
	samePaths := plain.text("time_area.csv") == burned.text("time_area.csv")
	if samePaths || float64(d.Heights[outlet]) != burned.number("basin.outlet.elevation_m") {
		t.Error("burning must change the paths and not the heights")
	}
	fixture.Near(t, "mean slope", burned.number("basin.mean_slope"), plain.number("basin.mean_slope"), 0.005)
}

func TestRhineDirections(t *testing.T) {
	t.Parallel()
	directions := fixture.Data(t, "dem/rhine/rhine_d8.tif")
	rhine := succeed(t, "run", fixture.Data(t, "dem/rhine/rhine_elv0.tif"), "--flow-direction", directions)
	cells := 0.0
	for _, code := range fixture.Read(directions).Heights {
		if code != 247 {
			cells++
		}
	}
	fixture.Near(t, "cells of the Rhine, which fills its raster", rhine.number("basin.cells"), cells, 0)
}

// Within 500 m, the best of the peers matches 57% of the Polish gauges' published areas.
func TestGaugedAreas(t *testing.T) {
	t.Parallel()
	batch := func(dem, gauges string) result {
		return succeed(t, "batch", fixture.Data(t, dem), "--outlets", fixture.Data(t, gauges))
	}
	if uk := batch("dem/N55W003.hgt.zip", "gauges/nrfa.csv"); uk.number("ok") < 24 {
		t.Errorf("%g British basins are whole and match their area, want at least 24", uk.number("ok"))
	}
	if testing.Short() {
		t.Skip("skipped: Poland takes a minute")
	}
	poland := batch("dem/poland.tif", "gauges/poland.csv")
	matched, far := poland.number("within_10_pct_of_expected_area"), poland.number("of_those_moved_over_1_km")
	if matched/547 < 0.75 || far > matched/4 {
		t.Errorf("%g of the 547 Polish basins match their area, %g of them after a long move", matched, far)
	}
}

// The published directions give 196,086 km2.
func TestTheRhineDoesNotLeak(t *testing.T) {
	t.Parallel()
	r := succeed(t, "run", fixture.Data(t, "dem/rhine/rhine_elv0.tif"))
	if fixture.Near(t, "area", r.number("basin.area_km2"), 196086, 0.001); r.warns("truncated") {
		t.Error("it is marked as truncated")
	}
}

func TestCleanDEMsRaiseNoDoubtOfTheirValues(t *testing.T) {
	t.Parallel()
	for _, name := range strings.Fields(`bigtujunga.tif eno/enogeo.tif logan_tiles N55W003.hgt.zip estero_vdm/dem.tif
		zion/srtm.tif pysheds/dem.tif pysheds/roi.tif malstroem/dtm.tif gabilan.tif lidar_dem.tif`) {
		r := succeed(t, "route", fixture.Data(t, "dem/"+name), "--compress", "none")
		for _, code := range strings.Fields(`false_heights sea_floor too_steep not_heights mixed_height_units
			tiles_disagree rasters_skipped clipped_basin`) {
			if r.warns(code) {
				t.Errorf("%s: %s", name, code)
			}
		}
	}
}
