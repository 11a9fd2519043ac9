package terrain

import (
	"fmt"
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
)

// Peak memory in bytes, measured on noisy SRTM, which has the most pits, and rounded up.
const (
	baseBytes         = 96 << 20 // the program and GDAL
	routingBytes      = 15       // per cell of the DEM
	routedBytes       = 9        // per cell of the DEM, kept after routing
	AreaBytes         = 13       // per cell, to accumulate true areas
	BasinBytes        = 76       // per cell of a basin, with all its outputs
	surfaceBytes      = 4        // per cell, for one more grid of heights
	secondRouterBytes = 10
)

// MemoryLimit is what the user allows, or else what is available.
func (s Settings) MemoryLimit() int64 {
	if limit, err := memory.ParseSize(s.MaxMemory); err == nil {
		return limit
	}
	if available := memory.Available(); available > 0 {
		return available
	}
	return math.MaxInt64
}

// RoutingBytes estimates the peak memory of reading and routing a number of cells.
func (s Settings) RoutingBytes(cells int) int64 {
	perCell := int64(routingBytes)
	for _, needsSurface := range []bool{s.Depressions == "fill", s.Burn != "", s.FlowDirection != "", s.CellSize > 0} {
		if needsSurface {
			perCell += surfaceBytes
		}
	}
	if len(s.Sinks) > 0 || s.SinkDepth > 0 {
		perCell += secondRouterBytes
	}
	return baseBytes + perCell*int64(cells)
}

func (s *Site) loadingBytes(cells int) int64 {
	if s.folder != nil {
		return baseBytes + (routedBytes+1)*int64(cells)
	}
	return s.Settings.RoutingBytes(cells)
}

// TooLarge is the fault of a grid or a basin that does not fit in memory.
type TooLarge struct{ error }

func tooLarge(format string, values ...any) error { return TooLarge{fmt.Errorf(format, values...)} }

// Afford refuses a grid that is beyond the limits, when each cell needs extra bytes beyond routing.
func (s *Site) Afford(w dem.Window, extra int) error {
	cells := float64(w.Cols) * float64(w.Rows)
	needed := s.loadingBytes(int(min(cells, dem.MaxCells))) + int64(float64(extra)*min(cells, dem.MaxCells))
	if cells <= dem.MaxCells && needed <= s.MemoryLimit {
		return nil
	}
	grid := fmt.Sprintf("%s: %d by %d cells", s.Name(), w.Cols, w.Rows)
	advice := s.cellSizeAdvice(cells, extra) + "; for outlets, run and batch read only the tiles of their basins"
	if cells > dem.MaxCells {
		return tooLarge("%s is over the limit of %d cells; clip the DEM, or %s", grid, dem.MaxCells, advice)
	}
	return tooLarge("%s need about %s of memory, but the limit is %s; raise --max-memory, or %s",
		grid, memory.FormatSize(needed), memory.FormatSize(s.MemoryLimit), advice)
}

// cellSizeAdvice names the cell size at which so many of the site's cells would fit, with extra bytes for each.
// Where there are any it allows for a basin, which may take them all.
func (s *Site) cellSizeAdvice(cells float64, extra int) string {
	perCell := float64(s.Settings.RoutingBytes(1) - baseBytes + surfaceBytes)
	if extra > 0 {
		perCell += float64(max(int64(extra), BasinBytes+s.ExtraBytes))
	}
	fitting := min(dem.MaxCells, float64(s.MemoryLimit-baseBytes)/perCell)
	const leastUseful = 1000
	if fitting < leastUseful {
		return fmt.Sprintf("at any cell size allow over %s", memory.FormatSize(baseBytes))
	}
	size := grids.MiddleCell(s.Grid)
	const margin = 1.03 // for the rounding to whole cells
	least := margin * max(math.Sqrt(size.Width*size.Height*cells/fitting), size.Width, size.Height)
	step := math.Pow(10, math.Floor(math.Log10(least))-1) // two digits
	advice := fmt.Sprintf("give --cell-size %.6g, which would fit", step*math.Ceil(least/step))
	if s.folder != nil {
		return "name the DEM in place of the routed folder and " + advice
	}
	return advice
}

// errWindowTooLarge allows for the basin being three times as long and wide as what was seen of it.
func (s *Site) errWindowTooLarge(w dem.Window) error {
	likely := w.Grow(max(w.Cols, w.Rows)).Intersect(s.Extent)
	return tooLarge("the basin needs a window of at least %d by %d cells, which does not fit in %s of memory; "+
		"raise --max-memory, or %s", w.Cols, w.Rows, memory.FormatSize(s.MemoryLimit),
		s.cellSizeAdvice(float64(likely.Cols)*float64(likely.Rows), BasinBytes))
}

// Bytes estimates the memory in use while the routed terrain is held.
func (t *Terrain) Bytes() int64 { return baseBytes + routedBytes*int64(t.DEM.Cells()) }

// affordBasin refuses a basin that is too large. Unless the terrain is kept, it is freed once the basin is cut out.
func (t *Terrain) affordBasin(cells int, keepsTerrain bool) error {
	basinBytes := int64(cells) * (BasinBytes + t.site.ExtraBytes)
	needed := max(t.Bytes()+basinBytes/2, baseBytes+basinBytes)
	if keepsTerrain {
		needed = t.Bytes() + basinBytes
	}
	return t.site.AffordBasin(cells, needed, t.DEM.Cells())
}

// AffordBasin refuses a basin of so many cells, in a terrain of so many, if it needs more bytes than the limit.
func (s *Site) AffordBasin(cells int, needed int64, terrainCells int) error {
	if needed > s.MemoryLimit {
		return tooLarge("the basin's %d cells need about %s of memory, but the limit is %s; raise --max-memory, or %s",
			cells, memory.FormatSize(needed), memory.FormatSize(s.MemoryLimit),
			s.cellSizeAdvice(float64(terrainCells), BasinBytes))
	}
	return nil
}
