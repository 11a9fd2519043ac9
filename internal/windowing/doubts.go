package windowing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/d8"
)

// pass is a way over a basin's divide, to a cell outside.
type pass struct {
	outside int
	height  float32
}

// FalseExits lists the cells at which land next to a basin leaves the window, but might in truth drain into it.
//
// The border is a way out that the whole DEM may lack: it can cut a lake, or a valley that is dammed further down.
// Water there rises until it finds a pass. So an exit is trusted only if it lies further below the basin's divide
// than the hollows that the streams around are seen to climb out of.
func (v View) FalseExits(outlet int) (exits []int) {
	const leastPond = 2 // m
	passes, seen := v.passesOf(outlet), cellset.New(v.DEM.Cells())
	slices.SortFunc(passes, func(a, b pass) int { return cmp.Or(cmp.Compare(a.height, b.height), a.outside-b.outside) })
	basinExit, deepest := v.follow(outlet, seen)
	falls := map[int]float32{}
	for _, p := range passes {
		exit, pond := v.follow(p.outside, seen)
		deepest = max(deepest, pond)
		if exit < 0 {
			continue
		}
		// The basin's own river may be the one that is dammed, and back up over the lowest pass to another.
		for _, either := range [2]int{exit, basinExit} {
			if _, isKnown := falls[either]; !isKnown && v.IsOnBorder(either) {
				falls[either] = p.height - v.waterLevel(either)
			}
		}
	}
	if v.waterLevel(basinExit) > v.DEM.Heights[outlet] && v.IsOnBorder(basinExit) {
		falls[basinExit] = 0 // the outlet is in a hollow, whose way out may be anywhere
	}
	for _, exit := range slices.Sorted(maps.Keys(falls)) {
		if falls[exit] < max(leastPond, deepest) {
			exits = append(exits, exit)
		}
	}
	return exits
}

// waterLevel is a cell's height, or the level of the great hollow that the guide shows it to lie in.
func (v View) waterLevel(cell int) float32 {
	height := v.DEM.Heights[cell]
	if v.Guide == nil {
		return height
	}
	if at, inside := v.Guide.CellAt(v.DEM.Center(cell)); inside && v.Guide.Heights[at] > height {
		return v.Guide.Heights[at]
	}
	return height
}

// follow goes downstream to the exit, which is -1 if it joins a way already seen. It also gives the greatest climb.
func (v View) follow(cell int, seen cellset.Set) (exit int, climb float32) {
	for lowest := v.DEM.Heights[cell]; !seen.Has(cell); {
		seen.Add(cell)
		lowest = min(lowest, v.DEM.Heights[cell])
		climb = max(climb, v.DEM.Heights[cell]-lowest)
		next, goesOn := v.Network.Receiver(cell)
		if !goesOn {
			return cell, climb
		}
		cell = next
	}
	return -1, climb
}

// passesOf lists the steps out of a basin that is clear of the border.
func (v View) passesOf(outlet int) (passes []pass) {
	n, inside := v.Network, cellset.New(v.DEM.Cells())
	for cell := range n.Above(outlet) {
		inside.Add(cell)
	}
	for cell := range inside.All() {
		for _, other := range [4]int{cell - 1, cell + 1, cell - n.Cols, cell + n.Cols} {
			if other < 0 || other >= n.Cells() || inside.Has(other) || n.Directions[other] == flowroute.NoData {
				continue
			}
			if other/n.Cols == cell/n.Cols || other%n.Cols == cell%n.Cols {
				passes = append(passes, pass{other, max(v.DEM.Heights[cell], v.DEM.Heights[other])})
			}
		}
	}
	return passes
}

// CutVoids lists the cells at which the border cuts a void that the basin touches.
// In the whole DEM it may be enclosed, as a lake without heights is, and then the flow goes on through it.
func (v View) CutVoids(outlet int) (cuts []int) {
	d, seen := v.DEM, cellset.New(v.DEM.Cells())
	isVoid := func(cell int) bool { return cellset.IsMissing(d.Heights[cell]) }
	var border []int
	for col, row := range (d8.Rim{Cols: d.Cols, Rows: d.Rows}).All() {
		if cell := row*d.Cols + col; isVoid(cell) && v.IsOnBorder(cell) {
			border = append(border, cell)
		}
	}
	if len(border) == 0 {
		return nil
	}
	for cell := range v.Network.Above(outlet) {
		for direction := range d8.Exit {
			other, onGrid := d8.Neighbour(&d.Grid, cell%d.Cols, cell/d.Cols, direction)
			if onGrid && isVoid(other) && !seen.Has(other) {
				seen.Flood(d.Cols, d.Rows, other, isVoid)
			}
		}
	}
	return slices.DeleteFunc(border, func(cell int) bool { return !seen.Has(cell) })
}
