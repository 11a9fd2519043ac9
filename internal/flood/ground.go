package flood

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// Terrain is a basin's cells, as floods need them.
type Terrain struct {
	Basin  *flowroute.Basin
	Travel *isochrone.Travel // by celerity
	Model  timing.Model
	timing.Parameters
	Legend *landcover.Table // nil without land cover
}

// TerrainOf is that of a basin that is being timed.
func TerrainOf(p *timing.Prepared) Terrain {
	return Terrain{Basin: p.Basin, Travel: p.Travel, Model: p.Model, Parameters: p.Parameters, Legend: p.Legend}
}

// Ground is a basin's curve numbers, cell by cell.
type Ground struct {
	Numbers []float32 // NaN where there is none
	Whole   CurveNumbers
	// Cells of like number are one kind, which has its own mix. Those without a number have the whole basin's.
	Kinds  []uint8
	Mixes  []CurveNumbers
	Source string // a sentence
}

// groundOf tallies the cells by their curve number, to a tenth.
func groundOf(b *flowroute.Basin, numbers []float32) *Ground {
	const kindWidth, gaps = 10, -1
	g := &Ground{Numbers: numbers, Whole: CurveNumbers{}, Kinds: make([]uint8, len(numbers))}
	kinds := map[int]uint8{}
	var areas []float64
	for first := 0; first < len(numbers); { // neighbours are mostly alike, so they are taken in runs
		number, end, area := numbers[first], first, 0.0
		for ; end == first || (end < len(numbers) && numbers[end] == number); end++ {
			area += b.OwnArea(end)
		}
		band := gaps
		if !cellset.IsMissing(number) {
			band = int(max(0, min(100, number))) / kindWidth
		}
		kind, isKnown := kinds[band]
		if !isKnown {
			kind, kinds[band] = uint8(len(kinds)), uint8(len(kinds))
			g.Mixes, areas = append(g.Mixes, CurveNumbers{}), append(areas, 0)
		}
		if rounded := math.Round(10*float64(number)) / 10; band != gaps {
			g.Mixes[kind][rounded] += area
			g.Whole[rounded] += area
			areas[kind] += area
		}
		for ; first < end; first++ {
			g.Kinds[first] = kind
		}
	}
	g.Whole.divide(floats.Sum(areas))
	for kind, area := range areas {
		g.Mixes[kind].divide(area)
		if area == 0 {
			g.Mixes[kind] = g.Whole
		}
	}
	return g
}

func (c CurveNumbers) divide(area float64) {
	for number := range c {
		c[number] /= area
	}
}

// VariesByCell tells that the curve numbers come from maps, and so need the basin's cells.
func (d *Design) VariesByCell() bool { return d.Settings.CN.Raster != "" || d.Settings.SoilGroup != "" }

// GroundOn lays the curve numbers on a basin. It is nil if they do not vary by cell.
func (d *Design) GroundOn(t Terrain, warnings *warn.List) (g *Ground, err error) {
	var numbers []float32
	role, source := "--cn", ""
	switch {
	case d.Settings.SoilGroup != "":
		role = "--soil-group"
		numbers, source, err = d.soil.curveNumbers(t, d.sample, warnings)
	case d.Settings.CN.Raster != "":
		numbers, err = d.sample(t.Basin, d.Settings.CN.Raster)
	default:
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", role, err)
	}
	gaps := 0
	for _, number := range numbers {
		if cellset.IsMissing(number) {
			gaps++
		}
	}
	if gaps == len(numbers) {
		return nil, fmt.Errorf("%s has no value anywhere in the basin; check its extent and CRS", role)
	}
	timing.WarnOfGaps(gaps, len(numbers), role, "the mix of the rest of the basin", warnings)
	g = groundOf(t.Basin, numbers)
	g.Source = source
	return g, nil
}

// Across is the design for the many basins of a routed grid, which reads its raster once for all of them.
// With the error timing.ErrNoValue it is still of use.
func (d *Design) Across(grid dem.Grid) (across *Design, err error) {
	role, name := "--cn", d.Settings.CN.Raster
	if d.soil != nil {
		role, name = "--soil-group", d.soil.raster
	}
	if name == "" {
		return d, nil
	}
	across = new(*d)
	if across.raster, err = timing.ReadRaster(name, grid); err != nil {
		err = fmt.Errorf("%s: %w", role, err)
	}
	return across, err
}

func (d *Design) sample(b *flowroute.Basin, name string) ([]float32, error) {
	if d.raster == nil {
		return timing.Sample(b, name, "", "", new(warn.List))
	}
	values, _ := d.raster.On(b)
	return values, nil
}
