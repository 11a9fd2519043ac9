// Package streams times the basin above every cell of a river network at once, by sweeps down its flow graph.
// All is SI, but for the rows of streams.csv.
package streams

import (
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/isochrone"
)

// Sweep is the times above every channel cell of a basin.
type Sweep struct {
	basin  *flowroute.Basin
	travel *isochrone.Travel
	runoff Runoff
	rates  Rates

	steps          []above   // by step of channel
	greatest, mean []float32 // by step, then rate
	square         []float32 // the mean of the squared times, likewise
	onHillslopes   []byPath  // by step: the part of the mean that is spent there, at an intensity of 1

	inflows map[int]ChannelTimes // by cell; they stand for all that lies above it
	wave    *Sweep               // of the runoff's Wave; nil without one

}

// above sums up the cells above one, in which that cell's own step has no part.
type above struct {
	cell int32
	// The longest flow path, and the height of its filled profile at the top.
	length, top float32
	// Of the hillslopes that drain here without passing another channel cell, at an intensity of 1:
	// their greatest time to the channel, and the sums of area × time and of area × time².
	slowest, areaTime, areaSquare byPath
	areaProduct                   float64 // the sum of area × the two paths' times
}

// CellReport takes the greatest and the mean time in seconds above a cell. It may be called for several at once.
type CellReport func(k int, greatest, mean float64)

// TimeCells sweeps a basin, and reports on each of its cells.
func TimeCells(b *flowroute.Basin, travel *isochrone.Travel, runoff Runoff, report CellReport) *Sweep {
	return timeBelow(nil, b, travel, runoff, report)
}

// timeBelow is TimeCells for a piece of a basin, whose times at some channel cells are given.
func timeBelow(
	inflows map[int]ChannelTimes, b *flowroute.Basin, travel *isochrone.Travel, runoff Runoff, report CellReport,
) *Sweep {
	s := &Sweep{basin: b, travel: travel, runoff: runoff, inflows: inflows}
	s.rates = NewRates(runoff.Intensity, travel.Paths())
	s.sweepHillslopes(report)
	s.sweepChannels()
	s.sumHillslopeShares()
	if runoff.Wave != nil {
		s.wave = s.sweepWave()
	}
	parallel.Ranges(len(s.steps), 1<<12, func(from, to int) {
		for i := from; i < to; i++ {
			t := s.times(i)
			report(int(s.steps[i].cell), t.Greatest, t.Mean)
		}
	})
	return s
}

// sweepWave times the channels again, for the wave. The sums over the hillslopes hold for both speeds.
func (s *Sweep) sweepWave() *Sweep {
	wave := *s
	wave.travel, wave.inflows = s.runoff.Wave, map[int]ChannelTimes{}
	for k, inflow := range s.inflows {
		wave.inflows[k] = *inflow.Wave
	}
	wave.sweepChannels()
	return &wave
}

// sweepHillslopes goes from the last cell to the first, so that each comes after all that drain to it.
// The numbering is depth first, so the sums that wait for their cell make a stack.
func (s *Sweep) sweepHillslopes(report CellReport) {
	b, step := s.basin, s.travel.Steps()-1
	weightsOf := s.runoff.hillslopeWeights(s.travel)
	s.steps = make([]above, step+1)
	waiting, nextChannel := []above{{cell: -1}}, s.travel.Step(step).Cell()
	for k := len(b.Cells) - 1; k >= 0; k-- {
		sums := above{cell: int32(k), top: float32(math.Inf(-1))}
		if last := len(waiting) - 1; waiting[last].cell == sums.cell {
			sums, waiting = waiting[last], waiting[:last]
		}
		sums.top = max(sums.top, b.Terrain.Heights[b.Cells[k]])

		if k == nextChannel {
			if inflow, enters := s.inflows[k]; enters {
				sums.length, sums.top = inflow.Length, inflow.Top
			}
			s.steps[step] = sums
			sums = above{length: sums.length, top: sums.top}
			step = max(0, step-1)
			nextChannel = s.travel.Step(step).Cell()
		} else {
			time := s.pathTimes(k)
			sums.addCell(b.OwnArea(k), time)
			greatest := sums.slowest.Plus(-1, time)
			mean := byPath{Slow: sums.areaTime.Slow / b.Areas[k], Quick: sums.areaTime.Quick / b.Areas[k]}.Plus(-1, time)
			if sums.length > 0 && greatest.Slow > 0 && mean.Slow > 0 {
				mean.Quick = max(0, mean.Quick)
				weights := weightsOf(k, s.tcOfDepth(&sums, b.Areas[k], time), mean)
				report(k, greatest.Dot(weights), mean.Dot(weights))
			} else {
				report(k, 0, 0)
			}
			sums.slowest = sums.slowest.Max(time)
		}

		sums.cell, sums.length = b.Receivers[k], sums.length+b.Steps[k]
		if below := &waiting[len(waiting)-1]; below.cell == sums.cell {
			below.join(sums)
		} else {
			waiting = append(waiting, sums)
		}
	}
}

