package screening

import (
	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/internal/cellset"
)

// fringe is how many cells resampling may have blended with a field.
const fringe = 3

// shore is where a level field meets the land, in metres.
type shore struct {
	cells  []int     // of the field
	jumps  []float64 // from the field to the land
	climbs []float64 // across the fringe
	step   float64   // the mean between neighbours, just inland
}

// isBlended tells that much of the way from the field's value to the land's is made beyond the first cell.
func (s shore) isBlended() bool { return quantile(s.climbs, 0.75) > max(1, 10*s.step) }

func (s *Screen) surveyShore(field Field) shore {
	const mostSamples = 2000
	found := shore{cells: s.shoreCells(field)}
	var steps []float64
	for i, isWide := 0, field.isWide(); i < len(found.cells); i += 1 + len(found.cells)/mostSamples {
		cell := found.cells[i]
		ways, depth := sides[:], 1
		if isWide {
			ways, depth = [][2]int{s.wayInland(cell)}, fringe+1
		}
		for _, way := range ways {
			land := s.at(cell, way, depth)
			if cellset.IsMissing(land) || land == field.Value {
				continue
			}
			jump := abs(land - field.Value)
			found.jumps = append(found.jumps, float64(jump))
			if climb := abs(land - s.at(cell, way, 1)); !cellset.IsMissing(climb) {
				found.climbs = append(found.climbs, float64(climb))
			}
			if step := abs(s.at(cell, way, depth+1) - land); step <= s.cliff && step < jump {
				steps = append(steps, float64(step))
			}
		}
	}
	if len(steps) > 0 {
		found.step = stat.Mean(steps, nil)
	}
	return found
}

// wayInland is the side on which the land beyond the fringe differs most from a cell.
func (s *Screen) wayInland(cell int) (way [2]int) {
	var most float32
	for _, side := range sides {
		if jump := abs(s.at(cell, side, fringe+1) - s.Heights[cell]); jump > most {
			way, most = side, jump
		}
	}
	return way
}

func (s *Screen) shoreCells(field Field) (cells []int) {
	isLand := func(height float32) bool { return height != field.Value && !cellset.IsMissing(height) }
	for _, run := range field.Cells {
		for cell := run.From; cell < run.To; cell++ {
			isAtEnd := (cell == run.From && isLand(s.at(cell, sides[0], 1))) ||
				(cell == run.To-1 && isLand(s.at(cell, sides[1], 1)))
			isBelowLand := cell >= s.Cols && isLand(s.Heights[cell-s.Cols])
			isAboveLand := cell+s.Cols < len(s.Heights) && isLand(s.Heights[cell+s.Cols])
			if isAtEnd || isBelowLand || isAboveLand {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}
