// Package network times every stream of a DEM or a basin, its crossings with roads and its subbasins,
// and writes their folder and the model for HEC-HMS.
package network

import (
	"slices"

	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/subbasins"
)

// Names under which these can be embedded in one struct.
type (
	// CrossingSettings say which crossings to list.
	CrossingSettings = crossings.Settings
	// SubbasinSettings say where to cut a basin.
	SubbasinSettings = subbasins.Settings
)

// Settings are those of `network`.
type Settings struct {
	job.OneBasin
	CrossingSettings
	SubbasinSettings
	Units  report.System `json:"units"`
	Resume bool          `json:"-"` // go on with a job that was interrupted, if there is one
}

// DefaultSettings are the documented defaults.
func DefaultSettings() Settings {
	return Settings{OneBasin: job.DefaultOneBasin(), SubbasinSettings: SubbasinSettings{HMSTransform: "clark"}}
}

func (s Settings) use() job.Use {
	return job.Use{HasManyBasins: true, TakesLossesAlone: s.WantsSubbasins(), IsBrief: true}
}

// inputFiles names what is read besides the DEM.
func (s Settings) inputFiles() []string {
	return slices.Concat(s.Files(), s.CrossingFiles(), []string{s.Split})
}

// Check finds the first fault.
func (s Settings) Check() error {
	if slices.ContainsFunc(s.CrossingFiles(), features.IsTable) {
		s.OutletCRS = "" // it is also that of a table of culverts, and so needs no outlet
	}
	c := results.Checks{Err: s.CheckFor(s.use())}
	s.CheckCrossings(&c)
	c.OneOf("hms-transform", s.HMSTransform, "clark", "scs")
	c.Positive("channel-area", s.ChannelArea)
	c.That(s.Outlet != "" || !s.WantsSubbasins(), "--subbasin-area and --split cut one basin; give its --outlet")
	c.That(s.Outlet != "" || s.PeakFlow == nil, "--peak-flow is the flow at an outlet; give --outlet, or --intensity")
	c.That(s.Outlet != "" || !s.HasGauge(), "the index flood is that at a gauge; give it as --outlet")
	c.That(s.SubbasinArea == nil || *s.SubbasinArea >= s.ChannelArea,
		"--subbasin-area must be at least the area at which a channel starts, %g km2", s.ChannelArea)
	kind, _ := s.Kind()
	hasCurveNumbers := kind == flood.LossKinds[0] || (kind == nil && !s.HasGauge())
	c.That(!s.WantsSubbasins() || hasCurveNumbers,
		"the model for HEC-HMS takes its losses from --cn or --soil-group alone")
	c.That(s.Speed == "celerity" || !s.WantsSubbasins(), "floods travel as waves, so subbasins need --speed celerity")
	return c.Err
}
