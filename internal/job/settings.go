package job

import (
	"cmp"
	"slices"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
)

// Names under which several kinds of Settings can be embedded in one struct.
type (
	// TimingSettings say how to time a basin.
	TimingSettings = timing.Settings
	// TerrainSettings say how to read and route a DEM.
	TerrainSettings = terrain.Settings
	// CommonSettings are Settings.
	CommonSettings = Settings
)

// Settings are all that shape the result of a basin, whichever command asks for it.
type Settings struct {
	terrain.OutletSettings
	TimingSettings
	TerrainSettings
	flood.DesignSettings
}

// DefaultSettings are the documented defaults.
func DefaultSettings() Settings {
	return Settings{TimingSettings: timing.DefaultSettings(), TerrainSettings: terrain.DefaultSettings()}
}

// CheckFor finds the first fault.
func (s Settings) CheckFor(use Use) error {
	c := results.Checks{Err: cmp.Or(
		s.OutletSettings.Check(), s.TimingSettings.Check(), s.TerrainSettings.Check(),
		s.DesignSettings.Check(use.TakesLossesAlone),
	)}
	c.That(s.IDF == "" || s.Speed == "celerity" || s.Defaults.Release().Model.OneCurve,
		"floods travel as waves, so under these defaults a design storm needs --speed celerity")
	return c.Err
}

// Files names what the settings read besides the DEM.
func (s Settings) Files() []string {
	return slices.Concat(s.TimingSettings.Files(), s.FlowSettings.Files(), s.DesignSettings.Files())
}

// OneBasin is the settings of a command that may name one outlet.
type OneBasin struct {
	Outlet       string   `json:"outlet"`
	ExpectedArea *float64 `json:"expected_area_km2"`
	CommonSettings
}

// DefaultOneBasin asks for the largest basin.
func DefaultOneBasin() OneBasin { return OneBasin{CommonSettings: DefaultSettings()} }

// CheckFor finds the first fault.
func (s OneBasin) CheckFor(use Use) error {
	var c results.Checks
	c.Positive("expected-area", option.Or(s.ExpectedArea, 1))
	c.That(s.Outlet != "" || (s.ExpectedArea == nil && s.OutletCRS == ""),
		"--expected-area and --outlet-crs need --outlet")
	return cmp.Or(c.Err, s.CommonSettings.CheckFor(use))
}

// Files names what the settings read besides the DEM.
func (s OneBasin) Files() []string { return append(s.CommonSettings.Files(), s.Outlet) }

// Target is the basin that the settings ask for.
func (s OneBasin) Target() terrain.Target {
	return terrain.Target{Outlet: s.Outlet, CRS: s.OutletCRS, ExpectedArea: option.Or(s.ExpectedArea, 0), Snap: s.Snap}
}
