package screening

import (
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
)

// Seam is a line along which the unit of height changes.
type Seam struct {
	Ratio float64
	Cell  int // one beside it
}

// unitRatios are the feet, decimetres and centimetres in a metre.
var unitRatios = []float64{1 / 0.3048, 10, 100}

// UnitSeam looks, along a sample of rows and columns, for heights that jump by the ratio of two units.
// Buildings and cliffs do so only by chance, so most sheer steps must.
func UnitSeam(d *dem.DEM) (seam Seam, found bool) {
	const linesPerSide, leastSteps, tolerance = 24, 8, 0.05
	sheerSteps, matches := 0, map[float64][]int{}
	follow := func(first, stride, count int) {
		for cell := first + 2*stride; cell < first+(count-1)*stride; cell += stride {
			a, b := d.Heights[cell-stride], d.Heights[cell]
			low, high := min(a, b), max(a, b)
			if isStep := high > 3*low && low > 0 && high > low+3; !isStep {
				continue
			}
			if high-low < 5*max(abs(a-d.Heights[cell-2*stride]), abs(b-d.Heights[cell+stride])) {
				continue
			}
			sheerSteps++
			for _, ratio := range unitRatios {
				if math.Abs(float64(high/low)/ratio-1) < tolerance {
					matches[ratio] = append(matches[ratio], cell)
				}
			}
		}
	}
	for row := d.Rows / linesPerSide / 2; row < d.Rows; row += max(1, d.Rows/linesPerSide) {
		follow(row*d.Cols, 1, d.Cols)
	}
	for col := d.Cols / linesPerSide / 2; col < d.Cols; col += max(1, d.Cols/linesPerSide) {
		follow(col, d.Cols, d.Rows)
	}
	for ratio, cells := range matches {
		if len(cells) >= leastSteps && 2*len(cells) > sheerSteps {
			return Seam{ratio, cells[len(cells)/2]}, true
		}
	}
	return Seam{}, false
}

// TooSteep gives the median slope if it is beyond that of real land, as it is when centimetres are taken for metres.
// Whole numbers on a fine grid are suspect sooner: nobody rounds such a survey to metres.
func TooSteep(d *dem.DEM) (slope float64, isTooSteep bool) {
	const steepestLand, steepIfRounded, fineCell = 1.2, 0.5, 5.5
	var slopes []float64
	areWhole := true
	for cell := range samples(d, 1) {
		height, size := d.Heights[cell], d.Sizes[cell/d.Cols]
		east, south := float64(d.Heights[cell+1]-height)/size.Width, float64(d.Heights[cell+d.Cols]-height)/size.Height
		if slope := math.Hypot(east, south); slope > 0 {
			slopes = append(slopes, slope)
			areWhole = areWhole && height == float32(int(height))
		}
	}
	slope = quantile(slopes, 0.5)
	size := grids.MiddleCell(d.Grid)
	if areWhole { // the least step that rounding allows proves nothing
		slope = max(0, slope-1/size.Width)
	}
	return slope, slope > steepestLand || (slope > steepIfRounded && areWhole && size.Width < fineCell)
}

// LooksDrawn tells a picture of terrain, such as a hillshade or a map of slope or aspect, from terrain.
// Heights differ the more the further apart they are. Shades come and go with every hillside, and end at 255 or 360.
// Whether the file is of bytes is asked only if it matters.
func LooksDrawn(d *dem.DEM, areBytes func() bool) bool {
	const near, far, leastGrowth, greatestShade, steep = 2, 16, 3.0, 360, 0.15
	var values []float64
	for cell := range samples(d, far) {
		if !cellset.IsMissing(d.Heights[cell]) {
			values = append(values, float64(d.Heights[cell]))
		}
	}
	const leastSamples = 200
	if len(values) < leastSamples || slices.Min(values) < -1 || slices.Max(values) > greatestShade {
		return false
	}
	nearStep, spread := usualStep(d, near), quantile(values, 0.99)-quantile(values, 0.01)
	isFitful := nearStep > 0 && usualStep(d, far) < leastGrowth*nearStep && spread < 25*nearStep
	median, isAspect := quantile(values, 0.5), quantile(values, 0.01) < 10 && quantile(values, 0.99) > 345
	const levelGround, nearlyLevel, dimmest = 180, 6, 100 // shades, under a sun 45° high
	isLikeShade := math.Abs(median-levelGround) <= nearlyLevel || (isFitful && (nearStep > 3 || median > dimmest))
	if (isLikeShade && areBytes()) || (isAspect && nearStep > 15) {
		return true
	}
	return isFitful && spread > 60 && nearStep > steep*near*grids.MiddleCell(d.Grid).Width
}
