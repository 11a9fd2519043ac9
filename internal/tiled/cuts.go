package tiled

import (
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
)

// lineMargin is the number of cells beyond a tile within which it sees a culvert, or a gap in a line, whole.
const lineMargin = 256

// alter is a stage that changes the heights of each tile in a window with a margin. It stores only the tiles that
// change, and counts the cells that do.
func (j *Job) alter(
	heights *Layer[float32], name, doing string, margin int, cost float64,
	change func(d *dem.DEM, t Tile, w dem.Window) *dem.DEM,
) (altered *Layer[float32], changed int, err error) {
	altered = heights.overlay(name)
	altering := stage[int]{j, name, doing, cost}
	err = altering.run(nil, func(t Tile) (changed int, err error) {
		w := t.Grow(margin).Intersect(j.Grid.Whole())
		before, err := heights.Read(w)
		if err != nil {
			return 0, err
		}
		after := change(&dem.DEM{Grid: j.Grid.Crop(w), Heights: slices.Clone(before)}, t, w).Heights
		for row := t.Row; row < t.Row+t.Rows; row++ {
			first := indexIn(w, t.Col, row)
			for cell := first; cell < first+t.Cols; cell++ {
				if math.Float32bits(before[cell]) != math.Float32bits(after[cell]) {
					changed++
				}
			}
		}
		if changed == 0 {
			return 0, nil
		}
		return changed, altered.Write(t, after, w)
	})
	if err == nil {
		err = altering.notes(func(_ Tile, own int) { changed += own })
	}
	return altered, changed, err
}

// openCulverts runs the stages that cut culverts into the heights. The tile of an opening's inlet decides on it.
func (f *Flow) openCulverts() error {
	uncut := f.Heights
	finding := stage[[]culvert.Placed]{f.Job, "culverts", "opening culverts", culvertCost}
	err := finding.run(nil, func(t Tile) (own []culvert.Placed, err error) {
		w := t.Grow(lineMargin).Intersect(f.Grid.Whole())
		heights, err := uncut.Read(w)
		if err != nil {
			return nil, err
		}
		openings, err := f.land.Open(&dem.DEM{Grid: f.Grid.Crop(w), Heights: heights})
		for _, o := range openings {
			if p := o.PlacedIn(w, heights); len(o.Cells) > 0 {
				if col, row := p.At(0); holds(t.Window, col, row) {
					own = append(own, p)
				}
			}
		}
		return own, err
	})
	if err == nil {
		err = finding.notes(func(_ Tile, own []culvert.Placed) { f.Openings = append(f.Openings, own...) })
	}
	if err != nil {
		return err
	}
	f.Heights = uncut.overlay("cut")
	return stage[bool]{f.Job, f.Heights.name, finding.doing, 0}.run(nil, func(t Tile) (bool, error) {
		near := slices.DeleteFunc(slices.Clone(f.Openings), func(p culvert.Placed) bool {
			return grids.Cells(p.Window.Intersect(t.Window)) == 0
		})
		if len(near) == 0 {
			return false, nil
		}
		heights, err := uncut.Read(t.Window)
		if err != nil {
			return false, err
		}
		for _, p := range near {
			for i, height := range p.Heights {
				if col, row := p.At(i); holds(t.Window, col, row) {
					heights[indexIn(t.Window, col, row)] = min(heights[indexIn(t.Window, col, row)], height)
				}
			}
		}
		return true, f.Heights.Write(t, heights, t.Window)
	})
}
