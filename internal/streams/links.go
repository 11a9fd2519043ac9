package streams

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
)

// Link is a stretch of channel from a source or junction down to the cell above the next junction.
// Its figures are those of the basin above that last cell.
type Link struct {
	Cells      []int32 // from the top down, ending with the junction that it flows into, or else the outlet
	Foot       int     // its own last cell
	Downstream int     // the link that it flows into, which comes later; -1 for none
	Order      int     // Strahler's
	Length     float64

	LongestPath, MainSlope float64
	CellTimes
	DesignTc  float64
	Law       timing.PowerLaw // of the greatest time
	DesignLaw timing.PowerLaw
}

// Links lists the basin's links, each after its tributaries. The laws are fitted over depths in mm.
// The outlet belongs to the largest stream that reaches it.
func (s *Sweep) Links(depths []float64) []Link {
	found, feet := s.trace()
	parallel.Ranges(len(found), 256, func(from, to int) {
		for i := from; i < to; i++ {
			l, foot := &found[i], s.steps[feet[i]]
			l.Foot, l.LongestPath = int(foot.cell), float64(foot.length)
			l.MainSlope = (float64(foot.top) - s.basin.Height(l.Foot)) / l.LongestPath
			greatest := s.curve(s.greatest, feet[i])
			l.CellTimes, l.Law = s.times(feet[i]), greatest.Law(depths, greatest)
			l.DesignTc, l.DesignLaw = s.designTc(feet[i]), s.designLaw(feet[i], depths)
		}
	})
	return found
}

// trace also gives the step at each link's foot. A step that is its receiver's only donor comes right after it.
func (s *Sweep) trace() (found []Link, feet []int) {
	donors := make([]uint8, len(s.steps))
	for i := 1; i < len(donors); i++ {
		donors[s.travel.Step(i).Receiver()]++
	}
	tributaries := map[int][]int{} // by the step of their junction
	for i := len(donors) - 1; i > 0; i-- {
		l, top := Link{Downstream: -1, Cells: []int32{s.steps[i].cell}}, i
		for ; ; i-- {
			below := s.travel.Step(i).Receiver()
			l.Cells = append(l.Cells, s.steps[below].cell)
			l.Length += float64(s.basin.Steps[s.steps[i].cell])
			if below == 0 || donors[below] > 1 {
				break
			}
		}
		joining := tributaries[top]
		l.Order = strahler(found, joining)
		if i == 1 {
			joining, feet = append(joining, tributaries[0]...), append(feet, 0)
		} else {
			below := s.travel.Step(i).Receiver()
			tributaries[below], feet = append(tributaries[below], len(found)), append(feet, i)
		}
		for _, other := range joining {
			found[other].Downstream = len(found)
			l.Order = max(l.Order, found[other].Order)
		}
		delete(tributaries, top)
		found = append(found, l)
	}
	return found, feet
}

// strahler is the highest order among the tributaries, and one more if two have it.
func strahler(found []Link, tributaries []int) int {
	order, ofThatOrder := 1, 0
	for _, i := range tributaries {
		if found[i].Order > order {
			order, ofThatOrder = found[i].Order, 0
		}
		if found[i].Order == order {
			ofThatOrder++
		}
	}
	if ofThatOrder > 1 {
		order++
	}
	return order
}

// Stream is a link, and a row of streams.csv. Its figures are those of the basin above its lower end.
type Stream struct {
	ID         int     `json:"id"`
	Downstream any     `json:"downstream_id"` // an int, or nil
	X          float64 `json:"x"`
	Y          float64 `json:"y"`
	Order      int     `json:"strahler_order"`
	Area       float64 `json:"area_km2"`
	Path       float64 `json:"longest_flow_path_km"`
	Slope      float64 `json:"main_stream_slope"`
	Tc         float64 `json:"tc_h"`
	Mean       float64 `json:"mean_h"`
	T0         float64 `json:"t0_h"`
	Beta       float64 `json:"beta"`
	Truncated  bool    `json:"truncated"`
	Intensity  float64 `json:"intensity_mm_h"`
	Length     float64 `json:"length_km"`
	DesignTc   float64 `json:"design_tc_h"`
	DesignT0   float64 `json:"design_t0_h"`
	DesignBeta float64 `json:"design_beta"`

	Line orb.LineString `json:"-"`
}

func newStream(b *flowroute.Basin, l Link) Stream {
	at := b.Terrain.Center(int(b.Cells[l.Foot]))
	s := Stream{
		X: at[0], Y: at[1], Order: l.Order, Area: b.Areas[l.Foot] / units.Km2, Length: l.Length / 1000,
		Path: l.LongestPath / 1000, Slope: l.MainSlope, Line: layers.Line(b, l.Cells),
		Tc: l.Greatest / units.Hour, Mean: l.Mean / units.Hour, Intensity: l.Intensity / units.MmPerHour,
		T0: l.Law.T0, Beta: l.Law.Beta, DesignTc: l.DesignTc / units.Hour,
		DesignT0: l.DesignLaw.T0, DesignBeta: l.DesignLaw.Beta,
	}
	if l.Downstream >= 0 {
		s.Downstream = l.Downstream
	}
	return s
}

// Streams are the rows of a whole basin's links. Their ids are yet to be given, and count from 0.
func (s *Sweep) Streams(depths []float64, t *terrain.Terrain) (rows []Stream) {
	links := s.Links(depths)
	if len(links) == 0 {
		return nil
	}
	isTruncated := t.TruncatedAbove(s.basin)
	for _, l := range links {
		row := newStream(s.basin, l)
		row.Truncated = (l.Foot == 0 && s.basin.Truncated) || (l.Foot > 0 && isTruncated(l.Foot))
		rows = append(rows, row)
	}
	return rows
}
