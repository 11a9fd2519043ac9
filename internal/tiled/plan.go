package tiled

import (
	"errors"
	"fmt"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/memory"
)

// Memory in bytes, measured on noisy SRTM, which has the most pits, and rounded up.
const (
	baseBytes = memory.Foreign + 24<<20
	tileBytes = 48 // per cell of a tile at work
	rimBytes  = 96 // per cell on a rim, for the graphs
)

// Disk in bytes per cell, for the scratch files at their largest.
const (
	routingDisk = 9 // heights, two sets of directions, and the links between pits
	surfaceDisk = 5 // one more grid of heights
)

// Plan says what a job may use, and what its caller will add to the routing.
type Plan struct {
	Memory int64 // bytes
	Side   int   // of the tiles; 0 to choose it from the memory
	// Of the caller's own work, per cell: nanoseconds of one core, roughly, and bytes of disk.
	Cost, Disk  float64
	TileBytes   int64 // that the caller needs for each cell of one tile
	WantsFilled bool
}

// workersFor is how many tiles of a size fit in memory at once, beside the graphs.
func workersFor(grid dem.Grid, side int, limit int64) int {
	return int((limit - graphBytes(grid, side)) / workerBytes(grid, side))
}

func graphBytes(grid dem.Grid, side int) int64 {
	across, down := (grid.Cols+side-1)/side, (grid.Rows+side-1)/side
	return baseBytes + rimBytes*2*int64(across*grid.Rows+down*grid.Cols)
}

func workerBytes(grid dem.Grid, side int) int64 {
	return tileBytes * int64(min(side, grid.Cols)+2*d8.Margin) * int64(min(side, grid.Rows)+2*d8.Margin)
}

// ErrMemory is the fault of a limit under which not even one tile fits.
var ErrMemory = errors.New("to work tile by tile, --max-memory must be at least")

// chooseSide prefers tiles of which two fit at once, then those whose graphs leave half of the memory, and then a size
// that is large enough to make little of its margin and small enough for the CPU's cache. The number of cores has no
// say, so that it changes nothing.
func chooseSide(grid dem.Grid, limit, callerBytes int64) (int, error) {
	best, bestMerit, least := 0, 0, int64(1)<<62
	for _, side := range []int{1024, 2048, 4096, d8.LargestTile, 512, 256} {
		needed := graphBytes(grid, side) + workerBytes(grid, side)/tileBytes*max(tileBytes, callerBytes)
		merit := 2 * min(workersFor(grid, side, limit), 2)
		if 2*graphBytes(grid, side) <= limit+baseBytes {
			merit++
		}
		least = min(least, needed)
		if needed <= limit && merit > bestMerit {
			best, bestMerit = side, merit
		}
	}
	if best == 0 {
		return 0, fmt.Errorf("%w %s", ErrMemory, memory.FormatSize(least+1<<20))
	}
	return best, nil
}

// Nanoseconds per cell that each stage takes on one core, roughly. Only their ratios matter, for the time left.
const (
	readCost     = 8
	repairCost   = 6
	flatsCost    = 7
	rimCost      = 7
	contractCost = 25
	spillCost    = 14
	culvertCost  = 60
	endsCost     = 9
	// TotalsCost is that of Flow.Accumulation, Areas or Basins.
	TotalsCost = 10
)

// costs are the nanoseconds and the bytes of disk per cell of a whole job.
func (p Plan) costs(land Land) (cost, disk float64) {
	const spilling = flatsCost + rimCost + contractCost + spillCost
	cost, disk = p.Cost+readCost+endsCost, p.Disk+routingDisk
	if land.Directions != nil {
		return cost, disk
	}
	cost += repairCost + spilling + flatsCost
	if land.Burn != nil {
		cost += repairCost
	}
	if land.Open != nil {
		cost += culvertCost
	}
	if p.WantsFilled && land.Burn != nil {
		cost += spilling
	} else if p.WantsFilled && !land.Fill {
		cost += spillCost
	}
	for _, hasSurface := range []bool{land.Burn != nil || land.Open != nil, land.Fill || p.WantsFilled} {
		if hasSurface {
			disk += surfaceDisk
		}
	}
	return cost, disk
}
