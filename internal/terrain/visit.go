package terrain

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/windowing"
)

// Visit is the work of finding the basins of some requests, reading no more of the DEM than they need.
// The windows depend on all the requests, pending or not, so resuming and sharding change no result.
type Visit struct {
	Requests []snapping.Request
	Snap     *float64
	Pending  func(request int) bool
	Load     func(dem.Window) (*Terrain, error)     // Site.Load, with the caller's progress
	Settle   func(t *Terrain, requests []int) error // the terrain is enough for these
	Fail     func(request int, problem error) error // what it returns ends the visit
}

// want is the window that one request needs next.
type want struct {
	request int
	window  dem.Window
	doubts  int // how often it was widened only in case more drains to the basin
}

type visit struct {
	work Visit
	*Site
	guide    func() *dem.DEM
	isForced bool // the whole DEM does not fit in memory
}

// Visit routes the whole DEM if that is about as quick. Otherwise it groups the requests by square blocks, and reads
// a window for each group, which grows until its basins are clear of the border.
func (s *Site) Visit(work Visit) error {
	v := visit{work, s, sync.OnceValue(s.readGuide), s.Afford(s.Extent, 0) != nil}
	block := 2048
	for block > 4*windowing.Clearance && s.Afford(dem.Window{Cols: 3 * block, Rows: 3 * block}, 0) != nil {
		block /= 2
	}
	var all []want
	groups := map[int][]want{}
	for i, r := range work.Requests {
		first := want{request: i, window: v.firstWindow(r, block/4)}
		col, row := s.Grid.Locate(r.Point)
		key := int(row)/block*s.Grid.Cols + int(col)/block
		all, groups[key] = append(all, first), append(groups[key], first)
	}
	toRead := 0
	for _, group := range groups {
		toRead += grids.Cells(unionOf(group))
	}
	if len(all) > 0 && v.prefersWhole(toRead) {
		return v.inWindow(s.Extent, all, 0)
	}
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		if err := v.satisfy(groups[key], 0); err != nil {
			return err
		}
	}
	return nil
}

func unionOf(wants []want) dem.Window {
	union := wants[0].window
	for _, w := range wants {
		union = union.Union(w.window)
	}
	return union
}

// fewFiles is the most that a DEM in one piece has, with its sidecars.
const fewFiles = 8

// prefersWhole tells that windows of so many cells in all would save too little to be worth their doubts.
func (v visit) prefersWhole(cells int) bool {
	const quick = 1 << 24 // cells, which take about a second
	isSmall := grids.Cells(v.onSource(v.Extent)) <= quick && len(v.Source.Files()) <= fewFiles
	savesLittle := isSmall || 2*cells > grids.Cells(v.Extent)
	return (v.Settings.isOneBasin() && v.folder == nil) || (savesLittle && !v.isForced && !v.Settings.isPublic())
}

// satisfy reads one window for all the wants if that fits, and otherwise splits them in two.
func (v visit) satisfy(wants []want, round int) error {
	if !slices.ContainsFunc(wants, func(w want) bool { return v.work.Pending(w.request) }) {
		return nil
	}
	const mostRounds = 40
	union := unionOf(wants)
	if len(v.work.Requests) == 1 && v.prefersWhole(grids.Cells(union)) {
		union = v.Extent
	}
	roomForBasins := BasinBytes / 4 * min(1, len(wants)-1) // in a shared window
	switch {
	case round < mostRounds && v.Afford(union, roomForBasins) == nil:
		return v.inWindow(union, wants, round)
	case len(wants) == 1:
		return v.work.Fail(wants[0].request, v.errWindowTooLarge(union))
	}
	wants = slices.Clone(wants)
	slices.SortStableFunc(wants, func(a, b want) int { return grids.Cells(a.window) - grids.Cells(b.window) })
	if err := v.satisfy(wants[:len(wants)/2], round); err != nil {
		return err
	}
	return v.satisfy(wants[len(wants)/2:], round)
}

// inWindow settles the requests for which a window is enough, and widens it for the others.
func (v visit) inWindow(w dem.Window, wants []want, round int) error {
	growing, err := v.settleClear(w, wants)
	if err != nil || len(growing) == 0 {
		return err
	}
	memory.Release(grids.Cells(w))
	return v.satisfy(growing, round+1)
}

func (v visit) settleClear(w dem.Window, wants []want) (growing []want, err error) {
	var t *Terrain
	if err = v.Afford(w, 0); err == nil {
		t, err = v.work.Load(w)
	}
	if err != nil {
		return v.afterFailure(w, wants, err)
	}
	var settled []int
	t.unsure = map[int]bool{}
	for _, wanted := range wants {
		if w != v.Extent {
			if next := v.nextWant(t, wanted); !grids.Holds(w, next.window) {
				growing = append(growing, next)
				continue
			}
		}
		settled = append(settled, wanted.request)
	}
	if len(settled) == 0 {
		return growing, nil
	}
	v.doubtWindow(t)
	return growing, v.work.Settle(t, settled)
}

// doubtWindow warns where a window was routed and nothing showed the wide hollows of the whole DEM.
// Delineate has its own warning for a doubt that was seen.
func (v visit) doubtWindow(t *Terrain) {
	switch {
	case t.Window == v.Extent || v.folder != nil || v.Settings.isPublic():
	case v.isForced && len(v.work.Requests) > 1:
		t.Doubts.Add("windowed", "the DEM does not fit in %s, so it was routed in windows; "+
			"where a lake or plain reaches beyond its window, a basin can differ from that of the whole DEM; %s",
			memory.FormatSize(v.MemoryLimit), routeFirst)
	case v.guide() == nil && (len(t.unsure) == 0 || len(v.work.Requests) > 1):
		t.Doubts.Add("windowed", "only a window of this large DEM was routed, so a closed hollow that is wider than "+
			"the window, and overflows into the basin, would go unseen; %s", routeFirst)
	}
}

// afterFailure looks wider once if the window is all lake, sea or nodata. Any other fault is that of its requests.
func (v visit) afterFailure(w dem.Window, wants []want, problem error) (growing []want, err error) {
	_, isFeatureless := errors.AsType[reliefError](problem)
	for _, wanted := range wants {
		if isFeatureless && w != v.Extent && wanted.doubts == 0 {
			growing = append(growing, want{wanted.request, w.Grow(max(w.Cols, w.Rows)).Intersect(v.Extent), 1})
			continue
		}
		reason := problem
		if isFeatureless && w != v.Extent {
			reason = fmt.Errorf("around the outlet %s: %w", v.work.Requests[wanted.request], problem)
		}
		if v.work.Pending(wanted.request) {
			if err := v.work.Fail(wanted.request, reason); err != nil {
				return nil, err
			}
		}
	}
	return growing, nil
}

// routeFirst is the cure for every doubt about a window.
const routeFirst = "to be sure, run `basintime route` on the DEM and name its folder in place of the DEM"
