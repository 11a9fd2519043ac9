package isochrone

import (
	"sort"
	"sync"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
)

// Travel is a basin made ready for timing at any runoff intensity. It is safe for concurrent use.
type Travel struct {
	cellLaws
	// Hillslope times scale with a known power of the intensity, so they are found once, for an intensity of 1:
	// here, from each cell down to its channel. A channel cell has that of the hillslopes hidden in it.
	toChannel []float64
	// The quick path's times are a fixed ratio of those, unless the ground varies.
	evenQuickRatio float64
	quickToChannel []float32
	channels       []channelCell // the outlet first
	distances      func() []float32
	sample         func() cellSample
	census         func() *census
	mean           func() *Lag
	suspects       func() []int32
	ceilings       func() []ceiling
}

// New finds the slopes and hillslope times of a basin.
func New(b *flowroute.Basin, model Model) (*Travel, error) {
	laws, err := newCellLaws(b, model)
	if err != nil {
		return nil, err
	}
	t := &Travel{cellLaws: laws}
	slide := (*flowLine).slideAround
	if model.Channel == Valley {
		slide = (*flowLine).slideAbove
	}
	t.slopes = pathSlopes(b, slide)

	memory.Release(len(b.Cells))
	t.distances = sync.OnceValue(func() []float32 { return distancesFromDivide(b) })
	if model.Hillslope == Rills {
		t.fromDivide = t.distances()
	}
	t.toChannel = memory.Make[float64](len(b.Cells))
	if model.HillslopeParameter.Cells == nil && model.QuickSpeed.Cells == nil {
		t.evenQuickRatio = t.quickRatio(0)
	} else if model.hasTwoPaths() {
		t.quickToChannel = memory.Make[float32](len(b.Cells))
	}
	counts := parallel.Collect(len(b.Cells), 1<<15, func(from, to int) (channels int) {
		for k := max(1, from); k < to; k++ {
			if t.inChannel(k) {
				t.toChannel[k] = t.hiddenTime(k)
				channels++
			} else {
				t.toChannel[k] = t.hillslopeTime(k)
			}
			if t.quickToChannel != nil {
				t.quickToChannel[k] = float32(t.toChannel[k] * t.quickRatio(k))
			}
		}
		return channels
	})
	total := 1
	for _, count := range counts {
		total += count
	}
	t.linkChannels(total)
	t.sample = sync.OnceValue(t.drawSample)
	t.census = sync.OnceValue(t.takeCensus)
	t.forgetTimes()
	return t, nil
}

// forgetTimes has all that depends on the speed found anew when it is next needed.
func (t *Travel) forgetTimes() {
	t.mean = sync.OnceValue(func() *Lag {
		lag, _ := t.Lag(t.model) // the model has passed its checks
		return lag
	})
	t.suspects = sync.OnceValue(t.findSuspects)
	t.ceilings = sync.OnceValue(t.findCeilings)
}

// AtSpeed is the same basin, sharing its memory, timed by a wave or by the water.
// Its HillslopeTimes and PathTimes stay those of the Travel that New made, and its PathWeights make up for that.
func (t *Travel) AtSpeed(speed Speed) *Travel {
	if speed == t.model.Speed {
		return t
	}
	other := *t
	other.model.Speed = speed
	if speed == Velocity {
		other.hillslopeScale *= t.hillslope.WaterRatio()
	} else {
		other.hillslopeScale /= t.hillslope.WaterRatio()
	}
	other.forgetTimes()
	return &other
}

// linkChannels sums the hillslope times and lists the channel cells.
func (t *Travel) linkChannels(count int) {
	t.channels = memory.Make[channelCell](count)[:1]
	// The numbering is depth first, so the channel that a cell drains to
	// lies on the way from the last one listed to the outlet.
	current := int32(0)
	for k := 1; k < len(t.toChannel); k++ {
		receiver := t.basin.Receivers[k]
		for t.channels[current].cell > receiver {
			current = t.channels[current].receiver
		}
		if t.inChannel(k) {
			t.channels = append(t.channels, channelCell{cell: int32(k), receiver: current})
			current = int32(len(t.channels) - 1)
		} else if receiver != t.channels[current].cell {
			t.toChannel[k] += t.toChannel[receiver]
			if t.quickToChannel != nil {
				t.quickToChannel[k] += t.quickToChannel[receiver]
			}
		}
		side := &t.channels[current].slowestSide
		if t.toChannel[k] > side.Slow || t.quickToChannel != nil {
			*side = side.Max(t.pathTimes(k))
		}
	}
	parallel.Ranges(len(t.channels), 1<<12, func(from, to int) {
		for i := max(1, from); i < to; i++ {
			linked := t.channels[i]
			t.channels[i] = t.channelCell(int(linked.cell))
			t.channels[i].receiver, t.channels[i].slowestSide = linked.receiver, linked.slowestSide
		}
	})
}

