package isochrone

import (
	"math"

	"github.com/basintime/basintime/internal/hydraulics"
)

// Lag gives a basin's mean travel time quickly, so that it can be solved for, or compared between models.
//
// The mean is the sum, over the cells, of the time to cross each times the share of the basin that crosses it.
// Where there are over 4096 cells of hillslope or of channel, that many stand for the rest, which is good to about 1%.
type Lag struct {
	laws       cellLaws
	hillslopes hydraulics.ByPath // their part of the mean, at an intensity of 1
	channels   []channelCell
	shares     []float64 // of the basin, that each of the channels stands for
}

// Lag prepares the mean time under a model, which may be another than the Travel's if its channels start alike.
func (t *Travel) Lag(model Model) (*Lag, error) {
	model.ChannelArea = t.model.ChannelArea
	laws, err := newCellLaws(t.basin, model)
	if err != nil {
		return nil, err
	}
	laws.slopes = t.slopes
	if model.Hillslope == Rills {
		laws.fromDivide = t.distances()
	}
	l, b, sample := &Lag{laws: laws}, t.basin, t.sample()
	l.channels = make([]channelCell, 0, len(sample.channels))
	add := func(k int, seconds float64) {
		l.hillslopes = l.hillslopes.Plus(seconds, hydraulics.ByPath{Slow: 1, Quick: laws.quickRatio(k)})
	}
	for _, drawn := range sample.hillslopes {
		add(drawn.cell, drawn.weight*laws.hillslopeTime(drawn.cell)*b.Areas[drawn.cell]/b.Areas[0])
	}
	for _, drawn := range sample.hidden {
		add(drawn.cell, drawn.weight*laws.hiddenTime(drawn.cell)*b.OwnArea(drawn.cell)/b.Areas[0])
	}
	for _, drawn := range sample.channels {
		l.channels = append(l.channels, laws.channelCell(drawn.cell))
		l.shares = append(l.shares, drawn.weight*b.Areas[drawn.cell]/b.Areas[0])
	}
	return l, nil
}

// At is the mean travel time in seconds at an intensity.
func (l *Lag) At(intensity float64) float64 {
	return l.UnderRain(intensity, l.laws.model.Paths.RainPerRunoff*intensity)
}

// UnderRain is At for a runoff whose rain is known.
func (l *Lag) UnderRain(intensity, rain float64) float64 {
	seconds := l.hillslopes.Dot(l.laws.weights(intensity, rain))
	for i, share := range l.shares {
		seconds += share * l.laws.crossing(&l.channels[i], intensity)
	}
	return seconds
}

// ChannelSpeed is the mean distance that runoff covers in channels over the mean time that takes, in m/s.
// Lakes do not count. It is NaN if there is no channel.
func (l *Lag) ChannelSpeed(intensity float64) float64 {
	var metres, seconds float64
	for i, share := range l.shares {
		if step := &l.channels[i]; !step.isLake {
			metres += share * float64(step.length)
			seconds += share * l.laws.crossing(step, intensity)
		}
	}
	return metres / seconds
}

// cellSample is a few cells of each kind.
type cellSample struct{ hillslopes, channels, hidden []drawnCell }

// drawnCell stands for weight cells.
type drawnCell struct {
	cell   int
	weight float64
}

// drawSample favours the cells that more water crosses, since they carry more of the mean.
func (t *Travel) drawSample() (s cellSample) {
	channelAt := func(i int) int { return int(t.channels[i].cell) }
	rootArea := func(k int) float64 { return math.Sqrt(t.basin.Areas[k]) }
	s.channels = draw(len(t.channels), channelAt, rootArea)
	s.hidden = draw(len(t.channels), channelAt, func(int) float64 { return 1 })
	s.hillslopes = draw(len(t.basin.Cells), func(k int) int { return k }, func(k int) float64 {
		if t.inChannel(k) {
			return 0
		}
		return rootArea(k)
	})
	return s
}

// draw takes the cells at 1 to count-1 of a list with chances in proportion to their importance, evenly through it.
func draw(count int, cellAt func(i int) int, importance func(k int) float64) (drawn []drawnCell) {
	const size, mostLooks = 4096, 1 << 18
	stride := 1 + count/mostLooks
	cells := make([]int32, 0, count/stride+1)
	var total float64
	for i := 1; i < count; i += stride {
		// The golden section scatters the looks, which could otherwise fall in step with equal flow lines.
		_, scatter := math.Modf(float64(i/stride) * math.Phi)
		if k := cellAt(min(count-1, i+int(scatter*float64(stride)))); importance(k) > 0 {
			cells, total = append(cells, int32(k)), total+importance(k)
		}
	}
	due := 0.5
	for _, k := range cells {
		chance := 1.0
		if len(cells) > size {
			chance = min(1, size*importance(int(k))/total)
		}
		if due += chance; due >= 1 {
			drawn, due = append(drawn, drawnCell{int(k), float64(stride) / chance}), due-1
		}
	}
	return drawn
}

// Mean is the Lag under the Travel's own model.
func (t *Travel) Mean() *Lag { return t.mean() }
