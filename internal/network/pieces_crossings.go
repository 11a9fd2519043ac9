// This file finds the crossings of a tiled DEM tile by tile, and times each in a window that holds its basin.

package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// placedCrossing is a crossing with its place on the whole grid.
type placedCrossing struct {
	Crossing
	at, basin dem.Window
	cells     int // of its basin
	warnings  warn.List
}

func (p *piecework) timeCrossings() error {
	if p.inventory == nil {
		return nil
	}
	all, err := p.findCrossings()
	if err != nil {
		return err
	}
	pending := slices.DeleteFunc(slices.Clone(all), func(c *placedCrossing) bool { return c.Reason != "" })
	slices.SortStableFunc(pending, func(a, b *placedCrossing) int { return cmp.Compare(p.bytesOf(b), p.bytesOf(a)) })
	done := p.Pace().Count(len(pending), "crossings")
	for len(pending) > 0 && err == nil {
		pending, err = p.timeFirst(pending, done)
	}
	if err != nil {
		return err
	}
	w := &sweeper{Network: p.Network, routed: &terrain.Terrain{DEM: p.overview, Warnings: p.Warnings}}
	for i, c := range all {
		c.ID = i + 1
		if c.cells > 0 {
			c.cell = nearestCell(p.overview.Grid, p.Grid.Center(c.at.Row*p.Grid.Cols+c.at.Col))
		}
		w.noteWarnings(&c.Crossing, c.warnings)
		p.Crossings = append(p.Crossings, c.Crossing)
	}
	p.completeRows()
	w.shadeCrossings()
	return nil
}

func nearestCell(g dem.Grid, at orb.Point) int {
	col, row := g.Locate(at)
	return max(0, min(int(row), g.Rows-1))*g.Cols + max(0, min(int(col), g.Cols-1))
}

// findCrossings lists the crossings in the order of their rows.
func (p *piecework) findCrossings() (all []*placedCrossing, err error) {
	isPlaced := make([]bool, len(p.inventory.Culverts))
	for _, tile := range p.Tiles() {
		works := p.inventory.Within(p.Grid.Crop(p.windowOf(tile.Window)))
		if works == nil {
			continue
		}
		t, err := p.Window(p.windowOf(tile.Window))
		if err = cmp.Or(err, p.progress.Err()); err != nil {
			return nil, err
		}
		w := &sweeper{Network: p.Network, routed: t}
		for _, site := range works.Crossings(t.Network, t.Openings, p.search) {
			at := windowOf(t.DEM.Grid, site.Cell)
			at.Col, at.Row = at.Col+t.Window.Col, at.Row+t.Window.Row
			isGiven := site.Culvert != culvert.Assumed
			if site.Cell == culvert.OffData || !grids.Holds(tile.Window, at) || (isGiven && isPlaced[site.Culvert]) {
				continue
			}
			c := &placedCrossing{Crossing: w.newCrossing(site), at: at, cells: int(t.Network.Accumulation[site.Cell])}
			c.warnings = w.doubtsOf(&c.Crossing)
			if isGiven {
				isPlaced[site.Culvert] = true
			}
			all = append(all, c)
		}
	}
	for i, pipe := range p.inventory.Culverts {
		if site := (culvert.Crossing{Cell: culvert.OffData, Culvert: i}); !isPlaced[i] {
			site.At = [2]float64{math.NaN(), math.NaN()}
			if len(pipe) > 0 {
				site.At = p.inventory.Place(i)
			}
			all = append(all, &placedCrossing{Crossing: (&sweeper{Network: p.Network}).newCrossing(site)})
		}
	}
	culvert.InListOrder(all, func(c *placedCrossing) culvert.Crossing { return c.site })
	return p.linkCrossings(all)
}

// linkCrossings gives each its link and the extent of its basin. With an outlet, only those of its basin are kept.
func (p *piecework) linkCrossings(all []*placedCrossing) (kept []*placedCrossing, err error) {
	links := make(map[int]*Stream, len(p.Streams))
	for i, s := range p.Streams {
		cell, _ := p.Grid.CellAt([2]float64{s.X, s.Y})
		links[cell] = &p.Streams[i]
	}
	linkBelow := func(col, row int) (link *Stream) {
		err = cmp.Or(err, p.Follow(col, row, func(col, row int) bool {
			link = links[row*p.Grid.Cols+col]
			return link == nil
		}))
		return link
	}
	leftOut := 0
	for _, c := range all {
		var link *Stream
		if c.cells > 0 {
			link = linkBelow(c.at.Col, c.at.Row)
		}
		isGiven := c.site.Culvert != culvert.Assumed
		if p.exit >= 0 && link == nil && !math.IsNaN(c.site.At.X()) {
			if isGiven {
				leftOut++
			}
			continue
		}
		kept = append(kept, c)
		if link != nil {
			c.StreamID = link.ID
		}
		if c.cells > 0 && err == nil {
			c.basin, err = p.ExtentAbove(c.at.Col, c.at.Row)
		}
	}
	for _, o := range p.Openings {
		if p.exit < 0 || linkBelow(o.At(0)) != nil {
			p.openings = append(p.openings, o.Opening)
		}
	}
	p.warnOfList(leftOut, len(kept))
	return kept, err
}

