package tiled

import (
	"slices"
	"sync"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/voids"
)

// crossVoids runs the stages that give heights to the seams between files, and to the large voids inland.
func (j *Job) crossVoids(heights *Layer[float32], found *Findings) (*Layer[float32], error) {
	bridged, bridgedCells, err := j.alter(heights, "bridged", "bridging gaps", voids.SeamReach, 0,
		func(d *dem.DEM, _ Tile, _ dem.Window) *dem.DEM {
			if slices.ContainsFunc(d.Heights, cellset.IsMissing) {
				voids.BridgeSeams(d.Heights, d.Cols)
			}
			return d
		})
	if err != nil {
		return nil, err
	}
	c := &crossing{job: j, heights: bridged}
	crossed, _, changed, err := (&patches{
		job: j, name: "crossed", doing: "crossing voids", heights: bridged, changesHeights: true,
		belongs: cellset.IsMissing, count: countShore, change: c.cross,
	}).run()
	found.Crossed, found.TooLarge = bridgedCells+changed.Cells, changed.Doubtful
	return crossed, err
}

// countShore counts as Marked the sides at which a cell of a void meets land.
func countShore(v *view, cell int, into *tally) {
	for _, other := range [4]int{cell - 1, cell + 1, cell - v.Cols, cell + v.Cols} {
		if height := v.heights[other]; !cellset.IsMissing(height) {
			into.Marked, into.Lowest = into.Marked+1, min(into.Lowest, height)
		}
	}
}

// crossing gives each void its heights in a window that holds all of it.
type crossing struct {
	job     *Job
	heights *Layer[float32]

	lock   sync.Mutex // so that one window is in memory at a time
	last   tally      // the void of that window, which the next tile may need too
	filled []float32
}

func (c *crossing) cross(v *view, cells cellset.Patch, whole tally, _ []uint8) (changes, error) {
	j := c.job
	outline := voids.Outline{Cells: whole.Cells, OnFrame: whole.OnFrame, OnShore: whole.Marked, LowestShore: whole.Lowest}
	if !outline.IsInland(j.Grid.Cells()) {
		return changes{}, nil
	}
	const windowBytes, voidBytes = 5, 64 // per cell
	w := whole.Box.Grow(1).Intersect(j.Grid.Whole())
	if int64(windowBytes*grids.Cells(w)+voidBytes*whole.Cells) > j.Spare()/3 {
		if whole.OnFrame > 0 {
			return changes{Doubtful: cells.Size()}, nil
		}
		for cell := range cells.Cells() {
			v.heights[cell] = whole.Lowest
		}
		return changes{cells.Size(), cells.Size()}, nil
	}
	inWindow := func(cell int) int { return indexIn(w, v.Col+cell%v.Cols, v.Row+cell/v.Cols) }
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.last != whole {
		c.last, c.filled = tally{}, nil
		filled, err := c.heights.Read(w)
		if err != nil {
			return changes{}, err
		}
		size := grids.MiddleCell(j.Grid)
		voids.CrossAt(filled, w.Cols, max(size.Width, size.Height), inWindow(cells[0].From))
		c.last, c.filled = whole, filled
	}
	for _, run := range cells {
		copy(v.heights[run.From:run.To], c.filled[inWindow(run.From):])
	}
	return changes{Cells: cells.Size()}, nil
}

// Kinds of cell whose heights were made up.
const (
	InSmallVoid = 1
	InLargeVoid = 2
)

// MadeUp gives the kind of each cell in a window whose height was made up, and 0 for the others.
func (f *Flow) MadeUp(w dem.Window) ([]uint8, error) {
	var stages [3][]float32
	for i, layer := range []*Layer[float32]{f.raw, f.repaired, f.Heights} {
		var err error
		if stages[i], err = layer.Read(w); err != nil {
			return nil, err
		}
	}
	kinds := make([]uint8, grids.Cells(w))
	for cell, repaired := range stages[1] {
		if !cellset.IsMissing(repaired) && repaired != stages[0][cell] {
			kinds[cell] = InSmallVoid
		} else if cellset.IsMissing(repaired) && !cellset.IsMissing(stages[2][cell]) {
			kinds[cell] = InLargeVoid
		}
	}
	return kinds, nil
}
