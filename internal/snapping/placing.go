// This file weighs a search's result against the stream that the given point lies on.

package snapping

import (
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
)

// onStream is the distance in metres within which a point counts as lying on a stream.
func (s Search) onStream(n *flowroute.Network) float64 {
	const cells = 1.5
	return cells * grids.MiddleCell(n.Grid).Height
}

// respectPlacing notes a move away from the stream that the point lies on. It undoes one up that stream's main stem:
// a published area often leaves out a part, such as karst or a diverted tributary, and the gauge has not moved.
func (s Search) respectPlacing(n *flowroute.Network, best Snapped) Snapped {
	underPoint, err := n.Snap(s.Point, flowroute.SnapOptions{Radius: s.onStream(n), StreamArea: s.StreamArea})
	if err != nil {
		return best
	}
	if here, found := s.staysPut(n, best.Outlet); found {
		best.Outlet = here
	}
	if best.Distance <= s.onStream(n) {
		best.RivalArea = s.closeRival(n, best.Outlet)
		return best
	}
	areaUnderPoint, area := areaAt(n, underPoint), areaAt(n, best.Outlet)
	var hasLeft bool
	if s.ExpectedArea == 0 {
		const leastCells = 20 // fewer gather by chance
		isGully := areaUnderPoint >= gully && n.Accumulation[underPoint.Cell] >= leastCells
		hasLeft = isGully && area > muchLarger*areaUnderPoint
	} else {
		const branch = 0.2 // of the area, which a stream gains or loses in so short a move only at a confluence
		isUpstream, isDownstream := flowsTo(n, best.Cell, underPoint.Cell), flowsTo(n, underPoint.Cell, best.Cell)
		isRiver := areaUnderPoint >= max(s.StreamArea, area/muchLarger)
		hasLeft = isRiver && (isUpstream || isDownstream) && math.Abs(areaUnderPoint-area) > branch*max(areaUnderPoint, area)
		if hasLeft && isUpstream && area > areaUnderPoint/2 && best.Distance > s.Radii[0] {
			return Snapped{Outlet: underPoint, Radius: s.Radii[0]}
		}
	}
	if hasLeft {
		best.Left = &Stream{underPoint, areaUnderPoint}
	}
	return best
}

// staysPut finds the point's own cell if that is a stream, and the move from it would not even double the area.
// On a coarse grid the search passes over such a stream, since it has few cells.
func (s Search) staysPut(n *flowroute.Network, moved flowroute.Outlet) (here flowroute.Outlet, found bool) {
	here, err := s.within(n, 0)
	if err != nil || s.ExpectedArea > 0 {
		return here, false
	}
	here.RivalArea = moved.RivalArea
	return here, areaAt(n, here) >= max(s.StreamArea, areaAt(n, moved)/2)
}

// closeRival is for a point that lies on its stream. A confluence further than half the usual reach leaves that in no
// doubt, unless the other stream is a much larger river.
func (s Search) closeRival(n *flowroute.Network, o flowroute.Outlet) float64 {
	if o.RivalArea == 0 || o.RivalArea > muchLarger*areaAt(n, o) {
		return o.RivalArea
	}
	near, _ := s.within(n, s.Radii[0]/2)
	return near.RivalArea
}

// flowsTo tells that one cell drains through another.
func flowsTo(n *flowroute.Network, upper, lower int) bool {
	for flowsOn := true; flowsOn && n.Accumulation[upper] < n.Accumulation[lower]; {
		if upper, flowsOn = n.Receiver(upper); flowsOn && upper == lower {
			return true
		}
	}
	return false
}

// riverBesideGully finds a much larger stream close to an outlet that is on none worth the name.
func (s Search) riverBesideGully(n *flowroute.Network, chosen flowroute.Outlet) *Stream {
	if !s.RespectsPlacing || areaAt(n, chosen) >= s.StreamArea || chosen.RivalArea > 0 {
		return nil
	}
	return s.largestWithin(n, 2*hut, muchLarger*areaAt(n, chosen))
}
