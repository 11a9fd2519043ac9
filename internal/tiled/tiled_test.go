package tiled

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/warn"
)

func landOf(d *dem.DEM) Land {
	return Land{Grid: d.Grid, Sea: Sea{Zeros: true}, Read: func(w dem.Window) ([]float32, warn.List, error) {
		var heights []float32
		for row := w.Row; row < w.Row+w.Rows; row++ {
			heights = append(heights, d.Heights[row*d.Cols+w.Col:][:w.Cols]...)
		}
		return heights, nil, nil
	}}
}

func scratchIn(t *testing.T) Scratch { return Scratch{Dir: t.TempDir()} }

func planOf(side int) Plan { return Plan{Memory: 8 << 30, Side: side, WantsFilled: true} }

// whole joins the tiles of a raster.
func whole[T any](f *Flow, of func(Tile) ([]T, error)) []T {
	values := make([]T, f.Grid.Cells())
	for _, t := range f.tiles {
		own := fixture.Must(of(t))
		for row := range t.Rows {
			copy(values[(t.Row+row)*f.Grid.Cols+t.Col:], own[row*t.Cols:][:t.Cols])
		}
	}
	return values
}

func sameHeight(a, b float32) bool { return a == b || (cellset.IsMissing(a) && cellset.IsMissing(b)) }

// compare holds a flow to that of routing in memory, which its own tests hold to a priority flood and to peers.
func compare(t *testing.T, what string, f *Flow, d, surface *dem.DEM, options flowroute.Options) {
	t.Helper()
	want := fixture.Must(flowroute.Route(surface, options))
	_, basins, err := f.Basins()
	if err != nil {
		t.Fatal(err)
	}
	largest := f.Largest()
	sameCount := func(a uint64, b uint32) bool { return a == uint64(b) }
	directions := d8.Recast[flowroute.Direction](fixture.Must(f.Directions.Read(d.Whole())))
	filled := fixture.Must(flowroute.Filled(d, options.Sinks))
	for name, isSame := range map[string]bool{
		"heights":         slices.EqualFunc(fixture.Must(f.Heights.Read(d.Whole())), d.Heights, sameHeight),
		"filled heights":  slices.EqualFunc(fixture.Must(f.Filled.Read(d.Whole())), filled, sameHeight),
		"directions":      slices.Equal(directions, want.Directions),
		"accumulations":   slices.EqualFunc(whole(f, f.Accumulation), want.Accumulation, sameCount),
		"areas":           slices.EqualFunc(whole(f, f.Areas), want.Areas(), sameHeight),
		"basins":          slices.Equal(whole(f, basins), want.Labels()),
		"largest outlets": int(largest.Row)*d.Cols+int(largest.Col) == want.LargestOutlet(),
	} {
		if !isSame {
			t.Errorf("%s: the %s differ from those in memory", what, name)
		}
	}
}

func routeInTiles(t *testing.T, land Land, side int) *Flow {
	t.Helper()
	return fixture.Must(fixture.Must(Begin(land, planOf(side), scratchIn(t), nil)).Route())
}

// seeded is random terrain. Some has a sea along one side, and some has cells whose width changes from row to row.
func seeded(seed uint64) *dem.DEM {
	d := fixture.Random(seed)
	for cell, height := range d.Heights {
		if seed%7 < 2 && !cellset.IsMissing(height) {
			d.Heights[cell] = max(0, height+float32(cell%d.Cols-d.Cols/2))
		}
	}
	for row := range d.Sizes {
		if width := 30 - float64(row)/4; seed%2 == 0 {
			d.Sizes[row] = dem.CellSize{Width: width, Height: 30, Area: 30 * width}
		}
	}
	return d
}

func TestTilesGiveTheFlowOfRoutingInMemory(t *testing.T) {
	seas, voids := 0, 0
	for seed := range uint64(70) {
		raw, d := seeded(seed), seeded(seed)
		if min(d.Cols, d.Rows) == 1 && d.Cells() < 12 {
			continue // which may have no relief
		}
		land := landOf(raw)
		land.Fill, land.MaxVoid = seed%6 == 5, 12*int(seed%2)
		filled := d.FillVoids(land.MaxVoid)
		options := flowroute.Options{Fill: land.Fill, Sinks: flowroute.Sea(d)}
		side := max(d.Cols, d.Rows)/int(2+seed%5) + 1
		var f *Flow
		fixture.WithThreads(1+int(seed%4), func() { f = routeInTiles(t, land, side) })
		compare(t, fmt.Sprintf("seed %d in tiles of %d", seed, side), f, d, d, options)
		if f.Findings.Sea != len(options.Sinks) || f.Findings.Filled != filled {
			t.Errorf("seed %d: found %+v, want a sea of %d and %d filled", seed, f.Findings, len(options.Sinks), filled)
		}
		seas, voids = seas+min(1, len(options.Sinks)), voids+min(1, filled)
	}
	if seas < 5 || voids < 3 {
		t.Errorf("only %d of the terrains had a sea, and %d a void to fill", seas, voids)
	}
}

func TestTilesOfAFewCells(t *testing.T) {
	for side := 1; side <= 3; side++ {
		d := fixture.Surface(13, 11, 30, func(col, row int) float64 { return float64((col*col + 3*row*col + row) % 4) })
		compare(t, fmt.Sprint("tiles of ", side), routeInTiles(t, landOf(d), side), d, d, flowroute.Options{})
	}
}

