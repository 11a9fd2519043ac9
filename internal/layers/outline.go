// This file turns a raster of classes into polygons that follow the cells' sides and are valid by the OGC rules, also
// where cells touch only at a corner.

package layers

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
)

// Patch is a type of cell value. Class 0 is empty.
type Patch interface{ uint8 | uint16 }

// run is a stretch of one class in a row, and its parent in the union-find of patches.
type run struct{ from, to, parent int32 }

const markEvery = 16

type tracer[T Patch] struct {
	dem.Grid
	classes   []T
	runs      []run
	rowStarts []int    // into runs
	marks     []int32  // for every markEvery cells, the first run that ends beyond there
	traced    []uint64 // a bit per cell: its top side is on a ring already
	corners   orb.Ring // of the ring being traced
}

// Trace returns the polygons of each class, indexed by class. A polygon is a patch of cells joined by their sides.
func Trace[T Patch](grid dem.Grid, classes []T, count int) []orb.MultiPolygon {
	t := &tracer[T]{Grid: grid, classes: classes}
	t.traced, t.marks = make([]uint64, len(classes)/64+1), make([]int32, 0, len(classes)/markEvery+1)
	tops := t.findPatches()
	shapes := make([]orb.MultiPolygon, count+1)
	polygonOf := make([]int32, len(t.runs)) // from 1
	for row := range t.Rows {
		for i := t.rowStarts[row]; i < t.rowStarts[row+1]; i++ {
			for ; len(tops) > 0 && int(tops[0].run) == i; tops = tops[1:] {
				col := int(tops[0].col)
				cell := row*t.Cols + col
				if t.traced[cell/64]>>(cell%64)&1 != 0 {
					continue
				}
				// From the top down, a patch's outer ring is met before its holes.
				class, patch := classes[cell], t.find(int32(i))
				if polygonOf[patch] == 0 {
					shapes[class] = append(shapes[class], nil)
					polygonOf[patch] = int32(len(shapes[class]))
				}
				polygon := &shapes[class][polygonOf[patch]-1]
				*polygon = append(*polygon, t.ring(col, row, patch))
			}
		}
	}
	return shapes
}

// top is the start of a stretch of a run that has another class above it. Every ring has one.
type top struct{ run, col int32 }

// findPatches joins runs that share a side, and lists their tops in order.
func (t *tracer[T]) findPatches() (tops []top) {
	above := 0
	for row := range t.Rows {
		t.rowStarts = append(t.rowStarts, len(t.runs))
		cells := t.classes[row*t.Cols:][:t.Cols]
		for from, to := 0, 0; from < len(cells); from = to {
			to = endOfRun(cells, from)
			if cells[from] == 0 {
				continue
			}
			own := int32(len(t.runs))
			t.runs = append(t.runs, run{int32(from), int32(to), own})
			for len(t.marks)*markEvery < row*t.Cols+to {
				t.marks = append(t.marks, own)
			}
			for above < t.rowStarts[row] && int(t.runs[above].to) <= from {
				above++
			}
			covered := int32(from)
			for i := above; i < t.rowStarts[row] && int(t.runs[i].from) < to; i++ {
				if t.classes[(row-1)*t.Cols+int(t.runs[i].from)] == cells[from] {
					t.runs[t.find(own)].parent = t.find(int32(i))
					if t.runs[i].from > covered {
						tops = append(tops, top{own, covered})
					}
					covered = t.runs[i].to
				}
			}
			if int(covered) < to {
				tops = append(tops, top{own, covered})
			}
		}
		above = t.rowStarts[row]
	}
	t.rowStarts = append(t.rowStarts, len(t.runs))
	return tops
}

// endOfRun is the first cell after from that differs. Once a run proves long, it is skipped in strides.
func endOfRun[T Patch](cells []T, from int) int {
	const stride = 16
	to := from + 1
	for ; to < len(cells) && cells[to] == cells[from]; to++ {
		for to >= from+stride && to+stride < len(cells) && [stride]T(cells[to+1:]) == [stride]T(cells[from:]) {
			to += stride
		}
	}
	return to
}

func (t *tracer[T]) find(i int32) int32 {
	for t.runs[i].parent != i {
		t.runs[i].parent = t.runs[t.runs[i].parent].parent
		i = t.runs[i].parent
	}
	return i
}

func (t *tracer[T]) patchAt(col, row int) int32 {
	at := max(int32(t.rowStarts[row]), t.marks[(row*t.Cols+col)/markEvery])
	for int(t.runs[at].to) <= col {
		at++
	}
	return t.find(at)
}

// ring walks along the sides of a patch, keeping it on the right, from the top side of a cell.
// Where the patch touches itself at a corner the walk crosses over, so that no ring touches itself.
func (t *tracer[T]) ring(firstCol, firstRow int, patch int32) orb.Ring {
	class := t.classes[firstRow*t.Cols+firstCol]
	same := func(col, row int) bool {
		return uint(col) < uint(t.Cols) && uint(row) < uint(t.Rows) && t.classes[row*t.Cols+col] == class
	}
	ring := t.corners[:0]
	col, row, east, south := firstCol, firstRow, 1, 0 // the cell on the right, and the heading
	for {
		if cell := row*t.Cols + col; east == 1 {
			t.traced[cell/64] |= 1 << (cell % 64)
		}
		ahead, leftCol, leftRow := same(col+east, row+south), col+east+south, row+south-east
		turnLeft := same(leftCol, leftRow) && (ahead || t.patchAt(leftCol, leftRow) == patch)
		if turnLeft || !ahead {
			ring = append(ring, orb.Point{t.West + float64(col+leftCol+1)/2*t.StepX, t.North - float64(row+leftRow+1)/2*t.StepY})
		}
		switch {
		case turnLeft:
			col, row, east, south = leftCol, leftRow, south, -east
		case ahead:
			col, row = col+east, row+south
		default:
			east, south = -south, east
		}
		if col == firstCol && row == firstRow && east == 1 {
			ring = append(ring, ring[0])
			t.corners = ring
			t.corners.Reverse() // outer rings run anticlockwise by convention
			return t.corners.Clone()
		}
	}
}
