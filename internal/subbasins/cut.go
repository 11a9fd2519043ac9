// This file cuts a basin into the subbasins, junctions and reaches of a lumped model. All is SI.

package subbasins

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/flowroute"
)

// LumpedSubbasin is the cells above a foot that lie above no other.
type LumpedSubbasin struct {
	Foot     int // cell
	Junction int // the one that it drains to

	Area                   float64
	LongestPath, MainSlope float64
	Tc, Lag                float64 // to its junction
}

// Confluence is a cell at which flows are added. The first is the outlet, and each other has a reach to an earlier one.
type Confluence struct {
	Cell  int
	Reach LumpedReach
}

// LumpedReach is the channel from a junction down to the next.
type LumpedReach struct {
	To            int     // junction
	Cells         []int32 // from the top down, both junctions included
	Length, Slope float64
	Time          float64 // of a wave
	Variance      float64 // s², by which diffusion spreads that wave
}

// Lumped is a basin in parts.
type Lumped struct {
	Subbasins []LumpedSubbasin // the outlet's first
	Junctions []Confluence
	Labels    []uint16 // each cell's subbasin
}

// MostSubbasins is the greatest number of subbasins.
const MostSubbasins = 5000

// CutBasin gives a subbasin to each link of the streams that drain at least an area, unless that is 0, and to each
// of some cells. A link between two close junctions, with under a tenth of that area, joins the one below.
func CutBasin(b *flowroute.Basin, area float64, splits []int) (*Lumped, error) {
	junctionOf := map[int]int{0: 0} // by foot, the cell that it drains to
	for k := 1; k < len(b.Cells) && area > 0; k++ {
		// The largest donor comes right after its receiver, so any other is a branch.
		if meeting := int(b.Receivers[k]); b.Areas[k] >= area && meeting != k-1 {
			junctionOf[k], junctionOf[meeting+1] = meeting, meeting
		}
	}
	for _, k := range splits {
		junctionOf[k] = k
	}
	dropSlivers(b, junctionOf, area/10, splits)
	if len(junctionOf) > MostSubbasins {
		return nil, fmt.Errorf("that makes %d subbasins, and the most is %d", len(junctionOf), MostSubbasins)
	}
	m := &Lumped{Labels: make([]uint16, len(b.Cells))}
	junctions := m.connect(b, slices.Sorted(maps.Values(junctionOf)))
	for k, receiver := range b.Receivers {
		m.Labels[k] = m.Labels[receiver]
		if cell, isFoot := junctionOf[k]; isFoot {
			m.Labels[k] = uint16(len(m.Subbasins))
			m.Subbasins = append(m.Subbasins, LumpedSubbasin{Foot: k, Junction: junctions[cell]})
		}
		m.Subbasins[m.Labels[k]].Area += b.OwnArea(k)
	}
	return m, nil
}

// dropSlivers removes the feet whose own area is under the least. The outlet must stay, so it takes over the
// stream above it instead; and so must the splits.
func dropSlivers(b *flowroute.Basin, feet map[int]int, least float64, splits []int) {
	cutOff := map[int]float64{}
	for _, k := range slices.Backward(slices.Sorted(maps.Keys(feet))[1:]) {
		below := int(b.Receivers[k])
		for _, isFoot := feet[below]; !isFoot; _, isFoot = feet[below] {
			below = int(b.Receivers[below])
		}
		if b.Areas[k]-cutOff[k] < least && !slices.Contains(splits, k) {
			delete(feet, k)
			cutOff[below] += cutOff[k]
		} else {
			cutOff[below] += b.Areas[k]
		}
	}
	if rest := slices.Sorted(maps.Keys(feet))[1:]; b.Areas[0]-cutOff[0] < least && !slices.Contains(splits, rest[0]) {
		delete(feet, rest[0])
	}
}

// connect makes junctions of some cells, which rise from the outlet, and of those where the ways down from them meet.
// It gives each junction's number by its cell.
func (m *Lumped) connect(b *flowroute.Basin, cells []int) map[int]int {
	numbers, isTrodden := map[int]int{}, map[int]bool{0: true}
	for _, k := range cells {
		numbers[k] = 0
		for ; !isTrodden[k]; k = int(b.Receivers[k]) {
			isTrodden[k] = true
		}
		numbers[k] = 0
	}
	for _, cell := range slices.Sorted(maps.Keys(numbers)) {
		numbers[cell] = len(m.Junctions)
		r := LumpedReach{Cells: []int32{int32(cell)}}
		for k, arrived := cell, cell == 0; !arrived; {
			r.Length += float64(b.Steps[k])
			k = int(b.Receivers[k])
			r.Cells = append(r.Cells, int32(k))
			r.To, arrived = numbers[k]
		}
		m.Junctions = append(m.Junctions, Confluence{Cell: cell, Reach: r})
	}
	return numbers
}

// Means gives each subbasin's mean of a value per cell, by area, passing over NaN.
func (m *Lumped) Means(b *flowroute.Basin, values []float32) []float64 {
	sums, areas := make([]float64, len(m.Subbasins)), make([]float64, len(m.Subbasins))
	for k, label := range m.Labels {
		if value := float64(values[k]); !math.IsNaN(value) {
			sums[label] += value * b.OwnArea(k)
			areas[label] += b.OwnArea(k)
		}
	}
	floats.Div(sums, areas)
	return sums
}
