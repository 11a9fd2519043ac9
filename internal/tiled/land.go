package tiled

import (
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/voids"
	"github.com/basintime/basintime/internal/warn"
)

// Land is a DEM, and how to repair and route it.
type Land struct {
	Grid      dem.Grid
	BlockRows int // that its files are decoded in at once
	Read      func(dem.Window) ([]float32, warn.List, error)
	// Directions, if not nil, gives the flow of heights that are repaired already, and the rest is not used.
	Directions func(dem.Window) ([]d8.Direction, error)

	Screen       func(*dem.DEM) warn.List // makes nodata of false heights in a window, and doubts others; may be nil
	MaxVoid      int                      // cells
	CrossesVoids bool                     // of any size
	Sea          Sea
	Open         func(*dem.DEM) ([]culvert.Opening, error) // cuts the culverts of a window; may be nil
	Burn         *Burn                                     // may be nil
	Fill         bool                                      // depressions, in place of carving them
}

// Findings are what reading and repairing came upon.
type Findings struct {
	Warnings        warn.List      // the first of each code
	Tiles           map[string]int // in which each code was raised
	TilesOfLand     int
	Lowest, Highest float32
	// Cells that were false, were in small voids, lie on the sea floor or in a sea of zeros.
	False, Filled, SeaFloor, Sea int
	// Cells of large voids that were given heights, and of those that did not fit in memory.
	Crossed, TooLarge  int
	HasVoids, HasZeros bool
}

func noFindings() Findings {
	return Findings{Tiles: map[string]int{}, Lowest: float32(math.Inf(1)), Highest: float32(math.Inf(-1))}
}

func (f *Findings) add(other Findings) {
	for _, warning := range other.Warnings {
		f.Tiles[warning.Code]++
		if !f.Warnings.Has(warning.Code) {
			f.Warnings.Merge(warning)
		}
	}
	f.TilesOfLand += other.TilesOfLand
	f.Lowest, f.Highest = min(f.Lowest, other.Lowest), max(f.Highest, other.Highest)
	f.False, f.Filled = f.False+other.False, f.Filled+other.Filled
	f.HasVoids, f.HasZeros = f.HasVoids || other.HasVoids, f.HasZeros || other.HasZeros
}

// copyDEM is the stage that reads the DEM into a layer. It reads bands as wide as memory allows, since a file that
// is stored in rows must be decoded across its whole width for any part of it.
func (j *Job) copyDEM(found *Findings) (*Layer[float32], error) {
	const bytesPerCell, enough = 16, 1 << 24 // a mosaic is read through buffers as large as the band
	cells := min(enough, j.workers*int(workerBytes(j.Grid, j.side))/bytesPerCell)
	rows := j.side
	for rows > 1 && rows*j.Grid.Cols > cells && rows/2 >= j.land.BlockRows {
		rows /= 2
	}
	heights, reading := j.heightLayer("dem"), stage[warn.List]{j, "dem", "reading the DEM", readCost}
	for pending := reading.pending(); len(pending) > 0; {
		count := 1
		for count < min(len(pending), cells/rows/j.side) && pending[count].Row == pending[0].Row {
			count++
		}
		warnings, err := j.copyTiles(pending[:count], rows, heights)
		for _, t := range pending[:count] {
			if err == nil {
				err = reading.finish(t, warnings)
			}
		}
		if err != nil {
			return nil, err
		}
		pending = pending[count:]
	}
	return heights, reading.notes(func(_ Tile, warnings warn.List) {
		own := noFindings()
		own.Warnings = warnings
		found.add(own)
	})
}

