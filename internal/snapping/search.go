// Package snapping moves a point to the outlet that it stands for, nearest first, and says where that is in doubt.
package snapping

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
)

// AreaTolerance is the relative difference from an expected area that still counts as a match.
const AreaTolerance = 0.1

// gully is the least area in m2 that somebody might mean by an outlet.
const gully = 5000

// muchLarger is the ratio of areas that tells a river from a gully beside it.
const muchLarger = 10

// hut is the distance in metres by which a gauge's hut or a hand-held GPS may be off.
const hut = 50

// anyRiver is an area in m2 to which the largest stream is the best match.
const anyRiver = 1e15

// Search says what is wanted, in metres.
type Search struct {
	Point        orb.Point
	StreamArea   float64
	ExpectedArea float64   // 0 if unknown
	Radii        []float64 // to try in turn; the last is the reach

	RespectsPlacing bool // heeds whether the point lies on a stream of its own
}

// Snapped is the outlet that was chosen.
type Snapped struct {
	flowroute.Outlet
	Radius float64 // within which it was found
	Better *Stream // beyond the reach; nil if there is none
	Left   *Stream // the very different stream that the point lies on; nil if there is none
}

// Stream is a place on a stream.
type Stream struct {
	flowroute.Outlet
	Area float64
}

// DefaultRadii start at five cells, and go on as far as a gauge's hut may be off.
// A known area allows more, since it tells the right river: doubling steps up to a fifth of the basin's width.
// Any further, and a stream of that size is soon met by chance.
func DefaultRadii(cellSize, expectedArea float64) []float64 {
	const cells, shareOfWidth, farthest = 5, 0.2, 5000
	radii := []float64{cells * cellSize}
	reach := max(hut, min(shareOfWidth*math.Sqrt(expectedArea), farthest))
	for radius := max(2*radii[0], hut); expectedArea > 0 && radius < reach; radius *= 2 {
		radii = append(radii, radius)
	}
	if reach > radii[0] {
		radii = append(radii, reach)
	}
	return radii
}

// Horizon is how far from the point the search may look.
func (s Search) Horizon() float64 {
	const timesReach, nearest, farthest = 3, 150, 10000
	reach := s.Radii[len(s.Radii)-1]
	return max(reach, min(farthest, max(nearest, timesReach*reach, 0.3*math.Sqrt(s.ExpectedArea))))
}

// On carries out the search. Its errors are those of Snap.
func (s Search) On(n *flowroute.Network) (Snapped, error) {
	var best Snapped
	var problem error
	for _, radius := range s.Radii {
		outlet, err := s.within(n, radius)
		if err != nil {
			problem = err
			continue
		}
		problem = nil
		if best.Radius == 0 || s.isFarBetter(n, outlet, best.Outlet) {
			best = Snapped{Outlet: outlet, Radius: radius}
		}
		if s.isGood(n, best.Outlet) || s.isCutShort(n, best.Outlet) {
			break
		}
	}
	if problem != nil {
		return best, problem
	}
	if s.RespectsPlacing {
		best = s.respectPlacing(n, best)
	}
	best.Better = s.lookBeyond(n, best.Outlet)
	return best, nil
}

func (s Search) within(n *flowroute.Network, radius float64) (flowroute.Outlet, error) {
	return n.Snap(s.Point, flowroute.SnapOptions{Radius: radius, StreamArea: s.StreamArea, ExpectedArea: s.ExpectedArea})
}

// areaAt takes the cells upstream to be the size of those here, which is good to a few per cent.
func areaAt(n *flowroute.Network, o flowroute.Outlet) float64 {
	return float64(n.Accumulation[o.Cell]) * n.Sizes[o.Cell/n.Cols].Area
}

func (s Search) misfit(n *flowroute.Network, o flowroute.Outlet) float64 {
	return math.Abs(areaAt(n, o)/s.ExpectedArea - 1)
}

