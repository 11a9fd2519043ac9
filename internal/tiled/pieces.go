package tiled

import (
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
)

// Piece is a share of the terrain that fits in memory: what drains to some parts' ends, but for other pieces.
type Piece struct {
	Box    dem.Window
	Cells  int
	Roots  []int32 // the parts at whose ends it stops: one that flows on, or any number of exits
	Inlets []int32 // the roots of the pieces that flow into it
}

func (p *Piece) add(other Piece) {
	p.Box, p.Cells = p.Box.Union(other.Box), p.Cells+other.Cells
	p.Roots, p.Inlets = append(p.Roots, other.Roots...), append(p.Inlets, other.Inlets...)
}

func (p *Piece) fitsWith(other Piece, fits func(box dem.Window, cells int) bool) bool {
	return fits(p.Box.Union(other.Box), p.Cells+other.Cells)
}

// Pieces cuts the basins into pieces that fit, each after those that flow into it. It cuts only streams that drain
// at least so many km2, so a hillslope that is too large makes a piece that does not fit.
// If only is not negative, it is the one exit whose basin is wanted.
func (f *Flow) Pieces(streamKm2 float64, only int32, fits func(box dem.Window, cells int) bool) (pieces []Piece) {
	isStream := func(p Part) bool { return float64(d8.Km2(p.Area)) >= streamKm2 }
	growing, isWanted := map[int32]*Piece{}, f.above(only)
	take := func(i int32) Piece {
		own := Piece{Box: f.Parts[i].Box(), Cells: int(f.Parts[i].Own)}
		if others := growing[i]; others != nil {
			own.add(*others)
			delete(growing, i)
		}
		return own
	}
	into := func(i int32) *Piece {
		if growing[i] == nil {
			growing[i] = &Piece{Box: f.Parts[i].Box()}
		}
		return growing[i]
	}
	// Hillslopes go first, so that the streams know what room they leave.
	for i := range f.Downstream() {
		if p := f.Parts[i]; isWanted(i) && p.Next >= 0 && !isStream(p) {
			into(p.Next).add(take(i))
		}
	}
	for i := range f.Downstream() {
		if p := f.Parts[i]; isWanted(i) && p.Next >= 0 && isStream(p) {
			own, below := take(i), into(p.Next)
			if fits(own.Box.Union(below.Box).Union(f.Parts[p.Next].Box()), own.Cells+below.Cells+int(f.Parts[p.Next].Own)) {
				below.add(own)
				continue
			}
			own.Roots, below.Inlets = []int32{i}, append(below.Inlets, i)
			pieces = append(pieces, own)
		}
	}
	for _, t := range f.tiles { // the many slivers along an edge share a window
		last := -1
		for i := f.firstPart[t.Number]; i < f.firstPart[t.Number+1]; i++ {
			if p := f.Parts[i]; p.Next >= 0 || p.Cells < 2 || !isWanted(i) {
				continue
			}
			own := take(i)
			own.Roots = []int32{i}
			if last >= 0 && pieces[last].fitsWith(own, fits) {
				pieces[last].add(own)
			} else {
				last, pieces = len(pieces), append(pieces, own)
			}
		}
	}
	return pieces
}

// above tells the parts that drain to one, or all parts if its number is negative.
func (f *Flow) above(exit int32) func(int32) bool {
	if exit < 0 {
		return func(int32) bool { return true }
	}
	isAbove := make([]bool, len(f.Parts))
	for i := range f.upstream() {
		isAbove[i] = i == exit || (f.Parts[i].Next >= 0 && isAbove[f.Parts[i].Next])
	}
	return func(i int32) bool { return isAbove[i] }
}
