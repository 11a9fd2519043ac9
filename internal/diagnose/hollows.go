// This file finds the closed hollows that a basin drains through.

package diagnose

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
)

// DeepHollows are those of a basin that could hold a whole storm.
type DeepHollows struct {
	Share float64   // of the basin, that drains through one
	Depth float64   // m, of the one that drains most
	Floor orb.Point // its lowest point
}

// pool is the part of a hollow that drains through one cell.
type pool struct {
	volume, depth float64 // m3 and m below the level at which it spills
	floor         int
}

// DeepHollowsOf counts a hollow by what it holds. A gorge that the grid misses makes a deep one too,
// but that is small beside the river that runs through it.
func DeepHollowsOf(b *flowroute.Basin) (found DeepHollows) {
	const storm = 0.1                            // m of runoff from all that drains to it
	const shallowest, ofCell, trees = 5, 0.5, 25 // m, and deeper on the coarse grids whose clearings look like hollows
	leastDepth := max(shallowest, min(ofCell*b.Terrain.Sizes[0].Height, trees))
	type inflow struct {
		pool
		into int
	}
	levels, waiting := b.Profile(), []inflow{{}} // a stack, as the numbering is depth first
	depthAt := func(k int) float64 { return float64(levels[k]) - b.Height(k) }
	var mouths []int
	var mostArea float64
	for k := len(b.Cells) - 1; k > 0; k-- {
		depth := depthAt(k)
		if depth <= 0 {
			continue
		}
		held := pool{depth * b.OwnArea(k), depth, k}
		if last := len(waiting) - 1; waiting[last].into == k {
			held, waiting = waiting[last].with(held), waiting[:last]
		}
		if below := int(b.Receivers[k]); depthAt(below) > 0 {
			if last := len(waiting) - 1; waiting[last].into == below {
				held, waiting = waiting[last].with(held), waiting[:last]
			}
			waiting = append(waiting, inflow{held, below})
		} else if held.depth >= leastDepth && held.volume >= storm*b.Areas[k] {
			mouths = append(mouths, k)
			if b.Areas[k] > mostArea {
				mostArea, found.Depth, found.Floor = b.Areas[k], held.depth, b.Terrain.Center(int(b.Cells[held.floor]))
			}
		}
	}
	if mouths == nil {
		return found
	}
	passes := make([]bool, len(b.Cells))
	for _, k := range mouths {
		passes[k] = true
	}
	for k, below := range b.Receivers {
		if passes[k] && !passes[below] {
			found.Share += b.Areas[k] / b.Areas[0]
		}
		passes[k] = passes[k] || passes[below]
	}
	return found
}

func (p pool) with(other pool) pool {
	if other.depth > p.depth {
		p.depth, p.floor = other.depth, other.floor
	}
	p.volume += other.volume
	return p
}
