// Package zonal sums rasters over polygons, on each raster's own grid. A cell counts by the part of it that is inside.
//
// By Green's theorem, the sum over a polygon is a sum along its edges of the row's total to the west of each. So a
// raster is read once and a strip at a time, however many polygons lie in one another.
package zonal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
)

// Sums are those of one polygon, by area in any one unit.
type Sums struct {
	Area, Covered float64         // all of it, and the part that has values
	Total         float64         // of area × value
	Classes       map[int]float64 // the area of each; only if they were asked for
}

// Mean is that over the part that has values, and NaN if there is none.
func (s Sums) Mean() float64 {
	if s.Coverage() < 1e-6 {
		return math.NaN()
	}
	return s.Total / s.Covered
}

// Coverage is the share of the polygon that has values.
func (s Sums) Coverage() float64 { return s.Covered / s.Area }

// sliver is the part of a cell by which rounding may take a polygon beyond the edge of a raster.
const sliver = 1e-6

// MostClasses is the greatest number of different values in a raster of classes.
const MostClasses = 255

// Sum lays a raster or a set of tiles under polygons that are in a CRS. A nil polygon gets no sums.
func Sum(name string, byClass bool, polygons []orb.MultiPolygon, crs string) ([]Sums, error) {
	source, err := openSource(name, polygons, crs)
	if err != nil {
		return nil, err
	}
	g := source.grid
	s := summer{sums: make([]Sums, len(polygons)), byClass: byClass, places: map[int]int{}}
	crossings := crossingsOf(source.polygons, g)
	const stripCells = 1 << 22
	stripRows := max(1, stripCells/g.Cols/256) * 256
	for first := 0; first < g.Rows; first += stripRows {
		rows := crossings[first:min(g.Rows, first+stripRows)]
		west, east := spanOf(rows, g.Cols)
		if west >= east {
			continue
		}

		values, err := g.Crop(dem.Window{Col: west, Row: first, Cols: east - west, Rows: len(rows)}).Sample(name)
		if err != nil {
			return nil, err
		}
		for i, row := range rows {
			if err := s.addRow(row, values[i*(east-west):][:east-west], west, source.cellArea(first+i)); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return s.sums, nil
}

// crossing is the part of a polygon's edge that lies in one row, in cells.
// Its height is positive where the polygon is to its west.
type crossing struct {
	x, height float64
	polygon   int32
}

// crossingsOf lists them by row, each row's from the west.
func crossingsOf(polygons []orb.MultiPolygon, g dem.Grid) [][]crossing {
	rows := make([][]crossing, g.Rows)
	for i, shape := range polygons {
		for _, part := range shape {
			for place, ring := range part {
				sign := -float64(ring.Orientation()) // since the rows count southwards
				if place > 0 {
					sign = -sign // a hole
				}
				for j := 1; j < len(ring); j++ {
					x0, y0 := g.Locate(ring[j-1])
					x1, y1 := g.Locate(ring[j])
					top, bottom := min(y0, y1), max(y0, y1)
					for row := max(0, int(top)); top < bottom && float64(row) < bottom && row < g.Rows; row++ {
						from, to := max(top, float64(row)), min(bottom, float64(row+1))
						x := x0 + (x1-x0)*((from+to)/2-y0)/(y1-y0)
						rows[row] = append(rows[row], crossing{x, sign * math.Copysign(to-from, y1-y0), int32(i)})
					}
				}
			}
		}
	}
	for _, row := range rows {
		slices.SortFunc(row, func(a, b crossing) int { return cmp.Compare(a.x, b.x) })
	}
	return rows
}

// spanOf gives the columns that some rows' crossings lie between.
func spanOf(rows [][]crossing, cols int) (west, east int) {

	west = cols

	for _, row := range rows {
		if len(row) > 0 {
			west, east = min(west, int(row[0].x+sliver)), max(east, int(math.Ceil(row[len(row)-1].x-sliver)))
		}
	}
	return max(0, west), min(cols, east)
}

type summer struct {
	sums    []Sums
	byClass bool
	places  map[int]int // of the classes that were met, in the list of codes
	codes   []int
}

// addRow walks from the west with running totals, and hands them to each crossing. The values start at a column.
func (s *summer) addRow(row []crossing, values []float32, firstCol int, cellArea float64) error {
	var covered, total, walked float64
	var ofClass [MostClasses]float64
	last, place := float32(math.NaN()), 0
	for _, c := range row {
		for x := min(c.x-float64(firstCol), float64(len(values))); walked < x; {
			col := int(walked)
			part, value := min(x, float64(col+1))-walked, values[col]
			walked = min(x, float64(col+1))
			if math.IsNaN(float64(value)) {
				continue
			}
			covered, total = covered+part, total+part*float64(value)
			if s.byClass && value != last {
				var err error
				if place, err = s.placeOf(value); err != nil {
					return err
				}
				last = value
			}
			ofClass[place] += part
		}
		sums, weight := &s.sums[c.polygon], c.height*cellArea
		sums.Area += weight * (c.x - float64(firstCol))
		sums.Covered += weight * covered
		sums.Total += weight * total
		if s.byClass && sums.Classes == nil {
			sums.Classes = map[int]float64{}
		}
		for i, code := range s.codes {
			if ofClass[i] > 0 {
				sums.Classes[code] += weight * ofClass[i]
			}
		}
	}
	return nil
}

func (s *summer) placeOf(value float32) (int, error) {
	code := int(value)
	place, isKnown := s.places[code]
	switch {
	case float32(code) != value:
		return 0, fmt.Errorf("it holds %g, but classes are whole numbers; for its mean, give it to --zonal", value)
	case !isKnown && len(s.codes) == MostClasses:
		return 0, fmt.Errorf("it has over %d classes; for its mean, give it to --zonal", MostClasses)
	case !isKnown:
		place, s.codes = len(s.codes), append(s.codes, code)
		s.places[code] = place
	}
	return place, nil
}
