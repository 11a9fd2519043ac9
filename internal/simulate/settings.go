package simulate

import (
	"slices"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// FloodSettings is a name under which those can be embedded beside the Settings of records.
type FloodSettings = flood.Settings

// Settings are those of `hydrograph`.
type Settings struct {
	BasinSettings
	records.RainSettings
	Depth    *float64       `json:"depth_mm"`
	Duration units.Duration `json:"duration_s"`
	FloodSettings
	Baseflow  *float64 `json:"baseflow_m3s"`
	Recession float64  `json:"recession_per_day"`
	TransformSettings
	Units report.System `json:"units,omitempty"`
}

// TransformSettings choose the ways from excess to flow.
type TransformSettings struct {
	Transforms     []string `json:"transform"`
	B              *float64 `json:"b"`
	C              *float64 `json:"c"`
	Lag            *float64 `json:"lag_h"`
	PeakRateFactor *float64 `json:"peak_rate_factor"`
	Storage        *float64 `json:"storage_h"`
	Multiplier     float64  `json:"roughness_multiplier"`
}

// DefaultSettings are the documented defaults.
func DefaultSettings() Settings {
	return Settings{Recession: 1, TransformSettings: TransformSettings{Multiplier: 1}}
}

// shape fills in the usual b and c, which match the NRCS lag and its 37.5% of the volume before the peak.
func (s TransformSettings) shape() Shape {
	return Shape{
		B: option.Or(s.B, flood.LagPerTc), C: option.Or(s.C, 2.9), PeakRateFactor: option.Or(s.PeakRateFactor, 0),
		Storage: option.Or(s.Storage, 0), Multiplier: s.Multiplier,
	}
}

// check also turns a lag into a tc.
func (s *Settings) check() error {
	var c results.Checks
	isDesign := s.Depth != nil || s.IDF != "" || s.Duration > 0
	c.That((s.Rain != "") != isDesign,
		"give either --rain FILE, or a design storm: --idf FILE, or --duration with --depth")
	c.That(!isDesign || s.Depth != nil || s.IDF != "", "a design storm needs --depth or --idf")
	c.That(isDesign || (s.ReturnPeriods == nil && s.Reduction == "" && (s.Pattern == "" || s.Pattern == "uniform")),
		"--return-period, --pattern and --areal-reduction are for a design storm, not for --rain")
	c.That(s.Depth == nil || len(s.ReturnPeriods) <= 1, "--depth goes with one --return-period at most")
	c.Positive("depth", option.Or(s.Depth, 1))
	c.NotNegative("baseflow", option.Or(s.Baseflow, 0))
	c.That(s.Recession > 0 && s.Recession <= 1,
		"--recession is the share of the baseflow left after a day, above 0 and at most 1")
	s.TransformSettings.check(&c)
	c.That(s.Lag == nil || (s.Tc == nil && s.T0 == nil && s.Beta == nil && s.Regional == ""),
		"--lag takes the place of --tc, --t0, --beta and --regional")
	if s.Lag != nil {
		s.Tc = new(*s.Lag / s.shape().B)
	}
	return c.Err
}

func (s TransformSettings) check(c *results.Checks) {
	shape := s.shape()
	c.Positive("b", shape.B)
	c.Positive("c", shape.C)
	c.That(shape.C > shape.B, "--c must exceed --b, since the base time follows the peak")
	c.Positive("lag", option.Or(s.Lag, 1))
	factor := option.Or(s.PeakRateFactor, 484)
	c.That(factor >= 50 && factor <= 1000, "--peak-rate-factor must be from 50 to 1000, on the scale where 484 is usual")
	c.Positive("storage", option.Or(s.Storage, 1))
	c.Positive("roughness-multiplier", s.Multiplier)
	c.That(s.Transforms == nil || len(s.Transforms) > 0, "--transform needs a name")
}

// inUse leaves out the settings that none of the chosen transforms takes.
func (s Settings) inUse() Settings {
	var flags []string
	for _, name := range s.Transforms {
		flags = append(flags, TransformNamed(name).Flags...)
	}
	if !slices.Contains(flags, "b") {
		s.B, s.Method = nil, ""
	}
	if !slices.Contains(flags, "c") {
		s.C = nil
	}
	return s
}
