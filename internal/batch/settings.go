package batch

import (
	"cmp"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
)

// Settings are all that can change a batch's results.
type Settings struct {
	Outlets  string    `json:"outlets"`
	Auto     []float64 `json:"auto_km2"`
	PerBasin bool      `json:"per_basin"`
	// These are NAME=RASTER.
	Zonal        []string `json:"zonal"`
	ZonalClasses []string `json:"zonal_classes"`

	job.CommonSettings
}

// DefaultSettings are those of a batch that is given no flag.
func DefaultSettings() Settings {
	return Settings{CommonSettings: job.DefaultSettings()}
}

// Check finds the first fault in the settings.
func (s Settings) Check() error {
	var c results.Checks
	c.That((s.Outlets == "") != (s.Auto == nil), "give either --outlets FILE or --auto MIN,MAX")
	isRange := len(s.Auto) == 2 && s.Auto[0] <= s.Auto[1]
	c.That(s.Auto == nil || isRange, "--auto takes the least and the greatest area in km2, such as 20,200")
	c.Positive("auto", s.Auto...)
	c.That(len(s.DEM) > 0 || s.Auto == nil, "give a DEM")
	c.That(!s.HasGauge(),
		"an index flood belongs to one outlet; give each its own in a column index_flood_m3s")
	s.checkZonal(&c)
	return cmp.Or(c.Err, s.CheckFor(job.Use{}))
}

// resolved is the settings as they are used, so that it does not matter to a batch's identity which release stored
// them, or whether a default was spelled out. Only the files tell whether they give an n, and they have their digests.
func (s Settings) resolved() Settings {
	_, s.TimingSettings, _ = timing.Resolve(s.TimingSettings, timing.Facts{}, s.Defaults.Release().Model)
	return s
}
