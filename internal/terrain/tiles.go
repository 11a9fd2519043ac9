// This file hands a site that does not fit in memory to the router that works tile by tile.

package terrain

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/warn"
)

// TiledJob is a command's wish to route a site tile by tile.
type TiledJob struct {
	tiled.Plan
	Dir      string   // of the results
	Settings any      // all of the command's, which must be the same for the job to go on
	Inputs   []string // the names of what else it reads, which must be the same too
	Progress *results.Progress
}

// needingMemory names a flag that was given and cannot be applied tile by tile, if there is one.
func (s *Site) needingMemory() string {
	set := s.Settings
	for _, c := range []struct {
		flag    string
		isGiven bool
	}{
		{"--cell-size", s.isCoarsened()}, {"--flow-direction", set.FlowDirection != ""}, {"--mask", set.Mask != ""},
		{"--edge closed", set.Edge == "closed"}, {"--sink", len(set.Sinks) > 0}, {"--sink-depth", set.SinkDepth > 0},
		{"the public source", set.isPublic()},
	} {
		if c.isGiven && s.folder == nil {
			return c.flag
		}
	}
	return ""
}

// BeginTiles starts the job, or takes up one that was interrupted.
// Its errors begin with the reason why the site does not fit in memory, where that helps.
func (s *Site) BeginTiles(job TiledJob, tooLarge error) (*tiled.Job, error) {
	if flag := s.needingMemory(); flag != "" && tooLarge != nil {
		return nil, fmt.Errorf("%w; or drop %s, which cannot be applied tile by tile", tooLarge, flag)
	}
	job.Memory = s.MemoryLimit
	identity := map[string]string{"the version of basintime": results.Version}
	for _, field := range results.FieldsOf(job.Settings) {
		text, _ := json.Marshal(field.Value)
		identity["the setting "+field.Name] = string(text)
	}
	identity["the setting defaults"] += fmt.Sprint(s.Settings.Rules)
	identity["the DEM"] = fmt.Sprint(rasters.StampOf(s.InputFiles()))
	for _, name := range append(job.Inputs, s.Settings.Burn) {
		identity["the file "+name] = fmt.Sprint(rasters.StampOf(features.FilesBehind(name)))
	}
	scratch := tiled.Scratch{Dir: job.Dir, Identity: identity}
	begun, err := tiled.Begin(s.land(), job.Plan, scratch, job.Progress)
	if errors.Is(err, tiled.ErrMemory) && tooLarge != nil {
		err = fmt.Errorf("%w; %w", tooLarge, err)
	}
	return begun, err
}

func (s *Site) land() tiled.Land {
	set := s.Settings
	land := tiled.Land{
		Grid: s.Grid, BlockRows: 1, MaxVoid: set.MaxVoid, Fill: set.Depressions == "fill", Screen: s.screenTile,
		Sea: tiled.Sea{Zeros: set.Sea != "none", BelowZero: set.Sea == "below-zero"},
		Read: func(w dem.Window) (_ []float32, warnings warn.List, _ error) {
			d, doubts, err := s.Source.Read(w)
			mergeWarnings(&warnings, doubts)
			if err != nil {
				return nil, nil, err
			}
			return d.Heights, warnings, nil
		},
	}
	files := s.Files()
	if first, err := rasters.Describe(files[:min(1, len(files))]); err == nil && len(first) == 1 {
		land.BlockRows = first[0].BlockRows
	}
	if set.Sea == "auto" && set.Detects() && s.isOnEarth() {
		land.Sea.FloorDepth = lowestLand
	}
	if len(s.burnLines) > 0 {
		land.Burn = func(d *dem.DEM) *dem.DEM { return (&Terrain{DEM: d, site: s}).burned() }
	}
	if set.crossesWater() {
		land.CrossesVoids, land.Sea.TrimReach = set.MaxVoid > 0, int(tidalWidth/grids.CellSide(s.Grid))+2
		land.Sea.Trim = func(d *dem.DEM, sea []int32) []int32 { return withoutTidalRivers(d, sea, grids.CellSide(s.Grid)) }
	}
	if s.Works != nil {
		land.Open = s.openTile
	}
	if s.folder != nil {
		land.Directions = s.folder.directions
	}
	return land
}

