package calibrate

import (
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
)

// Settings are those of `calibrate`.
type Settings struct {
	simulate.BasinSettings
	records.RainSettings
	Flow       string        `json:"flow"`
	FlowColumn string        `json:"flow_column"`
	Events     []string      `json:"event"`
	EventTable string        `json:"events"`
	Transform  string        `json:"transform"`
	Losses     string        `json:"losses"`
	Retention  string        `json:"retention"`
	Ratio      *float64      `json:"ia_ratio"`
	Baseflow   string        `json:"baseflow"`
	Recession  float64       `json:"recession_per_day"`
	Seed       int           `json:"seed"`
	Units      report.System `json:"units,omitempty"`
}

// DefaultSettings are the documented defaults.
func DefaultSettings() Settings {
	return Settings{
		Losses: flood.LossKinds[0].Name, Retention: "volume", Baseflow: "constant", Recession: 0.9, Seed: 1,
	}
}

func (s *Settings) check() error {
	var c results.Checks
	c.That(s.Rain != "" && s.Flow != "", "give --rain FILE and --flow FILE, which may be the same")
	c.OneOf("losses", s.Losses, flood.LossKindNames()...)
	c.That(s.Ratio == nil || s.Losses == flood.LossKinds[0].Name, "--ia-ratio is for --losses curve-number")
	c.OneOf("retention", s.Retention, "volume", "fit")
	c.OneOf("baseflow", s.Baseflow, "line", "constant", "recession", "none")
	c.That(s.Recession > 0 && s.Recession <= 1,
		"--recession is the share of the baseflow left after a day, above 0 and at most 1")
	c.That(s.Ratio == nil || (*s.Ratio >= 0 && *s.Ratio <= 1), "--ia-ratio must be from 0 to 1")
	return c.Err
}
