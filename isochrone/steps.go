package isochrone

import "github.com/basintime/basintime/internal/hydraulics"

// HillslopeTimes are the seconds from each cell down to its channel at an intensity of 1; at another they are
// multiplied by the intensity to the power given. A channel cell has the time of the hillslopes hidden in it.
// Of two paths they are the slow one's. The caller must not change them.
func (t *Travel) HillslopeTimes() (seconds []float64, exponent float64) {
	return t.toChannel, t.hillslope.IntensityExponent()
}

// QuickRating is Rating for the quick path of a hillslope cell.
func (t *Travel) QuickRating(k int) func(area float64) (q, celerity float64) {
	law, reach := t.lawOf(k)
	switch {
	case t.inLake(k):
	case t.model.Hillslope == Rills:
		reach.Parameter = t.model.QuickSpeed.At(k)
	default:
		reach.Parameter = min(reach.Parameter, t.model.Paths.QuickN)
	}
	return func(area float64) (q, celerity float64) { return law.Discharge(reach, area) }
}

// Step is one cell's stretch of channel.
type Step struct {
	laws *cellLaws
	own  *channelCell
}

// Steps counts the steps of the channels. The first is the outlet, which has no length.
func (t *Travel) Steps() int { return len(t.channels) }

// Step gives one of them. Each comes after the one it drains to.
func (t *Travel) Step(i int) Step { return Step{&t.cellLaws, &t.channels[i]} }

// Cell is the step's number in the basin.
func (s Step) Cell() int { return int(s.own.cell) }

// Receiver is the place in the list of the step that it drains to.
func (s Step) Receiver() int { return int(s.own.receiver) }

// Time is the seconds to cross the step at an intensity.
func (s Step) Time(intensity float64) float64 {
	if s.own.length == 0 {
		return 0
	}
	return s.laws.crossing(s.own, intensity)
}

// Volume is the m3 of moving water that the step holds at an intensity.
func (s Step) Volume(intensity float64) float64 {
	law, reach := s.laws.channel, s.own.reach
	if s.own.isLake || s.own.length == 0 {
		law, reach = hydraulics.Constant, hydraulics.Lake
	}
	return float64(s.own.length) * law.Area(reach, intensity*s.own.areaOut)
}

// Diffusivity is Q/(2·B·S) in m2/s, by which a wave in the step flattens, where B is the width of the water.
// It is 0 in a lake.
func (s Step) Diffusivity(intensity float64) float64 {
	if s.own.isLake {
		return 0
	}
	q, r := intensity*s.own.areaOut, s.own.reach
	if natural, hasPlain := s.laws.channel.(hydraulics.NaturalChannel); hasPlain {
		r.Width = natural.TopWidth(r, q)
	}
	return q / (2 * r.Width * r.Slope)
}
