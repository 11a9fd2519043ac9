package lakes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// Reservoir is a pool whose storage and outflow the user gave. It starts full to its lowest outlet.
type Reservoir struct {
	Name                      string
	Stages, Volumes, Outflows []float64 // m, m3 and m3/s, from that level up; the last two start at 0
	place                     int       // in the file's points; -1 at the basin's outlet
}

// Reservoirs are those of one table.
type Reservoirs struct {
	List   []Reservoir
	points *features.Set // a point for each row; nil if the table has no coordinates
}

// ReadReservoirs reads a row for each stage, with a name and coordinates if there are several reservoirs.
// One without coordinates lies at the basin's outlet.
func ReadReservoirs(path string, options table.Options, warnings *warn.List) (*Reservoirs, error) {
	t, err := table.Open(path, options, "stage", "elevation", "storage", "volume", "outflow", "discharge")
	if err != nil {
		return nil, err
	}
	warnings.Merge(t.EncodingDoubt())
	stages, stageErr := column(t, "m", "stage", "elevation", "elev", "level")
	volumes, volumeErr := column(t, "m3", "storage", "stor", "volume")
	outflows, outflowErr := column(t, "m3/s", "outflow", "discharge", "flow")
	if err := cmp.Or(stageErr, volumeErr, outflowErr); err != nil {
		return nil, err
	}
	all := &Reservoirs{}
	if t.Column("x", "lon", "longitude", "easting") >= 0 {
		if all.points, err = features.Read(path, features.Options{Table: options}); err != nil {
			return nil, err
		}
	}
	nameCol := t.Column("name", "id", "reservoir")
	for first, end := 0, 0; first < t.Rows(); first = end {
		r := Reservoir{Name: cmp.Or(t.Text(first, nameCol), "reservoir"), place: -1}
		for end = first + 1; end < t.Rows() && slices.Contains([]string{r.Name, ""}, t.Text(end, nameCol)); end++ {
			if stages[end] <= stages[end-1] || volumes[end] <= volumes[end-1] || outflows[end] < outflows[end-1] {
				return nil, t.Errorf(end, "the stage and the storage must rise from row to row, and the outflow not fall; "+
					"give each reservoir its own name")
			}
		}
		if !r.take(stages[first:end], volumes[first:end], outflows[first:end]) {
			return nil, t.Errorf(first, "a reservoir needs at least two rows, and some outflow")
		}
		if all.points != nil {
			r.place = first
			if all.points.Features[first].Problem != nil {
				return nil, t.Errorf(first, "a reservoir's first row needs the place of its dam")
			}
		}
		all.List = append(all.List, r)
	}
	if len(all.List) == 0 || (len(all.List) > 1 && all.points == nil) {
		return nil, fmt.Errorf("%s: it must hold one reservoir, or several with their places as x,y or lon,lat", path)
	}
	return all, nil
}

// column is the numbers under one of some words with a unit, such as storage_acre_ft, in the unit wanted.
func column(t *table.Table, unit string, words ...string) ([]float64, error) {
	col, factor := t.UnitColumn(unit, words...)
	if col < 0 {
		return nil, fmt.Errorf("%s: it needs a column of %s with its unit, such as %[2]s_%s; it has: %s",
			t.Path, words[0], strings.ReplaceAll(unit, "/", ""), t.Names())
	}
	values, err := t.Numbers(col)
	for row, value := range values {
		if err == nil && (math.IsNaN(value) || (value < 0 && unit != "m")) {
			err = t.Errorf(row, "the %s is missing or negative", words[0])
		}
		values[row] *= factor
	}
	return values, err
}

// take keeps the rows from the highest at which nothing flows out.
func (r *Reservoir) take(stages, volumes, outflows []float64) (isUsable bool) {
	wet := slices.IndexFunc(outflows, func(flow float64) bool { return flow > 0 })
	if wet < 0 || len(stages) < 2 {
		return false
	}
	start := max(0, wet-1)
	r.Stages, r.Volumes, r.Outflows = []float64{stages[start]}, []float64{0}, []float64{0}
	for row := wet; row < len(stages); row++ {
		r.Stages, r.Volumes = append(r.Stages, stages[row]), append(r.Volumes, volumes[row]-volumes[start])
		// A store is solved for its outflow, which must therefore rise, if only by a hair.
		r.Outflows = append(r.Outflows, max(outflows[row], r.Outflows[len(r.Outflows)-1]*(1+1e-9)))
	}
	return true
}

