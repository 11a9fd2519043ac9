// This file matches surveyed widths and roughness to the streams of a basin.

package timing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/spatial"
	"github.com/basintime/basintime/internal/table"
)

// The properties that a survey can give.
const (
	SurveyedWidth = iota
	N
	OverlandK
	properties
)

var columns = [properties][]string{{"width_m", "width"}, {"n", "manning_n", "channel_n", "manning"}, {"k_m_s"}}

// Survey is a file of channels in a grid's coordinates.
type Survey []item

type item struct {
	parts  []orb.LineString
	values [properties]float64 // NaN if not given
}

// ReadSurvey reads lines or points that have a width in metres, Manning's n, or both.
func ReadSurvey(path string, grid dem.Grid, options table.Options) (Survey, error) {
	wanted := features.Options{Table: options, Layer: "segments", Columns: slices.Concat(columns[:]...)}
	set, err := features.Read(path, wanted)
	if err != nil {
		return nil, err
	}
	placed, err := set.On(grid)
	if err != nil {
		return nil, err
	}
	var survey Survey
	for i, f := range placed {
		surveyed, given := item{parts: f.Parts}, false
		for p, names := range columns {
			value, err := f.Number(names...)
			if err = cmp.Or(f.Problem, err); err != nil {
				return nil, err
			}
			if value <= 0 || math.IsInf(value, 0) {
				return nil, fmt.Errorf("%s, feature %d: %s must be positive, not %g", path, i+1, names[0], value)
			}
			surveyed.values[p], given = value, given || !math.IsNaN(value)
		}
		if given {
			survey = append(survey, surveyed)
		}
	}
	if len(survey) == 0 {
		return nil, fmt.Errorf("%s: no feature has a value in a field named width_m or n", path)
	}
	return survey, nil
}

// GivesN tells whether any feature has Manning's n.
func (s Survey) GivesN() bool {
	return slices.ContainsFunc(s, func(surveyed item) bool { return !math.IsNaN(surveyed.values[N]) })
}

// SurveyMatch is, for each property, the surveyed values by the basin's cell numbers.
type SurveyMatch struct {
	Values    [properties]map[int]float64
	Unmatched int // features out of reach of any stream

	basin     *flowroute.Basin
	steps     spatial.Index // of stream cells, in metres
	reach     float64
	distances [properties]map[int]float64 // of the feature that gave each value
}

// Match lays the survey on the steps of the given stream cells, as far as reach metres away.
func (s Survey) Match(b *flowroute.Basin, isStream func(k int) bool, reach float64) *SurveyMatch {
	m := &SurveyMatch{basin: b, reach: reach}
	for p := range properties {
		m.Values[p], m.distances[p] = map[int]float64{}, map[int]float64{}
	}
	for k := 1; k < len(b.Cells); k++ {
		if isStream(k) {
			from, to := m.step(k)
			m.steps.Add(from.Bound().Extend(to), k)
		}
	}
	for _, surveyed := range s {
		matched := false
		for _, part := range surveyed.parts {
			if len(part) == 1 {
				matched = m.addPoint(m.metres(part[0]), surveyed) || matched
			} else {
				matched = m.addLine(part, surveyed) || matched
			}
		}
		if !matched {
			m.Unmatched++
		}
	}
	return m
}

// metres places a point on a plane that is true to scale in the middle of the basin.
func (m *SurveyMatch) metres(p orb.Point) orb.Point {
	g := m.basin.Terrain
	col, row := g.Locate(p)
	return orb.Point{col * grids.MiddleCell(g.Grid).Width, row * grids.MiddleCell(g.Grid).Height}
}

func (m *SurveyMatch) step(k int) (from, to orb.Point) {
	b := m.basin
	return m.metres(b.Terrain.Center(int(b.Cells[k]))), m.metres(b.Terrain.Center(int(b.Cells[b.Receivers[k]])))
}

// nearest finds the stream cell whose step is nearest, or 0. Of equally near ones it takes the largest.
func (m *SurveyMatch) nearest(p orb.Point) (cell int, distance float64) {
	distance = m.reach
	for _, k := range m.steps.Meeting(p.Bound().Pad(m.reach)) {
		from, to := m.step(k)
		if own := planar.DistanceFromSegment(from, to, p); own < distance-1e-6 {
			cell, distance = k, own
		}
	}
	return cell, distance
}

func (m *SurveyMatch) assign(k int, surveyed item, distance float64) {
	for p, value := range surveyed.values {
		if earlier, found := m.distances[p][k]; !math.IsNaN(value) && (!found || distance < earlier) {
			m.Values[p][k], m.distances[p][k] = value, distance
		}
	}
}

// addLine samples a line three times per cell, and also fills the bends of the stream that the samples skip.
func (m *SurveyMatch) addLine(line orb.LineString, surveyed item) (matched bool) {
	b := m.basin
	spacing := min(b.Terrain.Sizes[0].Width, b.Terrain.Sizes[0].Height) / 3
	near := m.metres(b.Terrain.Bound().Min).Bound().Extend(m.metres(b.Terrain.Bound().Max)).Pad(m.reach)
	previous := 0
	for i := 1; i < len(line); i++ {
		from, to := m.metres(line[i-1]), m.metres(line[i])
		count := math.Ceil(planar.Distance(from, to) / spacing)
		for j := 0.5; j < count && near.Intersects(from.Bound().Extend(to)); j++ {
			k, distance := m.nearest(orb.Point{from[0] + (to[0]-from[0])*j/count, from[1] + (to[1]-from[1])*j/count})
			if k != 0 {
				matched = true
				m.assign(k, surveyed, distance)
				for _, skipped := range m.between(max(k, previous), min(k, previous)) {
					m.assign(skipped, surveyed, m.reach)
				}
			}
			previous = k
		}
	}
	return matched
}

// between lists the cells on the short way from one down to another; none if there is no such way.
func (m *SurveyMatch) between(upper, lower int) (cells []int) {
	length := 0.0
	for k := int(m.basin.Receivers[upper]); lower > 0 && k >= lower && length < 4*m.reach; k = int(m.basin.Receivers[k]) {
		if k == lower {
			return cells
		}
		cells, length = append(cells, k), length+float64(m.basin.Steps[k])
	}
	return nil
}

// addPoint lets a cross-section stand for its stream as far as the drainage area stays within a quarter of its own.
func (m *SurveyMatch) addPoint(p orb.Point, surveyed item) bool {
	const sameRiver = 1.25
	b := m.basin
	at, _ := m.nearest(p)
	if at == 0 {
		return false
	}
	along := m.reach
	for k := at; k > 0 && b.Areas[k] <= sameRiver*b.Areas[at]; k = int(b.Receivers[k]) {
		m.assign(k, surveyed, along)
		along += float64(b.Steps[k])
	}
	along = m.reach
	for k := at + 1; k < len(b.Cells) && int(b.Receivers[k]) == k-1 && sameRiver*b.Areas[k] >= b.Areas[at]; k++ {
		along += float64(b.Steps[k])
		m.assign(k, surveyed, along)
	}
	return true
}
