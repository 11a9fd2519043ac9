package main

import (
	"math"
	"strings"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
)

// reshapedValley is 61 by 120 cells of 20 m, and falls northwards at 1% between sides of 5%.
func reshapedValley(reshape func(col, row, height float64) float64) *dem.DEM {
	return fixture.Surface(61, 120, 20, func(col, row int) float64 {
		return reshape(float64(col), float64(row), 100+0.2*float64(row)+math.Abs(float64(col-30)))
	})
}

func withBowl(depth, radius float64) *dem.DEM {
	return reshapedValley(func(col, row, height float64) float64 {
		return height - depth*max(0, 1-math.Hypot(col-30, row-70)/radius)
	})
}

func TestABasinsShapeIsWarnedOfOnlyWhereItIsInDoubt(t *testing.T) {
	t.Parallel()
	const codes = "closed_hollow large_depressions heights_too_great few_cells slope_floor tc_outlier no_power_law"
	plain := reshapedValley(func(_, _, height float64) float64 { return height })
	withLevelTail := reshapedValley(func(col, row, height float64) float64 {
		switch {
		case row < 60:
			return height
		case col == 30:
			return 112 + 0.0002*row
		}
		return math.NaN()
	})
	for name, c := range map[string]struct {
		terrain *dem.DEM
		flags   string
		want    string
	}{
		"a plain valley":   {plain, "", ""},
		"a shallow hollow": {withBowl(6, 15), "", ""},
		"a deep hollow":    {withBowl(25, 15), "", "closed_hollow"},
		"a long hollow":    {withBowl(60, 60), "", "large_depressions"},
		"heights in feet":  {reshapedValley(func(_, _, h float64) float64 { return h + 9000 }), "", "heights_too_great"},
		"a high mountain":  {reshapedValley(func(_, _, h float64) float64 { return h + 8000 }), "", ""},
		"one row":          {plain, "--outlet 610,10 --snap 0", "few_cells"},
		"two rows":         {plain, "--outlet 610,30 --snap 0", ""},
		"one depth":        {plain, "--depths 10", "no_power_law"},
		"a level tail":     {withLevelTail, "--defaults 1.0", "tc_outlier"},
		"a level plain":    {reshapedValley(func(_, _, h float64) float64 { return 10 + h/1000 }), "", "slope_floor"},
		"a gentle plain":   {reshapedValley(func(_, _, h float64) float64 { return 10 + h/50 }), "", ""},
	} {
		r := succeed(t, append([]string{"run", save(t, c.terrain)}, strings.Fields(c.flags)...)...)
		for code := range strings.FieldsSeq(codes) {
			if r.warns(code) != strings.Contains(c.want, code) {
				t.Errorf("%s: %s is %t in %v", name, code, r.warns(code), r.at("warnings"))
			}
		}
	}
}

func TestRepairNoneLooksForNoLakes(t *testing.T) {
	t.Parallel()
	path := save(t, reshapedValley(func(col, row, height float64) float64 {
		if math.Abs(col-30) <= 12 && row >= 40 && row <= 70 {
			return 108
		}
		return height
	}))
	for flags, hasLake := range map[string]bool{
		"--repair auto": true, "--repair none": false, "--repair none --lakes auto": true,
	} {
		r := succeed(t, append([]string{"run", path}, strings.Fields(flags)...)...)
		if area := r.number("lakes.area_km2"); (area > 0) != hasLake {
			t.Errorf("with %s there are %g km2 of lakes", flags, area)
		}
	}
}
