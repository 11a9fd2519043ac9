package isochrone

import (
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
)

// Slopes between neighbours are noise, and zero on flats, so a slope is taken over
// a window of at least this length and fall, and is never below the floor.
const (
	windowLength = 100.0 // m
	windowFall   = 2.0   // m
	slopeFloor   = 1e-4
)

// pathSlopes gives each cell the slope of its flow path around it.
//
// The basin's numbering splits it into flow lines: runs of cells, each draining to
// the one before, that follow the largest donor up to a ridge. A window stays on its
// line, so that a hillside does not borrow the gentle slope of the river below it.
// Only a line too short or low for a window makes up the rest with the slope at its foot.
func pathSlopes(b *flowroute.Basin, slide func(*flowLine, []float32)) []float32 {
	profile := b.Profile()
	slopes := memory.Make[float32](len(b.Cells))

	parallel.Ranges(len(slopes), 1<<16, func(from, to int) {
		var l flowLine
		if from > 0 {
			from = lineEnd(b, from-1)
		}
		for first := from; first < to; first += len(l.distances) - 1 {
			l.load(b, first, profile[b.Receivers[first]], profile[first:lineEnd(b, first)])
			if l.spans(0, len(l.distances)-1) || first == 0 {
				slide(&l, slopes[first:])
			}
		}
	})
	for first := 1; first < len(slopes); first++ {
		if slopes[first] != 0 {
			continue
		}
		end, foot := lineEnd(b, first), b.Receivers[first]
		slope := slopeOfShortLine(b.Steps[first:end], profile[end-1]-profile[foot], slopes[foot])
		for k := first; k < end; k++ {
			slopes[k] = slope
		}
	}
	return slopes
}

// lineEnd is the first cell beyond the flow line that a cell lies on.
func lineEnd(b *flowroute.Basin, k int) int {
	end := k + 1
	for end < len(b.Cells) && int(b.Receivers[end]) == end-1 {
		end++
	}
	return end
}

func slopeOfShortLine(steps []float32, fall, slopeAtFoot float32) float32 {
	length, below := 0.0, float64(slopeAtFoot)
	for _, step := range steps {
		length += float64(step)
	}
	extra := max(windowLength-length, (windowFall-float64(fall))/below)
	return float32(max(slopeFloor, (float64(fall)+below*extra)/(length+extra)))
}

// CentredSlopes gives a cell's slope over the window that is centred on it, whatever the model's laws.
// It works out only the flow lines that are asked for, and serves one goroutine.
func (t *Travel) CentredSlopes() func(k int) float64 {
	type point struct{ level, slope float32 }
	b, known := t.basin, map[int]point{}
	var at func(k int) point
	at = func(k int) point {
		if p, isKnown := known[k]; isKnown {
			return p
		}
		first, foot := k, point{level: b.Terrain.Heights[b.Cells[0]]}
		for first > 0 && int(b.Receivers[first]) == first-1 {
			first--
		}
		if first > 0 {
			foot = at(int(b.Receivers[first]))
		}
		levels, level := make([]float32, lineEnd(b, first)-first), foot.level
		for i := range levels {
			level = max(level, b.Terrain.Heights[b.Cells[first+i]])
			levels[i] = level
		}
		var l flowLine
		l.load(b, first, foot.level, levels)
		top := len(levels)
		slopes := make([]float32, top)
		if first == 0 || l.spans(0, top) {
			l.slideAround(slopes)
		} else {
			slope := slopeOfShortLine(b.Steps[first:first+top], level-foot.level, foot.slope)
			slopes = slices.Repeat([]float32{slope}, top)
		}
		for i, slope := range slopes {
			known[first+i] = point{levels[i], slope}
		}
		return known[k]
	}
	return func(k int) float64 { return float64(at(k).slope) }
}

// flowLine is the profile of one line. Point 0 is its foot; cell i steps from point i+1 down to point i.
type flowLine struct{ distances, heights []float64 }

// load takes the line that starts at a cell. The level of its foot and its own come from the basin's profile.
func (l *flowLine) load(b *flowroute.Basin, first int, foot float32, levels []float32) {
	l.distances, l.heights = append(l.distances[:0], 0), append(l.heights[:0], float64(foot))
	distance := 0.0
	for i, level := range levels {
		distance += float64(b.Steps[first+i])
		l.distances, l.heights = append(l.distances, distance), append(l.heights, float64(level))
	}
}

func (l *flowLine) spans(low, high int) bool {
	return l.distances[high]-l.distances[low] >= windowLength && l.heights[high]-l.heights[low] >= windowFall
}

// slideAround gives each step the slope of the narrowest window centred on it that is
// long and high enough. That width changes by at most one from step to step.
func (l *flowLine) slideAround(slopes []float32) {
	top, reach := len(l.distances)-1, 0
	for i := range top {
		reach = max(0, reach-1)
		low, high := max(0, i-reach), min(top, i+1+reach)
		for !l.spans(low, high) && (low > 0 || high < top) {
			reach++
			low, high = max(0, i-reach), min(top, i+1+reach)
		}
		slopes[i] = l.slope(low, high)

	}
}

// slideAbove gives each step the slope of the narrowest such window that ends at its foot. So a basin has the same
// slopes whether it is timed alone or as part of a larger one. The steps near the ridge share the topmost window.
func (l *flowLine) slideAbove(slopes []float32) {
	top, low, high := len(l.distances)-1, 0, 0
	for i := range top {
		for high < top && !l.spans(i, high) {
			high++
		}
		if l.spans(i, high) {
			low = i
		}
		slopes[i] = l.slope(low, high)
	}
}

func (l *flowLine) slope(low, high int) float32 {
	if slope := (l.heights[high] - l.heights[low]) / (l.distances[high] - l.distances[low]); slope > slopeFloor {
		return float32(slope)
	}
	return slopeFloor
}