// StageAt is the level at which the reservoir lets out a flow, or NaN above its table.
func (r Reservoir) StageAt(outflow float64) float64 {
	above, _ := slices.BinarySearch(r.Outflows, outflow)
	if above = max(1, above); above == len(r.Outflows) {
		return math.NaN()
	}
	along := (outflow - r.Outflows[above-1]) / (r.Outflows[above] - r.Outflows[above-1])
	return r.Stages[above-1] + along*(r.Stages[above]-r.Stages[above-1])
}

// HavePlaces is false for the one reservoir at a basin's outlet.
func (all *Reservoirs) HavePlaces() bool { return all.points != nil }

// Placed is a reservoir with its pool in a basin.
type Placed struct {
	Reservoir
	Pool   hydrograph.Pool
	Number int // in the list, from 0
}

// In finds the reservoirs whose dams stand in a basin. Each takes the largest stream within 50 m or two cells,
// and the place of any lake there, whose fellows it gives back.
func (all *Reservoirs) In(b *flowroute.Basin, found []Lake) (placed []Placed, others []Lake, err error) {
	if all == nil {
		return nil, found, nil
	}
	var points []features.Feature
	if all.points != nil {
		if points, err = all.points.On(b.Terrain.Grid); err != nil {
			return nil, nil, err
		}
	}
	others = slices.Clone(found)
	for number, r := range all.List {
		cell := 0
		if r.place >= 0 {
			at, _ := points[r.place].Point() // which was checked on reading
			if cell = streamNear(b, at); cell < 0 {
				continue
			}
		}
		others = slices.DeleteFunc(others, func(l Lake) bool {
			if !slices.Contains(l.cells, b.Cells[cell]) && !isNear(b, l.Outlet, b.Terrain.Center(int(b.Cells[cell]))) {
				return false
			}
			if b.Areas[l.Outlet] > b.Areas[cell] {
				cell = l.Outlet
			}
			return true
		})
		if i := slices.IndexFunc(placed, func(p Placed) bool { return p.Pool.Cell == cell }); i >= 0 {
			return nil, nil, fmt.Errorf("the reservoirs %s and %s fall on the same cell", placed[i].Name, r.Name)
		}
		pool := hydrograph.Pool{Cell: cell, Volumes: r.Volumes, Outflows: r.Outflows}
		placed = append(placed, Placed{r, pool, number})
	}
	return placed, others, nil
}

func isNear(b *flowroute.Basin, k int, at orb.Point) bool {
	return b.Terrain.Distance(at, b.Terrain.Center(int(b.Cells[k]))) <= max(50, 2*math.Sqrt(b.OwnArea(k)))
}

// streamNear is the largest cell near a point, or -1 unless the point itself lies in the basin: the dam of a river
// must not hold back a brook that ends beside it.
func streamNear(b *flowroute.Basin, at orb.Point) int {
	cell, isOnGrid := b.Terrain.CellAt(at)
	best := slices.Index(b.Cells, int32(cell))
	if !isOnGrid || best < 0 {
		return -1
	}
	for k, area := range b.Areas {
		if area > b.Areas[best] && isNear(b, k, at) {
			best = k
		}
	}
	return best
}

// NumbersOf lists the places of some reservoirs in their table.
func NumbersOf(placed []Placed) (numbers []int) {
	for _, p := range placed {
		numbers = append(numbers, p.Number)
	}
	return numbers
}

// ReviewPlaces warns if some of a table's reservoirs were met in none of a job's basins. The numbers may repeat.
func ReviewPlaces(met []int, count int, warnings *warn.List) {
	if outside := count - len(slices.Compact(slices.Sorted(slices.Values(met)))); outside > 0 {
		warnings.Add("reservoirs_outside", "%d of the %d reservoirs lie in no basin that was timed, and hold nothing back; "+
			"check their places and their CRS", outside, count)
	}
}
