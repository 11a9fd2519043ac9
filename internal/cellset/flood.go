package cellset

import (
	"iter"
	"slices"
)

// Run is the cells [From, To) of one row.
type Run struct{ From, To int }

// Patch is cells that hang together.
type Patch []Run

// Flood finds the cells that belong, are not yet in the set, and are joined to the seed by sides or corners.
// It adds them to the set.
func (s Set) Flood(cols, rows, seed int, belongs func(cell int) bool) (patch Patch) {
	open := func(cell int) bool { return !s.Has(cell) && belongs(cell) }
	for seeds := []int{seed}; len(seeds) > 0; {
		first := seeds[len(seeds)-1]
		seeds = seeds[:len(seeds)-1]
		if !open(first) {
			continue
		}
		row := first / cols
		for first > row*cols && open(first-1) {
			first--
		}
		end := first
		for ; end < (row+1)*cols && open(end); end++ {
			s.Add(end)
		}
		patch = append(patch, Run{first, end})
		for _, shift := range [2]int{-1, 1} {
			from, to := max(first-1, row*cols)+shift*cols, min(end+1, (row+1)*cols)+shift*cols
			for cell, inRun := from, false; row+shift >= 0 && row+shift < rows && cell < to; cell++ {
				wasInRun := inRun
				if inRun = open(cell); inRun && !wasInRun {
					seeds = append(seeds, cell)
				}
			}
		}
	}
	return patch
}

// Size is the number of cells.
func (p Patch) Size() (cells int) {
	for _, run := range p {
		cells += run.To - run.From
	}
	return cells
}

// Cells gives each cell.
func (p Patch) Cells() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, run := range p {
			for cell := run.From; cell < run.To; cell++ {
				if !yield(cell) {
					return
				}
			}
		}
	}
}

// TouchesFrame tells whether a cell lies in the first or last row or column.
func (p Patch) TouchesFrame(cols, rows int) bool {
	return slices.ContainsFunc(p, func(run Run) bool {
		return run.From < cols || run.From >= (rows-1)*cols || run.From%cols == 0 || run.To%cols == 0
	})
}
