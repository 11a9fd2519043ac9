// Package segments times a basin's main stream by the segment method: overland
// flow at the top, then Manning's equation from one confluence to the next. All is SI.
package segments

import (
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/hydraulics"
)

// Properties give positive values for a cell of the basin.
type Properties struct {
	Slope     func(k int) float64 // smoothed, for segments too short or flat to have their own
	OverlandK func(k int) float64 // m/s, of v = k·√S
	ChannelN  func(k int) float64
	Width     func(k int) float64
}

// Segment is a stretch of the main stream. Its properties are means along it.
type Segment struct {
	Cells         []int32 // from the top down, ending with the first cell of the next segment
	Overland      bool
	Length, Slope float64
	Area          float64 // at its head; for the overland segment, at its foot
	Width, N      float64 // NaN if Overland
	K             float64 // NaN unless Overland
}

// Flow is the state of a segment for one runoff depth. Discharge and Depth are NaN on the overland segment.
type Flow struct {
	Discharge, Depth, Velocity float64
	Time                       float64 // to cross the segment
	Elapsed                    float64 // from the top of the stream to the segment's foot
}

// Split cuts a path where its area reaches the threshold, and below that at each
// tributary of at least that area. The first segment is overland and has at least one step.
func Split(b *flowroute.Basin, stream flowroute.Path, threshold float64, p Properties) []Segment {
	branches, largestCell := map[int32]int{}, 0.0
	for _, size := range b.Terrain.Sizes {
		largestCell = max(largestCell, size.Area)
	}
	for k := 1; k < len(b.Areas); k++ {
		if b.Areas[k] < threshold { // so are the cells above it, which come next
			k += max(0, int(b.Areas[k]/largestCell)-1)
		} else if int(b.Receivers[k]) != k-1 { // the largest donor comes right after its receiver, so any other is a branch
			branches[b.Receivers[k]]++
		}
	}
	var segments []Segment
	for head, i := 0, 1; i < len(stream.Cells); i++ {
		k := stream.Cells[i]
		if i == len(stream.Cells)-1 || (head == 0 && b.Areas[k] >= threshold) || branches[k] > 0 {
			segments = append(segments, measure(b, stream, head, i, p))
			head = i
		}
	}
	return segments
}

func measure(b *flowroute.Basin, stream flowroute.Path, head, foot int, p Properties) Segment {
	const leastLength, leastFall = 100, 2 // m, for a slope of its own
	s := Segment{
		Cells: stream.Cells[head : foot+1], Overland: head == 0, Length: stream.Distances[head] - stream.Distances[foot],
		Width: math.NaN(), N: math.NaN(), K: math.NaN(),
	}
	mean := func(value func(k int) float64) (sum float64) {
		for _, k := range stream.Cells[head:foot] {
			sum += value(int(k)) * float64(b.Steps[k])
		}
		return sum / s.Length
	}
	fall := stream.Profile[head] - stream.Profile[foot]
	const slopeFloor = 1e-4
	s.Slope = max(slopeFloor, fall/s.Length)
	if s.Length < leastLength || fall < leastFall {
		s.Slope = mean(p.Slope)
	}
	if s.Overland {
		s.Area = b.Areas[stream.Cells[foot]]
		s.K = 1 / mean(func(k int) float64 { return 1 / p.OverlandK(k) }) // times add up, not speeds
	} else {
		s.Area, s.Width, s.N = b.Areas[stream.Cells[head]], mean(p.Width), mean(p.ChannelN)
	}
	return s
}

// Route sends a runoff depth in metres down the segments. Each channel segment
// carries Q = depth·(area at its head)/(time so far). The last Elapsed is the time of concentration.
func Route(segments []Segment, runoffDepth float64) []Flow {
	flows := make([]Flow, len(segments))
	elapsed := 0.0
	for i, s := range segments {
		f := Flow{Discharge: math.NaN(), Depth: math.NaN(), Velocity: s.K * math.Sqrt(s.Slope)}
		if !s.Overland {
			f.Discharge = runoffDepth * s.Area / elapsed
			reach := hydraulics.Reach{Slope: s.Slope, Width: s.Width, Parameter: s.N}
			f.Depth = hydraulics.ManningChannel{}.Depth(reach, f.Discharge)
			f.Velocity = f.Discharge / (s.Width * f.Depth)
		}
		f.Time = s.Length / f.Velocity
		elapsed += f.Time
		f.Elapsed = elapsed
		flows[i] = f
	}
	return flows
}
