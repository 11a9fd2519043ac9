// Package coarsening gathers a DEM's cells into larger ones.
package coarsening

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
)

// Grid lays cells of about a size in metres over a finer grid, from the same corner. None is made smaller.
// Sizes within 2% of a whole number of fine cells are made just that, so that all coarse cells are alike.
func Grid(fine dem.Grid, size float64) dem.Grid {
	factor := func(fineSize float64) float64 {
		exact := max(1, size/fineSize)
		if math.Abs(math.Round(exact)/exact-1) < 0.02 {
			return math.Round(exact)
		}
		return exact
	}
	middle := grids.MiddleCell(fine)
	across, down := factor(middle.Width), factor(middle.Height)
	g := fine
	g.StepX, g.StepY = fine.StepX*across, fine.StepY*down
	g.Cols, g.Rows = max(1, int(math.Round(float64(fine.Cols)/across))), max(1, int(math.Round(float64(fine.Rows)/down)))
	g.Sizes = make([]dem.CellSize, g.Rows)
	for row := range g.Sizes {
		fineCell := fine.Sizes[min(fine.Rows-1, int((float64(row)+0.5)*down))]
		g.Sizes[row] = dem.CellSize{Width: fineCell.Width * across, Height: fineCell.Height * down,
			Area: fineCell.Area * across * down}
	}
	return g
}

// Surfaces are two heights for each coarse cell. Means keep the slopes of hillsides, but dam every narrow valley.
// The lowest points keep each valley floor connected, and at its true height.
type Surfaces struct {
	Mean   *dem.DEM
	Floors []float32
}

// HeightReader gives a window of the fine grid.
type HeightReader func(dem.Window) (*dem.DEM, error)

// Read fills a window of the coarse grid, a block of fine cells at a time. Each fine cell goes to the coarse one
// that holds its centre. A coarse cell that is over half nodata is nodata.
func Read(fine, coarse dem.Grid, w dem.Window, read HeightReader) (Surfaces, error) {
	const blockCells = 1 << 22
	across, down := coarse.StepX/fine.StepX, coarse.StepY/fine.StepY
	blockCols := max(1, min(w.Cols, int(blockCells/(across*max(256, down)))))
	blockRows := max(1, int(blockCells/(float64(blockCols)*across*down)))
	mean := &dem.DEM{Grid: coarse.Crop(w), Heights: memory.Make[float32](w.Cols * w.Rows)}
	s := Surfaces{mean, memory.Make[float32](w.Cols * w.Rows)}
	for row := 0; row < w.Rows; row += blockRows {
		rows := firstFine(w.Row+row, min(blockRows, w.Rows-row), down, fine.Rows)
		for col := 0; col < w.Cols; col += blockCols {
			cols := firstFine(w.Col+col, min(blockCols, w.Cols-col), across, fine.Cols)
			block, err := read(dem.Window{Col: cols[0], Row: rows[0], Cols: span(cols), Rows: span(rows)})
			if err != nil {
				return s, err
			}
			s.gather(block, cols, rows, row*w.Cols+col)
		}
	}
	return s, nil
}

// firstFine gives the first fine column, or row, of each of a run of coarse ones and of the next.
func firstFine(first, count int, factor float64, limit int) []int {
	starts := make([]int, count+1)
	for i := range starts {
		starts[i] = min(limit, int(math.Ceil(float64(first+i)*factor-0.5-1e-6)))
	}
	return starts
}

func span(starts []int) int { return starts[len(starts)-1] - starts[0] }

func (s Surfaces) gather(block *dem.DEM, cols, rows []int, corner int) {
	parallel.Each(len(rows)-1, func(y int) {
		for x := range len(cols) - 1 {
			sum, known, lowest := 0.0, 0, float32(math.Inf(1))
			for row := rows[y] - rows[0]; row < rows[y+1]-rows[0]; row++ {
				for _, height := range block.Heights[row*block.Cols:][cols[x]-cols[0] : cols[x+1]-cols[0]] {
					if !math.IsNaN(float64(height)) {
						sum, known, lowest = sum+float64(height), known+1, min(lowest, height)
					}
				}
			}
			cell := corner + y*s.Mean.Cols + x
			s.Mean.Heights[cell], s.Floors[cell] = float32(sum/float64(known)), lowest
			if known == 0 || 2*known < (rows[y+1]-rows[y])*(cols[x+1]-cols[x]) {
				s.Mean.Heights[cell], s.Floors[cell] = float32(math.NaN()), float32(math.NaN())
			}
		}
	})
}

// Heights are those to take slopes on, once the floors are routed:
// the floor under each channel, and the mean elsewhere.
// The floors give the cells that have a height, since they may have been masked or filled.
func (s Surfaces) Heights(n *flowroute.Network, channelArea float64) *dem.DEM {
	for cell, floor := range s.Floors {
		area := float64(n.Accumulation[cell]) * n.Sizes[cell/n.Cols].Area
		isChannel := area >= channelArea && n.Accumulation[cell] > 2
		if isChannel || math.IsNaN(float64(floor+s.Mean.Heights[cell])) || n.Directions[cell] == flowroute.Exit {
			s.Mean.Heights[cell] = floor
		}
	}
	return s.Mean
}
