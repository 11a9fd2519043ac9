package main

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/report"
)

// twinValleys fall north in columns 10 and 30, with a ridge between them. Each has half of the 12 ha.
func twinValleys() *dem.DEM {
	return fixture.Surface(40, 30, 10, func(col, row int) float64 {
		return 100 + 0.1*float64(row) + math.Abs(float64(col%20-10)) - 3*float64(col/20)
	})
}

func TestALineThatIsBurnedLeadsOneValleyIntoTheOther(t *testing.T) {
	t.Parallel()
	d := twinValleys()
	place := func(col, row int) string { return report.Place(d.Center(row*d.Cols + col)) }
	run := []string{"run", save(t, d), "--outlet", place(30, 2), "--snap", "0", "--only", "summary"}
	tunnel := fixture.File(t, "tunnel.geojson",
		fmt.Sprintf(`{"type": "LineString", "coordinates": [[%s], [%s], [%s]]}`, place(10, 10), place(30, 10), place(30, 0)))
	plain, burned := succeed(t, run...), succeed(t, append(run, "--burn", tunnel)...)
	gained := burned.number("basin.cells") - plain.number("basin.cells")
	fixture.Near(t, "the cells of the western valley above the tunnel", gained, 20*20, 0.15)

	elsewhere := fixture.File(t, "far.geojson", `{"type": "LineString", "coordinates": [[9e5, 9e5], [9e5, 9.1e5]]}`)
	refuse(t, 1, "no line on the DEM", append(run, "--burn", elsewhere)...)
}

func TestASinkKeepsWhatDrainsToIt(t *testing.T) {
	t.Parallel()
	d := twinValleys()
	d.Heights[15*d.Cols+10] -= 5
	place := func(col, row int) string { return report.Place(d.Center(row*d.Cols + col)) }
	cellsAt := func(row int, flags ...string) float64 {
		run := []string{"run", save(t, d), "--outlet", place(10, row), "--snap", "0", "--only", "summary"}
		return succeed(t, append(run, flags...)...).number("basin.cells")
	}
	for _, sink := range []string{place(10, 15), fixture.File(t, "sinks.csv", "x,y\n"+place(10, 15))} {
		fixture.Near(t, "both parts", cellsAt(2, "--sink", sink)+cellsAt(15, "--sink", sink), cellsAt(2), 0)
	}
	refuse(t, 1, "sink|outside the DEM", "run", save(t, d), "--sink", "9000,9000")
}

// Under steady rain a reservoir comes to pass what enters it: the runoff and the baseflow of its own basin.
func TestAReservoirInsideABasinPassesTheFlowOfItsOwnPart(t *testing.T) {
	t.Parallel()
	d := twinValleys()
	place := func(row int) string { return report.Place(d.Center(row*d.Cols + 10)) }
	run := func(row int) result {
		// With two paths, the flow would overshoot a little while the slow one gives up its baseflow.
		return succeed(t, "run", save(t, d), "--outlet", place(row), "--snap", "0", "--surface", "urban", "--hillslope",
			"manning")
	}
	// The dam takes the largest stream within 50 m, which is five rows further down.
	whole, above := run(2), run(10).number("basin.area_km2")
	dam := fixture.File(t, "dam.csv", "x,y,stage_m,storage_m3,outflow_m3s\n"+place(15)+",0,0,0\n,,2,100,1\n")
	flood := succeed(t, "hydrograph", "--basin", whole.dir, "--depth", "360", "--duration", "36h", "--pattern", "uniform",
		"--baseflow", "0.05", "--reservoirs", dam)
	want := above*10/3.6 + 0.05*above/whole.number("basin.area_km2")
	fixture.Near(t, "outflow", flood.number("reservoirs.0.peak_outflow_m3s"), want, 0.01)
	fixture.Near(t, "stage", flood.number("reservoirs.0.peak_stage_m"), 2*want, 0.01)
}

func TestCalibrationRecoversTheShareOfAHumidBasin(t *testing.T) {
	t.Parallel()
	basin := []string{"--area", "45", "--t0", "3", "--beta", "0.22"}
	made := succeed(t, slices.Concat([]string{"hydrograph", "--rain", fixture.Repo("testdata/gauge.csv"), "--to",
		"2020-03-05",
		"--bfi", "0.4", "--annual-rain", "1300", "--baseflow", "0"}, basin)...)
	record := made.path("hydrograph.csv")
	for _, losses := range []string{"bfi", "initial-continuing"} {
		fitted := succeed(t, slices.Concat([]string{"calibrate", "--rain", record, "--rain-column", "rain_mm",
			"--flow", record, "--losses", losses}, basin)...)
		fixture.Near(t, losses+": excess", fitted.number("excess_mm"), made.number("excess_mm"), 0.01)
		if losses == "bfi" {
			fixture.Near(t, "b", fitted.number("b"), 0.6, 0.03)
			fixture.Within(t, "efficiency", fitted.number("nse"), 1, 0.005)
		}
	}
}
