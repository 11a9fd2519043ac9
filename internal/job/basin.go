package job

import (
	"slices"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// Basin is one that was timed and reviewed.
type Basin struct {
	*timing.Analysis
	Found  *terrain.Delineation
	Floods flood.Outcome // without peaks if there is no design storm
	Job    *Job
}

// Time gives a basin of the job's DEM its times, its design floods and its warnings.
func (j *Job) Time(found *terrain.Delineation) (*Basin, error) {
	b := &Basin{Found: found, Job: j}
	found.Warnings.Merge(j.Warnings...)
	var err error
	if b.Analysis, err = j.Method.Analyze(found, j.Design.Designer(&b.Floods)); err != nil {
		return nil, err
	}
	b.Floods.Tcs = b.Tcs
	ofDesign := slices.Clone(j.Warnings)
	if !j.use.HasManyBasins {
		lakes.ReviewPlaces(b.Reservoirs(), j.Design.Reservoirs(), &ofDesign)
	}
	b.Warnings.Merge(ofDesign...)
	for _, warning := range ofDesign {
		if !slices.Contains(b.Floods.Warnings, warning.Code) {
			b.Floods.Warnings = append(b.Floods.Warnings, warning.Code)
		}
	}
	return b, nil
}

// Reservoirs are the numbers of those in the basin, for lakes.ReviewPlaces.
func (b *Basin) Reservoirs() []int { return lakes.NumbersOf(b.Floods.Basin.Reservoirs) }

// UsedSettings are the settings with every default filled in as it was for this basin.
func (b *Basin) UsedSettings() Settings {
	j := b.Job
	used := Settings{OutletSettings: j.Settings.OutletSettings, TimingSettings: b.Settings,
		TerrainSettings: j.Site.Settings}
	used.Snap = new(max(j.Site.SnapRadius(used.Snap), b.Found.Outlet.SnapRadius))
	if b.Floods.Peaks != nil {
		used.DesignSettings = j.Settings.DesignSettings
	}
	return used
}

// FloodsOf routes the job's design storms through a basin that another job has timed, and gives their warnings.
func (j *Job) FloodsOf(a *timing.Analysis) (o flood.Outcome, warnings warn.List, err error) {
	t := flood.Terrain{Basin: a.Graph, Model: a.Model, Parameters: a.Parameters, Legend: a.Legend}
	t.Model.Speed = string(isochrone.Celerity)
	if t.Travel, err = isochrone.New(a.Graph, t.Model.OnCells(j.Settings.ChannelArea, a.Parameters)); err != nil {
		return o, nil, err
	}
	warnings = slices.Clone(j.Warnings)
	if o, err = j.Design.FloodsOn(t, a.Recommended.Tc, &warnings); err == nil {
		lakes.ReviewPlaces(lakes.NumbersOf(o.Basin.Reservoirs), j.Design.Reservoirs(), &warnings)
	}
	return o, warnings, err
}
