// Package flowroute derives D8 flow from heights, and from it basins and their measures.
//
// Its functions use runtime.GOMAXPROCS goroutines; the number never changes a result.
package flowroute

import (
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
)

// Direction tells where a cell's water goes.
type Direction uint8

// The eight neighbours run clockwise, so that Esri's code for one is 1 << direction.
const (
	East Direction = iota
	SouthEast
	South
	SouthWest
	West
	NorthWest
	North
	NorthEast
	Exit   // water leaves the terrain here
	NoData // the cell has no height
)

var colStep, rowStep = d8.ColStep, d8.RowStep

func (d Direction) opposite() Direction { return (d + 4) & 7 }

// Network is the flow of a whole grid.
type Network struct {
	dem.Grid
	Directions   []Direction
	Accumulation []uint32 // cells that drain through each cell, itself included; 0 on NoData

	surveyed *surveyed // nil in a network that a user put together
}

// NewNetwork puts together a flow that was found before. Unlike a literal, it surveys the edge of the data only once
// for all its basins.
func NewNetwork(grid dem.Grid, directions []Direction, accumulation []uint32) *Network {
	return &Network{Grid: grid, Directions: directions, Accumulation: accumulation, surveyed: &surveyed{}}
}

func steps(cols int) [8]int { return d8.Steps(cols) }

func neighbour(g *dem.Grid, col, row int, d Direction) (cell int, onGrid bool) {
	return d8.Neighbour(g, col, row, d8.Direction(d))
}

func (n *Network) donors(col, row int) (mask uint, atBorder bool) {
	return d8.Donors(&n.Grid, d8.Recast[d8.Direction](n.Directions), col, row)
}

// Receiver is the cell that a cell drains to; there is none at an Exit or on NoData.
func (n *Network) Receiver(cell int) (receiver int, found bool) {
	d := n.Directions[cell]
	if d >= Exit {
		return 0, false
	}
	return cell + rowStep[d]*n.Cols + colStep[d], true
}

// one is 1 for true; the compiler makes it without a branch.
func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
