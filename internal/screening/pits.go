package screening

import (
	"slices"

	"github.com/basintime/basintime/internal/cellset"
)

// removeSheerPatches removes each small patch that drops or rises by two cliffs' height on every side.
func (s *Screen) removeSheerPatches() (removed []Field) {
	const mostCells = 1000
	mostCellsHere := min(mostCells, s.Cells()/20)
	sheer, tried := 2*s.cliff, cellset.New(s.Cells())
	for _, seed := range s.suspect {
		isAtWall := slices.ContainsFunc(sides[:], func(side [2]int) bool {
			return abs(s.at(seed, side, 1)-s.Heights[seed]) > sheer
		})
		if !isAtWall || tried.Has(seed) {
			continue
		}
		if cells := s.walledIn(seed, sheer, mostCellsHere, tried); cells != nil {
			removed = append(removed, Field{s.Heights[seed], cells})
		}
	}
	for _, field := range removed {
		s.erase(field.Cells)
	}
	return removed
}

// walledIn lists the cells that can be reached from the seed without a sheer step, if they are few.
func (s *Screen) walledIn(seed int, sheer float32, mostCells int, tried cellset.Set) (cells cellset.Patch) {
	isReached := map[int]bool{seed: true}
	tried.Add(seed)
	cells = cellset.Patch{{From: seed, To: seed + 1}}
	for i := 0; i < len(cells); i++ {
		cell := cells[i].From
		for _, side := range sides {
			other := cell + side[1]*s.Cols + side[0]
			if isJoined := abs(s.at(cell, side, 1)-s.Heights[cell]) <= sheer; !isJoined || isReached[other] {
				continue
			}
			if tried.Has(other) || len(cells) >= mostCells {
				return nil // it is part of a large patch
			}
			isReached[other] = true
			tried.Add(other)
			cells = append(cells, cellset.Run{From: other, To: other + 1})
		}
	}
	return cells
}
