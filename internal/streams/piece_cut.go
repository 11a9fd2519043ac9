// This file cuts out a piece of a basin that is too large for memory, with enough of its rivers beyond to time it.

package streams

import (
	"math"
	"math/bits"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/windowing"
)

// Role is what a cell is to a piece.
type Role uint8

// A slope is taken along a flow line, so a piece has the lines that lead into it and out of it as its Context.
const (
	Member Role = iota
	Inlet       // the last cell of another piece
	Context
)

// PieceOrder says what to cut out. Its cells are those of the terrain.
type PieceOrder struct {
	Root   int
	Cells  int             // about how many there will be
	Inlets map[int]float64 // the m2 that drain through each; those of other roots may be among them
	// Levels are the heights of the filled profile, by the cells of the whole grid, where they are not the DEM's.
	Levels map[int]float32
	// OnlyRivers leaves out all but the ways from the inlets down, and the main stems above those.
	OnlyRivers bool
}

// Piece is a part of a basin. The basin's areas are the true ones.
type Piece struct {
	*flowroute.Basin
	Roles       []Role
	Root        int // the last of its members
	Embankments []culvert.Embankment

	window *terrain.Terrain
}

// Place is the column and row on the whole grid of one of its cells.
func (p *Piece) Place(k int) (col, row int) {
	cell, cols, w := uint32(p.Cells[k]), uint32(p.Window.Cols), p.window.Window
	return w.Col + p.Window.Col + int(cell%cols), w.Row + p.Window.Row + int(cell/cols)
}

// Number is a cell's number on the whole grid.
func (p *Piece) Number(k int) int {
	col, row := p.Place(k)
	return row*p.window.Site().Grid.Cols + col
}

// CutPiece may be called at once for the roots of different basins. It spoils the accumulation of the piece's
// cells, which afterwards counts those in the piece, as TruncatedAbove needs.
func CutPiece(t *terrain.Terrain, order PieceOrder) *Piece {
	c := pieceCutter{Terrain: t, order: order, Piece: &Piece{Basin: &flowroute.Basin{}, window: t}, ways: map[int]bool{}}
	end := c.followDown(order.Root)
	for inlet := range order.Inlets {
		if order.OnlyRivers {
			c.followDown(inlet)
		}
	}
	c.walk(end)
	c.sumAreas()
	c.crop()
	if level, isKnown := order.Levels[c.Number(0)]; isKnown {
		c.Basin.Terrain.Heights[c.Cells[0]] = level
	}
	c.cutEmbankments()
	return c.Piece
}

type pieceCutter struct {
	*Piece
	Terrain *terrain.Terrain
	order   PieceOrder
	ways    map[int]bool // cells of context that lead down from the piece
}

// isAtBorder tells a cell of the window beyond which the DEM goes on.
func (c *pieceCutter) isAtBorder(cell int) bool {
	t := c.Terrain
	return windowing.View{Window: t.Window, Extent: t.Site().Extent}.IsOnBorder(cell)
}

// followDown notes the way from a cell to an exit or to the window's border, and gives its last cell.
func (c *pieceCutter) followDown(cell int) int {
	for !c.ways[cell] {
		c.ways[cell] = true
		below, flowsOn := c.Terrain.Network.Receiver(cell)
		if !flowsOn || c.isAtBorder(below) {
			break
		}
		cell = below
	}
	return cell
}

// walk numbers the cells as Network.Basin does: depth first, the largest donor first.
func (c *pieceCutter) walk(end int) {
	type branch struct {
		cell, receiver int32
		role           Role
	}
	n := c.Terrain.Network
	directions, step := d8.Recast[d8.Direction](n.Directions), d8.Steps(n.Cols)
	room := c.order.Cells + c.order.Cells/64 + 16
	c.Cells, c.Receivers = memory.Make[int32](room)[:0], memory.Make[int32](room)[:0]
	c.Steps = memory.Make[float32](room)[:0]
	c.Roles = make([]Role, 0, room)
	leastInlet := uint32(math.MaxUint32)
	for inlet := range c.order.Inlets {
		leastInlet = min(leastInlet, n.Accumulation[inlet])
	}
	lengths, lengthsFor := [8]float64{}, dem.CellSize{}
	for todo := []branch{{int32(end), 0, Context}}; len(todo) > 0; {
		at, k := todo[len(todo)-1], int32(len(c.Cells))
		todo = todo[:len(todo)-1]
		cell := int(at.cell)
		if cell == c.order.Root {
			c.Root = int(k)
			if !c.order.OnlyRivers {
				at.role = Member
			}
		} else if at.role == Member && n.Accumulation[cell] >= leastInlet && c.order.Inlets[cell] > 0 {
			at.role = Inlet
		}
		col, row := int(uint32(cell)%uint32(n.Cols)), int(uint32(cell)/uint32(n.Cols))
		if n.Sizes[row] != lengthsFor {
			lengths, lengthsFor = d8.StepLengths(n.Sizes[row]), n.Sizes[row]
		}
		c.Cells, c.Receivers, c.Roles = append(c.Cells, at.cell), append(c.Receivers, at.receiver), append(c.Roles, at.role)
		c.Steps = append(c.Steps, float32(lengths[directions[cell]&7]))

		role, largest := Context, -1
		if at.role == Member {
			role = Member
		}
		for mask, _ := d8.Donors(&n.Grid, directions, col, row); mask != 0; mask &= mask - 1 {
			donor := cell + step[bits.TrailingZeros(mask)&7]
			if largest < 0 || n.Accumulation[donor] > n.Accumulation[largest] {
				donor, largest = largest, donor
			}
			if donor >= 0 && (role == Member || c.ways[donor]) {
				todo = append(todo, branch{int32(donor), k, role})
			}
		}
		if largest >= 0 && (role == Member || c.ways[largest] || !c.isAtBorder(largest)) {
			todo = append(todo, branch{int32(largest), k, role})
		}
	}
	c.Steps[0] = 0
}

