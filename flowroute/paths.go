package flowroute

import (
	"math"
	"slices"
	"sort"

	"github.com/basintime/basintime/internal/cellset"
)

// Path is a way down to the outlet.
type Path struct {
	Cells     []int32   // numbers in the basin, from the top down
	Distances []float64 // m from the outlet
	Profile   []float64 // heights in m with hollows filled
}

// PathFrom follows the flow from a cell to the outlet.
func (b *Basin) PathFrom(k int) Path {
	p := Path{Cells: []int32{int32(k)}}
	for ; k != 0; k = int(b.Receivers[k]) {
		p.Cells = append(p.Cells, b.Receivers[k])
	}
	last := len(p.Cells) - 1
	p.Distances, p.Profile = make([]float64, last+1), make([]float64, last+1)
	p.Profile[last] = b.Height(0)
	for i := last - 1; i >= 0; i-- {
		p.Distances[i] = p.Distances[i+1] + float64(b.Steps[p.Cells[i]])
		p.Profile[i] = max(p.Profile[i+1], b.Height(int(p.Cells[i])))
	}
	return p
}

// LongestPath is the main stream: the flow path of greatest length.
func (b *Basin) LongestPath() Path {
	// The numbering is depth first, so only the distances on the way from the cell to the outlet need be kept.
	type passed struct {
		cell     int32
		distance float64
	}
	way, farthest := []passed{{}}, passed{}
	for k := 1; k < len(b.Cells); k++ {
		last := len(way) - 1
		for way[last].cell != b.Receivers[k] {
			last--
		}
		own := passed{int32(k), way[last].distance + float64(b.Steps[k])}
		way = append(way[:last+1], own)
		if own.distance > farthest.distance {
			farthest = own
		}
	}
	return b.PathFrom(int(farthest.cell))
}

// Length is the path's length in metres.
func (p Path) Length() float64 { return p.Distances[0] }

// heightAt interpolates the profile at a distance from the outlet.
func (p Path) heightAt(distance float64) float64 {
	below := sort.Search(len(p.Distances), func(i int) bool { return p.Distances[i] <= distance })
	if below == 0 {
		return p.Profile[0]
	}
	share := (distance - p.Distances[below]) / (p.Distances[below-1] - p.Distances[below])
	return p.Profile[below] + share*(p.Profile[below-1]-p.Profile[below])
}

// slopes gives the fall over the length, the slope between 10% and 85% of the
// length, and the slope of the line from the outlet that has the profile's area under it.
func (p Path) slopes() (overall, tenToEightyFive, equalArea float64) {
	length, outlet := p.Length(), p.Profile[len(p.Profile)-1]
	if length == 0 {
		return math.NaN(), math.NaN(), math.NaN()
	}
	var area float64
	for i := 1; i < len(p.Profile); i++ {
		area += ((p.Profile[i-1]+p.Profile[i])/2 - outlet) * (p.Distances[i-1] - p.Distances[i])
	}
	overall = (p.Profile[0] - outlet) / length
	tenToEightyFive = (p.heightAt(0.85*length) - p.heightAt(0.1*length)) / (0.75 * length)
	return overall, tenToEightyFive, 2 * area / (length * length)
}

// Stream is a stretch of channel between a source or junction and the next junction.
type Stream struct {
	Cells  []int32 // from the top down, ending with the junction or outlet it flows into
	Order  int     // Strahler's
	Length float64 // m
}

// Streams lists the channels that drain at least minArea m2, each after its tributaries.
func (b *Basin) Streams(minArea float64) []Stream {
	type junction struct {
		cell               int32
		order, ofThatOrder int
	}
	var channel []int32
	forks, isJunction := 0, cellset.New(len(b.Cells))
	isJunction.Add(0)
	for k, area := range b.Areas {
		if area >= minArea {
			channel = append(channel, int32(k))
			if k > 0 && int(b.Receivers[k]) != k-1 {
				isJunction.Add(int(b.Receivers[k]))
				forks++
			}
		}
	}
	open := []junction{{}} // on the way to the outlet, with the branches that have reached them so far
	streams := slices.Grow([]Stream(nil), min(2*forks+1, max(0, len(channel)-1)))
	cells := make([]int32, 0, len(channel)+2*forks+1) // of all the streams
	for i := len(channel) - 1; i > 0; i-- {
		k, first, stream := channel[i], len(cells), Stream{Order: 1}
		if j := open[len(open)-1]; j.cell == k {
			stream.Order, open = j.order+one(j.ofThatOrder > 1), open[:len(open)-1]
		}
		for cells = append(cells, k); ; k, i = k-1, i-1 {
			cells = append(cells, b.Receivers[k])
			stream.Length += float64(b.Steps[k])
			if isJunction.Has(int(b.Receivers[k])) {
				break
			}
		}
		if open[len(open)-1].cell != b.Receivers[k] {
			open = append(open, junction{cell: b.Receivers[k]})
		}
		j := &open[len(open)-1]
		if stream.Order > j.order {
			j.order, j.ofThatOrder = stream.Order, 0
		}
		j.ofThatOrder += one(stream.Order == j.order)
		stream.Cells = slices.Clip(cells[first:])
		streams = append(streams, stream)
	}
	return streams
}