// around is the window for a crossing's basin. It has room for the cell below, and for the divide to move a little
// on coarser cells.
func (p *piecework) around(c *placedCrossing) dem.Window {
	return c.basin.Grow(terrain.WindowClearance + max(c.basin.Cols, c.basin.Rows)/32).Intersect(p.Grid.Whole())
}

func (p *piecework) bytesOf(c *placedCrossing) int64 {
	return p.bytesFor(p.around(c), c.cells, p.bytesPerCrossingCell())
}

// room is the memory that is left beside the links.
func (p *piecework) room() int64 { return p.Spare() - linkBytes*int64(len(p.Streams)) }

// coarseness is how many times as wide the cells must be for a crossing's basin to fit.
func (p *piecework) coarseness(c *placedCrossing) int {
	times := max(float64(p.bytesOf(c))/float64(p.room()), float64(c.cells)/float64(p.sizes.most))
	if times = max(times, float64(grids.Cells(p.around(c)))/dem.MaxCells); times <= 1 {
		return 1
	}
	const routing = 1.5 // times the memory, since the coarse cells are routed anew
	return int(math.Ceil(math.Sqrt(routing * times)))
}

// timeFirst times the first of some crossings, which is the largest, and all that can share its window.
func (p *piecework) timeFirst(pending []*placedCrossing, done func()) (rest []*placedCrossing, err error) {
	first := pending[0]
	window, factor := p.around(first), p.coarseness(first)
	if wider := window.Union(p.windowOf(p.TileAt(first.at.Col, first.at.Row).Window)); factor == 1 &&
		p.bytesFor(wider, first.cells, p.bytesPerCrossingCell()) <= p.room() {
		window = wider
	}
	var group []*placedCrossing
	for _, c := range pending {
		if p.coarseness(c) == factor && grids.Holds(window, p.around(c)) {
			group = append(group, c)
		} else {
			rest = append(rest, c)
		}
	}
	memory.Release(grids.Cells(window))
	var t *terrain.Terrain
	if factor == 1 {
		t, err = p.Window(window)
	} else {
		t, err = p.Coarser(window, factor)
	}
	if err != nil {
		return nil, err
	}
	w, err := p.sweeperOn(t)
	if err != nil {
		return nil, err
	}
	w.room = p.room() - p.bytesFor(t.Window, 0, 0)
	cellsOf := func(i int) uint32 { return uint32(min(math.MaxUint32, group[i].cells/(factor*factor))) }
	return rest, w.withinMemory(len(group), p.bytesPerCrossingCell(), cellsOf, func(i int) {
		defer done()
		if c := group[i]; factor > 1 {
			c.warnings = slices.Concat(w.timeCoarsely(&c.Crossing), c.warnings)
		} else {
			c.cell = (c.at.Row-window.Row)*window.Cols + c.at.Col - window.Col
			c.warnings = slices.Concat(w.timeOrExplain(&c.Crossing), c.warnings)
		}
	})
}

// timeCoarsely times a crossing on the coarse stream that has its area, if there is one.
func (w *sweeper) timeCoarsely(c *Crossing) warn.List {
	size := grids.MiddleCell(w.routed.DEM.Grid).Height
	cell, isFound := w.streamOfArea(c, size)
	if !isFound {
		c.Reason = fmt.Sprintf("its basin does not fit in memory, and on cells of %.3g m it is not the same; "+
			"raise --max-memory", size)
		return nil
	}
	c.cell = cell
	warnings := w.timeOrExplain(c)
	c.X, c.Y = c.site.At.X(), c.site.At.Y()
	warnings.Add("basin_coarsened", "its basin does not fit in memory, so its figures are from cells of %.3g m, "+
		"as with --cell-size; raise --max-memory to have them from the DEM's own", size)
	return warnings
}

// streamOfArea looks nearest first, so that the outlet does not slide along its river for a better match.
func (w *sweeper) streamOfArea(c *Crossing, cellSize float64) (cell int, isFound bool) {
	const tolerance = 0.05
	for _, cells := range []float64{1, 3, 10} {
		outlet, err := w.routed.FindOutlet(terrain.Request{Point: c.site.At, ExpectedArea: c.Area}, new(cells*cellSize))
		if err == nil && math.Abs(culvert.AreaAt(w.routed.Network, outlet.Cell)/units.Km2/c.Area-1) <= tolerance {
			return outlet.Cell, true
		}
	}
	return 0, false
}
