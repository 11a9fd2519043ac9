package edge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/dem"
)

// Contact is where a basin meets the edge of the data, away from its outlet.
type Contact struct {
	Cells      []int // of the DEM
	BasinCells int
	Gathers    bool // a stream runs along the edge
}

// Cuts judges whether a basin continues beyond the data. All lengths are shares of the basin's width, the root of its
// area, since it is the share of the area that is lost that matters.
//
// No divide follows an arbitrary line for long, so there a long stretch of contact means that it does, and a short one
// only if a stream comes in. Where the DEM is clipped along a divide, contact is to be expected, and only valleys that
// come in across the edge tell.
func (o Outline) Cuts(d *dem.DEM, c Contact) bool {
	const shortStretch, ifNearlyClipped, allRound, nearlyAll = 0.1, 0.8, 3, 0.8
	width := math.Sqrt(float64(c.BasinCells))
	length, isRagged := float64(len(c.Cells))/width, o.Frame < mostFrame
	switch {
	case o.followsDivide() || (isRagged && length > allRound):
		return o.valleysEnter(d, c.Cells, width)
	case isRagged && o.Basin > nearlyAll: // clipped with a margin, which the divide touches here and there
		return length > ifNearlyClipped
	}
	const fewCells, ifBoxed = 3, 0.4
	isLong := length > shortStretch
	if cells, isBoxed := longestSide(d, c.Cells); isBoxed {
		isLong = float64(cells) > ifBoxed*width
	}
	isValley := func(cell int) bool { return rankAmongNeighbours(d, cell, width) < valley }
	return len(c.Cells) >= fewCells && (isLong || c.Gathers || slices.ContainsFunc(c.Cells, isValley))
}

// longestSide counts the contact on the side of the frame that has most.
// It also tells whether the grid is cropped to the basin's box: all contact is with the frame, on three sides or four.
func longestSide(d *dem.DEM, contact []int) (cells int, isBoxed bool) {
	var sides [4]int
	for _, cell := range contact {
		col, row := cell%d.Cols, cell/d.Cols
		side := slices.Index([]bool{col == 0, row == 0, col == d.Cols-1, row == d.Rows-1}, true)
		if side < 0 {
			return 0, false
		}
		sides[side]++
	}
	slices.Sort(sides[:])
	return sides[3], sides[1] > 0
}

// valley is the rank among its neighbours below which a cell of the edge lies in one.
const valley = 0.25

// valleysEnter looks for low points of the edge. Real divides have passes and cross valley floors too, so there must
// be more than the rest of the outline leads one to expect, or one on a stretch that was drawn with a ruler.
func (o Outline) valleysEnter(d *dem.DEM, contact []int, width float64) bool {
	const leastCells, perLapse = 4, 0.13
	const belowMiddle, mostRulerTests = 0.45, 200
	valleys := 0
	var low []int
	for _, cell := range contact {
		rank := rankAmongNeighbours(d, cell, width)
		if rank < valley {
			valleys++
		}
		if rank < belowMiddle {
			low = append(low, cell)
		}
	}
	for i := 0; i < len(low); i += 1 + len(low)/mostRulerTests {
		if isStraight(d, low[i], contact, width) {
			return true
		}
	}
	return valleys >= leastCells && float64(valleys) > perLapse*(1-o.Ridge)*float64(len(contact))
}

// rankAmongNeighbours is the share of the cells around that are no higher. In a wide basin it looks further,
// so that a ditch or a furrow is no valley.
func rankAmongNeighbours(d *dem.DEM, cell int, width float64) float64 {
	const reach, shareOfWidth = 8, 0.04
	var higher, all float64
	for other := range near(d, cell, reach, max(1, int(math.Round(shareOfWidth*width/reach)))) {
		all++
		if d.Heights[other] > d.Heights[cell] {
			higher++
		}
	}
	return 1 - higher/all
}

// isStraight tells that the edge keeps within a cell of one line, far to both sides of a cell.
func isStraight(d *dem.DEM, cell int, contact []int, width float64) bool {
	const leastReach, shareOfWidth, mostScatter = 20, 0.2, 0.3 // the first in cells, the last in cells²
	reach := max(leastReach, shareOfWidth*width)
	var xs, ys []float64
	for _, other := range contact {
		if x, y := float64(other%d.Cols-cell%d.Cols), float64(other/d.Cols-cell/d.Cols); x*x+y*y <= reach*reach {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	if float64(len(xs)) < 3*reach/2 {
		return false
	}
	varianceX, varianceY := stat.Variance(xs, nil), stat.Variance(ys, nil)
	acrossLine := (varianceX+varianceY)/2 - math.Hypot((varianceX-varianceY)/2, stat.Covariance(xs, ys, nil))
	return acrossLine < mostScatter
}
