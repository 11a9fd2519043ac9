package isochrone

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/parallel"
)

// Summary condenses travel times, in seconds.
type Summary struct {
	Max     float64 // the time of concentration
	T97     float64 // within which 97% of the area arrives; one odd cell cannot move it
	Mean    float64 // weighted by area: the lag
	Slowest int     // the cell that takes Max
}

// Bulk is the time up to which a plot or a map should spend its colours, so that a few slow cells do not waste them.
func (s Summary) Bulk() float64 { return min(s.Max, 1.25*s.T97) }

// Interval is a round width of band that cuts the Bulk into 8 to 20, unless the slowest cell would then need over 250.
func (s Summary) Interval() float64 { return roundInterval(max(s.Bulk(), s.Max*20/250)) }

const (
	chunk     = 1 << 18
	mostBands = 5000
)

// Summarize condenses the times of a basin's cells.
func Summarize(b *flowroute.Basin, times []float64) Summary {
	var s Summary
	for _, part := range parallel.Collect(len(times), chunk, func(from, to int) (part Summary) {
		for k := from; k < to; k++ {
			part.Mean += times[k] * b.OwnArea(k)
			if times[k] > part.Max {
				part.Max, part.Slowest = times[k], k
			}
		}
		return part
	}) {
		s.Mean += part.Mean / b.Areas[0]
		if part.Max > s.Max {
			s.Max, s.Slowest = part.Max, part.Slowest
		}
	}
	if s.Max > 0 {
		s.T97 = quantile(b, times, s.Max, 1-lateShare)
	}
	return s
}

// quantile finds the band of a fine histogram in which the share of area is reached, and sorts only that.
func quantile(b *flowroute.Basin, times []float64, longest, share float64) float64 {
	h := tally(b, times, longest/1000, 1000)
	band, missing := 0, share*b.Areas[0]
	for ; band < len(h.Areas)-1 && h.Areas[band] < missing; band++ {
		missing -= h.Areas[band]
	}
	var cells []int
	for k, time := range times {
		if h.Band(time) == band {
			cells = append(cells, k)
		}
	}
	slices.SortStableFunc(cells, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
	for _, k := range cells {
		if missing -= b.OwnArea(k); missing <= 0 {
			return times[k]
		}
	}
	return times[cells[len(cells)-1]]
}

// Histogram is the area in m2 whose travel time falls in each band of Interval seconds.
type Histogram struct {
	Interval float64
	Areas    []float64
}

// TimeArea sorts a basin's area into bands. An interval of 0 asks for a round one that gives 8 to 20.
func TimeArea(b *flowroute.Basin, times []float64, interval float64) (Histogram, error) {
	longestOf := func(from, to int) float64 { return floats.Max(times[from:to]) }
	longest := slices.Max(parallel.Collect(len(times), chunk, longestOf))
	if interval == 0 {
		interval = roundInterval(longest)
	}
	bands := max(1, math.Ceil(longest/interval))
	if interval < 0 || math.IsNaN(bands) || bands > mostBands {
		return Histogram{}, fmt.Errorf("an interval of %g s gives %.0f bands; choose one that gives 1 to %d",
			interval, longest/interval, mostBands)
	}
	return tally(b, times, interval, int(bands)), nil
}

// Band is the band, from 0, that a time belongs to.
func (h Histogram) Band(time float64) int { return min(int(time/h.Interval), len(h.Areas)-1) }

func tally(b *flowroute.Basin, times []float64, interval float64, bands int) Histogram {
	h := Histogram{interval, make([]float64, bands)}
	for _, part := range parallel.Collect(len(times), chunk, func(from, to int) []float64 {
		areas := make([]float64, bands)
		for k := from; k < to; k++ {
			areas[h.Band(times[k])] += b.OwnArea(k)
		}
		return areas
	}) {
		for band, area := range part {
			h.Areas[band] += area
		}
	}
	return h
}

// roundInterval is the shortest round duration that gives at most 20 bands. No
// duration on the list is over 2.5 times the one before, so there are at least 8.
func roundInterval(longest float64) float64 {
	const minute, hour, day, usualBands = 60, 3600, 86400, 20
	for _, interval := range []float64{
		0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour,
	} {
		if longest <= usualBands*interval {
			return interval
		}
	}
	for days := 1.0; ; days *= 10 {
		for _, multiple := range []float64{1, 2, 5} {
			if interval := days * multiple * day; longest <= usualBands*interval || math.IsNaN(longest) {
				return interval
			}
		}
	}
}
