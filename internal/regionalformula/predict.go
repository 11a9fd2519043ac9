// This file applies a regional formula to an ungauged basin.

package regionalformula

import (
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/timing"
)

// PredictSettings are those of `predict`.
type PredictSettings struct {
	Regional    string    `json:"regional"`
	Basin       string    `json:"basin"`
	Set         []string  `json:"set"`
	Intensities []float64 `json:"intensities_mm_h"`
}

// Prediction is the formula applied to one basin.
type Prediction struct {
	results.Heading
	T0       float64         `json:"t0_h"`
	Beta     float64         `json:"beta"`
	Times    []Time          `json:"times"`
	Settings PredictSettings `json:"settings"`
}

// Time is tc at one intensity.
type Time struct {
	Intensity float64 `json:"intensity_mm_h"`
	Tc        float64 `json:"tc_h"`
}

// Predict applies a fitted formula to the basin of a `run` folder, or to one described by name=value.
func Predict(s PredictSettings) (*Prediction, error) {
	var checks results.Checks
	checks.Positive("intensity", s.Intensities...)
	if checks.Err != nil {
		return nil, checks.Err
	}
	formula, err := Load(s.Regional)
	if err != nil {
		return nil, err
	}
	measures, err := readMeasures(s.Basin)
	if err != nil {
		return nil, err
	}
	p := &Prediction{Heading: results.NewHeading("predict"), Settings: s}
	law, err := formula.Law(measures, s.Set, &p.Warnings)
	if err != nil {
		return nil, err
	}
	p.T0, p.Beta = law.T0, law.Beta
	for _, intensity := range s.Intensities {
		p.Times = append(p.Times, Time{intensity, law.Tc(intensity)})
		p.Warnings.Merge(formula.RangeDoubt(Intensity, intensity))
	}
	return p, nil
}

func readMeasures(runFolder string) (results.Record, error) {
	if runFolder == "" {
		return nil, nil
	}
	summary, err := runfolder.ReadSummary(runFolder)
	if err != nil {
		return nil, err
	}
	return results.FieldsOf(summary.Basin.Measures), nil
}

// Text implements results.Result.
func (p *Prediction) Text() string {
	header, rows := results.Table(p.Times)
	return timing.Equation(timing.PowerLaw{T0: p.T0, Beta: p.Beta}) + "\n" +
		report.Table{Header: header, Rows: rows}.Text()
}
