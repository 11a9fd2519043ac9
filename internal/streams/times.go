package streams

import (
	"math"

	"github.com/basintime/basintime/internal/timing"
)

// This file reads the times of a channel cell off the curves of a sweep.

func (s *Sweep) curve(seconds []float32, step int) RunoffCurve {
	return RunoffCurve{s.rates, seconds[step*len(s.rates):][:len(s.rates)]}
}

// lagAbove gives the mean time above a step. The curves hold for the usual rain, and another changes only
// the shares of the hillslopes' paths.
func (s *Sweep) lagAbove(step int) func(runoff, rain float64) float64 {
	mean := s.curve(s.mean, step)
	return func(runoff, rain float64) float64 {
		usual := s.runoff.Model.Steady(runoff)
		if rain == usual.Rain {
			return mean.At(runoff)
		}
		change := s.weights(timing.Steady{Runoff: runoff, Rain: rain}).Plus(-1, s.weights(usual))
		return mean.At(runoff) + s.onHillslopes[step].Dot(change)
	}
}

func (s *Sweep) stormsAbove(step int) (maps, design timing.Storm) {
	k := int(s.steps[step].cell)
	return s.runoff.storms(s.basin.Areas[k], s.runoff.curveNumberAt(k))
}

// steadyAbove is the runoff of the maps for the basin above a step.
func (s *Sweep) steadyAbove(step int) timing.Steady {
	switch r := s.runoff; {
	case r.Depth > 0:
		return r.Model.Steady(s.curve(s.greatest, step).Delivering(r.Depth))
	case r.Intensity > 0:
		return r.Model.Steady(r.Intensity)
	}
	storm, _ := s.stormsAbove(step)
	steady, _ := storm.Fit(s.lagAbove(step))
	return steady
}

func (s *Sweep) times(step int) CellTimes {
	steady := s.steadyAbove(step)
	t := CellTimes{steady.Runoff, s.curve(s.greatest, step).At(steady.Runoff),
		s.lagAbove(step)(steady.Runoff, steady.Rain)}
	if usual := s.curve(s.mean, step).At(steady.Runoff); usual > 0 {
		t.Greatest *= t.Mean / usual
	}
	return t
}

// designTc estimates the time within which 97% of the area above a step arrives in the design storm.
// No sweep can give a quantile, so it is taken from the mean and the spread, with the factor of a normal distribution.
func (s *Sweep) designTc(step int) float64 {
	const deviations = 1.88
	lag, steady := s.lagAbove(step), s.steadyAbove(step)
	if _, storm := s.stormsAbove(step); storm != nil {
		steady, _ = storm.Fit(lag)
	}
	mean, square := s.curve(s.mean, step).At(steady.Runoff), s.curve(s.square, step).At(steady.Runoff)
	if mean == 0 {
		return 0
	}
	tc := min(s.curve(s.greatest, step).At(steady.Runoff), mean+deviations*math.Sqrt(max(0, square-mean*mean)))
	return tc * lag(steady.Runoff, steady.Rain) / mean
}
