// Package screening finds the values of a DEM that are not heights of land: fill values, the sea, and wrong units.
package screening

import (
	"iter"
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/parallel"
)

var missing = float32(math.NaN())

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Field is a patch of false values that has been made nodata.
type Field struct {
	Value float32 // the one that it held, or one of them
	Cells cellset.Patch
}

// Screen works on one DEM, whose heights it changes.
type Screen struct {
	*dem.DEM
	KeepZeros bool // 0 is always a height

	cliff   float32 // m between neighbours, that only a few real places have
	suspect []int   // cells at such cliffs, and at the start of a run of zeros
}

// LowestLand is below the shore of the Dead Sea, in metres.
const LowestLand = -450

// NewScreen takes the one look at every cell that the checks need.
func NewScreen(d *dem.DEM) *Screen {
	const leastCliff, timesCell, timesUsual = 50, 2, 20
	size := grids.MiddleCell(d.Grid)
	s := &Screen{DEM: d}
	s.cliff = float32(max(leastCliff, timesCell*max(size.Width, size.Height), timesUsual*usualStep(d, 1)))
	s.suspect = slices.Concat(parallel.Collect(d.Rows, 64, func(from, to int) (suspect []int) {
		for row := from; row < to; row++ {
			suspect = s.suspectsIn(row, suspect)
		}
		return suspect
	})...)
	s.suspectFrame()
	return s
}

// suspectFrame adds the usual fill values at the frame, where a collar is even if it makes no great cliff.
func (s *Screen) suspectFrame() {
	try := func(cell, next int) {
		if value := s.Heights[cell]; value == s.Heights[next] && isUsualFill(value) {
			s.suspect = append(s.suspect, cell)
		}
	}
	for col := range s.Cols - 1 {
		try(col, col+1)
		try(s.Cells()-1-col, s.Cells()-2-col)
	}
	for row := range s.Rows - 1 {
		try(row*s.Cols, (row+1)*s.Cols)
		try((row+1)*s.Cols-1, (row+2)*s.Cols-1)
	}
}

// sparse is the spacing at which fields too wide for the search along rows are looked for.
const sparse = 32

func (s *Screen) suspectsIn(row int, suspect []int) []int {
	first := row * s.Cols
	line, cliff := s.Heights[first:][:s.Cols], s.cliff
	before := line[0]
	for col, height := range line {
		if abs(height-before) > cliff || (math.Float32bits(height)<<1 == 0 && before != 0) {
			suspect = append(suspect, first+col-1, first+col)
		}
		before = height
	}
	for cell := first; row > 0 && cell < first+s.Cols; cell += sparse {
		above, height := s.Heights[cell-s.Cols], s.Heights[cell]
		if abs(height-above) > cliff || (height == 0) != (above == 0) {
			suspect = append(suspect, cell-s.Cols, cell)
		}
	}
	return suspect
}

// samples gives cells spread over the grid, each with room for a step east and south.
func samples(d *dem.DEM, room int) iter.Seq[int] {
	const perSide = 64
	return func(yield func(int) bool) {
		for row := 0; row+room < d.Rows; row += max(1, d.Rows/perSide) {
			for col := 0; col+room < d.Cols; col += max(1, d.Cols/perSide) {
				if !yield(row*d.Cols + col) {
					return
				}
			}
		}
	}
}

// usualStep is the median difference between heights that lie a number of cells apart.
func usualStep(d *dem.DEM, apart int) float64 {
	var steps []float64
	for cell := range samples(d, apart) {
		height := d.Heights[cell]
		step := (abs(d.Heights[cell+apart]-height) + abs(d.Heights[cell+apart*d.Cols]-height)) / 2
		if !cellset.IsMissing(step) {
			steps = append(steps, float64(step))
		}
	}
	return quantile(steps, 0.5)
}

// quantile sorts the values. It is 0 if there are none.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	if len(values) == 0 {
		return 0
	}
	return values[int(share*float64(len(values)-1))]
}

func (s *Screen) erase(cells cellset.Patch) {
	for cell := range cells.Cells() {
		s.Heights[cell] = missing
	}
}

// at is the height of the cell so many steps from another, or NaN off the grid.
func (s *Screen) at(cell int, step [2]int, count int) float32 {
	col, row := cell%s.Cols+count*step[0], cell/s.Cols+count*step[1]
	if col < 0 || row < 0 || col >= s.Cols || row >= s.Rows {
		return missing
	}
	return s.Heights[row*s.Cols+col]
}

var sides = [4][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}
