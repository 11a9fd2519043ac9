package isochrone

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/parallel"
)

// census is some cells that stand for a basin, with the steps of channel on their ways to the outlet.
// It stays whole after LastTimes.
type census struct {
	cells []countedCell
	steps []countedStep // each after the one it drains to
	area  float64       // m2 of all the cells that were counted, of which some may have been dropped since
}

type countedCell struct {
	cell      int
	area      float64
	toChannel hydraulics.ByPath // at an intensity of 1
	entry     int32             // the step at which its water enters a channel
}

type countedStep struct{ channel, receiver int32 } // places in the list of channels, and in that of the census

// takeCensus counts about 16,000 cells, or all of a smaller basin.
func (t *Travel) takeCensus() *census {
	const size = 1 << 14
	b := t.basin
	stride := 1 + (len(b.Cells)-1)/size
	all := census{cells: make([]countedCell, 0, len(b.Cells)/stride+1), steps: make([]countedStep, len(t.channels))}
	for i := range t.channels {
		all.steps[i] = countedStep{int32(i), t.channels[i].receiver}
	}
	count := func(k int, entry int32) {
		all.cells = append(all.cells, countedCell{k, b.OwnArea(k), t.pathTimes(k), entry})
		all.area += b.OwnArea(k)
	}
	if stride == 1 {
		t.eachEntry(0, len(b.Cells), count)
	}
	for first := 0; stride > 1 && first < len(b.Cells); first += stride {
		_, scatter := math.Modf(float64(first/stride) * math.Phi) // so as not to fall in step with equal flow lines
		cell := min(len(b.Cells)-1, first+int(scatter*float64(stride)))
		t.eachEntry(cell, cell+1, count)
	}
	return all.keeping(func(int) bool { return true })
}

// keeping drops the other cells, and the steps that no cell then passes.
func (c *census) keeping(isKept func(i int) bool) *census {
	kept, isPassed := &census{area: c.area}, make([]bool, len(c.steps))
	isPassed[0] = true
	for i, cell := range c.cells {
		if isKept(i) {
			kept.cells = append(kept.cells, cell)
			for step := cell.entry; !isPassed[step]; step = c.steps[step].receiver {
				isPassed[step] = true
			}
		}
	}
	places := make([]int32, len(c.steps))
	for i, step := range c.steps {
		if isPassed[i] {
			places[i] = int32(len(kept.steps))
			kept.steps = append(kept.steps, countedStep{step.channel, places[step.receiver]})
		}
	}
	for i := range kept.cells {
		kept.cells[i].entry = places[kept.cells[i].entry]
	}
	return kept
}

// timesOf are the seconds from the cells of a census to the outlet.
func (t *Travel) timesOf(c *census, intensity float64) []float64 {
	inChannels := make([]float64, len(c.steps))
	parallel.Ranges(len(c.steps), 1<<12, func(from, to int) {
		for i := max(1, from); i < to; i++ {
			inChannels[i] = t.crossing(&t.channels[c.steps[i].channel], intensity)
		}
	})
	for i, step := range c.steps {
		inChannels[i] += inChannels[step.receiver]
	}
	times, weights := make([]float64, len(c.cells)), t.usualWeights(intensity)
	for i, cell := range c.cells {
		times[i] = inChannels[cell.entry] + cell.toChannel.Dot(weights)
	}
	return times
}

// lastToArrive is the time within which all but a share of the area arrives. It sorts only the slowest of the cells.
func (c *census) lastToArrive(times []float64, share float64) float64 {
	const bands = 256
	var areas [bands + 1]float64
	perSecond := bands / max(slices.Max(times), math.SmallestNonzeroFloat32)
	bandOf := func(seconds float64) int { return min(bands, max(0, int(seconds*perSecond))) }
	for i, seconds := range times {
		areas[bandOf(seconds)] += c.cells[i].area
	}
	band, left := bands, share*c.area
	for ; band > 0 && areas[band] <= left; band-- {
		left -= areas[band]
	}
	var inBand []int
	for i, seconds := range times {
		if bandOf(seconds) == band {
			inBand = append(inBand, i)
		}
	}
	slices.SortFunc(inBand, func(i, j int) int { return cmp.Compare(times[j], times[i]) })
	for _, i := range inBand {
		if left -= c.cells[i].area; left < 0 {
			return times[i]
		}
	}
	return slices.Min(times)
}

// lateShare is that of the area which arrives after T97.
const lateShare = 0.03

// Estimate is the Summary of Times without its map, from about 16,000 cells, so that the mean and T97 are good to
// about 1%. For a basin of fewer cells it is exact. Its Max is that of the cells drawn.
func (t *Travel) Estimate(intensity float64) (s Summary) {
	c := t.census()
	times := t.timesOf(c, intensity)
	for i, seconds := range times {
		s.Mean += seconds * c.cells[i].area
		if seconds > s.Max {
			s.Max, s.Slowest = seconds, c.cells[i].cell
		}
	}
	s.Mean, s.T97 = s.Mean/c.area, c.lastToArrive(times, lateShare)
	return s
}

// EstimateTimeArea is TimeArea without the map, from the cells of Estimate.
// An interval of 0, or one that would give too many bands, is replaced by a round one.
func (t *Travel) EstimateTimeArea(intensity, interval float64) Histogram {
	c := t.census()
	times := t.timesOf(c, intensity)
	s := Summary{Max: slices.Max(times), T97: c.lastToArrive(times, lateShare)}
	if interval <= 0 || s.Max/interval > mostBands {
		interval = s.Interval()
	}
	h := Histogram{interval, make([]float64, max(1, int(math.Ceil(s.Max/interval))))}
	for i, seconds := range times {
		h.Areas[h.Band(seconds)] += c.cells[i].area * t.basin.Areas[0] / c.area
	}
	return h
}
