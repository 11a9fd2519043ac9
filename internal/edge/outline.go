// Package edge judges the line at which a DEM's data end: is it a divide, or does it cut across the land?
package edge

import (
	"iter"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
)

// Outline describes the whole edge of the data.
type Outline struct {
	Frame float64 // share of its length that is the grid's frame
	Ridge float64 // share of its cells that stand above the land around: 0.5 on any line, 0.9 on a divide
	Basin float64 // share of the data that drains to one point
}

// mostFrame allows for a clip along a divide touching the frame of a grid that fits it closely.
const mostFrame = 0.25

// IsDivide tells that the DEM is surely clipped to a basin.
func (o Outline) IsDivide() bool { return o.Frame < mostFrame && o.Ridge > 0.68 && o.Basin > 0.4 }

// followsDivide also takes in flat basins, and clips that are a cell or two off.
func (o Outline) followsDivide() bool { return o.Frame < mostFrame && o.Ridge+o.Basin/3 > 0.87 }

// Survey samples the edge along rows and columns. largestShare is asked only if the edge is mostly ragged.
func Survey(d *dem.DEM, largestShare func() float64) Outline {
	const linesPerSide = 400
	var ragged, frame, ridge float64
	follow := func(first, stride, count int) {
		wasData := false
		for i := 0; i <= count; i++ {
			cell := first + i*stride
			isData := i < count && !cellset.IsMissing(d.Heights[cell])
			if isData == wasData {
				continue
			}
			wasData = isData
			if !isData {
				cell -= stride
			}
			if i == 0 || i == count {
				frame++
			} else {
				ragged++
			}
			if isRidge(d, cell) {
				ridge++
			}
		}
	}
	if fillsFrame(d) {
		return Outline{Frame: 1}
	}
	every := max(1, min(d.Cols, d.Rows)/linesPerSide)
	for row := every / 2; row < d.Rows; row += every {
		follow(row*d.Cols, 1, d.Cols)
	}
	for col := every / 2; col < d.Cols; col += every {
		follow(col, d.Cols, d.Rows)
	}
	return Outline{Frame: frame / (frame + ragged), Ridge: ridge / (frame + ragged), Basin: largestShare()}
}

// fillsFrame tells that data reach so much of the frame that they cannot be clipped to a basin.
func fillsFrame(d *dem.DEM) bool {
	data := 0
	count := func(cells ...int) {
		for _, cell := range cells {
			if !cellset.IsMissing(d.Heights[cell]) {
				data++
			}
		}
	}
	for col := range d.Cols {
		count(col, (d.Rows-1)*d.Cols+col)
	}
	for row := range d.Rows {
		count(row*d.Cols, (row+1)*d.Cols-1)
	}
	return float64(data) > 0.4*float64(2*(d.Cols+d.Rows))
}

// near gives the cells within some strides of one, itself included, that have a height.
func near(d *dem.DEM, cell, reach, stride int) iter.Seq[int] {
	return func(yield func(int) bool) {
		col, row := cell%d.Cols, cell/d.Cols
		for y := row - stride*min(reach, row/stride); y <= min(d.Rows-1, row+stride*reach); y += stride {
			for x := col - stride*min(reach, col/stride); x <= min(d.Cols-1, col+stride*reach); x += stride {
				if other := y*d.Cols + x; !cellset.IsMissing(d.Heights[other]) && !yield(other) {
					return
				}
			}
		}
	}
}

func isRidge(d *dem.DEM, cell int) bool {
	const reach = 3
	var above float32
	for other := range near(d, cell, reach, 1) {
		above += d.Heights[cell] - d.Heights[other]
	}
	return above > 0
}
