package flood

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Basin is what a storm falls on.
type Basin struct {
	Area       float64 // km2
	Tc         float64 // h, roughly: it sets the step, and the durations
	Losses     Losses
	Transform  hydrograph.Transform
	Reservoirs []lakes.Placed // in a storage transform
	Baseflow   *float64       // m3/s at the start; nil for that of the losses
	Recession  float64        // the share of it that is left after a day; 0 for all

	Duration, Step units.Duration // fixed, or 0 to be chosen
	IsMeasured     bool           // it is routed by the model that the range of peaks was measured on
	PeakOnly       bool           // the recession is not wanted
}

// flowPerDepth is the m3/s of one mm per step.
func (b Basin) flowPerDepth(stepHours float64) float64 {
	return b.Area * units.Km2 * units.MmPerHour / stepHours
}

// FirstFlow is the baseflow in m3/s at the start of a storm.
func (b Basin) FirstFlow() float64 {
	return option.Or(b.Baseflow, baseflowOf(b.Losses)*b.flowPerDepth(1))
}

// Lose takes the losses from some rain.
func (b Basin) Lose(rain []float64, stepHours float64) hydrograph.Storm {
	s := hydrograph.Storm{Rain: rain, Excess: b.Losses.Excess(rain, stepHours), StepHours: stepHours}
	if own, isCurve := b.Losses.(byCurveNumber); isCurve && len(own.byGround) > 1 {
		for _, ground := range own.byGround {
			s.ByGround = append(s.ByGround, ground.Excess(rain))
		}
	}
	return s
}

// wetted is the transform, with its stores at the baseflow.
func (b Basin) wetted() hydrograph.Transform {
	if stores, areStores := b.Transform.(hydrograph.Storage); areStores {
		stores.Baseflow = b.FirstFlow() / b.flowPerDepth(1)
		return stores
	}
	return b.Transform
}

// Runoff routes a storm to mm in each step, without the baseflow.
func (b Basin) Runoff(s hydrograph.Storm) []float64 {
	if b.PeakOnly {
		const tcs = 6
		runoff := hydrograph.Route(b.wetted(), s, len(s.Excess)+1+int(tcs*b.Tc/s.StepHours))
		if runoff[len(runoff)-1] < 0.9*floats.Max(runoff) {
			return runoff
		}
	}
	return hydrograph.Route(b.wetted(), s, 0)
}

// FlowOf turns runoff in mm a step into m3/s, with the baseflow. Both start one step early, when the rain does.
func (b Basin) FlowOf(runoff []float64, stepHours float64) []float64 {
	base := Baseflow{Course: "recession", First: b.FirstFlow(), DailyShare: cmp.Or(b.Recession, 1)}
	flow := base.Over(1+len(runoff), stepHours)
	floats.AddScaled(flow[1:], b.flowPerDepth(stepHours), runoff)
	return flow
}

// PeakIfSlower is the peak with all the basin's times multiplied by a factor, at every intensity.
// For that, the same intensities fall on the basin as it is, but for shorter steps.
func (b Basin) PeakIfSlower(s hydrograph.Storm, factor float64) float64 {
	briefer := func(depths []float64) []float64 {
		return floats.ScaleTo(make([]float64, len(depths)), 1/factor, depths)
	}
	brief := hydrograph.Storm{Rain: briefer(s.Rain), Excess: briefer(s.Excess), StepHours: s.StepHours / factor}
	for _, excess := range s.ByGround {
		brief.ByGround = append(brief.ByGround, briefer(excess))
	}
	runoff := hydrograph.Route(Quick(b.wetted()), brief, 0)
	floats.Scale(factor, runoff)
	return floats.Max(b.FlowOf(runoff, s.StepHours))
}

// Quick is a transform for side results: the same, but a kinematic wave takes a quarter of the work.
func Quick(t hydrograph.Transform) hydrograph.Transform {
	kinematic, isKinematic := t.(*hydrograph.Kinematic)
	if !isKinematic {
		return t
	}
	quick := *kinematic
	quick.Work /= 4
	return &quick
}

// ReservoirPeak is how high a reservoir rises in a storm.
type ReservoirPeak struct {
	Name    string  `json:"name"`
	Outflow float64 `json:"peak_outflow_m3s"`
	Stage   float64 `json:"peak_stage_m"` // NaN above its table
}

// ReservoirPeaks follows the basin's reservoirs through a storm, and warns of those that rise beyond their tables.
func (b Basin) ReservoirPeaks(s hydrograph.Storm, warnings *warn.List) (peaks []ReservoirPeak) {
	stores, areStores := b.wetted().(hydrograph.Storage)
	if !areStores || b.Reservoirs == nil {
		return nil
	}
	outflows := stores.PoolPeaks(s)
	for _, r := range b.Reservoirs {
		peak := ReservoirPeak{Name: r.Name, Outflow: outflows[r.Pool.Cell], Stage: r.StageAt(outflows[r.Pool.Cell])}
		peaks = append(peaks, peak)
		if math.IsNaN(peak.Stage) {
			warnings.Add("reservoir_overtopped", "%s rises above the last row of its table, which is then carried on in "+
				"a straight line; a dam that is overtopped lets out far more, so add higher stages", r.Name)
		}
	}
	return peaks
}