// The way off this flat winds through every tile several times.
func TestAWindingFlatAndALongVoid(t *testing.T) {
	maze := func() *dem.DEM {
		return fixture.Surface(150, 41, 30, func(col, row int) float64 {
			isWall := row%5 == 0 && (row%10 == 0) == (col > 4) && (row%10 == 0 || col < 145)
			switch {
			case col == 0 && row == 2:
				return 1
			case row == 20 && col > 10 && col < 140:
				return math.NaN()
			case col == 0 || col == 149 || row == 0 || row == 40 || isWall || (row%10 == 5 && col < 145):
				return 9
			}
			return 5
		})
	}
	land, d := landOf(maze()), maze()
	land.MaxVoid = 200
	if d.FillVoids(200) != 129 {
		t.Fatal("the void is not filled in memory")
	}
	compare(t, "the maze", routeInTiles(t, land, 16), d, d, flowroute.Options{})
}

func TestBurningSteersTheFlowButNotTheFilledHeights(t *testing.T) {
	d := fixture.Surface(60, 50, 10, func(col, row int) float64 {
		return float64(row)/4 + math.Abs(float64(col-31)) + 6*math.Exp(-math.Pow(float64(row-20), 2))
	})
	culvert := []orb.LineString{{d.Position(31.5, 15.5), d.Position(31.5, 25.5)}}
	land := landOf(d)
	land.Burn = &Burn{Lines: culvert, Depth: 2}
	compare(t, "the culvert", routeInTiles(t, land, 20), d, flowroute.Burn(d, culvert, 2), flowroute.Options{})
}

func TestTheSeaFloorIsRaisedButNotAPolder(t *testing.T) {
	d := fixture.Surface(60, 40, 30, func(col, row int) float64 {
		if col > 45 && col < 52 && row > 10 && row < 30 {
			return -3
		}
		return 20 * float64(col-30)
	})
	for name, c := range map[string]struct {
		sea  Sea
		want int
	}{
		"by its depth": {Sea{FloorDepth: -450}, 31 * 40}, "below zero": {Sea{BelowZero: true}, 31 * 40},
		"too shallow": {Sea{FloorDepth: -700}, 0},
	} {
		land := landOf(d)
		land.Sea = c.sea
		f := routeInTiles(t, land, 8)
		heights := fixture.Must(f.Heights.Read(d.Whole()))
		if f.Findings.SeaFloor != c.want || (heights[0] == 0) != (c.want > 0) || heights[20*60+48] != -3 {
			t.Errorf("%s: %d cells of sea floor, want %d; its corner is at %g", name, f.Findings.SeaFloor, c.want, heights[0])
		}
	}
}

// Each cell of a plane stands for a billion, so the corner to which all drain has a count that needs 41 bits.
func TestTotalsAreExactBeyond32Bits(t *testing.T) {
	const weight = 1e9 + 7
	d := fixture.Surface(40, 40, 30, func(col, row int) float64 { return float64(1 + col + row) })
	f := routeInTiles(t, landOf(d), 8)
	totals := fixture.Must(f.totals(f.tiles[0], func(dem.CellSize) uint64 { return weight },
		func(p Part) uint64 { return p.Cells * weight }))
	if totals[0] != 1600*weight || f.Largest().Area != 1600*d8.AreaWeight(d.Sizes[0]) || f.Largest().Area < 1<<32 {
		t.Errorf("the corner gathers %d, and an area of %d", totals[0], f.Largest().Area)
	}
}

func TestAVoidThatDoesNotFitIsMadeLevel(t *testing.T) {
	d := fixture.Surface(120, 120, 10, func(col, row int) float64 {
		if math.Hypot(float64(col-60), float64(row-60)) < 50 {
			return math.NaN()
		}
		return 10 + float64(row)/10
	})
	for limit, isTooLarge := range map[int64]bool{baseBytes + 1<<20: true, 1 << 30: false} {
		land, plan := landOf(d), planOf(40)
		land.CrossesVoids, plan.Memory = true, limit
		f := fixture.Must(fixture.Must(Begin(land, plan, scratchIn(t), nil)).Route())
		middle := fixture.Must(f.Heights.Read(d.Whole()))[60*120+60]
		if (f.Findings.TooLarge > 0) != isTooLarge || (middle == 11) != isTooLarge || f.Findings.Crossed == 0 {
			t.Errorf("in %d bytes: its middle is at %g, and %+v", limit, middle, f.Findings)
		}
	}
}

// The bed of a tunnel is set by its two ends, of which no tile sees both.
func TestALineIsBurnedWholeHoweverManyTilesItCrosses(t *testing.T) {
	const cols = 4 * lineMargin
	d := fixture.Surface(cols, 9, 10, func(col, row int) float64 {
		return 50*math.Sin(math.Pi*float64(col)/cols) + 0.01*float64(col) + 0.37*math.Abs(float64(row-4))
	})
	tunnel := []orb.LineString{{d.Position(2.5, 4.5), d.Position(cols-2.5, 4.5)}}
	land := landOf(d)
	land.Burn = &Burn{Lines: tunnel, Depth: 2}
	flow := routeInTiles(t, land, 64)
	burned := fixture.Must(fixture.Must(flow.burn()).Read(d.Whole()))
	if !slices.Equal(burned, flowroute.Burn(d, tunnel, 2).Heights) {
		t.Error("the trench differs from that in memory")
	}
}
