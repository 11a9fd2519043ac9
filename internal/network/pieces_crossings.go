package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/windowing"
)

// This file finds the crossings of a tiled DEM tile by tile, and times each in a window that holds its basin.

// placedCrossing is a crossing with the extent of its basin on the whole grid.
type placedCrossing struct {
	*crossings.Crossing
	basin dem.Window
}

func (p *piecework) timeCrossings() error {
	err := p.listCrossings()
	var pending []*placedCrossing
	for _, c := range p.roads.Timeable() {
		basin, extentErr := p.ExtentAbove(c.At.Col, c.At.Row)
		pending, err = append(pending, &placedCrossing{c, basin}), cmp.Or(err, extentErr)
	}
	slices.SortStableFunc(pending, func(a, b *placedCrossing) int { return cmp.Compare(p.bytesOf(b), p.bytesOf(a)) })
	done := p.Pace().Count(len(pending), "crossings")
	for len(pending) > 0 && err == nil {
		pending, err = p.timeFirst(pending, done)
	}
	p.roads.Shade(p.overview)
	return err
}

func (p *piecework) listCrossings() (err error) {
	for _, tile := range p.Tiles() {
		if !p.roads.Touches(p.Grid.Crop(p.windowOf(tile.Window))) {
			continue
		}
		t, err := p.Window(p.windowOf(tile.Window))
		if err = cmp.Or(err, p.progress.Err()); err != nil {
			return err
		}
		p.roads.Find(t, tile.Window)
	}
	links, isOneBasin := p.linksByFoot(), p.exit >= 0
	linkBelow := func(at dem.Window) (link *streams.Stream) {
		err = cmp.Or(err, p.Follow(at.Col, at.Row, func(col, row int) bool {
			link = links[row*p.Grid.Cols+col]
			return link == nil
		}))
		return link
	}
	p.roads.List(linkBelow, isOneBasin, &p.Warnings)
	for _, o := range p.Openings {
		if !isOneBasin || linkBelow(grids.CellIn(o.Window, o.Cells[0])) != nil {
			p.roads.Openings = append(p.roads.Openings, o.Opening)
		}
	}
	return err
}

// around is the window for a crossing's basin. It has room for the cell below, and for the divide to move a little
// on coarser cells.
func (p *piecework) around(c *placedCrossing) dem.Window {
	return c.basin.Grow(windowing.Clearance + max(c.basin.Cols, c.basin.Rows)/32).Intersect(p.Grid.Whole())
}

func (p *piecework) bytesOf(c *placedCrossing) int64 {
	return p.bytesFor(p.around(c), c.Cells, p.bytesPerCrossingCell())
}

// room is the memory that is left beside the links.
func (p *piecework) room() int64 { return p.Spare() - linkBytes*int64(len(p.Streams)) }

// coarseness is how many times as wide the cells must be for a crossing's basin to fit.
func (p *piecework) coarseness(c *placedCrossing) int {
	times := max(float64(p.bytesOf(c))/float64(p.room()), float64(c.Cells)/float64(p.sizes.most))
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
	withTile := window.Union(p.windowOf(p.TileAt(first.At.Col, first.At.Row).Window))
	if factor == 1 && p.bytesFor(withTile, first.Cells, p.bytesPerCrossingCell()) <= p.room() {
		window = withTile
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
	within, err := p.job.Within(t.DEM.Grid)
	if err != nil {
		return nil, err
	}
	room := p.room() - p.bytesFor(t.Window, 0, 0)
	cellsOf := func(i int) int { return group[i].Cells / (factor * factor) }
	return rest, withinMemory(room, len(group), p.bytesPerCrossingCell(), cellsOf, p.progress, func(i int) {
		if factor == 1 {
			group[i].Time(within, t)
		} else {
			group[i].TimeCoarsely(within, t)
		}
		done()
	})
}
