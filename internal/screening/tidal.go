package screening

import (
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
)

// TidalWidth is the width in metres up to which an arm of the sea is a river.
const TidalWidth = 300

// WithoutTidalRivers drops the narrow arms from the cells of the sea, so that rivers flow down them to the coast.
// It shrinks the sea from its shores and grows it again, which an arm does not survive.
func WithoutTidalRivers(d *dem.DEM, sea []int32, cellSize float64) []int32 {
	steps := int(math.Round(TidalWidth/2/cellSize)) - 1 // the cells of the shore itself are not listed
	if steps < 1 {
		return sea
	}
	isSea, isNearShore := cellset.New(d.Cells()), cellset.New(d.Cells())
	for _, cell := range sea {
		isSea.Add(int(cell))
	}
	isLand := func(cell int) bool { return !isSea.Has(cell) && !cellset.IsMissing(d.Heights[cell]) }
	var shore []int
	for _, cell := range sea {
		if touches(d.Grid, int(cell), isLand) {
			shore = append(shore, int(cell))
		}
	}
	grow(d.Grid, shore, steps-1, isSea.Has, isNearShore)

	// The open sea is what is left, and where the data end it may lie beyond them.
	isOpen := func(cell int) bool { return !isLand(cell) && !isNearShore.Has(cell) }
	var open []int
	for cell := range isNearShore.All() {
		if grids.IsAtEdge(d, cell) || touches(d.Grid, cell, isOpen) {
			open = append(open, cell)
		}
	}
	isCoast := cellset.New(d.Cells())
	grow(d.Grid, open, steps-1, isNearShore.Has, isCoast)
	return slices.DeleteFunc(sea, func(cell int32) bool { return isNearShore.Has(int(cell)) && !isCoast.Has(int(cell)) })
}

// grow adds some cells to a set, and those that belong and can be reached from them in a number of steps.
func grow(g dem.Grid, front []int, steps int, belongs func(cell int) bool, into cellset.Set) {
	for _, cell := range front {
		into.Add(cell)
	}
	for ; steps > 0 && len(front) > 0; steps-- {
		var next []int
		for _, cell := range front {
			for other := range cellset.Around(g.Cols, g.Rows, cell) {
				if belongs(other) && !into.Has(other) {
					into.Add(other)
					next = append(next, other)
				}
			}
		}
		front = next
	}
}

func touches(g dem.Grid, cell int, is func(cell int) bool) bool {
	for other := range cellset.Around(g.Cols, g.Rows, cell) {
		if is(other) {
			return true
		}
	}
	return false
}
