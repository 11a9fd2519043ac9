// This file does the network of a DEM that does not fit in memory. The DEM is routed tile by tile. Its basins are
// cut into pieces, which are timed from the headwaters down, each taking over the times at its inlets.

package network

import (
	"errors"
	"fmt"
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
)

// pieceSizes are in cells.
type pieceSizes struct {
	tile   int // side; 0 to choose it
	margin int // around a piece, in which it sees its rivers go on
	most   int // in a piece, and in the basin of a crossing if that is less than fits
}

var usualPieces = pieceSizes{margin: 256, most: math.MaxInt32}

// Per cell: the nanoseconds and bytes of disk of the work beyond routing.
const (
	sweepCost  = 250
	piecesCost = tiled.CountsCost + sweepCost + 2*tiled.WriteCost
	piecesDisk = tiled.CountsDisk + 16 + 2*4.4
)

// piecework is a network that is being made in pieces.
type piecework struct {
	*Network
	*terrain.Tiled
	sizes    pieceSizes
	progress *results.Progress
	exit     int32    // the part of the one basin that is wanted, or -1
	overview *dem.DEM // a coarse copy of the heights
	pieces   []tiled.Piece
	inTile   map[int][]int // the pieces that have cells in each tile
}

// inPieces computes and writes the network. TooLarge says why it was not done in memory.
func (n *Network) inPieces(folder *results.Folder, sizes pieceSizes, progress *results.Progress, tooLarge error) error {
	if hasGauge := n.Settings.HasGauge(); (hasGauge || n.Settings.WantsSubbasins()) && tooLarge != nil {
		return fmt.Errorf("%w; subbasins need their whole basin in memory, and so does a gauge's record", tooLarge)
	}
	plan := tiled.Plan{Side: sizes.tile, Cost: piecesCost, Disk: piecesDisk}
	plan.TileBytes = int64(2 * (n.bytesPerSweptCell() + windowBytes)) // with its margin and the hillslopes beyond
	tiles, err := n.job.Site.BeginTiles(terrain.TiledJob{
		Plan: plan, Dir: folder.Dir, Settings: n.Settings, Inputs: n.Settings.inputFiles(), Progress: progress,
	}, tooLarge)
	if err != nil {
		return err
	}
	n.TileSide = tiles.Side()
	p := &piecework{Network: n, sizes: sizes, progress: progress, exit: -1}
	if p.Tiled, err = n.job.Site.RouteForWindows(tiles); err == nil {
		err = p.compute()
	}
	if err == nil {
		err = p.write(folder)
	}
	return tiles.End(err)
}

func (p *piecework) compute() error {
	n := p.Network
	n.Warnings.Merge(p.Found.Warnings(p.Grid)...)
	n.window = p.Grid.Whole()
	outlet, err := p.FindOutlet(n.Settings.Target())
	if err == nil && outlet != nil {
		err = p.narrowTo(*outlet)
	}
	if err != nil {
		return err
	}
	n.grid = p.Grid.Crop(n.window)
	if err := p.survey(); err != nil {
		return err
	}
	if err := p.cut(); err != nil {
		return err
	}
	if err := p.sweepPieces(); err != nil {
		return err
	}
	if n.roads != nil {
		if err := p.timeCrossings(); err != nil {
			return err
		}
	}
	return n.summarize(n.job.Site.Info())
}

// narrowTo leaves only the basin above an outlet.
func (p *piecework) narrowTo(outlet snapping.Outlet) (err error) {
	col, row := outlet.Cell%p.Grid.Cols, outlet.Cell/p.Grid.Cols
	if p.window, err = p.ExtentAbove(col, row); err != nil {
		return err
	}
	if grids.Cells(p.window) < 2 {
		return errors.New("nothing drains to the outlet; move it onto a stream, or raise --snap")
	}
	if p.Flow, p.exit, err = p.EndAt(col, row); err != nil {
		return err
	}
	area := d8.M2(p.Parts[p.exit].Area)
	p.Warnings.Merge(outlet.Warnings...)
	timing.CheckArea(area/units.Km2, outlet.ExpectedArea, &p.Warnings)
	return p.atOutlet(area)
}

// survey draws the relief from a coarse copy of the heights, on which it also checks the user's rasters.
func (p *piecework) survey() error {
	const longerSide = 2400
	side := max(p.window.Cols, p.window.Rows)
	around := p.window.Grow(side / 16).Intersect(p.Grid.Whole())
	every := (side + longerSide - 1) / longerSide
	coarse, err := p.Overview(around, every)
	if err != nil {
		return err
	}
	shown := dem.Window{
		Col: (p.window.Col - around.Col) / every, Row: (p.window.Row - around.Row) / every,
		Cols: max(1, p.window.Cols/every), Rows: max(1, p.window.Rows/every),
	}
	p.overview, p.relief = coarse, report.NewRelief(coarse, shown.Intersect(coarse.Whole()))
	p.job, err = p.job.Across(coarse.Grid, &p.Warnings)
	return err
}

// cut divides the basins into pieces. A job that goes on keeps those that it began with.
func (p *piecework) cut() (err error) {
	var area float64
	for i, part := range p.Parts {
		if part.Next < 0 && (p.exit < 0 || int32(i) == p.exit) {
			area += d8.M2(part.Area)
		}
	}
	if needed := p.linksBytes(area); needed > p.Spare()*3/4 {
		return fmt.Errorf("the links of all streams need about %s of memory, but %s is left; raise --max-memory or "+
			"--channel-area", memory.FormatSize(needed), memory.FormatSize(p.Spare()*3/4))
	}
	const largest = 1 << 24 // cells; larger pieces would save next to nothing
	perCell := p.bytesPerSweptCell()
	p.pieces, err = tiled.Remember(p.Job, "pieces", "cutting the basins into pieces", 0, func() ([]tiled.Piece, error) {
		const surelyStream = 1.01 // times the channel area
		return p.Pieces(surelyStream*p.Settings.ChannelArea, p.exit, func(box dem.Window, cells int) bool {
			w := p.windowOf(box)
			isModest := cells <= min(largest, p.sizes.most) && grids.Cells(w) <= 4*largest
			return isModest && p.bytesFor(w, cells, perCell) <= p.Spare()
		}), nil
	})
	for _, piece := range p.pieces {
		if needed := p.bytesFor(p.windowOf(piece.Box), piece.Cells, perCell); err == nil && needed > p.Spare() {
			err = fmt.Errorf("a piece of the terrain needs about %s of memory, but %s is left; raise --max-memory, "+
				"or lower --channel-area", memory.FormatSize(needed), memory.FormatSize(p.Spare()))
		}
	}
	return err
}

// windowOf is a box with the margin in which a piece sees its rivers go on.
func (p *piecework) windowOf(box dem.Window) dem.Window {
	return box.Grow(p.sizes.margin).Intersect(p.Grid.Whole())
}
