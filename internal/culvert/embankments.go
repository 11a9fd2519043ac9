package culvert

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/units"
)

// Embankment is a narrow barrier across a stream, through which slopes are taken as through a culvert.
type Embankment struct {
	Toes orb.LineString `json:"toes"` // upstream, then downstream
	EmbankmentSize
}

// EmbankmentSize is what the user can check on the ground.
type EmbankmentSize struct {
	Height float64 `json:"height_m"`       // of its crest above the upstream toe
	Length float64 `json:"length_m"`       // straight from toe to toe
	Pond   float64 `json:"ponded_reach_m"` // that it would have made level
	Area   float64 `json:"area_km2"`       // that drains through it
}

const (
	leastHeight   = 1.0   // m
	widestBase    = 120.0 // m, that of a motorway
	longestDetour = 600.0 // m that the overflow may run from the crest, until it is back on the valley floor
	leastArea     = 5000  // m2 above it
	coarsestCell  = 35.0  // m; a coarser grid shows no road
	fineCell      = 12.0  // m; a finer one shows their ditches, and no trees
)

// Cut lowers each embankment in the basin's heights to an even fall between its toes, as in a culvert.
// Otherwise the reach above it, filled to the crest, would have no slope.
// Wide hollows, such as lakes and quarries, are left as they are.
func Cut(b *flowroute.Basin) (cut []Embankment) {
	size := b.Terrain.Sizes[0]
	c := cutter{Basin: b, cell: max(size.Width, size.Height), levels: map[int32]float64{}}
	if c.cell > coarsestCell {
		return nil
	}
	for k := int32(1); int(k) < len(b.Cells); k++ {
		if b.Areas[k] < leastArea {
			continue
		}
		below := b.Receivers[k]
		if _, isPonded := c.levels[below]; !isPonded && c.height(k) < c.height(below) {
			if e, found := c.cutAt(below, k); found {
				cut = append(cut, e)
			}
		}
		if level := c.level(below); c.height(k) < level {
			c.levels[k] = level
		}
	}
	return cut
}

// cutter works up a basin's streams.
type cutter struct {
	*flowroute.Basin
	cell   float64           // m
	levels map[int32]float64 // of the water on the cells so far that lie in a hollow
}

func (c cutter) height(k int32) float64 { return c.Height(int(k)) }

func (c cutter) level(k int32) float64 {
	if level, isPonded := c.levels[k]; isPonded {
		return level
	}
	return c.height(k)
}

func (c cutter) place(k int32) orb.Point { return c.Terrain.Center(int(c.Cells[k])) }

// cutAt tries the crest at one cell, with a hollow that starts at the next one upstream.
func (c cutter) cutAt(crest, first int32) (Embankment, bool) {
	p := c.pondFrom(first, c.height(crest))
	if p.depth < max(leastHeight, c.cell/10) {
		return Embankment{}, false
	}
	var e Embankment
	e.Height, e.Pond, e.Area = c.height(crest)-c.height(p.toe), p.length, c.Areas[crest]/units.Km2
	lowEnough := c.height(p.toe) + p.depth/4
	foot := c.footBelow(crest, p.toe, widestBase)
	otherToe, found := c.place(foot), c.level(foot) <= lowEnough
	if !found { // the overflow may run along the road before it crosses
		foot = c.footBelow(crest, p.toe, longestDetour)
		otherToe, found = c.across(p.toe, c.height(p.toe)+p.depth/2, lowEnough)
	}
	e.Toes, e.Length = orb.LineString{c.place(p.toe), otherToe}, c.Terrain.Distance(c.place(p.toe), otherToe)
	if !found || c.level(foot) > lowEnough || !c.isEmbankment(p, e.Length) {
		return Embankment{}, false
	}
	c.lower(p.toe, foot)
	return e, true
}

// footBelow is the first cell downstream that is as low as the upstream toe, or else the lowest within a distance.
func (c cutter) footBelow(crest, toe int32, distance float64) (foot int32) {
	foot = crest
	for k, walked := crest, 0.0; k != 0 && walked < longestDetour; {
		k, walked = c.Receivers[k], walked+float64(c.Steps[k])
		if c.Terrain.Distance(c.place(toe), c.place(k)) <= distance && c.level(k) < c.level(foot) {
			foot = k
			if c.level(k) <= c.height(toe) {
				break
			}
		}
	}
	return foot
}

// lower gives the cells between two toes an even fall, unless they are lower already.
func (c cutter) lower(toe, foot int32) {
	var between []int32
	for k := c.Receivers[toe]; k != foot; k = c.Receivers[k] {
		between = append(between, k)
	}
	bottom := c.level(foot)
	top := max(bottom, c.height(toe))
	for i, k := range slices.Backward(between) {
		bed := top + (bottom-top)*float64(i+1)/float64(len(between)+1)
		c.Terrain.Heights[c.Cells[k]] = float32(min(c.height(k), bed))
		delete(c.levels, k)
		if level := c.level(c.Receivers[k]); c.height(k) < level {
			c.levels[k] = level
		}
	}
}
