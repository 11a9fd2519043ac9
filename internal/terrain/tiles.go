// This file hands a site that does not fit in memory to the router that works tile by tile.

package terrain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/identity"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/screening"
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
	id := identity.Of(job.Settings, slices.Concat(s.InputFiles(), job.Inputs))
	id["version of basintime"], id["set of defaults"] = results.Version, fmt.Sprint(s.Settings.Rules)
	scratch := tiled.Scratch{Dir: job.Dir, Identity: id}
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
		land.Sea.FloorDepth = screening.LowestLand
	}
	if len(s.burnLines) > 0 {
		land.Burn = &tiled.Burn{Lines: s.burnLines, Depth: set.BurnDepth, Bridges: s.bridgesOn}
	}
	if set.crossesWater() {
		land.CrossesVoids, land.Sea.TrimReach = set.MaxVoid > 0, int(screening.TidalWidth/grids.CellSide(s.Grid))+2
		land.Sea.Trim = func(d *dem.DEM, sea []int32) []int32 {
			return screening.WithoutTidalRivers(d, sea, grids.CellSide(s.Grid))
		}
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
	inTile := *s
	inTile.Works = s.Works.Within(d.Grid)
	t := &Terrain{DEM: d, site: &inTile}
	err := t.openCulverts()
	return t.Openings, err
}

// RouteTiles routes a job that BeginTiles began.
func (s *Site) RouteTiles(job *tiled.Job) (*tiled.Flow, Findings, error) {
	flow, err := job.Route()
	if errors.Is(err, tiled.ErrNoRelief) {
		err = fmt.Errorf("%s: %w", s.Name(), err)
	}
	if err != nil {
		return nil, Findings{}, err
	}
	return flow, s.findingsOf(flow), nil
}
