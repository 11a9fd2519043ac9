// This file applies a regional formula to an ungauged basin.

package regionalformula

import (
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/timing"
)

// PredictSettings are those of `predict`.
type PredictSettings struct {
	Regional    string    `json:"regional"`
	Basin       string    `json:"basin"`
	Set         []string  `json:"set"`
	Intensities []float64 `json:"intensities_mm_h"`
	Table       string    `json:"table"`
	table.Options
}

// Prediction is the formula applied to one basin.
type Prediction struct {
	results.Heading
	T0       float64 `json:"t0_h"`
	Beta     float64 `json:"beta"`
	Times    []Time  `json:"times"`
	Quantity string  `json:"quantity"`

	Settings PredictSettings `json:"settings"`
}

// Time is tc at one intensity.
type Time struct {
	Intensity float64 `json:"intensity_mm_h"`
	Tc        float64 `json:"tc_h"`
	Low       float64 `json:"tc_low_h"` // of the 95% prediction interval
	High      float64 `json:"tc_high_h"`
}

func (s PredictSettings) load() (*Stored, error) {
	var c results.Checks
	c.Positive("intensity", s.Intensities...)
	c.That(s.Table == "" || (s.Basin == "" && s.Set == nil), "--table takes the place of --basin and --set")
	if c.Err != nil {
		return nil, c.Err
	}
	return Load(s.Regional)
}

// Predict applies a fitted formula to the basin of a `run` folder, or to one described by name=value.
func Predict(s PredictSettings) (*Prediction, error) {
	if s.Intensities == nil {
		s.Intensities = []float64{1, 5, 10, 25}
	}
	formula, err := s.load()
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
	p.T0, p.Beta, p.Quantity = law.T0, law.Beta, formula.Times()
	for _, intensity := range s.Intensities {
		p.Times = append(p.Times, formula.timeAt(law, intensity))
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
	text := timing.Equation(timing.PowerLaw{T0: p.T0, Beta: p.Beta}) + "\n" +
		report.Table{Header: header, Rows: rows}.Text()
	if p.Quantity != "tc" {
		text += "Here tc stands for " + report.Printable(p.Quantity) + ", which the formula was fitted to.\n"
	}
	return text
}
