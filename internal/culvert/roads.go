package culvert

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/spatial"
)

// Roads are lines, indexed on a plane of metres that is true to scale in the middle of a grid.
type Roads struct {
	grid     dem.Grid
	segments []segment
	index    spatial.Index
	routes   []int // for each road, a number that it shares with those that continue it
}

type segment struct {
	from, to orb.Point
	road     int
}

// isCrossedBy tells that a pipe in a direction, in radians anticlockwise from east, is at most 45° off square.
func (s segment) isCrossedBy(direction float64) bool {
	const mostSkew = math.Pi/4 + 1e-9
	own := math.Atan2(s.from.Y()-s.to.Y(), s.to.X()-s.from.X()) // the plane's y runs south
	return math.Abs(math.Cos(direction-own)) <= math.Sin(mostSkew)
}

// NewRoads takes the parts of each road, in a grid's coordinates. It keeps the segments that reach the grid.
func NewRoads(grid dem.Grid, roads [][]orb.LineString) *Roads {
	r := &Roads{grid: grid, routes: routesOf(roads)}
	extent := r.metres(grid.Bound().Min).Bound().Extend(r.metres(grid.Bound().Max))
	for road, parts := range roads {
		for _, part := range parts {
			for i := 1; i < len(part); i++ {
				s := segment{r.metres(part[i-1]), r.metres(part[i]), road}
				if box := s.from.Bound().Extend(s.to); !math.IsNaN(planar.Distance(s.from, s.to)) && box.Intersects(extent) {
					r.index.Add(box, len(r.segments))
					r.segments = append(r.segments, s)
				}
			}
		}
	}
	return r
}

// routesOf joins the roads that meet end to end with no third one, as where a map splits a road at a bridge.
func routesOf(roads [][]orb.LineString) []int {
	routes, ends := make([]int, len(roads)), map[orb.Point][]int{}
	for road, parts := range roads {
		routes[road] = road
		for _, part := range parts {
			if len(part) > 1 {
				ends[part[0]] = append(ends[part[0]], road)
				ends[part[len(part)-1]] = append(ends[part[len(part)-1]], road)
			}
		}
	}
	first := func(road int) int {
		for routes[road] != road {
			routes[road] = routes[routes[road]]
			road = routes[road]
		}
		return road
	}
	for _, meeting := range ends {
		if len(meeting) == 2 {
			a, b := first(meeting[0]), first(meeting[1])
			routes[max(a, b)] = min(a, b)
		}
	}
	for road := range routes {
		routes[road] = first(road)
	}
	return routes
}

// IsEmpty tells that no road reaches the grid.
func (r *Roads) IsEmpty() bool { return len(r.segments) == 0 }

func (r *Roads) metres(p orb.Point) orb.Point {
	col, row := r.grid.Locate(p)
	size := grids.MiddleCell(r.grid)
	return orb.Point{col * size.Width, row * size.Height}
}

// nearest is the nearest piece of road within some metres of a point. The roads may be nil.
func (r *Roads) nearest(p orb.Point, reach float64) (nearest segment, found bool) {
	if r == nil {
		return nearest, false
	}
	p = r.metres(p)
	for _, i := range r.index.Meeting(p.Bound().Pad(reach)) {
		if distance := planar.DistanceFromSegment(r.segments[i].from, r.segments[i].to, p); distance <= reach {
			nearest, found, reach = r.segments[i], true, distance
		}
	}
	return nearest, found
}

// isNear tells that a point is within some metres of a road that passes a test.
func (r *Roads) isNear(p orb.Point, reach float64, counts func(road int) bool) bool {
	p = r.metres(p)
	return slices.ContainsFunc(r.index.Meeting(p.Bound().Pad(reach)), func(i int) bool {
		s := r.segments[i]
		return counts(s.road) && planar.DistanceFromSegment(s.from, s.to, p) <= reach
	})
}

// meeting is where a step from cell to cell passes over a road.
type meeting struct {
	at orb.Point
	segment
	along float64 // rises along each road, and from one road to the next
}

// meetings are those of one step, in its order. A road through the step's end belongs to the next.
func (r *Roads) meetings(top, foot orb.Point) (found []meeting) {
	const slack = 1e-6 // of a segment, so that rounding cannot lose a road drawn through centres of cells
	from, to := r.metres(top), r.metres(foot)
	cross := func(a, b, c, d orb.Point) float64 { return (b[0]-a[0])*(d[1]-c[1]) - (b[1]-a[1])*(d[0]-c[0]) }
	for _, i := range r.index.Meeting(from.Bound().Extend(to).Pad(0.001)) {
		s := r.segments[i]
		turn := cross(from, to, s.from, s.to)
		downStream, alongRoad := cross(from, s.from, s.from, s.to)/turn, cross(from, s.from, from, to)/turn
		if downStream >= -slack && downStream < 1-slack && alongRoad >= -slack && alongRoad <= 1+slack {
			at := orb.Point{top[0] + downStream*(foot[0]-top[0]), top[1] + downStream*(foot[1]-top[1])}
			found = append(found, meeting{at: at, segment: s, along: float64(i) + alongRoad})
		}
	}
	slices.SortStableFunc(found, func(a, b meeting) int {
		return cmp.Compare(planar.Distance(top, a.at), planar.Distance(top, b.at))
	})
	return found
}

// Within lists the roads that reach into a box, or if there are over a number, those nearest its middle.
// The roads may be nil.
func (r *Roads) Within(box orb.Bound, most int) []int {
	if r == nil {
		return nil
	}
	middle, distances := r.metres(box.Center()), map[int]float64{}
	for _, i := range r.index.Meeting(r.metres(box.Min).Bound().Extend(r.metres(box.Max))) {
		s := r.segments[i]
		distance := planar.DistanceFromSegment(s.from, s.to, middle)
		if known, found := distances[s.road]; !found || distance < known {
			distances[s.road] = distance
		}
	}
	roads := slices.SortedFunc(maps.Keys(distances), func(a, b int) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), a-b)
	})
	return roads[:min(len(roads), most)]
}
