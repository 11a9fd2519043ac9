// This file keeps the network within --max-memory.

package network

import (
	"context"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
)

// Memory in bytes, measured and rounded up.
const (
	rasterBytes  = 4    // per cell, for tc, lag and each of the user's rasters
	sweepBytes   = 48   // per cell of a basin whose streams are timed
	channelBytes = 500  // per cell of its channels
	floodBytes   = 40   // per cell of a crossing's basin, for its design floods
	linkBytes    = 2500 // per link, with its line and its rows
)

// userRasters counts the rasters that are laid on the terrain.
func (s Settings) userRasters() int64 { return int64(len(s.Rasters()) + 1) }

// bytesPerSweptCell allows for the channels, whose share of the cells grows with the size of these.
func (n *Network) bytesPerSweptCell() float64 {
	cellArea := grids.MiddleCell(n.site.Grid).Area
	share := min(1, math.Sqrt(cellArea/(n.Settings.ChannelArea*units.Km2)))
	return sweepBytes + channelBytes*share + 2*rasterBytes*float64(n.Settings.userRasters())
}

func (n *Network) bytesPerCrossingCell() float64 {
	bytes := max(terrain.BasinBytes, n.bytesPerSweptCell())
	if n.Settings.IDF != "" {
		bytes += floodBytes
	}
	return bytes
}

// linksBytes is the memory for the links of an area in m2, of which there is about one to twice the channel area.
func (n *Network) linksBytes(area float64) int64 {
	return int64(linkBytes * area / (2 * n.Settings.ChannelArea * units.Km2))
}

// findRoom works out the memory that is left for basins beside a routed terrain.
// It refuses a largest basin that would not fit in that.
func (w *sweeper) findRoom(outlet *terrain.Outlet) error {
	n, cells := w.routed.Network, int64(w.routed.DEM.Cells())
	largest, swept := float64(n.Accumulation[n.LargestOutlet()]), float64(cells)
	if outlet != nil {
		largest = float64(n.Accumulation[outlet.Cell])
		swept = largest
	}
	held := w.routed.Bytes() + (2+w.Settings.userRasters())*rasterBytes*cells + w.linksBytes(swept*grids.MiddleCell(n.Grid).Area)
	w.room = w.site.MemoryLimit - held
	perCell := w.bytesPerSweptCell()
	if w.inventory != nil || w.Settings.wantsSubbasins() {
		perCell = w.bytesPerCrossingCell()
	}
	return w.site.AffordBasin(int(largest), held+int64(perCell*largest), int(cells))
}

// withinMemory works on basins, as many at once as fit in the room. It stops when the job is cancelled.
func (w *sweeper) withinMemory(count int, bytesPerCell float64, cellsOf func(i int) uint32, work func(i int)) error {
	room := max(1, w.room)
	free := semaphore.NewWeighted(room)
	parallel.Each(count, func(i int) {
		bytes := min(room, int64(bytesPerCell*float64(cellsOf(i))))
		if cellsOf(i) > largeBasin {
			bytes = max(bytes, room/2+1) // so that ample memory is not filled for a small gain
		}
		if w.progress.Err() == nil && free.Acquire(context.Background(), bytes) == nil {
			defer free.Release(bytes)
			work(i)
		}
	})
	return w.progress.Err()
}
