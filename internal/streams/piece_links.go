// This file joins the links of pieces, which may run from one into the next.

package streams

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/layers"
)

// PieceLink is a link that is known by its last cell, as numbered on the whole grid.
type PieceLink struct {
	Stream
	Foot        int
	Tributaries []int
}

// keepLinks takes the links that end in the piece, each with its upper part from the piece before, and hands on the
// one that leaves it. A link below a truncated inflow is truncated.
func (s *PieceSweep) keepLinks(links []Link, isTruncated func(k int) bool) {
	type joining struct {
		feet           []int
		atTop          []int
		leastOrder     int
		isAnyTruncated bool
	}
	into := make([]joining, len(links))
	for i, l := range links {
		joined, body := PieceLink{Stream: newStream(s.Basin, l), Foot: s.Number(l.Foot)}, l.Cells[:len(l.Cells)-1]
		if l.Foot == 0 {
			body = l.Cells
		}
		first := slices.IndexFunc(body, func(k int32) bool { return s.Roles[k] != Context })
		if first < 0 {
			continue
		}
		last, leaves := len(l.Cells)-1, s.Root > 0 && slices.Contains(body, int32(s.Root))
		if leaves {
			last, l.Foot = slices.Index(body, int32(s.Root)), s.Root
		}
		above := s.inflows[int(body[first])].Link // zero for a link that begins here
		joined.Line, joined.Length = joinLines(above.Line, layers.Line(s.Basin, l.Cells[first:last+1])), above.Length
		for _, k := range l.Cells[first:last] {
			joined.Length += float64(s.Steps[k]) / 1000
		}
		links[i].Order = max(above.Order, strahler(links, into[i].atTop), into[i].leastOrder)
		joined.Order, joined.Tributaries, joined.Downstream = links[i].Order, slices.Concat(above.Tributaries, into[i].feet),
			nil
		inherits := above.Truncated || into[i].isAnyTruncated
		joined.Truncated = inherits || (s.Roles[l.Foot] == Member && isTruncated(l.Foot))
		if leaves {
			s.Outflow.Link = joined
			continue
		}
		s.Links = append(s.Links, joined)
		if l.Downstream >= 0 {
			below := &into[l.Downstream]
			below.feet, below.leastOrder = append(below.feet, joined.Foot), max(below.leastOrder, joined.Order)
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

// NumberLinks orders the links much as they are in memory, whatever the pieces were: the basins from the largest,
// and in each the smaller tributaries before the larger, and those before the link that they flow into.
func NumberLinks(links []PieceLink) []Stream {
	byFoot, isTributary := make(map[int]*PieceLink, len(links)), make(map[int]bool, len(links))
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
	var number func(l *PieceLink)
	number = func(l *PieceLink) {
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
