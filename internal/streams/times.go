package streams

import (
	"cmp"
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
		change := weightsIn(s.travel, timing.Steady{Runoff: runoff, Rain: rain}).Plus(-1, weightsIn(s.travel, usual))
		return mean.At(runoff) + s.onHillslopes[step].Dot(change)
	}
}

func (s *Sweep) stormsAbove(step int) (maps, design timing.Storm) {
	k := int(s.steps[step].cell)
	return s.runoff.storms(s.basin.Areas[k], s.runoff.curveNumberAt(k))
}

// setter is the sweep that sets the storms.
func (s *Sweep) setter() *Sweep { return cmp.Or(s.wave, s) }

// steadyAbove is the runoff of the maps for the basin above a step.
func (s *Sweep) steadyAbove(step int) timing.Steady {
	switch r := s.runoff; {
	case r.Depth > 0 && r.Model.Constants.OneCurve:
		return r.Model.Steady(s.setter().t97Curve(step).Delivering(r.Depth))
	case r.Depth > 0:
		return r.Model.Steady(s.curve(s.greatest, step).Delivering(r.Depth))
	case r.Intensity > 0:
		return r.Model.Steady(r.Intensity)
	}
	storm, _ := s.stormsAbove(step)
	steady, _ := storm.Fit(s.setter().lagAbove(step))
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

// estimateT97 is the time within which 97% of an area arrives, from its greatest, mean and mean squared times.
// No sweep can give a quantile, so it is taken from the mean and the spread, with the factor of a normal distribution.
func estimateT97(greatest, mean, square float64) float64 {
	const deviations = 1.88
	return min(greatest, mean+deviations*math.Sqrt(max(0, square-mean*mean)))
}

// t97Curve is that estimate above a step, at each rate.
func (s *Sweep) t97Curve(step int) RunoffCurve {
	greatest, mean, square := s.curve(s.greatest, step), s.curve(s.mean, step), s.curve(s.square, step)
	t97 := RunoffCurve{s.rates, make([]float32, len(s.rates))}
	for j := range s.rates {
		t97.seconds[j] = float32(estimateT97(
			float64(greatest.seconds[j]), float64(mean.seconds[j]), float64(square.seconds[j])))
	}
	return t97
}

// designTc is that estimate above a step in the design storm.
func (s *Sweep) designTc(step int) float64 {
	lag, steady := s.lagAbove(step), s.steadyAbove(step)
	if _, storm := s.stormsAbove(step); storm != nil {
		steady, _ = storm.Fit(lag)
	}
	at := func(seconds []float32) float64 { return s.curve(seconds, step).At(steady.Runoff) }
	mean := at(s.mean)
	if mean == 0 {
		return 0
	}
	return estimateT97(at(s.greatest), mean, at(s.square)) * lag(steady.Runoff, steady.Rain) / mean
}

// designLaw is the power law of the design tc above a step, over some depths in mm. Earlier releases have none.
func (s *Sweep) designLaw(step int, depths []float64) timing.PowerLaw {
	if !s.runoff.Model.Constants.OneCurve {
		return timing.FitPowerLaw(nil)
	}
	return s.t97Curve(step).Law(depths, s.setter().t97Curve(step))
}