// Slope is the slope of the flow path at cell k, taken over at least 100 m and 2 m of fall, and at least 0.0001.
func (t *Travel) Slope(k int) float64 { return float64(t.slopes[k]) }

// ChannelWidth is the width in metres of a channel at cell k.
func (t *Travel) ChannelWidth(k int) float64 { return t.channelWidth(k) }

// Rating gives the law of cell k, which is not the outlet, for unsteady routing:
// the discharge and celerity when its step stores area m3 per metre.
func (t *Travel) Rating(k int) func(area float64) (q, celerity float64) {
	law, reach := t.lawOf(k)
	return func(area float64) (q, celerity float64) { return law.Discharge(reach, area) }
}

// channelTimes is the time from each channel cell to the outlet.
func (t *Travel) channelTimes(intensity float64) []float64 {
	times := make([]float64, len(t.channels))
	parallel.Ranges(len(times), 1<<12, func(from, to int) {
		for i := max(1, from); i < to; i++ {
			times[i] = t.crossing(&t.channels[i], intensity)
		}
	})
	for i := range times {
		times[i] += times[t.channels[i].receiver]
	}
	return times
}

// Times is each cell's time in seconds to the outlet, for a positive intensity.
func (t *Travel) Times(intensity float64) []float64 {
	return t.timesInto(memory.Make[float64](len(t.toChannel)), intensity)
}

// LastTimes is Times in the Travel's own memory, which saves 8 bytes a cell.
// Neither of them, nor any method that gives hillslope times, may be called again.
func (t *Travel) LastTimes(intensity float64) []float64 {
	t.census() // while it can still be taken
	times := t.timesInto(t.toChannel, intensity)
	t.toChannel = nil
	return times
}

func (t *Travel) timesInto(times []float64, intensity float64) []float64 {
	inChannels, weights := t.channelTimes(intensity), t.usualWeights(intensity)
	parallel.Ranges(len(times), 1<<17, func(from, to int) {
		t.eachEntry(from, to, func(k int, entry int32) { times[k] = inChannels[entry] + t.pathTimes(k).Dot(weights) })
	})
	return times
}

// eachEntry visits a range of cells, each with the place in the list of channels at which its water enters one.
func (t *Travel) eachEntry(from, to int, visit func(k int, entry int32)) {
	first := from
	for first > 0 && !t.inChannel(first) {
		first = int(t.basin.Receivers[first])
	}
	firstAfter := func(cell int) int32 {
		return int32(sort.Search(len(t.channels), func(i int) bool { return int(t.channels[i].cell) > cell }))
	}
	current, next := firstAfter(first)-1, firstAfter(from)
	visit(from, current)
	for k := from + 1; k < to; k++ {
		if t.inChannel(k) {
			current = next
			next++
		} else {
			for t.channels[current].cell > t.basin.Receivers[k] {
				current = t.channels[current].receiver
			}
		}
		visit(k, current)
	}
}

// Speeds are those in m/s with which each cell's step is crossed at an intensity, by the wave or the water.
// The outlet has no step, and takes the speed of the stream that reaches it.
func (t *Travel) Speeds(intensity float64) []float32 {
	b, weights := t.basin, t.usualWeights(intensity)
	speeds := memory.Make[float32](len(b.Cells))
	parallel.Ranges(len(speeds), 1<<15, func(from, to int) {
		for k := max(1, from); k < to; k++ {
			switch {
			case t.inLake(k):
				speeds[k] = float32(hydraulics.Lake.Parameter)
			case t.inChannel(k):
				step := t.channelCell(k)
				speeds[k] = float32(float64(step.length) / t.crossing(&step, intensity))
			default:
				seconds := t.hillslopeTime(k) * weights.Dot(hydraulics.ByPath{Slow: 1, Quick: t.quickRatio(k)})
				speeds[k] = float32(float64(b.Steps[k]) / seconds)
			}
		}
	})
	speeds[0] = speeds[min(1, len(speeds)-1)]
	return speeds
}
