// This file serves a terrain of which only a window is in memory at a time.

package culvert

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
)

// Within is the works on a part of their grid, where the other culverts have no place. It is nil if there are none.
func (w *Works) Within(g dem.Grid) *Works {
	own, bound := *w, g.Bound()
	own.Culverts = make([]orb.LineString, len(w.Culverts))
	isAny := w.Roads != nil &&
		len(w.Roads.index.Meeting(w.Roads.metres(bound.Min).Bound().Extend(w.Roads.metres(bound.Max)))) > 0
	for i, pipe := range w.Culverts {
		if len(pipe) > 0 && pipe.Bound().Intersects(bound) {
			own.Culverts[i], isAny = pipe, true
		}
	}
	if !isAny {
		return nil
	}
	return &own
}

// Placed is an opening in a window of a grid, with the heights that it left. It can be stored.
type Placed struct {
	Opening
	Crest   int
	Window  dem.Window
	Heights []float32
}

// PlacedIn takes the heights of the window in which the opening was cut.
func (o Opening) PlacedIn(w dem.Window, heights []float32) Placed {
	p := Placed{Opening: o, Crest: o.crest, Window: w}
	for _, cell := range o.Cells {
		p.Heights = append(p.Heights, heights[cell])
	}
	return p
}

// At is the column and row on the whole grid of one of its cells.
func (p Placed) At(i int) (col, row int) {
	return p.Window.Col + p.Cells[i]%p.Window.Cols, p.Window.Row + p.Cells[i]/p.Window.Cols
}

// OpeningsIn lists the openings that lie wholly in a window, as Crossings takes them.
func (w *Works) OpeningsIn(window dem.Window, all []Placed) []Opening {
	openings := make([]Opening, len(w.Culverts))
	for i := range openings {
		openings[i].Culvert = i
	}
	for _, p := range all {
		o := p.Opening
		o.Cells, o.crest = nil, p.Crest
		for i := range p.Cells {
			col, row := p.At(i)
			if col, row = col-window.Col, row-window.Row; col < 0 || row < 0 || col >= window.Cols || row >= window.Rows {
				break
			}
			o.Cells = append(o.Cells, row*window.Cols+col)
		}
		switch {
		case len(o.Cells) < len(p.Cells):
		case o.Culvert == Assumed:
			openings = append(openings, o)
		default:
			openings[o.Culvert] = o
		}
	}
	return openings
}

// AlongRoads sorts what belongs to the assumed crossings of several windows as Crossings would.
func AlongRoads[T any](items []T, crossing func(T) Crossing) {
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(crossing(a).along, crossing(b).along) })
}
