package screening

import (
	"slices"

	"github.com/basintime/basintime/internal/cellset"
)

// HasDepths tells whether any of the ground is lower than land can be.
func (s *Screen) HasDepths() bool {
	for row := range s.Rows {
		for cell := row * s.Cols; row%4 == 0 && cell < (row+1)*s.Cols; cell += sparse / 2 {
			if s.Heights[cell] < LowestLand {
				return true
			}
		}
	}
	return false
}

// FloodSeaFloor raises to 0 the ground below 0 that is joined to a depth greater than that of any land,
// and lists its cells. A grid with no land is left alone.
func (s *Screen) FloodSeaFloor() (sea []int32) {
	isLand := func(height float32) bool { return height > 0 }
	if !slices.ContainsFunc(s.Heights, isLand) {
		return nil
	}
	return s.floodFrom(LowestLand, func(cellset.Patch) bool { return true })
}

// FloodShallowSea does the same for all ground below 0 that reaches the edge of the data, polders included.
func (s *Screen) FloodShallowSea() (sea []int32) {
	return s.floodFrom(0, func(patch cellset.Patch) bool { return patch.TouchesFrame(s.Cols, s.Rows) })
}

// floodFrom floods the patches that reach below a depth and pass for sea.
// A shallow one may reach the frame by way of missing cells.
func (s *Screen) floodFrom(depth float32, isSea func(cellset.Patch) bool) (sea []int32) {
	seen := cellset.New(s.Cells())
	isUnderwater := func(cell int) bool {
		return s.Heights[cell] <= 0 || (depth == 0 && cellset.IsMissing(s.Heights[cell]))
	}
	for seed, height := range s.Heights {
		if isDeep := height < depth; !isDeep || seen.Has(seed) {
			continue
		}
		if patch := seen.Flood(s.Cols, s.Rows, seed, isUnderwater); isSea(patch) {
			for cell := range patch.Cells() {
				if !cellset.IsMissing(s.Heights[cell]) {
					s.Heights[cell], sea = 0, append(sea, int32(cell))
				}
			}
		}
	}
	return sea
}
