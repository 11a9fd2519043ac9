package basintime

import (
	"cmp"
	"errors"
	"reflect"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/runfolder"
)

// Flood is the design flood of one return period.
type Flood struct {
	Years                        float64 // NaN if the table of rain names none
	PeakM3s, LowM3s, HighM3s     float64 // the range is NaN where it was not measured
	StormHours, RainMm, ExcessMm float64
	StepHours                    float64
	FlowM3s                      []float64 // from the start of the storm, until the flood is well past its peak
}

// DesignFloods routes the storms of a file of design rain through the basin. The options give the losses, and may
// choose return periods through [DesignStorm]. It must be called before [Result.Write].
func (r *Result) DesignFloods(designRain string, options ...Option) ([]Flood, []Warning, error) {
	a := r.run.Analysis
	if a.Times == nil {
		return nil, nil, errors.New("this result was written, and has given up its cells; ask for its floods before that")
	}
	var asked runfolder.Request
	for _, apply := range options {
		if err := apply(&asked); err != nil {
			return nil, nil, err
		}
	}
	s := r.run.Settings.CommonSettings
	s.DesignSettings, asked.DesignSettings = asked.DesignSettings, flood.DesignSettings{}
	if !reflect.ValueOf(asked).IsZero() {
		return nil, nil, errors.New("the basin is timed already; give only the options of a design storm and its losses")
	}
	if s.IDF = cmp.Or(designRain, s.IDF); s.IDF == "" {
		return nil, nil, errors.New("give a file of design rain")
	}
	if err := s.CheckFor(job.Use{}); err != nil {
		return nil, nil, err
	}
	j, err := job.Open(s, job.Use{})
	if err != nil {
		return nil, nil, err
	}
	outcome, warnings, err := j.FloodsOf(a)
	return floodsOf(outcome.Peaks), warningsOf(warnings), err
}

func floodsOf(peaks []flood.Peak) (floods []Flood) {
	for _, p := range peaks {
		floods = append(floods, Flood{
			Years: p.Years, PeakM3s: p.Peak, LowM3s: p.Low, HighM3s: p.High,
			StormHours: p.Duration, RainMm: p.Rain, ExcessMm: p.Excess, StepHours: p.Storm.StepHours(), FlowM3s: p.Flow,
		})
	}
	return floods
}
