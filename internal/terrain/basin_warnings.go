package terrain

import (
	"iter"
	"slices"
	"sync"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/warn"
)

// warningsAbout are those of the terrain's warnings that concern the cells of one basin.
func (t *Terrain) warningsAbout(b *flowroute.Basin) warn.List {
	isGap := func(cell int) bool {
		return cellset.IsMissing(t.DEM.Heights[cell]) || t.filled.Has(cell) || t.crossed.Has(cell)
	}
	touchesGap := sync.OnceValue(func() bool { return t.borders(b, isGap) })
	onSite := b.Window
	onSite.Col, onSite.Row = onSite.Col+t.Window.Col, onSite.Row+t.Window.Row

	doubts := slices.DeleteFunc(slices.Clone(t.Doubts), func(w warn.Warning) bool {
		return (w.Code == "untagged_nodata" && !touchesGap()) ||
			(w.Code == "tiles_resampled" && !t.site.Source.Resamples(t.site.onSource(onSite)))
	})

	r, ofCrossed := t.Repairs, "the DEM"
	r.Filled = t.countIn(b, t.filled)
	if r.FalseHeights > 0 && !touchesGap() {
		r.FalseHeights = 0
	}
	if b.Height(0) != 0 {
		r.Sea, r.SeaFloor = 0, 0
	}
	// A basin that only borders a large void is told of it too, since the void may have led its water away.
	if inside := t.countIn(b, t.crossed); inside > 0 {
		r.Crossed, ofCrossed = inside, "the basin"
	} else if r.Crossed > 0 && !t.borders(b, t.crossed.Has) {
		r.Crossed = 0
	}
	return append(doubts, r.warnings(t.site.Grid, "the basin", ofCrossed)...)
}

// cellsOf gives a basin's cells by their numbers in the terrain.
func (t *Terrain) cellsOf(b *flowroute.Basin) iter.Seq[int] {
	return func(yield func(int) bool) {
		corner, cols := b.Window.Row*t.DEM.Cols+b.Window.Col, uint32(b.Window.Cols)
		for _, cell := range b.Cells {
			if !yield(corner + int(uint32(cell)/cols)*t.DEM.Cols + int(uint32(cell)%cols)) {
				return
			}
		}
	}
}

func (t *Terrain) countIn(b *flowroute.Basin, set cellset.Set) (count int) {
	if set == nil {
		return 0
	}
	for cell := range t.cellsOf(b) {
		if set.Has(cell) {
			count++
		}
	}
	return count
}

// borders tells that a cell of some kind shares a side with one of the basin's, away from the frame.
func (t *Terrain) borders(b *flowroute.Basin, isOfKind func(cell int) bool) bool {
	cols, cells := t.DEM.Cols, t.DEM.Cells()
	for cell := range t.cellsOf(b) {
		isInside := cell%cols > 0 && cell%cols < cols-1 && cell >= cols && cell+cols < cells
		if isInside && (isOfKind(cell-1) || isOfKind(cell+1) || isOfKind(cell-cols) || isOfKind(cell+cols)) {
			return true
		}
	}
	return false
}
