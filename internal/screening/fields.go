package screening

import (
	"slices"

	"github.com/basintime/basintime/internal/cellset"
)

// RemoveFalseValues makes nodata of level fields that the land around does not lead to, such as the collar of zeros
// of a reprojected DEM or a second fill value, and of small pits and towers that are sheer on every side.
func (s *Screen) RemoveFalseValues() (removed []Field) {
	if len(s.suspect) == 0 {
		return nil
	}
	seen := cellset.New(s.Cells())
	for _, seed := range s.suspect {
		value := s.Heights[seed]
		if cellset.IsMissing(value) || seen.Has(seed) || (value == 0 && s.KeepZeros) {
			continue
		}
		field := Field{value, seen.Flood(s.Cols, s.Rows, seed, func(cell int) bool { return s.Heights[cell] == value })}
		if shore := s.surveyShore(field); s.isFalse(field, shore) {
			s.erase(field.Cells)
			if shore.isBlended() {
				field.Cells = append(field.Cells, s.eraseFringe(shore.cells)...)
			}
			removed = append(removed, field)
		}
	}
	return append(removed, s.removeSheerPatches()...)
}

// isFalse compares the jump from a field to the land with the steps that the land itself takes.
// A sea or a lake has beaches and river mouths; a fill value has none.
func (s *Screen) isFalse(field Field, shore shore) bool {
	if shore.step == 0 {
		return false // terraces, of which no one is the false one
	}
	const nearlyAll = 0.05
	leastJump, isWide := quantile(shore.jumps, nearlyAll), field.isWide()
	switch {
	case field.Value == 0 && isWide:
		// A collar may run into a real sea. Rivers end at nodata just as they do at the sea.
		const partOfShore, longShore = 0.85, 100
		isCliff := quantile(shore.jumps, partOfShore) > max(4*float64(s.cliff), 40*shore.step)
		return leastJump > max(2, 8*shore.step) || (isCliff && len(shore.jumps) > longShore)
	case field.Value == 0 || (isWide && isUsualFill(field.Value)):
		return leastJump > max(10, 10*shore.step)
	}
	return leastJump > max(float64(s.cliff), 20*shore.step)
}

func (f Field) isWide() bool { return f.Cells.Size() >= 25 }

func isUsualFill(value float32) bool {
	return slices.Contains([]float32{-1000, -999, -100, -99, -88, -10, -9, -1, 99, 255, 999, 8888, 9999}, value)
}

// eraseFringe removes the land along a shore, as far as resampling may have reached.
func (s *Screen) eraseFringe(shore []int) (erased cellset.Patch) {
	for _, cell := range shore {
		for y := -fringe; y <= fringe; y++ {
			for x := -fringe; x <= fringe; x++ {
				if other := cell + y*s.Cols + x; !cellset.IsMissing(s.at(cell, [2]int{x, y}, 1)) {
					s.Heights[other] = missing
					erased = append(erased, cellset.Run{From: other, To: other + 1})
				}
			}
		}
	}
	return erased
}
