// Package runfolder writes the folder of one timed basin, and reads it back.
package runfolder

import (
	"fmt"
	"path/filepath"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
)

// SummaryFile is the folder's JSON.
const SummaryFile = "summary.json"

// Summary is summary.json.
type Summary struct {
	results.Heading
	timing.Result
	Floods   *flood.Outcome `json:"design"` // nil without a design storm
	Model    timing.Model   `json:"model"`
	DEM      terrain.Info   `json:"dem"`
	Licences []string       `json:"licences,omitempty"`
	Settings job.OneBasin   `json:"settings"`
}

// Run is a timed basin with all that its folder shows.
type Run struct {
	Summary
	Name   string        // for titles
	Units  report.System // of the text and the page
	Only   Parts
	Extras Extras

	Analysis *timing.Analysis
	Found    *terrain.Delineation
	Job      *job.Job
}

// New gathers the run of a basin.
func New(b *job.Basin) *Run {
	r := &Run{Name: b.Job.Site.Name(), Analysis: b.Analysis, Found: b.Found, Job: b.Job}
	r.Summary = Summary{Heading: results.NewHeading("run"), Result: b.Result, Model: b.Model, DEM: b.Found.DEM}
	r.Warnings, r.Licences, r.Settings.CommonSettings = b.Warnings, b.Job.Licences(), b.UsedSettings()
	if b.Floods.Peaks != nil {
		r.Floods = &b.Floods
	}
	return r
}

// ReadSummary loads the summary of a folder. A null reads as 0.
func ReadSummary(dir string) (*Summary, error) {
	s := &Summary{Settings: job.DefaultOneBasin()}
	s.Settings.Laws = timing.FirstLaws()
	path := filepath.Join(dir, SummaryFile)
	if err := results.ReadJSON(path, "run", s); err != nil {
		return nil, err
	}
	if s.Basin.Area <= 0 {
		return nil, fmt.Errorf("%s: it gives no basin area; is it from `basintime run`?", path)
	}
	if s.Model.Hillslope != "" {
		return s, nil
	}
	// Earlier releases stored only their settings.
	var err error
	given := s.Settings.TimingSettings
	s.Model, s.Settings.TimingSettings, err = timing.Resolve(given, timing.Facts{}, given.Defaults.Release().Model)
	if err != nil {
		return nil, fmt.Errorf("%s: its settings are damaged: %w", path, err)
	}
	return s, nil
}
