package terrain

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/coarsening"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Site is a DEM of which only the headers have been read, with the vectors that steer its routing.
type Site struct {
	Settings    Settings
	Source      *dem.Source
	Grid        dem.Grid
	Extent      dem.Window // the part of the grid in use: all of it, or that around the mask
	Warnings    warn.List
	MemoryLimit int64
	ExtraBytes  int64          // for each cell of a basin, beyond BasinBytes
	Works       *culvert.Works // roads and culverts to lead the flow through; nil if there are none

	info      Info
	folder    *routedFolder // nil unless the flow is read from the results of `route`
	mask      []features.Feature
	burnLines []orb.LineString
	sinks     []orb.Point
}

// Open reads all that is quick to read, so that faults show before the long work starts.
func Open(settings Settings) (*Site, error) { return OpenNear(settings, nil, "") }

// OpenNear is Open with outlets in a CRS, from which a public source knows the part of the world that is wanted.
func OpenNear(settings Settings, outlets []orb.Point, crs string) (*Site, error) {
	if settings.CRS != "" {
		if _, err := gdal.DescribeCRS(settings.CRS); err != nil {
			return nil, results.Usage("--crs: %w", err)
		}
	}
	if slices.ContainsFunc(settings.DEM, isRoutedFolder) {
		return openRouted(settings)
	}
	names, err := settings.tileNames(outlets, crs)
	if err != nil {
		return nil, err
	}
	source, err := dem.Open(names, dem.Options{CRS: settings.CRS, ZUnit: settings.ZUnit, Nodata: settings.Nodata})
	if err != nil {
		return nil, err
	}
	s := &Site{Settings: settings, Source: source, Grid: source.Grid(), MemoryLimit: settings.MemoryLimit()}
	if settings.CellSize > 0 {
		s.Grid = coarsening.Grid(s.Grid, settings.CellSize)
	}
	s.info = s.describe()
	mergeWarnings(&s.Warnings, source.Warnings())
	if err := cmp.Or(s.readMask(), s.readBurnLines()); err != nil {
		return nil, err
	}
	for _, sink := range settings.Sinks {
		requests, err := s.Requests(sink, "", "")
		if err != nil {
			return nil, fmt.Errorf("--sink: %w", err)
		}
		for _, r := range requests {
			if _, inside := s.Grid.CellAt(r.Point); !inside {
				return nil, fmt.Errorf("the sink at %s lies outside the DEM, %s", r, s.extent())
			}
			s.sinks = append(s.sinks, r.Point)
		}
	}
	return s, nil
}

func mergeWarnings(into *warn.List, warnings []dem.Warning) {
	for _, w := range warnings {
		into.Merge(warn.Warning(w))
	}
}

func (s *Site) readBurnLines() error {
	if s.Settings.Burn == "" {
		return nil
	}
	options := features.Options{Table: s.Settings.Options, Layer: "streams", Shape: features.Lines}
	set, err := features.Read(s.Settings.Burn, options)
	if err != nil {
		return err
	}
	s.Warnings.Merge(set.Doubt)
	placed, err := set.On(s.Grid)
	if err != nil {
		return err
	}
	for _, f := range placed {
		for _, part := range f.Parts {
			bound := part.Bound()
			isLine := len(part) > 1 && !math.IsNaN(bound.Left()+bound.Top())
			if isLine && bound.Intersects(s.Grid.Bound()) {
				s.burnLines = append(s.burnLines, part)
			}
		}
	}
	if len(s.burnLines) == 0 {
		return fmt.Errorf("%s: it has no line on the DEM, %s; check that it holds lines, and its CRS",
			s.Settings.Burn, s.extent())
	}
	return nil
}

// Name is the DEM's name for messages and titles.
func (s *Site) Name() string {
	name := filepath.Base(s.Settings.DEM[0])
	if others := len(s.Settings.DEM) - 1; others > 0 {
		return fmt.Sprintf("%s and %d more", name, others)
	}
	return name
}

func (s *Site) extent() string {
	b := s.Grid.Bound()
	return fmt.Sprintf("whose extent is x %.8g to %.8g, y %.8g to %.8g", b.Left(), b.Right(), b.Bottom(), b.Top())
}

// findings are those that are known before any height is read.
func (s *Site) findings() Findings {
	f := Findings{Doubts: slices.Clone(s.Warnings)}
	if s.folder != nil {
		f.Repairs = *s.folder.Repairs
	}
	return f
}

// LeadThrough has the flow pass through roads and culverts. A routed folder's flow is fixed, so it refuses any that
// would change it.
func (s *Site) LeadThrough(works *culvert.Works) error {
	if s.folder != nil && s.Settings.FlowDirection == "" && works.WouldCut(s.Grid) {
		advice := "name the DEM in place of the folder, which works at any size"
		if len(works.Culverts) == 0 {
			advice += ", or give --assume-culverts none to keep the flow as it is"
		}
		return results.Usage("%s is routed already, so no culvert of --crossings can be opened in it; %s",
			s.folder.dir, advice)
	}
	s.Works = works
	return nil
}
