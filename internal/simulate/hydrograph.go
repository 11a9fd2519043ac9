// Package simulate computes the flood of a basin from a record of rain or a design storm.
package simulate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// Flood is hydrograph.json. The outcome at the top is that of the first transform and the rarest storm.
type Flood struct {
	results.Heading
	Outcome
	Range       *PeakRange            `json:"peak_range"`
	Transforms  []Outcome             `json:"transforms"`
	Design      []flood.Peak          `json:"design"`
	Gauge       *flood.Gauge          `json:"gauge"`
	Reservoirs  []flood.ReservoirPeak `json:"reservoirs"`
	Basin       *Catchment            `json:"basin"`
	CurveNumber float64               `json:"mean_curve_number"`
	Reduction   float64               `json:"areal_reduction"`
	Step        float64               `json:"step_h"`
	HMS         *HMS                  `json:"hms"`
	Read        records.Readings      `json:"read"`
	TableRead   *idf.Reading          `json:"idf_read"`
	Settings    Settings              `json:"settings"`

	transforms                     []hydrograph.Transform
	design                         *flood.Design
	ground                         *flood.Ground // nil unless the curve numbers vary by cell
	basin                          flood.Basin   // by the first transform
	isEvenByDefault, hasGivenDepth bool
	rain, excess                   gauge.Series
}

// Hydrograph computes the flood from a record of rain or a design storm.
func Hydrograph(s Settings, target results.Target, progress *results.Progress) (*Flood, error) {
	f := &Flood{Heading: results.NewHeading("hydrograph"), Settings: s, Reduction: 1}
	if err := f.Settings.check(); err != nil {
		return nil, err
	}
	folder, err := results.Begin(target, "hydrograph", FloodFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	if err := f.compute(progress); err != nil {
		return nil, err
	}
	if err := f.write(folder); err != nil {
		return nil, err
	}
	return f, folder.Commit()
}

func (f *Flood) compute(progress *results.Progress) (err error) {
	if err := f.prepareBasin(); err != nil {
		return err
	}
	if f.Settings.Rain != "" {
		err = f.readRain()
	} else {
		err = f.designStorm(progress)
	}
	if err != nil {
		return err
	}
	f.route(progress)
	f.review()
	f.CurveNumber, f.Settings.Baseflow = flood.MeanCurveNumber(f.basin.Losses), new(f.basin.FirstFlow())
	f.HMS, err = f.Basin.HMS(f.transforms[0], f.Settings.Multiplier, f.Step)
	return err
}

func (f *Flood) route(progress *results.Progress) {
	f.Step = f.rain.Step.Hours()
	storm := f.basin.Lose(f.rain.Values, f.Step)
	runoffs := make([][]float64, len(f.transforms))
	for i, transform := range f.transforms {
		progress.Stage(10+80*i/len(runoffs), "routing by "+f.Settings.Transforms[i])
		routed := f.basin
		routed.Transform = transform
		runoffs[i] = routed.Runoff(storm)
	}
	f.summarize(storm.Excess, runoffs)
	f.Range = f.rangeOf(f.Peak, storm)
	f.Reservoirs = f.basin.ReservoirPeaks(storm, &f.Warnings)
}

// summarize puts all transforms on one time axis, which starts one step early, when the rain does.
func (f *Flood) summarize(excess []float64, runoffs [][]float64) {
	length := 2 + len(slices.MaxFunc(runoffs, func(a, b []float64) int { return len(a) - len(b) }))
	padded := func(values []float64) []float64 {
		return slices.Concat([]float64{0}, values, make([]float64, length-1-len(values)))
	}
	start := f.rain.Start.Add(-f.rain.Step)
	f.rain = gauge.Series{Start: start, Step: f.rain.Step, Values: padded(f.rain.Values)}
	f.excess = gauge.Series{Start: start, Step: f.rain.Step, Values: padded(excess)}
	for i, runoff := range runoffs {
		flow := f.basin.FlowOf(padded(runoff)[1:], f.Step)
		outcome := NewOutcome(f.Settings.Transforms[i], f.rain, floats.Sum(excess), floats.Sum(runoff), flow)
		f.Transforms = append(f.Transforms, outcome)
	}
	f.Outcome = f.Transforms[0]
}

func (f *Flood) review() {
	if f.Excess == 0 && !f.Warnings.Has("no_runoff") {
		f.Warnings.Add("no_runoff", "the losses take all %s of the rain, so there is no flood",
			f.Settings.Units.Text(f.Rain, "mm"))
	}
	if f.Excess == 0 {
		return
	}
	const leastSteps = 3
	if tc := f.Basin.Tc(slices.Max(f.excess.Values) / f.Step); tc < leastSteps*f.Step {
		f.Warnings.Add("step_too_coarse", "the step of %s is long beside a tc of %s h, "+
			"so the peak may be too low; give a shorter --step",
			units.Duration(f.rain.Step.Seconds()), report.Number(tc))
	}
	for _, o := range f.Transforms {
		if o.Runoff < 0.995*o.Excess { // a slow path always leaves a trace
			f.Warnings.Add("still_draining", "by %s, %.2g%% of the excess has not left when the hydrograph ends",
				o.Transform, 100*(1-o.Runoff/o.Excess))
		}
	}
}
