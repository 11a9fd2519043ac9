package flood

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// soilGroup is a hydrologic soil group by the codes of HYSOGs250m: 1 to 4 are A to D, and 11 to 14 the dual groups
// A/D to D/D, which are D unless they are drained.
type soilGroup float32

var soilLetters = map[string]soilGroup{
	"A": 1, "B": 2, "C": 3, "D": 4, "A/D": 11, "B/D": 12, "C/D": 13, "D/D": 14,
}

func soilGroupOf(text string) (group soilGroup, isKnown bool) {
	group, isKnown = soilLetters[strings.ToUpper(strings.ReplaceAll(text, " ", ""))]
	return group, isKnown
}

// soil is the user's groups, as a letter, a raster or polygons, with the table that makes curve numbers of them.
type soil struct {
	letter    soilGroup
	raster    string
	polygons  string
	isDrained bool
	own       *curveNumberTable // nil for TR-55's

	lock   sync.Mutex
	placed map[string]map[soilGroup][]features.Feature // the polygons, by the CRS that they were put in
}

func openSoil(s CurveNumberSettings, tables table.Options, warnings *warn.List) (own *soil, err error) {
	own = &soil{isDrained: s.SoilDrained, placed: map[string]map[soilGroup][]features.Feature{}}
	if s.CNTable != "" {
		if own.own, err = readCurveNumberTable(s.CNTable, tables, warnings); err != nil {
			return nil, fmt.Errorf("--cn-table: %w", err)
		}
	}
	var isLetter bool
	if own.letter, isLetter = soilGroupOf(s.SoilGroup); isLetter {
		return own, nil
	}
	if raster, err := gdal.OpenRaster(s.SoilGroup); err == nil {
		raster.Release()
		own.raster = s.SoilGroup
		return own, nil
	}
	set, err := features.Read(s.SoilGroup, features.Options{Shape: features.Areas})
	if err == nil {
		_, err = byGroup(s.SoilGroup, set.Features)
	}
	if err != nil {
		return nil, fmt.Errorf("--soil-group takes A, B, C, D, a dual group such as B/D, a raster or polygons: %w", err)
	}
	own.polygons = s.SoilGroup
	return own, nil
}

// byGroup sorts polygons by the attribute that SSURGO, or a user, would name the group in.
func byGroup(name string, areas []features.Feature) (map[soilGroup][]features.Feature, error) {
	attributes := []string{"hydgrpdcd", "hydgrp", "hydrolgrp", "hsg", "soil_group", "hydrologic_soil_group", "group"}
	groups := map[soilGroup][]features.Feature{}
	for _, area := range areas {
		text := area.Text(attributes...)
		if group, isKnown := soilGroupOf(text); isKnown {
			groups[group] = append(groups[group], area)
		} else if text != "" && !strings.EqualFold(text, "none") { // SSURGO gives water and built land no group
			return nil, fmt.Errorf("%s: %q is not a soil group", name, text)
		}
	}
	if len(groups) == 0 {
		return nil, fmt.Errorf("%s: no polygon has a group in an attribute named %s; it has: %s",
			name, strings.Join(attributes, ", "), report.Some(features.Attributes(areas)))
	}
	return groups, nil
}

func (s *soil) polygonsOn(grid dem.Grid) (groups map[soilGroup][]features.Feature, err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if groups = s.placed[grid.CRS]; groups != nil {
		return groups, nil
	}
	areas, err := features.ReadAreas(s.polygons, grid, new(warn.List))
	if err == nil {
		s.placed[grid.CRS], err = byGroup(s.polygons, areas)
	}
	return s.placed[grid.CRS], err
}

type sampler func(b *flowroute.Basin, name string) ([]float32, error)

// groupsOn gives each cell's group, or NaN.
func (s *soil) groupsOn(b *flowroute.Basin, sample sampler) ([]float32, error) {
	switch {
	case s.raster != "":
		return sample(b, s.raster)
	case s.polygons == "":
		return slices.Repeat([]float32{float32(s.letter)}, len(b.Cells)), nil
	}
	groups, err := s.polygonsOn(b.Terrain.Grid)
	cells := slices.Repeat([]float32{float32(math.NaN())}, len(b.Cells))
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		covered := features.Covered(groups[group], b.Terrain.Grid)
		for k, cell := range b.Cells {
			if covered.Has(int(cell)) {
				cells[k] = float32(group)
			}
		}
	}
	return cells, err
}

// curveNumbers gives each cell that of its cover and its group. It also says so in a sentence.
func (s *soil) curveNumbers(t Terrain, sample sampler, warnings *warn.List) ([]float32, string, error) {
	cells, err := s.groupsOn(t.Basin, sample)
	if err != nil {
		return nil, "", err
	}
	rowOf, dual := s.rowsOn(t), 0
	for k, code := range cells {
		row, err := rowOf(k)
		switch isDual := code >= 11 && code <= 14; {
		case err != nil:
			return nil, "", err
		case cellset.IsMissing(code) || code == 0:
			cells[k] = float32(math.NaN())
			if row[0] == row[3] { // water and pavement need no soil
				cells[k] = row[0]
			}
		case code != float32(int(code)) || (!isDual && (code < 1 || code > 4)):
			return nil, "", fmt.Errorf("%s holds the value %g, but a raster of groups has 1 to 4 for A to D, "+
				"and 11 to 14 for A/D to D/D; reclassify it", s.raster, code)
		case isDual && !s.isDrained:
			cells[k], dual = row[3], dual+1
		default:
			cells[k] = row[int(code)%10-1]
		}
	}
	if dual > 0 {
		warnings.Add("dual_soil_group", "%.0f%% of the basin has a dual soil group such as B/D, which is taken as D; "+
			"if that land is drained, give --soil-drained", 100*float64(dual)/float64(len(cells)))
	}
	whose, cover := "TR-55's", "the land cover"
	if s.own != nil {
		whose = "those of " + report.Printable(s.own.path)
	}
	if t.Legend == nil {
		cover = cmp.Or(t.Model.Surface, landcover.Rural) + " ground"
	}
	return cells, fmt.Sprintf("The curve numbers are %s, for the soil group and %s.", whose, cover), nil
}

// rowsOn gives the function that finds a cell's curve numbers for the four groups.
func (s *soil) rowsOn(t Terrain) func(k int) (landcover.CurveNumbers, error) {
	known := map[float32]landcover.CurveNumbers{}
	return func(k int) (row landcover.CurveNumbers, err error) {
		const noClass = -1
		code := float32(noClass)
		if t.Cover != nil && !cellset.IsMissing(t.Cover[k]) {
			code = t.Cover[k]
		}
		row, isKnown := known[code]
		if isKnown {
			return row, nil
		}
		surface := cmp.Or(t.Model.Surface, landcover.Rural)
		if t.Legend != nil {
			surface = cmp.Or(t.Legend.SurfaceOf(int(code)), surface)
		}
		if s.own == nil {
			row = landcover.CurveNumbersOf(t.Legend, int(code), surface)
		} else if row, err = s.own.row(int(code), surface); err != nil {
			return row, err
		}
		known[code] = row
		return row, nil
	}
}