// sumAreas gives a cell of context the area of the donors that were left out, as if their cells were of its size.
func (c *pieceCutter) sumAreas() {
	n := c.Terrain.Network
	sizeOf := func(k int) float64 { return n.Sizes[uint32(c.Cells[k])/uint32(n.Cols)].Area }
	countOf := func(k int) float64 { return float64(n.Accumulation[c.Cells[k]]) }
	c.Areas = memory.Make[float64](len(c.Cells))
	for k := len(c.Cells) - 1; k >= 0; k-- {
		switch c.Roles[k] {
		case Member:
			c.Areas[k] += sizeOf(k)
		case Inlet:
			c.Areas[k] = c.order.Inlets[int(c.Cells[k])]
		case Context:
			c.Areas[k] += countOf(k) * sizeOf(k)
		}
		if below := int(c.Receivers[k]); k > 0 {
			c.Areas[below] += c.Areas[k]
			if c.Roles[below] == Context {
				c.Areas[below] -= countOf(k) * sizeOf(below)
			}
		}
	}
	if len(c.order.Inlets) == 0 && c.Root == 0 {
		return // it is a whole basin
	}
	for _, cell := range c.Cells {
		n.Accumulation[cell] = 1
	}
	for k := len(c.Cells) - 1; k > 0; k-- {
		n.Accumulation[c.Cells[c.Receivers[k]]] += n.Accumulation[c.Cells[k]]
	}
}

// crop copies the heights around the cells, and renumbers these to match.
func (c *pieceCutter) crop() {
	d := c.Terrain.DEM
	cols := uint32(d.Cols)
	left, right := cols, uint32(0)
	for _, cell := range c.Cells {
		left, right = min(left, uint32(cell)%cols), max(right, uint32(cell)%cols)
	}
	top, bottom := int(slices.Min(c.Cells))/d.Cols, int(slices.Max(c.Cells))/d.Cols
	w := dem.Window{Col: int(left), Row: top, Cols: int(right-left) + 1, Rows: bottom - top + 1}
	cropped := &dem.DEM{Grid: d.Crop(w), Heights: memory.Make[float32](grids.Cells(w))}
	for row := range w.Rows {
		copy(cropped.Heights[row*w.Cols:][:w.Cols], d.Heights[(w.Row+row)*d.Cols+w.Col:])
	}
	for k, cell := range c.Cells {
		c.Cells[k] = int32((int(uint32(cell)/cols)-w.Row)*w.Cols + int(uint32(cell)%cols) - w.Col)
	}
	c.Basin.Terrain, c.Window = cropped, w
}

// cutEmbankments cuts all that there are, and lists those whose upstream toe is a member.
func (c *pieceCutter) cutEmbankments() {
	isForeign := map[int]bool{}
	for k, role := range c.Roles {
		if role != Member {
			isForeign[int(c.Cells[k])] = true
		}
	}
	c.Embankments = slices.DeleteFunc(c.Terrain.CutEmbankments(c.Basin), func(e culvert.Embankment) bool {
		toe, _ := c.Basin.Terrain.CellAt(e.Toes[0])
		return isForeign[toe]
	})
}

// NoteLevels adds the levels of the piece's rivers, which the pieces upstream need for the foot of their profiles.
func (p *Piece) NoteLevels(levels map[int]float32) {
	profile, t := p.Profile(), p.window
	for k := p.Root; k < len(profile) && (k == p.Root || int(p.Receivers[k]) >= p.Root); k++ {
		if profile[k] != t.DEM.Heights[t.CellOf(p.Basin, k)] {
			levels[p.Number(k)] = profile[k]
		}
	}
}
