package network

import (
	"fmt"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
)

// SummaryFile is the folder's JSON.
const SummaryFile = "network.json"

// Summary is network.json.
type Summary struct {
	results.Heading
	Links          int          `json:"links"`
	TruncatedLinks int          `json:"truncated_links"`
	Length         float64      `json:"length_km"`
	Largest        Stream       `json:"largest_link"`
	Crossings      []Crossing   `json:"crossings"`
	Subbasins      []Subbasin   `json:"subbasins"`
	Reaches        []Reach      `json:"reaches"`
	Model          *ModelFacts  `json:"model"`
	FlowModel      timing.Model `json:"flow_model"`
	Rain           *idf.Reading `json:"design_rain"`
	DEM            terrain.Info `json:"dem"`
	TileSide       int          `json:"tile_side_cells,omitempty"` // 0 if all was done in memory
	Licences       []string     `json:"licences,omitempty"`
	Settings       Settings     `json:"settings"`
}

// Network is all that is known of the streams.
type Network struct {
	Summary
	Streams []Stream // each after those that flow into it

	site        *terrain.Site
	method      *timing.Method
	name        string
	grid        dem.Grid   // of the rasters
	window      dem.Window // where that lies in the routed terrain
	tc, lag     []float32  // h; nil if they are written tile by tile
	relief      *report.Relief
	embankments []terrain.Embankment
	inputs
	crossingViews
}

// Compute routes the DEM in memory, sweeps its basins, and then does the crossings.
func Compute(s Settings, progress *results.Progress) (*Network, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	n, err := open(s)
	if err != nil {
		return nil, err
	}
	return n, n.inMemory(progress)
}

// open reads all that is quick to read.
func open(s Settings) (*Network, error) {
	site, method, err := s.Open()
	if err != nil {
		return nil, err
	}
	n := &Network{site: site, method: method, name: site.Name()}
	n.Summary = Summary{Heading: results.NewHeading("network"), Settings: s}
	return n, n.readInputs(site)
}

// inMemory leaves the network as it was if the terrain or its largest basin is too large.
func (n *Network) inMemory(progress *results.Progress) error {
	s := n.Settings
	routed, outlet, err := n.site.Route(s.Target(), 2*rasterBytes+terrain.BasinBytes/4, progress)
	if err != nil {
		return err
	}
	w := &sweeper{Network: n, routed: routed, snapRadius: n.site.SnapRadius(s.Snap), progress: progress}
	if err := w.findRoom(outlet); err != nil {
		return err
	}
	memory.Release(routed.DEM.Cells())
	n.Warnings.Merge(routed.Warnings...)
	if n.method, err = n.readRasters(n.method, routed.DEM.Grid); err != nil {
		return err
	}

	progress.Stage(40, "timing the streams")
	w.method = n.method
	if outlet != nil {
		err = w.sweepBasin(*outlet)
	} else {
		err = w.sweepAll()
	}
	if err == nil {
		err = w.timeCrossings(progress)
	}
	if err != nil {
		return err
	}
	n.Settings.TimingSettings, n.DEM = n.method.Applied(), routed.Info()
	n.Licences, n.relief = runfolder.Licences(s.DEM, s.LandCover), report.NewRelief(routed.DEM, n.window)
	return n.summarize()
}

func (n *Network) summarize() error {
	if n.Links = len(n.Streams); n.Links == 0 {
		return fmt.Errorf("no stream drains %g km2; lower --channel-area", n.Settings.ChannelArea)
	}
	for _, s := range n.Streams {
		n.Length += s.Length
		if s.Area > n.Largest.Area {
			n.Largest = s
		}
		if s.Truncated {
			n.TruncatedLinks++
		}
	}
	if n.TruncatedLinks > 0 {
		n.Warnings.Add("truncated", "the basins of %d of the %d links probably continue beyond the data, so their "+
			"areas and times are too small; see the column truncated", n.TruncatedLinks, n.Links)
	}
	return nil
}
