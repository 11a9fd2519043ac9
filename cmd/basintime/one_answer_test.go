package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime"
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/output"
)

// answer is what every command must say alike of one basin.
type answer struct {
	area, tc, peak float64 // the peak is 0 without a design storm
	warnings       []string
}

func codesIn(warnings any) (codes []string) {
	for _, w := range warnings.([]any) {
		codes = append(codes, w.(map[string]any)["code"].(string))
	}
	return codes
}

func answerOfRun(r result) answer {
	a := answer{area: r.number("basin.area_km2"), tc: r.number("recommended.tc_h"), warnings: codesIn(r.at("warnings"))}
	if r.at("design") != nil {
		a.peak = r.number("design.peaks.0.peak_m3s")
	}
	return a
}

// answerOfRow reads the first row of a table. Of the job's warnings it takes those that concern every row.
func answerOfRow(r result, file string) answer {
	rows := fixture.Must(table.Open(r.path(file), table.Options{}, "id", "area_km2"))
	first := func(column string) float64 { return fixture.Must(rows.NamedNumbers(column))[0] }
	a := answer{area: first("area_km2"), tc: first("design_tc_h")}
	if rows.Column("peak_100y_m3s") >= 0 {
		a.peak = first("peak_100y_m3s")
	}
	a.warnings = strings.Fields(rows.Text(0, rows.Column("warnings")))
	for _, code := range codesIn(r.at("warnings")) {
		if warn.KindOf(code).Scope == warn.Job || code == "no_losses" {
			a.warnings = append(a.warnings, code)
		}
	}
	return a
}

func (a answer) mustEqual(t *testing.T, way string, want answer) {
	t.Helper()
	const rounding = 1e-6 // of stored rasters and of tables
	fixture.Near(t, way+": area", a.area, want.area, rounding)
	fixture.Near(t, way+": tc", a.tc, want.tc, rounding)
	fixture.Near(t, way+": peak", a.peak, want.peak, rounding)
	got, wanted := slices.Sorted(slices.Values(a.warnings)), slices.Sorted(slices.Values(want.warnings))
	if !slices.Equal(slices.Compact(got), slices.Compact(wanted)) {
		t.Errorf("%s warns of %v, want %v", way, got, wanted)
	}
}

// uplands has a valley of 2 km by 4 km in one corner, with a lake, a void and side streams. The rest is a sea, which
// makes the DEM too large for a little memory and is quick to time. The cells are too coarse for a culvert to be cut.
func uplands() *dem.DEM {
	return fixture.Surface(1500, 1200, 40, func(col, row int) float64 {
		across, along := math.Abs(float64(col%60-30)), float64(row)
		switch {
		case col == 45 && row == 40:
			return math.NaN()
		case col < 60 && row >= 30 && row < 42 && across < 7:
			return 300 - 2*41 // the lake, at the level of its outlet
		}
		sideValleys := 0.4 * across * math.Abs(math.Mod(along, 10)-5)
		return max(0, min(300-2*along+3*across+sideValleys, 5*float64(150-col), 5*(150-along)))
	})
}

// asTiles writes a DEM as more files than are ever read whole for a small basin.
func asTiles(t *testing.T, d *dem.DEM) string {
	const side = 400
	dir := t.TempDir()
	for row := 0; row < d.Rows; row += side {
		for col := 0; col < d.Cols; col += side {
			w := dem.Window{Col: col, Row: row, Cols: side, Rows: side}.Intersect(d.Whole())
			tile := output.Raster[float32]{Grid: d.Crop(w), Nodata: -9999}
			for y := range w.Rows {
				tile.Values = append(tile.Values, d.Heights[(row+y)*d.Cols+col:][:w.Cols]...)
			}
			fixture.Must(0, tile.WriteGeoTIFF(filepath.Join(dir, fmt.Sprintf("%d-%d.tif", col, row))))
		}
	}
	return dir
}

func striped(t *testing.T, d *dem.DEM, values ...float32) string {
	stripes := &dem.DEM{Grid: d.Grid, Heights: make([]float32, d.Cells())}
	for cell := range stripes.Heights {
		stripes.Heights[cell] = values[cell/d.Cols/13%len(values)]
	}
	return save(t, stripes)
}

// choice is a flag, with the name and the value that the library takes for it.
type choice struct {
	flag, setting string
	value         any
}

func flagsFor(choices []choice) (flags []string) {
	for _, c := range choices {
		flags = append(flags, "--"+c.flag, strings.Trim(fmt.Sprint(c.value), "[]"))
	}
	return flags
}