// isGood tells that the search may stop: at a close match, or else at a gully that somebody might have meant.
func (s Search) isGood(n *flowroute.Network, o flowroute.Outlet) bool {
	if s.ExpectedArea > 0 {
		return s.misfit(n, o) <= 0.8*AreaTolerance
	}
	if s.RespectsPlacing && o.Distance > s.onStream(n) {
		return areaAt(n, o) >= s.StreamArea
	}
	return areaAt(n, o) >= min(gully, s.StreamArea)
}

// isCutShort tells a river whose missing area may lie beyond the grid. To make it up elsewhere would hide that.
func (s Search) isCutShort(n *flowroute.Network, o flowroute.Outlet) bool {
	if area := areaAt(n, o); area > s.ExpectedArea || area < s.ExpectedArea/10 {
		return false
	}
	around := n.Extent(o.Cell).Grow(1)
	return around.Intersect(n.Whole()) != around
}

// isFarBetter tells that a longer move is worth it.
func (s Search) isFarBetter(n *flowroute.Network, farther, nearer flowroute.Outlet) bool {
	if s.ExpectedArea == 0 {
		return areaAt(n, farther) > muchLarger*areaAt(n, nearer)
	}
	isMatch := s.misfit(n, farther) <= AreaTolerance && s.misfit(n, farther) < s.misfit(n, nearer)
	isTheRiver := s.misfit(n, farther) < 0.5 && areaAt(n, farther) > 2*areaAt(n, nearer)
	return isMatch || isTheRiver
}

// lookBeyond finds a match for an area that was missed, or a river near an outlet that is on no stream worth the name.
func (s Search) lookBeyond(n *flowroute.Network, chosen flowroute.Outlet) *Stream {
	const dwarfs, onCell = 100, 1.5
	if s.ExpectedArea > 0 {
		if s.misfit(n, chosen) <= AreaTolerance {
			return nil
		}
		return s.nearestMatch(n, s.ExpectedArea)
	}
	if river := s.riverBesideGully(n, chosen); river != nil {
		return river
	}
	size := n.Sizes[chosen.Cell/n.Cols]
	leastStream := min(s.StreamArea, max(gully, 25*size.Area))
	wasPlacedOnStream := chosen.Distance < onCell*size.Height && areaAt(n, chosen) >= leastStream
	if wasPlacedOnStream || chosen.RivalArea > 0 {
		return nil
	}
	return s.largestWithin(n, s.Horizon(), dwarfs*areaAt(n, chosen))
}

// largestWithin is the nearest place on the largest stream within a radius, if that has at least an area.
func (s Search) largestWithin(n *flowroute.Network, radius, leastArea float64) *Stream {
	largest, err := n.Snap(s.Point, flowroute.SnapOptions{Radius: radius, ExpectedArea: anyRiver})
	if err != nil || areaAt(n, largest) < max(leastArea, s.StreamArea) {
		return nil
	}
	options := flowroute.SnapOptions{Radius: radius, StreamArea: areaAt(n, largest)}
	nearest, _ := n.Snap(s.Point, options)
	return &Stream{nearest, areaAt(n, nearest)}
}

func (s Search) nearestMatch(n *flowroute.Network, area float64) *Stream {
	for _, share := range []float64{0.25, 0.5, 1} {
		outlet, err := n.Snap(s.Point, flowroute.SnapOptions{Radius: share * s.Horizon(), ExpectedArea: area})
		if err == nil && s.misfit(n, outlet) <= AreaTolerance {
			return &Stream{outlet, areaAt(n, outlet)}
		}
	}
	return nil
}

// Rival is the largest stream in sight, if the search might prefer it to the chosen cell were it larger still,
// as it may be where only a window of the DEM was routed.
func (s Search) Rival(n *flowroute.Network, chosen int) (cell int, found bool) {
	if s.ExpectedArea > 0 && s.isGood(n, flowroute.Outlet{Cell: chosen}) {
		return 0, false
	}
	largest, err := n.Snap(s.Point, flowroute.SnapOptions{Radius: s.Horizon(), ExpectedArea: anyRiver})
	return largest.Cell, err == nil && areaAt(n, largest) < max(2*s.StreamArea, (1+AreaTolerance)*s.ExpectedArea)
}
