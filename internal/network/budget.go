package network

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/units"
)

// This file keeps the network within --max-memory.

// Memory in bytes, measured and rounded up.
const (
	rasterBytes  = 4    // per cell, for tc, lag and each of the user's rasters
	windowBytes  = 20   // per cell of a piece's window
	sweepBytes   = 56   // per cell of a basin whose streams are timed
	channelBytes = 500  // per cell of its channels
	linkBytes    = 2500 // per link, with its line and its rows
)

// bytesPerSweptCell allows for the channels, whose share of the cells grows with the size of these.
func (n *Network) bytesPerSweptCell() float64 {
	cellArea := grids.MiddleCell(n.job.Site.Grid).Area
	share := min(1, math.Sqrt(cellArea/(n.Settings.ChannelArea*units.Km2)))
	return sweepBytes + channelBytes*share + float64(n.job.GroundBytes())
}

func (n *Network) bytesPerCrossingCell() float64 {
	return max(float64(n.job.BasinBytes()), n.bytesPerSweptCell())
}

// linksBytes is the memory for the links of an area in m2, of which there is about one to twice the channel area.
func (n *Network) linksBytes(area float64) int64 {
	return int64(linkBytes * area / (2 * n.Settings.ChannelArea * units.Km2))
}

// findRoom works out the memory that is left for basins beside a routed terrain.
// It refuses a largest basin that would not fit in that.
func (w *wholeWork) findRoom(outlet *snapping.Outlet) error {
	n, cells := w.routed.Network, int64(w.routed.DEM.Cells())
	largest, swept := float64(n.Accumulation[n.LargestOutlet()]), float64(cells)
	if outlet != nil {
		largest = float64(n.Accumulation[outlet.Cell])
		swept = largest
	}
	const outputs = 3 // tc, lag and the curve numbers
	held := w.routed.Bytes() + (outputs+w.job.Rasters())*rasterBytes*cells +
		w.linksBytes(swept*grids.MiddleCell(n.Grid).Area)
	w.room = w.job.Site.MemoryLimit - held
	perCell := w.bytesPerSweptCell()
	if w.roads != nil || w.Settings.WantsSubbasins() {
		perCell = w.bytesPerCrossingCell()
	}
	return w.job.Site.AffordBasin(int(largest), held+int64(perCell*largest), int(cells))
}

// bytesFor is the memory of a window with the user's rasters, and of so many cells of basins in it.
func (n *Network) bytesFor(w dem.Window, cells int, perCell float64) int64 {
	return (windowBytes+rasterBytes*n.job.Rasters())*int64(grids.Cells(w)) + int64(perCell*float64(cells))
}

// withinMemory works on basins, as many at once as fit in the room. It stops when the job is cancelled.
func withinMemory(
	room int64, count int, bytesPerCell float64, cellsOf func(i int) int, progress *results.Progress, work func(i int),
) error {
	bytesOf := func(i int) int64 {
		bytes := int64(bytesPerCell * float64(cellsOf(i)))
		if cellsOf(i) > largeBasin {
			return max(bytes, room/2+1) // so that ample memory is not filled for a small gain
		}
		return bytes
	}
	parallel.Within(room, count, bytesOf, func(i int) {
		if progress.Err() == nil {
			work(i)
		}
	})
	return progress.Err()
}