// tcOfDepth is the time, at an intensity of 1, in which the hillslope above a cell has to deliver a depth.
func (s *Sweep) tcOfDepth(sums *above, area float64, toChannel byPath) byPath {
	if s.runoff.Depth == 0 || !s.runoff.Model.Constants.OneCurve {
		return sums.slowest.Plus(-1, toChannel)
	}
	return byPath{
		Slow:  estimateT97(sums.slowest.Slow, sums.areaTime.Slow/area, sums.areaSquare.Slow/area),
		Quick: estimateT97(sums.slowest.Quick, sums.areaTime.Quick/area, sums.areaSquare.Quick/area),
	}.Plus(-1, toChannel)
}

func (a *above) join(other above) {
	if other.length >= a.length {
		a.length, a.top = other.length, other.top
	}
	a.slowest = a.slowest.Max(other.slowest)
	a.areaTime, a.areaSquare = a.areaTime.Plus(1, other.areaTime), a.areaSquare.Plus(1, other.areaSquare)
	a.areaProduct += other.areaProduct
}

func (a *above) addCell(area float64, time byPath) {
	a.areaTime, a.areaSquare = a.areaTime.Plus(area, time), a.areaSquare.Plus(area, squared(time))
	a.areaProduct += area * time.Slow * time.Quick
}

func squared(p byPath) byPath { return byPath{Slow: p.Slow * p.Slow, Quick: p.Quick * p.Quick} }

func (s *Sweep) pathTimes(k int) (time byPath) {
	time.Slow, time.Quick = s.travel.PathTimes(k)
	return time
}

// sweepChannels hands each step's times on to its receiver, with the time to cross it added.
// Each rate is its own sweep.
func (s *Sweep) sweepChannels() {
	b, count := s.basin, len(s.rates)
	s.square = make([]float32, count*len(s.steps))
	s.greatest, s.mean = make([]float32, count*len(s.steps)), make([]float32, count*len(s.steps))
	share := count // of the rates that one goroutine takes
	if len(s.steps) > 1<<12 {
		share = (count + parallel.Workers() - 1) / parallel.Workers()
	}
	parallel.Ranges(count, share, func(first, end int) {
		weights := make([]byPath, count)
		for j := first; j < end; j++ {
			weights[j] = weightsIn(s.travel, s.runoff.Model.Steady(s.rates[j]))
		}
		for i := len(s.steps) - 1; i >= 0; i-- {
			step, sides := s.travel.Step(i), &s.steps[i]
			k := step.Cell()
			hiddenTimes, cellShare, passed := s.pathTimes(k), b.OwnArea(k)/b.Areas[k], b.Areas[k]/b.Areas[b.Receivers[k]]
			inflow, enters := s.inflows[k]
			for j := first; j < end; j++ {
				here, below, w := i*count+j, step.Receiver()*count+j, weights[j]
				s.greatest[here] = max(s.greatest[here], float32(sides.slowest.Dot(w)))
				s.mean[here] += float32(sides.areaTime.Dot(w) / b.Areas[k])
				s.square[here] += float32((sides.areaSquare.Dot(squared(w)) + 2*w.Slow*w.Quick*sides.areaProduct) / b.Areas[k])
				if enters {
					s.greatest[here], s.mean[here], s.square[here] = inflow.Greatest[j], inflow.Mean[j], inflow.Square[j]
				}
				if i > 0 {
					crossing, hidden := step.Time(s.rates[j]), hiddenTimes.Dot(w)
					greatest := max(float64(s.greatest[here]), hidden)
					mean := float64(s.mean[here]) + hidden*cellShare
					square := float64(s.square[here]) + hidden*hidden*cellShare
					s.greatest[below] = max(s.greatest[below], float32(greatest+crossing))
					s.mean[below] += float32(passed * (mean + crossing))
					s.square[below] += float32(passed * (square + 2*mean*crossing + crossing*crossing))
				}
			}
		}
	})
}

// sumHillslopeShares finds the part of each step's mean time that is spent on hillslopes.
func (s *Sweep) sumHillslopeShares() {
	b := s.basin
	s.onHillslopes = make([]byPath, len(s.steps))
	for i := len(s.steps) - 1; i >= 0; i-- {
		step := s.travel.Step(i)
		k, here := step.Cell(), &s.onHillslopes[i]
		*here = here.Plus(1/b.Areas[k], s.steps[i].areaTime)
		if inflow, enters := s.inflows[k]; enters {
			*here = inflow.OnHillslopes
		}
		if i > 0 {
			passing := here.Plus(b.OwnArea(k)/b.Areas[k], s.pathTimes(k))
			below := &s.onHillslopes[step.Receiver()]
			*below = below.Plus(b.Areas[k]/b.Areas[b.Receivers[k]], passing)
		}
	}
}
