package terrain

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// separateRepairs gives the folder's warnings that do not follow from its repairs.
func (f *routedFolder) separateRepairs(g dem.Grid) (doubts warn.List) {
	if f.Repairs == nil {
		return f.migrateRepairs(g)
	}
	ofRepairs := f.Repairs.Warnings(g)
	return slices.DeleteFunc(slices.Clone(f.Warnings), func(w warn.Warning) bool {
		return ofRepairs.Has(w.Code) && w.Code != "clipped_basin" // which has several messages, and loses none
	})
}

var firstNumber = regexp.MustCompile(`\d[\d,.]*(e[+-]?\d+)?`)

// migrateRepairs reads the repairs of release 1.2, which kept them only as the first numbers of their warnings.
func (f *routedFolder) migrateRepairs(g dem.Grid) (doubts warn.List) {
	r := &Repairs{Joined: f.DEM.Joined / 100}
	counts := map[string]*int{
		"false_heights": &r.FalseHeights, "voids_filled": &r.Filled, "voids_crossed": &r.Crossed,
		"void_too_large": &r.TooLarge, "sea_floor": &r.SeaFloor, "sea": &r.Sea,
	}
	for _, w := range f.Warnings {
		count, isRepair := counts[w.Code]
		if !isRepair {
			doubts = append(doubts, w)
			continue
		}
		cells, _ := strconv.ParseFloat(strings.ReplaceAll(firstNumber.FindString(w.Message), ",", ""), 64)
		if count == &r.Crossed {
			cells *= units.Km2 / grids.MiddleCell(g).Area
		}
		*count = max(1, int(math.Round(cells)))
	}
	f.Repairs = r
	return doubts
}
