package crossings

import (
	"fmt"
	"slices"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Settings say which crossings to list.
type Settings struct {
	Crossings      string   `json:"crossings"`
	MoreCrossings  []string `json:"more_crossings,omitempty"`    // further files
	CrossingArea   *float64 `json:"crossing_area_km2,omitempty"` // nil for the area at which a channel starts
	AssumeCulverts string   `json:"assume_culverts,omitempty"`   // empty for the release's default
}

// Add names another file of roads or culverts.
func (s *Settings) Add(name string) {
	if s.Crossings == "" {
		s.Crossings = name
	} else {
		s.MoreCrossings = append(s.MoreCrossings, name)
	}
}

func (s Settings) names() []string { return slices.Concat([]string{s.Crossings}, s.MoreCrossings) }

// CrossingFiles are those of the roads and culverts.
func (s Settings) CrossingFiles() (files []string) {
	for _, name := range s.names() {
		files = append(files, culvert.FileOf(name))
	}
	return files
}

// CheckCrossings notes the first fault.
func (s Settings) CheckCrossings(c *results.Checks) {
	c.OneOf("assume-culverts", s.AssumeCulverts, "", "auto", "none")
	c.That(s.Crossings != "" || (s.CrossingArea == nil && s.AssumeCulverts == ""),
		"--crossing-area and --assume-culverts concern the crossings of roads; give --crossings")
	if s.CrossingArea != nil {
		c.Positive("crossing-area", *s.CrossingArea)
	}
}

// Open reads the roads and culverts, and hands them to the job's site, whose routing will pass through them.
// The set is nil if none were given.
func Open(s Settings, j *job.Job, warnings *warn.List) (*Set, error) {
	if s.Crossings == "" {
		return nil, nil
	}
	site, ground := j.Site, j.Site.Settings
	reader := culvert.Reader{
		Grid: site.Grid, Tables: ground.Options, TableCRS: j.Settings.OutletCRS, SortsLines: ground.Rules.SortsLines,
	}
	inventory, err := reader.Read(s.names()...)
	if err != nil {
		return nil, fmt.Errorf("--crossings: %w", err)
	}
	if inventory.Roads == nil && (s.CrossingArea != nil || s.AssumeCulverts == "auto") {
		return nil, results.Usage("--crossing-area and --assume-culverts concern the crossings of roads, " +
			"but --crossings holds only culverts, all of which are listed; add the roads, or drop the flag")
	}
	inventory.Assumes = s.AssumeCulverts == "auto" ||
		(s.AssumeCulverts == "" && ground.Rules.AssumesCulverts && ground.Repair != "none")
	if err := site.LeadThrough(&inventory.Works); err != nil {
		return nil, err
	}
	warnings.Merge(inventory.Warnings...)
	if usual := terrain.DefaultSettings().ChannelArea; ground.ChannelArea < usual && s.CrossingArea == nil {
		warnings.Add("channel_area_lowered", "a --channel-area below %g km2 turns hillsides into channels, which "+
			"shortens every crossing's times and raises its peaks; to list smaller crossings, give --crossing-area instead",
			usual)
	}
	leastArea := option.Or(s.CrossingArea, ground.ChannelArea) * units.Km2
	return &Set{
		job: j, inventory: inventory, given: make([]*Crossing, len(inventory.Culverts)),
		search: culvert.Search{LeastArea: leastArea, DropsBrushes: ground.Rules.SortsLines},
	}, nil
}
