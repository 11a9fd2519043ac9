// Package job is the one way from settings to a basin's times, floods and warnings.
// Every command and the library open a Job and call its Time, so that they give one answer.
package job

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
)

// Use is what a command does with its job.
type Use struct {
	HasManyBasins    bool // so that a dam needs a place
	LossesByBasin    bool // which complete those of the settings; see Job.For
	TakesLossesAlone bool // without a design storm
	KeepsTravel      bool // to make further maps
	IsBrief          bool // it shows none of the comparisons on a run's page
}

// Job is the settings made ready, with the files that they name. Goroutines may share it.
type Job struct {
	Settings Settings      // with the defaults of the design storm filled in
	Design   *flood.Design // nil without a storm or losses
	Warnings warn.List     // about the design's files and losses

	// These are nil until the job is put On a DEM.
	Site   *terrain.Site
	Method *timing.Method

	use Use
}

// Open reads all that does not depend on the DEM, so that faults show before the long work.
func Open(s Settings, use Use) (j *Job, err error) {
	s.Rules = s.Defaults.Release().Terrain
	j = &Job{Settings: s, use: use}
	if kind, _ := s.Kind(); s.IDF == "" && kind == nil && s.Reservoirs == "" {
		return j, nil
	}
	reader := s.Reader(s.Options)
	reader.LossesByBasin = use.LossesByBasin
	if j.Design, err = flood.Open(s.Settings, reader, s.Defaults.Release().Floods,
		&j.Warnings); err != nil {
		return nil, err
	}
	j.Settings.StormSettings = j.Design.Settings.StormSettings
	if j.Design.HasLosses() {
		j.Settings.LossSettings = j.Design.Settings.LossSettings
	} else if s.IDF != "" && !use.LossesByBasin {
		j.Warnings.Add("no_losses", flood.NoLosses)
	}
	if use.HasManyBasins {
		return j, j.Design.CheckReservoirs()
	}
	return j, nil
}

// On is the job on a DEM, of which it reads the headers. From outlets in a CRS, a public source knows the part of the
// world that is wanted.
func (j *Job) On(names []string, outlets []orb.Point, crs string) (on *Job, err error) {
	on = new(*j)
	on.Settings.DEM = names
	if on.Site, err = terrain.OpenNear(on.Settings.TerrainSettings, outlets, crs); err != nil {
		return nil, err
	}
	on.Site.ExtraBytes = rasterBytes * on.Rasters()
	if j.use.KeepsTravel {
		on.Site.ExtraBytes += travelBytes
	}
	ground, times := on.Site.Settings, on.Settings.TimingSettings // a routed folder has settings of its own
	if !ground.Detects() {
		times.Lakes = cmp.Or(times.Lakes, "none")
	}
	if on.Method, err = timing.NewMethod(times, on.Site.Grid, ground.ChannelArea, ground.Options); err != nil {
		return nil, err
	}
	on.Method.Brief, on.Method.KeepsTravel = j.use.IsBrief, j.use.KeepsTravel
	return on, nil
}

// Open is the job on the settings' own DEM.
func (s OneBasin) Open(use Use) (*Job, error) {
	near, err := s.PublicOutlet(s.Target())
	if err != nil {
		return nil, err
	}
	j, err := Open(s.CommonSettings, use)
	if err != nil {
		return nil, err
	}
	return j.On(s.DEM, near.Points, near.CRS)
}

// Overrides are what one basin has in place of the job's settings. What is empty stays the job's.
type Overrides struct {
	Runoff     timing.Runoff
	Surface    string
	Losses     flood.LossSettings
	IndexFlood *float64 // m3/s
}

// For is the job for a basin with some settings of its own.
func (j *Job) For(o Overrides) (changed *Job, err error) {
	changed = new(*j)
	if changed.Method, err = j.Method.For(o.Runoff, o.Surface); err != nil {
		return nil, fmt.Errorf("its own runoff or surface: %w", err)
	}
	if j.Design == nil {
		return changed, nil
	}
	if changed.Design, err = j.Design.For(o.Losses, o.IndexFlood); err != nil {
		return nil, fmt.Errorf("its own losses: %w", err)
	}
	if changed.Design.HasLosses() {
		changed.Settings.LossSettings = changed.Design.Settings.LossSettings
	}
	changed.Settings.IndexFlood = cmp.Or(o.IndexFlood, j.Settings.IndexFlood)
	return changed, nil
}

// Across is the job for the many basins of a routed grid. It reads each raster once, for all of them.
func (j *Job) Across(grid dem.Grid, warnings *warn.List) (across *Job, err error) {
	across = new(*j)
	if across.Method, err = j.Method.Across(grid, warnings); err == nil && j.Design != nil {
		across.Design, err = j.Design.Across(grid)
	}
	return across, err
}

// Within is Across for a window of the grid that the job was taken across. A raster may have no value there.
func (j *Job) Within(window dem.Grid) (within *Job, err error) {
	within = new(*j)
	if within.Method, err = j.Method.Within(window); err != nil || j.Design == nil {
		return within, err
	}
	if within.Design, err = j.Design.Across(window); !errors.Is(err, timing.ErrNoValue) {
		return within, err
	}
	return within, nil
}

// Files are all on disk that the job reads.
func (j *Job) Files() []string {
	return slices.Concat(j.Site.InputFiles(), features.FilesNamed(j.Settings.Files()...))
}

// Licences are the notices that public sources ask for, once they have been read.
func (j *Job) Licences() []string {
	return public.Notices(append(slices.Clone(j.Settings.DEM), j.Settings.LandCover)...)
}
