package network

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/subbasins"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// SummaryFile is the folder's JSON.
const SummaryFile = "network.json"

// Summary is network.json.
type Summary struct {
	results.Heading
	Links          int                   `json:"links"`
	TruncatedLinks int                   `json:"truncated_links"`
	Length         float64               `json:"length_km"`
	Largest        streams.Stream        `json:"largest_link"`
	Crossings      []*crossings.Crossing `json:"crossings"`
	Subbasins      []subbasins.Subbasin  `json:"subbasins"`
	Reaches        []subbasins.Reach     `json:"reaches"`
	Model          *subbasins.Model      `json:"model"`
	FlowModel      timing.Model          `json:"flow_model"`
	Rain           *idf.Reading          `json:"design_rain"`
	DEM            terrain.Info          `json:"dem"`
	TileSide       int                   `json:"tile_side_cells,omitempty"` // 0 if all was done in memory
	Licences       []string              `json:"licences,omitempty"`
	Settings       Settings              `json:"settings"`
}

// Failures counts the crossings that lack figures, for the exit code.
func (s *Summary) Failures() int { return crossings.Failures(s.Crossings) }

// Network is all that is known of the streams.
type Network struct {
	Summary
	Streams []streams.Stream // each after those that flow into it

	job    *job.Job
	storms *streams.Storms
	roads  *crossings.Set // nil without --crossings
	splits []snapping.Request

	grid         dem.Grid   // of the rasters
	window       dem.Window // where that lies in the routed terrain
	tc, lag      []float32  // h; nil if they are written tile by tile
	curveNumbers []float32  // likewise, and nil unless soil groups give them
	relief       *report.Relief
	embankments  []culvert.Embankment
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
	j, err := s.Open(s.use())
	if err != nil {
		return nil, err
	}
	s.DesignSettings, s.TerrainSettings = j.Settings.DesignSettings, j.Site.Settings
	n := &Network{job: j, storms: streams.NewStorms(s.ChannelArea * units.Km2)}
	n.Summary = Summary{Heading: results.NewHeading("network"), Settings: s}
	if n.roads, err = crossings.Open(s.CrossingSettings, j, &n.Warnings); err != nil {
		return nil, err
	}
	n.Warnings.Merge(j.Warnings...)
	if j.Design != nil && j.Design.Storms != nil {
		n.Rain = j.Design.Storms.Reading
	}
	if s.Split == "" {
		return n, nil
	}
	if n.splits, err = j.Site.Requests(s.Split, s.OutletCRS, ""); err == nil && len(n.splits) == 0 {
		err = fmt.Errorf("%s holds no point", s.Split)
	}
	if err != nil {
		return nil, fmt.Errorf("--split: %w", err)
	}
	return n, nil
}

// Files are all on disk that the network reads.
func (n *Network) Files() []string {
	return append(n.job.Files(), features.FilesNamed(n.Settings.inputFiles()...)...)
}

// atOutlet turns a peak flow from an area in m2 into the same runoff everywhere, not the same flow.
func (n *Network) atOutlet(area float64) (err error) {
	if flow := n.Settings.PeakFlow; flow != nil {
		n.job.Method, err = n.job.Method.For(timing.Runoff{Intensity: new(*flow / area / units.MmPerHour)}, "")
	}
	return err
}

func (n *Network) summarize(info terrain.Info) error {
	n.Settings.TimingSettings, n.FlowModel = n.job.Method.Applied(), n.job.Method.Model()
	n.DEM, n.Licences = info, n.job.Licences()
	if n.roads != nil {
		n.roads.Complete(&n.Warnings)
		n.Crossings = n.roads.Rows
	}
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

// swept is what one basin adds. Its ids count from 0.
type swept struct {
	streams     []streams.Stream
	embankments []culvert.Embankment
	warnings    warn.List
}

// add numbers a basin's links after those that there are. Of its warnings it keeps the kinds that are new.
func (n *Network) add(part swept) {
	first := len(n.Streams) + 1
	for i, s := range part.streams {
		if below, flowsOn := s.Downstream.(int); flowsOn {
			s.Downstream = first + below
		}
		s.ID = first + i
		n.Streams = append(n.Streams, s)
	}
	n.embankments = append(n.embankments, part.embankments...)
	// A survey lies far from the streams of all basins but its own.
	n.Warnings.MergeNewKinds(slices.DeleteFunc(part.warnings, func(w warn.Warning) bool {
		return w.Code == "channels_unmatched"
	})...)
}

// linksByFoot finds the links by the numbers of their last cells on the whole grid.
func (n *Network) linksByFoot() map[int]*streams.Stream {
	links := make(map[int]*streams.Stream, len(n.Streams))
	for i, s := range n.Streams {
		cell, _ := n.job.Site.Grid.CellAt(orb.Point{s.X, s.Y})
		links[cell] = &n.Streams[i]
	}
	return links
}
