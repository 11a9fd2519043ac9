package isochrone

import (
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
	lineEnd := func(first int) int {
		end := first + 1
		for end < len(slopes) && int(b.Receivers[end]) == end-1 {
			end++
		}
		return end
	}
	parallel.Ranges(len(slopes), 1<<16, func(from, to int) {
		var l flowLine
		if from > 0 {
			from = lineEnd(from - 1)
		}
		for first := from; first < to; first += len(l.distances) - 1 {
			l.load(b, profile, first, lineEnd(first))
			if l.spans(0, len(l.distances)-1) || first == 0 {
				slide(&l, slopes[first:])
			}
		}
	})
	for first := 1; first < len(slopes); first++ {
		if slopes[first] != 0 {
			continue
		}
		end, foot := lineEnd(first), b.Receivers[first]
		length, fall, below := 0.0, float64(profile[end-1]-profile[foot]), float64(slopes[foot])
		for _, step := range b.Steps[first:end] {
			length += float64(step)
		}
		extra := max(windowLength-length, (windowFall-fall)/below)
		for k := first; k < end; k++ {
			slopes[k] = float32(max(slopeFloor, (fall+below*extra)/(length+extra)))
		}
	}
	return slopes
}

// flowLine is the profile of one line. Point 0 is its foot; cell i steps from point i+1 down to point i.
type flowLine struct{ distances, heights []float64 }

func (l *flowLine) load(b *flowroute.Basin, profile []float32, first, end int) {
	l.distances, l.heights = append(l.distances[:0], 0), append(l.heights[:0], float64(profile[b.Receivers[first]]))
	distance := 0.0
	for k := first; k < end; k++ {
		distance += float64(b.Steps[k])
		l.distances, l.heights = append(l.distances, distance), append(l.heights, float64(profile[k]))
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
