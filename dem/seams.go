package dem

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/basintime/basintime/internal/cellset"
)

// misfit is a tile whose heights do not continue those already laid.
type misfit struct {
	name string
	step float64 // m by which it is higher, at the median
}

func (m misfit) warning() Warning {
	return Warning{"tiles_disagree", fmt.Sprintf("where %s meets or overlaps the other tiles, heights jump by %.3g m, "+
		"and such a step turns rivers aside; the tiles may differ in their unit of height or their datum, "+
		"or one may not be a DEM", filepath.Base(m.name), math.Abs(m.step))}
}

const leastSamples = 16

// stepSample holds differences between two sources, and between neighbours in one, to tell what is large.
type stepSample struct{ across, within []float64 }

func (s *stepSample) add(laid, own, ownNeighbour float32) {
	if !cellset.IsMissing(laid+own+ownNeighbour) && (laid != 0 || own != 0) { // seas agree whatever the unit
		s.across, s.within = append(s.across, float64(own-laid)), append(s.within, math.Abs(float64(own-ownNeighbour)))
	}
}

// step is the median difference, if three quarters of them are large in the same way, and otherwise 0.
func (s *stepSample) step(least float64) float64 {
	const timesUsual = 3
	count := len(s.across)
	if count < leastSamples {
		return 0
	}
	slices.Sort(s.across)
	slices.Sort(s.within)
	large := max(least, timesUsual*s.within[count/2])
	if s.across[count/4] > large || s.across[3*count/4] < -large {
		return s.across[count/2]
	}
	return 0
}

// typicalGap is the median size of the differences.
func (s *stepSample) typicalGap() float64 {
	gaps := make([]float64, len(s.across))
	for i, difference := range s.across {
		gaps[i] = math.Abs(difference)
	}
	slices.Sort(gaps)
	if len(gaps) < leastSamples {
		return 0
	}
	return gaps[len(gaps)/2]
}

// checkTwin refuses a tile that has the very cells of an earlier one and quite other values.
// One of the two is not the DEM, and nothing tells which.
func (r *reading) checkTwin(t *tile, overlap stepSample) error {
	const otherThing = 10 // m
	there := r.tilesFor(t.place)
	twin := there[slices.IndexFunc(there, func(other *tile) bool { return other.place == t.place })]
	if gap := overlap.typicalGap(); twin != t && twin.aligned && t.aligned && gap > otherThing {
		return fileError(t.name, fmt.Errorf("it overlaps %s cell for cell, but they disagree by %.3g m at the median; "+
			"name only the tiles that hold the heights", filepath.Base(twin.name), gap))
	}
	return nil
}

// compare notes a tile that differs from what is already laid, where it overlaps that or along one of its sides.
func (r *reading) compare(t *tile, piece []float32) error {
	part := t.place.Intersect(r.window).within(r.window)
	if part.Cols < 2 || part.Rows < 2 {
		return nil
	}
	own := func(col, row int) float32 { return piece[row*part.Cols+col] }
	laid := func(col, row int) float32 {
		if col, row = col+part.Col, row+part.Row; col < 0 || row < 0 || col >= r.window.Cols || row >= r.window.Rows {
			return missing
		}
		return r.heights[row*r.window.Cols+col]
	}
	var overlap, west, east, north, south stepSample
	const samplesPerSide = 64
	lastCol, lastRow := part.Cols-1, part.Rows-1
	colStride, rowStride := max(1, part.Cols/samplesPerSide), max(1, part.Rows/samplesPerSide)
	for row := 0; row <= lastRow; row += rowStride {
		west.add(laid(-1, row), own(0, row), own(1, row))
		east.add(laid(lastCol+1, row), own(lastCol, row), own(lastCol-1, row))
		for col := 0; col < lastCol; col += colStride {
			overlap.add(laid(col, row), own(col, row), own(col+1, row))
		}
	}
	for col := 0; col <= lastCol; col += colStride {
		north.add(laid(col, -1), own(col, 0), own(col, 1))
		south.add(laid(col, lastRow+1), own(col, lastRow), own(col, lastRow-1))
	}
	// Coarse heights are less sure, and often include the trees.
	least := max(2, 0.2*min(50, math.Sqrt(t.cellArea())))
	for _, sample := range []stepSample{overlap, west, east, north, south} {
		if step := sample.step(least); step != 0 {
			r.misfits = append(r.misfits, misfit{t.name, step})
			break
		}
	}
	return r.checkTwin(t, overlap)
}
