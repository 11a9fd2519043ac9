// Package diagnose measures the signs that a basin's flow paths or times are less sure than they look.
package diagnose

import (
	"math"

	"github.com/basintime/basintime/flowroute"
)

// UphillShare is the share of a network's steps that lead to a greater height; NaN if it has no steps.
func UphillShare(n *flowroute.Network, heights []float32) float64 {
	var steps, uphill float64
	for cell, height := range heights {
		if receiver, found := n.Receiver(cell); found {
			steps++
			if heights[receiver] > height {
				uphill++
			}
		}
	}
	return uphill / steps
}

// SlopeFloorShare is the share of a path's travel time that is spent where the least slope allowed sets the speed.
func SlopeFloorShare(path flowroute.Path, times []float64, slope func(k int) float64) float64 {
	const nearFloor = 1.01e-4
	var seconds float64
	for i, k := range path.Cells[:len(path.Cells)-1] {
		if slope(int(k)) < nearFloor {
			seconds += times[k] - times[path.Cells[i+1]]
		}
	}
	return seconds / times[path.Cells[0]]
}

// Rounding tells how coarsely a basin's heights are stored.
type Rounding struct {
	LevelShare float64 // of the steps, those with no fall
	LeastDrop  float64 // m, the smallest fall that any has
}

// RoundingOf looks at up to about 65,000 of a basin's steps.
func RoundingOf(b *flowroute.Basin) Rounding {
	var level, sampled float64
	least := math.Inf(1)
	for k := 1; k < len(b.Cells); k += 1 + len(b.Cells)>>16 {
		sampled++
		if drop := math.Abs(b.Height(k) - b.Height(int(b.Receivers[k]))); drop == 0 {
			level++
		} else {
			least = min(least, drop)
		}
	}
	return Rounding{LevelShare: level / sampled, LeastDrop: least}
}

// TooCoarseFor tells whether many steps are level and a fall in metres spans few of the stored heights.
func (r Rounding) TooCoarseFor(fall float64) bool {
	const manyLevel, leastSteps = 0.25, 30
	return r.LevelShare > manyLevel && fall < leastSteps*r.LeastDrop
}

// HollowShare is the share of a path's length that lies over a depth in metres below its filled profile.
func HollowShare(b *flowroute.Basin, path flowroute.Path, depth float64) (share float64) {
	for i, k := range path.Cells {
		if path.Profile[i]-b.Height(int(k)) > depth {
			share += float64(b.Steps[k]) / path.Length()
		}
	}
	return share
}
