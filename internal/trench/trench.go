// Package trench lays the bed of a trench along a mapped line, for burning the line into a DEM.
package trench

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
)

// Station is a cell under a line, with a height: first that of the ground, and then that of the bed.
type Station struct {
	Cell   int
	Height float32
}

// Paths lists the cells under each stretch of the lines that lies on a grid. Each cell touches the one before.
func Paths(g dem.Grid, lines []orb.LineString) (paths [][]Station) {
	for _, line := range lines {
		for _, part := range clip.LineString(g.Bound(), line.Clone()) {
			paths = append(paths, cellsAlong(g, part))
		}
	}
	return paths
}

func cellsAlong(g dem.Grid, line orb.LineString) (path []Station) {
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		count := math.Ceil(max(math.Abs(b[0]-a[0])/g.StepX, math.Abs(b[1]-a[1])/g.StepY)*1.001 + 1e-9)
		for step := 0.0; step <= count; step++ {
			cell, inside := g.CellAt(orb.Point{a[0] + (b[0]-a[0])*step/count, a[1] + (b[1]-a[1])*step/count})
			if inside && (len(path) == 0 || path[len(path)-1].Cell != cell) {
				path = append(path, Station{Cell: cell})
			}
		}
	}
	return path
}

// Dig turns the ground along a path into the bed, in place, and leaves out the cells without a height.
// The bed never rises from the higher end to the lower one, and lies depth metres below that profile.
func Dig(path []Station, depth float64) []Station {
	path = slices.DeleteFunc(path, func(s Station) bool { return cellset.IsMissing(s.Height) })
	if len(path) == 0 {
		return nil
	}
	if path[0].Height < path[len(path)-1].Height {
		slices.Reverse(path)
	}
	level, mouth := path[0].Height, path[len(path)-1].Height
	for i, ground := range path {
		level = max(min(level, ground.Height), mouth) // a hollow on the way does not deepen the rest
		path[i].Height = min(level, ground.Height) - float32(depth)
	}
	return path
}