func (s *Site) openTile(d *dem.DEM) ([]culvert.Opening, error) {
	own := *s
	own.Works = s.Works.Within(d.Grid)
	t := &Terrain{DEM: d, site: &own}
	err := t.openCulverts()
	return t.Openings, err
}

// screenTile is the part of screen that needs only the land nearby.
func (s *Site) screenTile(d *dem.DEM) warn.List {
	t := &Terrain{DEM: d, site: s}
	if s.checkRelief(d) != nil {
		return nil
	}
	if s.Settings.repairs() {
		check := NewScreen(d)
		check.KeepZeros = s.Settings.Sea == "none"
		check.RemoveFalseValues()
	}
	t.doubtValues()
	return t.Warnings
}

// RouteTiles routes a job that BeginTiles began, and gives the warnings about the whole DEM.
func (s *Site) RouteTiles(job *tiled.Job) (*tiled.Flow, warn.List, error) {
	flow, err := job.Route()
	if errors.Is(err, tiled.ErrNoRelief) {
		err = fmt.Errorf("%s: %w", s.Name(), err)
	}
	if err != nil {
		return nil, nil, err
	}
	found, warnings := flow.Findings, slices.Clone(s.Warnings)
	for _, w := range found.Warnings {
		switch w.Code {
		case "too_steep", "not_heights": // which one tile of cliffs or terraces does not show
			if found.IsUsual(w.Code) {
				warnings.Merge(w)
			}
		case "untagged_nodata":
			warnings.Add(w.Code, "in the first part of the DEM that has any, %s", w.Message)
		default:
			warnings.Merge(w)
		}
	}
	if found.False > 0 {
		warnings.Add("false_heights", "%d cells hold values that the land around them does not lead to; they are "+
			"treated as nodata, unless --repair none is given", found.False)
	}
	if found.Filled > 0 {
		warnings.Merge(voidsFilled(found.Filled, "the DEM"))
	}
	whole := &Terrain{DEM: &dem.DEM{Grid: s.Grid}}
	warnings.Merge(whole.voidsCrossed(found.Crossed, "the DEM"))
	if found.TooLarge > 0 {
		warnings.Add("void_too_large", "%d cells lie in voids that do not fit in memory; those that land encloses were "+
			"made level at their lowest shore, and rivers end at the others; raise --max-memory, or fill the voids first",
			found.TooLarge)
	}
	if found.SeaFloor > 0 {
		warnings.Add("sea_floor", "%d cells of sea floor were raised to 0, so that rivers end at the coast; "+
			"with --sea none they go on under water", found.SeaFloor)
	}
	if found.Sea > 0 {
		warnings.Add("sea", "rivers end at %d cells of height 0 along the DEM's edge, which are taken as the sea; "+
			"with --sea none they go on across it", found.Sea)
	}
	s.doubtEdge(flow, &warnings)
	return flow, warnings, nil
}

// doubtEdge warns of a DEM that is mostly one basin amid nodata, since its leaks are mended only in memory.
func (s *Site) doubtEdge(flow *tiled.Flow, warnings *warn.List) {
	const mostData, leastBasin, negligible = 0.85, 0.4, 0.01
	var data float64
	for _, part := range flow.Parts {
		data += float64(part.Own)
	}
	leak := 1 - float64(flow.Largest().Cells)/data
	mayBeClipped := s.Settings.looksForClip() && s.folder == nil && flow.Findings.HasVoids && flow.Findings.Sea == 0
	if mayBeClipped && data < mostData*float64(s.Grid.Cells()) && leak < 1-leastBasin && leak > negligible {
		warnings.Add("clipped_basin", "the DEM may be clipped to one basin, of which %.0f%% drains out across its edge; "+
			"that is led to the outlet only if the DEM fits in memory, so raise --max-memory or --cell-size, "+
			"or give --edge open if it is not one basin", 100*leak)
	}
}