// copyTiles reads some tiles of one row, so many rows at a time.
func (j *Job) copyTiles(tiles []Tile, rows int, into *Layer[float32]) (warnings warn.List, err error) {
	all := tiles[0].Union(tiles[len(tiles)-1].Window)
	for row := all.Row; row < all.Row+all.Rows; row += rows {
		band := all.Intersect(dem.Window{Col: all.Col, Row: row, Cols: all.Cols, Rows: rows})
		heights, doubts, err := j.land.Read(band)
		if err == nil {
			err = j.each(tiles, func(t Tile) error { return into.Write(t, heights, band) })
		}
		if err != nil {
			return nil, err
		}
		warnings.Merge(slices.DeleteFunc(doubts, func(w warn.Warning) bool { return warnings.Has(w.Code) })...)
	}
	return warnings, nil
}

// repair is the stage that takes out false heights and fills small voids. It stores only the tiles that change.
func (j *Job) repair(raw *Layer[float32], found *Findings) (*Layer[float32], error) {
	repaired := raw.overlay("repaired")
	repairing := stage[Findings]{j, repaired.name, "checking the heights", repairCost}
	err := repairing.run(nil, func(t Tile) (Findings, error) {
		const widestMargin = 1024
		for margin := bandCols; ; margin *= 2 {
			w := t.Grow(margin).Intersect(j.Grid.Whole())
			heights, err := raw.Read(w)
			if err != nil {
				return Findings{}, err
			}
			d, own := &dem.DEM{Grid: j.Grid.Crop(w), Heights: slices.Clone(heights)}, noFindings()
			if j.land.Screen != nil {
				own.Warnings = j.land.Screen(d)
			}
			if margin < widestMargin && j.cutsSmallVoid(t, w, d.Heights) {
				continue
			}
			voids.Fill(d.Heights, d.Cols, j.land.MaxVoid)
			own.compare(t, w, heights, d.Heights)
			if own.False+own.Filled == 0 {
				return own, nil
			}
			return own, repaired.Write(t, d.Heights, w)
		}
	})
	if err != nil {
		return nil, err
	}
	return repaired, repairing.notes(func(_ Tile, own Findings) { found.add(own) })
}

// cutsSmallVoid tells that a void of the tile may be small enough to fill, but is not well inside the window.
func (j *Job) cutsSmallVoid(t Tile, w dem.Window, heights []float32) bool {
	const clearance = 4 // cells of its shore that filling looks at
	var seen cellset.Set
	isVoid := func(cell int) bool { return cellset.IsMissing(heights[cell]) }
	for col, row := range t.rim().All() {
		seed := indexIn(w, t.Col+col, t.Row+row)
		if !isVoid(seed) || seen.Has(seed) {
			continue
		}
		if seen == nil {
			seen = cellset.New(len(heights))
		}
		void := seen.Flood(w.Cols, w.Rows, seed, isVoid)
		nearsBorder := func(run cellset.Run) bool {
			own := dem.Window{Col: w.Col + run.From%w.Cols, Row: w.Row + run.From/w.Cols, Cols: run.To - run.From, Rows: 1}
			return w.Union(own.Grow(clearance).Intersect(j.Grid.Whole())) != w
		}
		if void.Size() <= j.land.MaxVoid && slices.ContainsFunc(void, nearsBorder) {
			return true
		}
	}
	return false
}

// compare notes what a tile holds, and what the repairs changed.
func (f *Findings) compare(t Tile, w dem.Window, before, after []float32) {
	for row := t.Row; row < t.Row+t.Rows; row++ {
		old := before[indexIn(w, t.Col, row):][:t.Cols]
		for col, height := range after[indexIn(w, t.Col, row):][:t.Cols] {
			if height == old[col] && height >= f.Lowest && height <= f.Highest && height != 0 {
				continue
			}
			if !cellset.IsMissing(old[col]) && height != old[col] {
				f.False++
			}
			if cellset.IsMissing(height) {
				f.HasVoids = true
				continue
			}
			if height != old[col] {
				f.Filled++
			}
			f.Lowest, f.Highest, f.TilesOfLand = min(f.Lowest, height), max(f.Highest, height), 1
			f.HasZeros = f.HasZeros || height == 0
		}
	}
}
