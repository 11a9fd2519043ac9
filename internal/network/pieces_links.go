// This file joins the links of pieces, which may run from one into the next.

package network

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/terrain"
)

// pieceLink is a link that is known by its last cell, as numbered on the whole grid.
type pieceLink struct {
	Stream
	Foot        int
	Tributaries []int
}

// keepOwn takes the links that end in the piece, each with its upper part from the piece before, and hands on the
// one that leaves it. A link below a truncated inflow is truncated.
func (s *pieceSweep) keepOwn(links []Link, isTruncated func(k int) bool) {
	type joining struct {
		feet           []int
		atTop          []int
		leastOrder     int
		isAnyTruncated bool
	}
	into := make([]joining, len(links))
	for i, l := range links {
		own, body := pieceLink{Stream: newStream(s.Basin, l), Foot: s.Number(l.Foot)}, l.Cells[:len(l.Cells)-1]
		if l.Foot == 0 {
			body = l.Cells
		}
		first := slices.IndexFunc(body, func(k int32) bool { return s.Roles[k] != terrain.Context })
		if first < 0 {
			continue
		}
		last, leaves := len(l.Cells)-1, s.Root > 0 && slices.Contains(body, int32(s.Root))
		if leaves {
			last, l.Foot = slices.Index(body, int32(s.Root)), s.Root
		}
		above := s.inflows[int(body[first])].Link // zero for a link that begins here
		own.Line, own.Length = joinLines(above.Line, layers.Line(s.Basin, l.Cells[first:last+1])), above.Length
		for _, k := range l.Cells[first:last] {
			own.Length += float64(s.Steps[k]) / 1000
		}
		links[i].Order = max(above.Order, strahler(links, into[i].atTop), into[i].leastOrder)
		own.Order, own.Tributaries, own.Downstream = links[i].Order, slices.Concat(above.Tributaries, into[i].feet), nil
		inherits := above.Truncated || into[i].isAnyTruncated
		own.Truncated = inherits || (s.Roles[l.Foot] == terrain.Own && isTruncated(l.Foot))
		if leaves {
			s.Outflow.Link = own
			continue
		}
		s.Links = append(s.Links, own)
		if l.Downstream >= 0 {
			below := &into[l.Downstream]
			below.feet, below.leastOrder = append(below.feet, own.Foot), max(below.leastOrder, own.Order)
			below.isAnyTruncated = below.isAnyTruncated || inherits
			if links[l.Downstream].Cells[0] == l.Cells[len(l.Cells)-1] {
				below.atTop = append(below.atTop, i)
			}
		}
	}
}

// joinLines appends a line to one that ends where it begins, if there is one.
func joinLines(upper, lower orb.LineString) orb.LineString {
	if len(upper) == 0 {
		return lower
	}
	return slices.Concat(upper, lower[1:])
}

// numberLinks orders the links much as they are in memory, whatever the pieces were: the basins from the largest,
// and in each the smaller tributaries before the larger, and those before the link that they flow into.
func numberLinks(links []pieceLink) []Stream {
	byFoot, isTributary := make(map[int]*pieceLink, len(links)), make(map[int]bool, len(links))
	for i, l := range links {
		byFoot[l.Foot] = &links[i]
		for _, foot := range l.Tributaries {
			isTributary[foot] = true
		}
	}
	largerFirst := func(a, b int) int { return cmp.Or(cmp.Compare(byFoot[b].Area, byFoot[a].Area), a-b) }
	var outlets []int
	for _, l := range links {
		if !isTributary[l.Foot] {
			outlets = append(outlets, l.Foot)
		}
	}
	slices.SortFunc(outlets, largerFirst)
	streams := make([]Stream, 0, len(links))
	var number func(l *pieceLink)
	number = func(l *pieceLink) {
		slices.SortFunc(l.Tributaries, largerFirst)
		for _, foot := range slices.Backward(l.Tributaries) {
			number(byFoot[foot])
		}
		l.ID = len(streams) + 1
		streams = append(streams, l.Stream)
		for _, foot := range l.Tributaries {
			streams[byFoot[foot].ID-1].Downstream = l.ID
		}
	}
	for _, foot := range outlets {
		number(byFoot[foot])
	}
	return streams
}
