// Package calibrate fits the losses and a transform to observed floods.
package calibrate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
	"github.com/basintime/basintime/internal/warn"
)

// Calibrated is the hydrograph.json of `calibrate`. Its peak and depths are those of the largest event.
type Calibrated struct {
	results.Heading
	simulate.Outcome
	Fit
	RunMultiplier float64             `json:"roughness_multiplier_for_run"`
	Constant      Fit                 `json:"constant"`
	Basin         *simulate.Catchment `json:"basin"`
	HMS           *simulate.HMS       `json:"hms"`
	Read          records.Readings    `json:"read"`
	Settings      Settings            `json:"settings"`

	events []event
}

// Calibrate fits a transform to observed floods, and a constant tc beside it.
func Calibrate(s Settings, target results.Target, progress *results.Progress) (*Calibrated, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	folder, err := results.Begin(target, "calibrate", simulate.FloodFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	c := &Calibrated{Heading: results.NewHeading("calibrate"), Settings: s, RunMultiplier: math.NaN()}
	if c.Basin, err = simulate.OpenCatchment(&c.Settings.BasinSettings, false, &c.Warnings); err != nil {
		return nil, err
	}
	var asked []string
	if s.Transform != "" {
		asked = []string{s.Transform}
	}
	chosen, err := c.Basin.ChooseTransforms(asked, "", s.BasinSettings, nil, &c.Warnings)
	if err != nil {
		return nil, err
	}
	c.Settings.Transform = chosen[0]
	if c.events, err = c.readEvents(); err != nil {
		return nil, records.Explain(err, c.Warnings)
	}
	done := progress.Count(5, 95, 2*(1+len(c.events)*min(1, len(c.events)-1)), "fits")
	if c.Fit, err = c.fit(chosen[0], &c.Warnings, done); err != nil {
		return nil, err
	}
	if c.Constant, err = c.fit("constant", new(warn.List), done); err != nil {
		return nil, err
	}
	c.summarize()
	c.review()
	multiplier := 1.0
	if c.Multiplier > 0 {
		multiplier = c.Multiplier
	}
	if c.HMS, err = c.Basin.HMS(c.transform, multiplier, c.events[0].StepHours); err != nil {
		return nil, err
	}
	if err := c.write(folder); err != nil {
		return nil, err
	}
	return c, folder.Commit()
}

// summarize takes the outcome from the largest event.
func (c *Calibrated) summarize() {
	for i, e := range c.events {
		simulation := c.Events[i].simulation
		runoff := floats.Sum(simulation.Flow) - floats.Sum(e.Baseflow)
		if flow := c.flows(e, simulation.Flow); i == 0 || floats.Max(flow) > c.Peak {
			c.Outcome = simulate.NewOutcome(c.Settings.Transform, e.rain, floats.Sum(simulation.Excess), runoff, flow)
		}
	}
	if c.Basin.Run != nil {
		c.RunMultiplier = c.Multiplier * c.Basin.Run.Settings.RoughnessMultiplier
	}
}

// flows turns an event's depths per step into m3/s.
func (c *Calibrated) flows(e event, depths []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(depths)), c.Basin.FlowPerDepth(e.StepHours), depths)
}

func (c *Calibrated) review() {
	const poorFit = 0.7
	for i, e := range c.events {
		if rain, direct := floats.Sum(e.Rain), c.Events[i].Direct; direct > rain {
			c.Warnings.Add("runoff_exceeds_rain", "in event %d, %s mm ran off but only %s mm fell, "+
				"so only the timing means anything; check the area, the units and the rain gauge",
				i+1, report.Number(direct), report.Number(rain))
		}
	}
	if c.NSE < poorFit {
		c.Warnings.Add("poor_fit", "the efficiency is only %.2f; look at the plots, and at the period and --baseflow", c.NSE)
	}
}
