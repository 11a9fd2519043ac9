package terrain

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Target is the one basin that a command wants.
type Target struct {
	Outlet       string  // X,Y or a file with one point; empty for the largest basin
	CRS          string  // of the outlet; empty for the file's or the DEM's
	ExpectedArea float64 // km2; 0 if unknown
	Snap         *float64
}

// Delineation is all that is kept of the terrain once a basin is found, so that the rest can be freed.
type Delineation struct {
	Basin       *flowroute.Basin
	Outlet      snapping.Outlet
	Relief      *report.Relief
	DEM         Info
	Embankments []culvert.Embankment // that were cut in the basin's heights
	Warnings    warn.List            // about the terrain and the outlet
}

// Delineate routes as much of the site as one basin needs, and cuts it out. Progress runs from 0 to 40.
func (s *Site) Delineate(target Target, progress *results.Progress) (*Delineation, error) {
	request, err := s.oneRequest(target)
	if err != nil {
		return nil, err
	}
	routed, err := s.loadFor(request, target.Snap, progress)
	if err != nil {
		return nil, err
	}
	memory.Release(routed.DEM.Cells())
	progress.Stage(40, "finding the basin")
	var outlet snapping.Outlet
	if request == nil {
		outlet.Cell = routed.Network.LargestOutlet()
	} else if outlet, err = routed.FindOutlet(*request, target.Snap); err != nil {
		return nil, err
	}
	routed.isForOneBasin = true
	found, err := routed.Delineate(outlet, false)
	if err != nil {
		return nil, err
	}
	found.Relief = report.NewRelief(routed.DEM, found.Basin.Window)
	return found, nil
}

// loadFor routes what a request needs, which is everything if there is none.
func (s *Site) loadFor(
	request *snapping.Request, snap *float64, progress *results.Progress,
) (routed *Terrain, err error) {
	if request == nil && s.IsRouted() && s.Afford(s.Extent, BasinBytes/4) != nil {
		request, snap = s.largestOnRouted(), new(0.0)
	}
	if request == nil {
		if err := s.Afford(s.Extent, BasinBytes/4); err != nil { // the largest basin often takes half the DEM
			return nil, err
		}
		return s.Load(s.Extent, progress, 40)
	}
	err = s.Visit(Visit{
		Requests: []snapping.Request{*request}, Snap: snap,
		Pending: func(int) bool { return true },
		Load:    func(w dem.Window) (*Terrain, error) { return s.Load(w, progress, 40) },
		Fail:    func(_ int, problem error) error { return problem },
		Settle: func(t *Terrain, _ []int) error {
			routed = t
			return nil
		},
	})
	return routed, err
}

// Delineate cuts out the basin above an outlet, without its relief, and gives it the warnings that concern it.
// The caller says whether it will keep the terrain in memory.
func (t *Terrain) Delineate(outlet snapping.Outlet, keepsTerrain bool) (*Delineation, error) {
	found, err := t.cutOut(outlet, keepsTerrain)
	if err != nil {
		return nil, err
	}
	basin := found.Basin
	found.Warnings.Merge(slices.Concat(t.warningsAbout(basin), outlet.Warnings, t.site.sourceWarnings(basin))...)
	if t.unsure[outlet.Cell] && !found.Warnings.Has("windowed") {
		found.Warnings.Add("windowed", "only a window of the DEM was routed, and a lake or plain beside the basin "+
			"reaches beyond it, so more may drain to the outlet; %s", routeFirst)
	}
	const lowestPolder = -7 // m
	if basin.Height(0) < lowestPolder && t.site.Settings.Sea == "auto" && basin.LongestPath().Profile[0] > 0 {
		found.Warnings.Add("below_sea_level", "the outlet lies %.0f m below sea level; if the DEM includes the sea "+
			"floor, give --sea below-zero, so that the river ends at the coast", -basin.Height(0))
	}
	return found, nil
}

func (t *Terrain) cutOut(outlet snapping.Outlet, keepsTerrain bool) (*Delineation, error) {
	cells := int(t.Network.Accumulation[outlet.Cell])
	if cells < 2 {
		advice := "move it onto a stream, or raise --snap"
		if last := len(outlet.Warnings) - 1; last >= 0 {
			advice += " (" + outlet.Warnings[last].Message + ")"
		}
		return nil, fmt.Errorf("nothing drains to the outlet; %s", advice)
	}
	if err := t.affordBasin(cells, keepsTerrain); err != nil {
		return nil, err
	}
	extract := t.Network.Basin
	if t.isForOneBasin {
		extract = t.Network.IntoBasin
	}
	basin, err := extract(t.DEM, outlet.Cell)
	if err != nil {
		return nil, err
	}
	if t.site.Settings.isOneBasin() {
		basin.Truncated = t.lacksPartOfMask
	}
	const allThere = 0.03 // of a known area
	if t.site.Settings.Rules.TrustsArea && math.Abs(basin.Areas[0]/units.Km2/outlet.ExpectedArea-1) <= allThere {
		basin.Truncated = false
	}
	return &Delineation{Basin: basin, Outlet: outlet, DEM: t.Info(), Embankments: t.CutEmbankments(basin)}, nil
}

// CutEmbankments lowers those of a basin in its heights, unless repairs are off.
func (t *Terrain) CutEmbankments(b *flowroute.Basin) []culvert.Embankment {
	if !t.site.Settings.repairs() {
		return nil
	}
	return culvert.Cut(b)
}

// oneRequest reads the target's outlet; nil asks for the largest basin.
func (s *Site) oneRequest(target Target) (*snapping.Request, error) {
	if target.Outlet == "" {
		return nil, nil
	}
	requests, err := s.Requests(target.Outlet, target.CRS, "outlet")
	if err != nil {
		return nil, err
	}
	if len(requests) != 1 {
		return nil, fmt.Errorf("%s: it holds %d points, and `run` takes one; use `basintime batch --outlets` for many",
			target.Outlet, len(requests))
	}
	requests[0].ExpectedArea = target.ExpectedArea
	return &requests[0], s.CheckOnGrid(requests[0], target.Snap)
}
