// Package route writes the D8 flow of a whole DEM.
package route

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
)

// Settings are those of `route`.
type Settings struct {
	terrain.Settings
	Write []string `json:"write"`
}

func (s Settings) wants(raster string) bool { return slices.Contains(s.Write, raster) }

func (s Settings) check() error {
	c := results.Checks{Err: s.Check()}
	for _, name := range s.Write {
		c.OneOf("write", name, "filled", "area", "streams", "basins", terrain.ElevationRaster)
	}
	c.That(len(s.DEM) > 0 || (s.FlowDirection != "" && !s.wants("filled") && !s.wants(terrain.ElevationRaster)),
		"give a DEM")
	return c.Err
}

// extraBytes is what the optional rasters add to the memory per cell.
func (s Settings) extraBytes() (extra int) {
	each := map[string]int{"filled": 10, "area": terrain.AreaBytes, "streams": terrain.AreaBytes + 1, "basins": 4}
	for _, name := range s.Write {
		extra += each[name]
	}
	return extra
}

// Summary is route.json.
type Summary struct {
	results.Heading
	LargestBasin struct {
		X     float64 `json:"x"`
		Y     float64 `json:"y"`
		Cells int     `json:"cells"`
	} `json:"largest_basin"`
	DEM      terrain.Info     `json:"dem"`
	Repairs  terrain.Repairs  `json:"repairs"`
	Heights  *terrain.Heights `json:"heights"`                   // nil if only directions were given
	TileSide int              `json:"tile_side_cells,omitempty"` // 0 if the DEM was routed in memory
	Settings Settings         `json:"settings"`
}

// Text implements results.Result.
func (s *Summary) Text() string {
	largest := s.LargestBasin
	table := report.Table{Rows: [][]any{
		{"DEM", s.DEM.String()},
		{"Largest basin", fmt.Sprintf("%d cells, draining through %.9g, %.9g", largest.Cells, largest.X, largest.Y)},
	}}
	if s.TileSide > 0 {
		way := fmt.Sprintf("in tiles of %d × %[1]d cells, since the DEM does not fit in memory", s.TileSide)
		table.Rows = append(table.Rows, []any{"Routed", way})
	}
	return table.Text()
}

// Job is a routing as its caller sets it up.
type Job struct {
	Settings
	Target   results.Target
	Resume   bool // go on with a job that was interrupted, if there is one
	Progress *results.Progress
}

// routing is a job at work.
type routing struct {
	Job
	site    *terrain.Site
	summary *Summary
	to      layers.Rasters

	// Tests lower these, to reach on a small DEM what only a huge one needs.
	tileSide, mostInUint32 int
}

// Route writes the flow of a whole DEM, tile by tile if it does not fit in memory. Imported directions need no DEM.
func Route(job Job) (*Summary, error) {
	return (&routing{Job: job, mostInUint32: usualMostInUint32}).run()
}

func (r *routing) run() (*Summary, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	folder, err := tiled.BeginFolder(r.Target, r.Resume, "route", terrain.RouteFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	r.to = layers.Rasters{Folder: folder, Compression: r.Compress, Settings: r.Settings}
	opened := r.Settings.Settings
	if len(opened.DEM) == 0 {
		opened.DEM, opened.ZUnit = []string{opened.FlowDirection}, "m"
	}
	if r.site, err = terrain.Open(opened); err != nil {
		return nil, err
	}
	if r.site.IsRouted() {
		return nil, results.Usage("%s is routed already; name the DEM, or give the folder to run, batch or network", r.DEM[0])
	}
	if err := folder.Protect(r.site.InputFiles()...); err != nil {
		return nil, err
	}
	r.summary = &Summary{Heading: results.NewHeading("route"), Settings: r.Settings, DEM: r.site.Info()}
	r.summary.Warnings = r.site.Warnings
	tooLarge := r.site.Afford(r.site.Extent, r.extraBytes())
	if tooLarge == nil && r.tileSide == 0 && !tiled.Interrupted(r.Target.Dir) {
		memory.Confine(r.site.MemoryLimit)
		return r.summary, r.inMemory()
	}
	return r.summary, r.inTiles(tooLarge)
}

func (r *routing) noteLargest(at orb.Point, cells int) {
	largest := &r.summary.LargestBasin
	largest.X, largest.Y, largest.Cells = at.X(), at.Y(), cells
}

// noteHeights says in the summary where the heights are, and tells whether they must be written.
// The terrain is nil if it was routed in tiles.
func (r *routing) noteHeights(routed *terrain.Terrain) (areStored bool) {
	heights := r.site.HeightsFor(r.Target.Dir, r.summary.Repairs, routed)
	heights.Stored = heights.Stored || r.wants(terrain.ElevationRaster)
	r.summary.Heights = heights
	return heights.Stored
}

func (r *routing) noteFindings(found terrain.Findings) {
	r.summary.Repairs, r.summary.Warnings = found.Repairs, found.Warnings(r.site.Grid)
}