func TestEveryCommandGivesABasinOneAnswer(t *testing.T) {
	t.Parallel()
	d := uplands()
	place := func(col, row int) string { return report.Place(d.Center(row*d.Cols + col)) }
	file, tiles := save(t, d), asTiles(t, d)
	dams := "name,x,y,stage_m,storage_m3,outflow_m3s\nMill," + place(30, 60) + ",0,0,0\n,,,9,400000,60\n" +
		"Astray,5,-5000,0,0,0\n,,,1,100,1\n"
	storm := []choice{{"idf", "idf", designTable}, {"return-period", "return_period_years", []float64{100}}}
	forest := choice{"surface", "surface", "forest"}
	for name, c := range map[string]struct{ terrain, ground, losses []choice }{
		"no flags":  {},
		"a depth":   {ground: []choice{{"surface", "surface", "urban"}, {"depth", "depth_mm", 30}}},
		"no losses": {ground: []choice{forest}, losses: storm},
		"no repair": {[]choice{{"repair", "repair", "none"}}, []choice{forest}, append(storm, choice{"cn", "cn", 70})},
		"a slow basin": {
			ground: []choice{forest, {"roughness-multiplier", "roughness_multiplier", 25}},
			losses: append(storm, choice{"cn", "cn", 70}),
		},
		"maps": {
			ground: []choice{
				{"land-cover", "land_cover", striped(t, d, 10, 30, 50)}, {"land-cover-table", "land_cover_table", "worldcover"},
			},
			losses: append(storm, choice{"soil-group", "soil_group", striped(t, d, 2, 4)}),
		},
		"dams": {ground: []choice{{"intensity", "intensity_mm_h", 0.01}}, losses: append(storm,
			choice{"bfi", "bfi", 0.4}, choice{"annual-rain", "annual_rain_mm", 1300},
			choice{"reservoirs", "reservoirs", fixture.File(t, "dams.csv", dams)}),
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			all := slices.Concat(c.terrain, c.ground, c.losses)
			with := func(choices []choice, arguments ...string) result {
				return succeed(t, append(arguments, flagsFor(choices)...)...)
			}
			// A culvert takes the largest stream beside it, which is a cell further down.
			outlet, culvert := place(30, 81), fixture.File(t, "culvert.csv", "id,x,y\na,"+place(30, 80)+"\n")
			outlets := fixture.File(t, "outlets.csv", "id,x,y\na,"+outlet+"\n")
			run := with(all, "run", file, "--outlet", outlet, "--snap", "0")
			want := answerOfRun(run)

			folder := with(c.terrain, "route", file)
			inTiles := with(c.terrain, "route", file, "--max-memory", "150M", "--write", "area,streams,basins")
			if inTiles.at("tile_side_cells") == nil {
				t.Fatal("the DEM was not routed in tiles")
			}
			for way, source := range map[string]string{"windows": tiles, "a folder": folder.dir, "tiles": inTiles.dir} {
				given := all
				if source != tiles {
					given = all[len(c.terrain):] // the folder knows them
				}
				answerOfRun(with(given, "run", source, "--outlet", outlet, "--snap", "0", "--only", "summary")).
					mustEqual(t, "run on "+way, want)
				answerOfRow(with(given, "batch", source, "--outlets", outlets, "--snap", "0"), "basins.csv").
					mustEqual(t, "batch on "+way, want)
			}
			answerOfRow(with(all, "batch", file, "--outlets", outlets, "--snap", "0"), "basins.csv").mustEqual(t, "batch", want)
			for way, arguments := range map[string][]string{
				"network": {file}, "network on a folder": {folder.dir}, "network in tiles": {file, "--max-memory", "165M"},
			} {
				r := with(all, slices.Concat([]string{"network", "--crossings", culvert}, arguments)...)
				if isTiled := r.at("tile_side_cells") != nil; isTiled != (len(arguments) > 1) {
					t.Errorf("%s: tiled is %v", way, isTiled)
				}
				answerOfRow(r, "crossings.csv").mustEqual(t, way, want)
			}
			answerOfLibrary(t, file, d.Center(81*d.Cols+30), all).mustEqual(t, "the library", want)
			if c.losses != nil {
				flood := with(c.losses, "hydrograph", "--basin", run.dir)
				answer{flood.number("basin.area_km2"), flood.number("hms.design_tc_h"), flood.number("peak_m3s"),
					codesIn(flood.at("warnings"))}.mustEqual(t, "hydrograph", want)
			}
		})
	}
}

func answerOfLibrary(t *testing.T, file string, at orb.Point, choices []choice) answer {
	options, losses := []basintime.Option{basintime.Snap(0)}, []basintime.Option(nil)
	for _, c := range choices {
		options = append(options, basintime.Setting(c.setting, c.value))
		if losses != nil || c.flag == "idf" {
			losses = append(losses, basintime.Setting(c.setting, c.value))
		}
	}
	r := fixture.Must(basintime.Run([]string{file}, &basintime.Outlet{X: at.X(), Y: at.Y()}, options...))
	a := answer{area: r.Measures.AreaKm2, tc: r.Design.TcHours}
	for _, w := range r.Warnings {
		a.warnings = append(a.warnings, w.Code)
	}
	if losses != nil {
		a.peak = r.Floods[0].PeakM3s
		later, _, err := r.DesignFloods("", losses...)
		fixture.Near(t, "DesignFloods", fixture.Must(later, err)[0].PeakM3s, a.peak, 1e-9)
	}
	return a
}

// The peak of the NRCS unit hydrograph can fall no faster than 1/tc, and a longer storm wets the ground only a little.
func TestADesignPeakFollowsTcWithoutAJump(t *testing.T) {
	t.Parallel()
	for _, tc := range []float64{1.25, 2.5, 3.75, 6, 7.5, 9, 11.9} { // where the step or the length of the storm changes
		peak := func(share float64) float64 {
			return succeed(t, "hydrograph", "--area", "300", "--tc", fmt.Sprint(share*tc),
				"--idf", designTable, "--return-period", "100", "--cn", "70").number("peak_m3s")
		}
		fixture.Near(t, fmt.Sprint("the peak at a tc of ", tc), peak(1.005), peak(0.995), 0.02)
	}
}
