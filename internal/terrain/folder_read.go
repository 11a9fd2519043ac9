// This file reads the flow of a routed folder, as far as a basin reaches.

package terrain

import (
	"cmp"
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/windowing"
)

// blockSide is that of the blocks in which the folder's rasters are stored.
const blockSide = 256

func readWindow[T gdal.Value](name string, w dem.Window) ([]T, error) {
	values := memory.Make[T](grids.Cells(w))
	first, last := w.Row/blockSide, (w.Row+w.Rows-1)/blockSide
	share := (last - first + parallel.Workers()) / parallel.Workers()
	problems := parallel.Collect(last-first+1, share, func(from, to int) error {
		raster, err := gdal.OpenRaster(name)
		if err != nil {
			return err
		}
		defer raster.Release()
		const blocksAtOnce = 16 // which stay in GDAL's cache
		for row := (first + from) * blockSide; row < (first+to)*blockSide; row += blockSide {
			for col := w.Col / blockSide * blockSide; err == nil && col < w.Col+w.Cols; col += blocksAtOnce * blockSide {
				part := w.Intersect(dem.Window{Col: col, Row: row, Cols: blocksAtOnce * blockSide, Rows: blockSide})
				err = gdal.ReadAs(raster, gdal.Window(part), values[(part.Row-w.Row)*w.Cols+part.Col-w.Col:], w.Cols)
			}
		}
		return err
	})
	return values, cmp.Or(problems...)
}

func (f *routedFolder) directions(w dem.Window) ([]d8.Direction, error) {
	codes, err := readWindow[uint8](f.raster(DirectionRaster), w)
	if err != nil {
		return nil, f.damaged(err)
	}
	return d8.FromEsri(codes), nil
}

// readRouted reads the terrain's window. The accumulation is that of the whole DEM, so a basin can be cut out only
// if it is clear of the window's border, where the flow is made to end.
func (t *Terrain) readRouted() error {
	f, w := t.site.folder, t.Window
	d, _, err := t.site.Source.Read(w)
	if err != nil {
		return err
	}
	directions, err := f.directions(w)
	if err != nil {
		return err
	}
	accumulation, err := readWindow[uint32](f.raster(AccumulationRaster), w)
	madeUp, madeUpErr := f.madeUp(w)
	if err := cmp.Or(err, madeUpErr); err != nil {
		return f.damaged(err)
	}
	t.noteMadeUp(madeUp)
	t.takeFlow(d, directions, accumulation)
	return t.checkRouted(directions)
}

// takeFlow makes a terrain of a window of a flow that was found before.
func (t *Terrain) takeFlow(heights *dem.DEM, directions []d8.Direction, accumulation []uint32) {
	w := t.Window
	t.DEM = heights
	for col, row := range (d8.Rim{Cols: w.Cols, Rows: w.Rows}).All() {
		if d := &directions[row*w.Cols+col]; *d < d8.Exit {
			if _, onGrid := d8.Neighbour(&t.DEM.Grid, col, row, *d); !onGrid {
				*d = d8.Exit
			}
		}
	}
	t.Network = flowroute.NewNetwork(t.DEM.Grid, d8.Recast[flowroute.Direction](directions), accumulation)
	if f := t.site.folder; f != nil {
		t.lacksPartOfMask = f.Heights.LacksPartOfMask
	}
}

// checkRouted makes sure that the three rasters belong together, since cutting out a basin trusts its counts.
func (t *Terrain) checkRouted(directions []d8.Direction) error {
	g, counts, step := &t.DEM.Grid, t.Network.Accumulation, d8.Steps(t.DEM.Cols)
	const manyCells = math.MaxUint32 // which stands for any greater count
	problems := parallel.Collect(g.Rows, 64, func(from, to int) error {
		for row := from; row < to; row++ {
			for col := range g.Cols {
				cell := row*g.Cols + col
				if cellset.IsMissing(t.DEM.Heights[cell]) != (directions[cell] == d8.NoData) {
					return errors.New("the heights and the directions differ in their nodata")
				}
				if d := directions[cell]; d < d8.Exit && counts[cell+step[d]] <= counts[cell] && counts[cell] < manyCells {
					return errors.New("the accumulation does not grow along the directions")
				}
			}
		}
		return nil
	})
	if err := cmp.Or(problems...); err != nil {
		return t.site.folder.damaged(err)
	}
	return nil
}

// largestOnRouted is the request for the largest basin, if the site is a routed folder.
func (s *Site) largestOnRouted() *snapping.Request {
	if s.folder == nil {
		return nil
	}
	at := orb.Point{s.folder.Largest.X, s.folder.Largest.Y}
	return &snapping.Request{Point: at, Given: at}
}

// windowOnRouted holds the basin above a cell of a view, and a margin for its map.
func (v visit) windowOnRouted(view windowing.View, outlet int) dem.Window {
	basin := view.Network.Extent(outlet)
	basin.Col, basin.Row = basin.Col+view.Window.Col, basin.Row+view.Window.Row
	if !grids.Holds(view.Window, basin.Grow(1).Intersect(v.Extent)) {
		at := view.Around(outlet, 0)
		basin = basin.Union(v.folder.extentAbove(at.Col, at.Row, v.Extent, func(w dem.Window) bool {
			return v.Afford(w, 0) == nil
		}))
	}
	const shareForMap = 16
	margin := max(windowing.Clearance, max(basin.Cols, basin.Rows)/shareForMap)
	return basin.Grow(margin).Intersect(v.Extent)
}

// extentAbove is the smallest window that holds all that drains through a cell. It reads only the blocks of
// directions that the basin meets, and gives up with a window that does not fit. A block that cannot be read is
// taken in, so that its fault shows when the window is.
func (f *routedFolder) extentAbove(col, row int, whole dem.Window, fits func(dem.Window) bool) dem.Window {
	type block struct {
		dem.Window
		grid       dem.Grid
		directions []d8.Direction
	}
	blocks, extent := map[[2]int]*block{}, dem.Window{Col: col, Row: row, Cols: 1, Rows: 1}
	var b *block
	for todo, last := [][2]int{{col, row}}, [2]int{-1, -1}; len(todo) > 0; {
		col, row := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		extent = extent.Union(dem.Window{Col: col, Row: row, Cols: 1, Rows: 1})
		if key := [2]int{col / readSide, row / readSide}; key != last {
			if b, last = blocks[key], key; b == nil {
				square := dem.Window{Col: key[0] * readSide, Row: key[1] * readSide, Cols: readSide, Rows: readSide}
				b = &block{Window: square.Grow(1).Intersect(whole)}
				var err error
				if b.directions, err = f.directions(b.Window); err != nil || !fits(extent) {
					return extent.Union(b.Window)
				}
				b.grid, blocks[key] = dem.Grid{Cols: b.Cols, Rows: b.Rows}, b
			}
		}
		mask, _ := d8.Donors(&b.grid, b.directions, col-b.Col, row-b.Row)
		for d := range 8 {
			if mask>>d&1 != 0 {
				todo = append(todo, [2]int{col + d8.ColStep[d], row + d8.RowStep[d]})
			}
		}
	}
	return extent
}

// readSide is that of the squares in which directions are read while a basin is followed.
const readSide = 4 * blockSide

// madeUp gives the kind of each cell of a window whose height was made up; nil if the folder has none.
func (f *routedFolder) madeUp(w dem.Window) ([]uint8, error) {
	if !exists(f.raster(MadeUpRaster)) {
		return nil, nil
	}
	return readWindow[uint8](f.raster(MadeUpRaster), w)
}
