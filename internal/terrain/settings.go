// Package terrain takes a DEM to its flow and its basins, in one of four ways: whole, in windows that grow,
// tile by tile, or from the folder of an earlier routing.
package terrain

import (
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// Settings say how to read and route a DEM.
type Settings struct {
	DEM []string `json:"dem"`
	FlowSettings
	ChannelArea float64 `json:"channel_area_km2"`

	Rules     release.Terrain `json:"-"` // of the release whose defaults hold
	Compress  string          `json:"compress"`
	MaxMemory string          `json:"-"`
	table.Options
}

// FlowSettings are those that shape the heights or the flow, and so are fixed once a DEM is routed.
type FlowSettings struct {
	CRS           string   `json:"crs"`
	ZUnit         string   `json:"z_unit"`
	Nodata        *float64 `json:"nodata"`
	Depressions   string   `json:"depressions"`
	MaxVoid       int      `json:"max_void_cells"`
	Sea           string   `json:"sea"`
	Burn          string   `json:"burn"`
	BurnDepth     float64  `json:"burn_depth_m"`
	Sinks         []string `json:"sinks"`
	SinkDepth     float64  `json:"sink_depth_m"`
	FlowDirection string   `json:"flow_direction"`
	FlowEncoding  string   `json:"flow_encoding"`
	FlowNodata    *float64 `json:"flow_nodata"`
	CellSize      float64  `json:"cell_size_m,omitempty"` // 0 for the DEM's own
	Mask          string   `json:"mask,omitempty"`
	Edge          string   `json:"edge,omitempty"`   // empty for auto
	Repair        string   `json:"repair,omitempty"` // empty for auto
}

// Files names what the flow settings read.
func (s FlowSettings) Files() []string {
	return append([]string{s.Burn, s.FlowDirection, s.Mask}, s.Sinks...)
}

// DefaultSettings are the documented defaults.
func DefaultSettings() Settings {
	return Settings{
		Rules:        release.Current.Release().Terrain,
		FlowSettings: FlowSettings{Depressions: "carve", MaxVoid: 1000, Sea: "auto", BurnDepth: 5, FlowEncoding: "esri"},
		ChannelArea:  isochrone.DefaultModel().ChannelArea / units.Km2, Compress: "deflate",
	}
}

// Check finds the first fault.
func (s Settings) Check() error {
	var c results.Checks
	c.OneOf("z-unit", s.ZUnit, "", "m", "dm", "cm", "mm", "ft", "us-ft")
	c.OneOf("edge", s.Edge, "", "auto", "open", "closed")
	c.OneOf("repair", s.Repair, "", "auto", "none")
	c.OneOf("depressions", s.Depressions, "carve", "fill")
	c.OneOf("sea", s.Sea, "auto", "below-zero", "none")
	c.OneOf("flow-encoding", s.FlowEncoding, "esri", "taudem", "grass", "whitebox", "pcraster", "richdem")
	c.OneOf("compress", s.Compress, "deflate", "zstd", "none")
	c.NotNegative("max-void", float64(s.MaxVoid))
	c.NotNegative("cell-size", s.CellSize)
	c.That(s.FlowDirection == "" || s.CellSize == 0, "--flow-direction fixes the cells; drop it or --cell-size")
	c.NotNegative("sink-depth", s.SinkDepth)
	c.NotNegative("channel-area", s.ChannelArea)
	c.Positive("burn-depth", s.BurnDepth)
	c.That(s.FlowDirection == "" || (s.Burn == "" && len(s.Sinks) == 0 && s.SinkDepth == 0),
		"--flow-direction fixes the routing, so --burn, --sink and --sink-depth cannot change it; drop one side")
	c.That(s.FlowDirection == "" || s.Edge != "closed",
		"--flow-direction fixes the routing, so --edge closed cannot change it; drop one")
	if _, err := memory.ParseSize(s.MaxMemory); s.MaxMemory != "" {
		c.That(err == nil, "--max-memory: %v", err)
	}
	return c.Err
}

func (s Settings) repairs() bool { return s.Repair != "none" }

// Detects tells whether clipped basins, the sea floor and lakes are looked for where no flag of their own decides.
func (s Settings) Detects() bool { return s.repairs() || !s.Rules.RepairStopsAll }

// looksForClip tells that a DEM which seems clipped to a basin is drained to its outlet.
func (s Settings) looksForClip() bool { return s.Edge != "open" && (s.Edge != "" || s.Detects()) }

func (s Settings) crossesWater() bool { return s.Rules.CrossesWater && s.repairs() }

// isOneBasin tells that the user vouches for the edge of the data, or of the mask, being a divide.
func (s Settings) isOneBasin() bool { return s.Edge == "closed" || (s.Mask != "" && s.Edge != "open") }

// OutletSettings say how points become outlets.
type OutletSettings struct {
	OutletCRS string   `json:"outlet_crs"`
	Snap      *float64 `json:"snap_m"`
}

// Check finds the first fault.
func (s OutletSettings) Check() error {
	var c results.Checks
	c.NotNegative("snap", option.Or(s.Snap, 0))
	return c.Err
}
