// Package clipped drains a DEM that is clipped to its basin to that basin's outlet. Wherever a grid misses a gorge or a
// ditch, the land above is a hollow. If the lowest point of its rim is on the clip line, ordinary routing spills it
// there, and the basin loses it.
package clipped

import (
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/edge"
	"github.com/basintime/basintime/internal/grids"
)

// Drainage is the flow of a DEM, and what became of the water that left across its edge.
type Drainage struct {
	Network *flowroute.Network
	Joined  float64 // share of the data that was led to the outlet instead
	Others  []int   // outlets of further basins in the clip, which keep their own
}

// Router routes the DEM with no way out but the given cells.
type Router func(outlets []int32) (*flowroute.Network, error)

// Is tells whether the edge of the data is a divide.
func Is(d *dem.DEM, open *flowroute.Network) bool {
	return edge.Survey(d, func() float64 { return shareOf(open, open.LargestOutlet(), cellsOf(open)) }).IsDivide()
}

// Drain leads all water to the lowest of the larger exits. Unless the data are known to be one basin,
// a river that truly leaves by another valley keeps its outlet, and a loss of under 1% is left as it is.
func Drain(d *dem.DEM, open *flowroute.Network, isOneBasin bool, route Router) (Drainage, error) {
	const negligible, large = 0.01, 0.05
	all, main := cellsOf(open), open.LargestOutlet()
	var rivers []int
	var leaving float64
	for exit := range open.Exits() {
		if !grids.IsAtEdge(d, exit) {
			continue // the user's sink, which the router keeps
		}
		share := shareOf(open, exit, all)
		leaving += share
		if share >= large {
			rivers = append(rivers, exit)
		}
		if share >= negligible && d.Heights[exit] < d.Heights[main] && (share >= large || isOneBasin) {
			main = exit
		}
	}
	drained := Drainage{Network: open}
	leak := leaving - shareOf(open, main, all)
	if leak <= 0 || (leak < negligible && !isOneBasin) {
		return drained, nil
	}
	outlets := []int32{int32(main)}
	walled, err := route(outlets)
	if err != nil {
		return drained, err
	}
	for _, exit := range rivers {
		if exit != main && !isOneBasin && isSeparateRiver(d, open, walled, exit) {
			drained.Others, outlets = append(drained.Others, exit), append(outlets, int32(exit))
		}
	}
	if len(outlets) > 1 {
		if walled, err = route(outlets); err != nil {
			return drained, err
		}
	}
	drained.Network, drained.Joined = walled, shareOf(walled, main, all)-shareOf(open, main, all)
	return drained, nil
}

// isSeparateRiver tells a river from a leak. It falls all the way to its exit, where a leak is a hollow's overflow,
// and it would have to climb far to join the rest.
func isSeparateRiver(d *dem.DEM, open, walled *flowroute.Network, exit int) bool {
	const mostPonded, leastClimb = 0.002, 0.25
	b, err := open.Basin(d, exit)
	if err != nil {
		return false
	}
	var ponded, meanRise, climb float64
	for k := range b.Cells {
		rise := b.Height(k) - b.Height(0)
		meanRise += rise / float64(len(b.Cells))
		if rise < 0 {
			ponded += 1 / float64(len(b.Cells))
		}
	}
	for cell, goesOn := exit, true; goesOn; cell, goesOn = walled.Receiver(cell) {
		climb = max(climb, float64(d.Heights[cell])-b.Height(0))
	}
	return ponded < mostPonded && climb > leastClimb*meanRise
}

func cellsOf(n *flowroute.Network) (cells float64) {
	for exit := range n.Exits() {
		cells += float64(n.Accumulation[exit])
	}
	return cells
}

func shareOf(n *flowroute.Network, cell int, all float64) float64 {
	return float64(n.Accumulation[cell]) / all
}
