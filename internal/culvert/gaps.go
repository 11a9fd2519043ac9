package culvert

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/spatial"
)

// tail is the last stretch of a mapped line.
type tail struct {
	line   int
	path   orb.LineString // from its lowest point to the line's end
	from   orb.Point      // where the stretch begins, which gives its heading
	low    float64        // m, at its lowest point
	isHead bool           // the line clearly falls away from this end
	isFoot bool           // it clearly falls towards it
}

func (t tail) end() orb.Point { return t.path[len(t.path)-1] }

// Bridges gives lines to burn across the short gaps that maps leave in a stream where a road crosses it.
// Each runs from the valley floor on one side to that on the other. Two heads, with a divide between, are not joined.
func Bridges(d *dem.DEM, lines []orb.LineString) (bridges []orb.LineString) {
	size := grids.MiddleCell(d.Grid)
	widest := max(widestBase, 3*size.Height)
	var tails []tail
	var ends spatial.Index
	for i, line := range lines {
		backwards := line.Clone()
		backwards.Reverse()
		for _, way := range []orb.LineString{line, backwards} {
			if t, onData := tailOf(d, way); onData {
				t.line = i
				ends.Add(t.end().Bound(), len(tails))
				tails = append(tails, t)
			}
		}
	}
	reach := widest * max(d.StepX/size.Width, d.StepY/size.Height)
	for _, upper := range tails {
		best, gap := -1, widest
		for _, j := range ends.Meeting(upper.end().Bound().Pad(reach)) {
			lower := tails[j]
			if distance := d.Distance(upper.end(), lower.end()); distance <= gap && continues(d, upper, lower) {
				best, gap = j, distance
			}
		}
		if best < 0 || tails[best].low > upper.low && !upper.isFoot {
			continue
		}
		onward := tails[best].path.Clone()
		onward.Reverse()
		if bridge := slices.Concat(upper.path, onward); gap > size.Height || hasHump(d, bridge) {
			bridges = append(bridges, bridge)
		}
	}
	return bridges
}

// continues tells whether a stream that ends in one tail could go on in another.
func continues(d *dem.DEM, upper, lower tail) bool {
	const mostRise = 1 // m, for the noise of a flat valley
	if upper.line == lower.line || upper.isHead || lower.isFoot || lower.low > upper.low+mostRise {
		return false
	}
	if d.Distance(upper.end(), lower.end()) < 3*d.Sizes[0].Height {
		return true
	}
	liesAhead := func(t tail, p orb.Point) bool { return d.Distance(t.from, p) > d.Distance(t.from, t.end()) }
	return liesAhead(upper, lower.end()) && liesAhead(lower, upper.end())
}

// tailOf walks back from a line's end by half an embankment's width.
func tailOf(d *dem.DEM, line orb.LineString) (t tail, onData bool) {
	const clearFall = 0.5 // m
	if math.IsNaN(heightAt(d, line[len(line)-1])) {
		return t, false
	}
	var walked []orb.Point
	t.low = math.Inf(1)
	for p := range backAlong(d, line) {
		if len(walked) > 0 && d.Distance(walked[0], p) > widestBase/2 {
			break
		}
		walked, t.from = append(walked, p), p
		if heightAt(d, p) < t.low {
			t.low, t.path = heightAt(d, p), slices.Clone(walked)
		}
	}
	t.path.Reverse()
	otherEnd := math.NaN()
	for _, p := range line {
		if otherEnd = heightAt(d, p); !math.IsNaN(otherEnd) {
			break
		}
	}
	t.isHead, t.isFoot = otherEnd < t.low-clearFall, otherEnd > heightAt(d, t.end())+clearFall
	return t, true
}

// backAlong gives points a cell or less apart, from a line's end to its start.
func backAlong(d *dem.DEM, line orb.LineString) iter.Seq[orb.Point] {
	return func(yield func(orb.Point) bool) {
		for i := len(line) - 1; i > 0; i-- {
			a, b := line[i], line[i-1]
			count := math.Ceil(max(math.Abs(b[0]-a[0])/d.StepX, math.Abs(b[1]-a[1])/d.StepY))
			for step := 0.0; step < count; step++ {
				if !yield(orb.Point{a[0] + (b[0]-a[0])*step/count, a[1] + (b[1]-a[1])*step/count}) {
					return
				}
			}
		}
		yield(line[0])
	}
}

func heightAt(d *dem.DEM, p orb.Point) float64 {
	if cell, inside := d.CellAt(p); inside {
		return float64(d.Heights[cell])
	}
	return math.NaN()
}

// hasHump tells lines that meet on top of an embankment from those that meet in the stream's bed.
func hasHump(d *dem.DEM, bridge orb.LineString) bool {
	ends := max(heightAt(d, bridge[0]), heightAt(d, bridge[len(bridge)-1]))
	return slices.ContainsFunc(bridge, func(p orb.Point) bool { return heightAt(d, p) > ends+leastHeight })
}
