package terrain

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Repairs record what was done to a DEM before its flow could be found. The warnings about that follow from them.
// They count cells.
type Repairs struct {
	FalseHeights int `json:"false_heights"` // values that are not heights, and became nodata
	Filled       int `json:"in_small_voids"`
	Crossed      int `json:"in_large_voids"`
	TooLarge     int `json:"in_voids_beyond_memory"`
	SeaFloor     int `json:"on_sea_floor"` // raised to 0
	Sea          int `json:"in_sea"`       // of height 0, where rivers end

	// Of a DEM that is clipped to its basin: the share that was led to the outlet, and the exits of other rivers.
	Joined      float64     `json:"led_to_outlet_fraction"`
	OtherRivers []orb.Point `json:"other_rivers"`
}

// ChangedHeights tells that the heights are no longer those of the DEM's files.
func (r Repairs) ChangedHeights() bool {
	return r.FalseHeights+r.Filled+r.Crossed+r.TooLarge+r.SeaFloor > 0
}

// HasSea tells that rivers end at a coast.
func (r Repairs) HasSea() bool { return r.Sea+r.SeaFloor > 0 }

// Warnings tell of the repairs of a whole grid.
func (r Repairs) Warnings(g dem.Grid) warn.List { return r.warnings(g, "the DEM", "the DEM") }

// warnings name the places in which the small and the large voids were counted.
func (r Repairs) warnings(g dem.Grid, ofFilled, ofCrossed string) (list warn.List) {
	if r.FalseHeights > 0 {
		list.Add("false_heights", "%d cells hold values that the land around them does not lead to; they are "+
			"treated as nodata, unless --repair none is given", r.FalseHeights)
	}
	if r.SeaFloor > 0 {
		list.Add("sea_floor", "%d cells below sea level are taken as the sea floor, so rivers end at the coast; "+
			"--sea none routes under water", r.SeaFloor)
	}
	if r.Filled > 0 {
		list.Add("voids_filled", "%d cells in small voids of %s were given interpolated heights; "+
			"--max-void 0 lets water leave there instead", r.Filled, ofFilled)
	}
	if r.Crossed > 0 {
		list.Add("voids_crossed", "%s km2 of %s have no data, in large voids such as lakes and rivers or in gaps "+
			"between tiles; flow crosses them on heights taken from their shores, so check its path there; "+
			"--max-void 0 lets water leave there instead",
			report.Number(float64(r.Crossed)*grids.MiddleCell(g).Area/units.Km2), ofCrossed)
	}
	if r.TooLarge > 0 {
		list.Add("void_too_large", "%d cells lie in voids that do not fit in memory; those that land encloses were "+
			"made level at their lowest shore, and rivers end at the others; raise --max-memory, or fill the voids first",
			r.TooLarge)
	}
	if r.Sea > 0 {
		list.Add("sea", "a level field of %d cells at height 0 along the DEM's edge is taken as the sea, "+
			"where rivers end; --sea none routes across it", r.Sea)
	}
	const muchJoined = 0.25
	if r.Joined > muchJoined {
		list.Add("clipped_basin", "the DEM is taken to be clipped to one basin, so the %.0f%% of it that would "+
			"drain out across its edge is led to the outlet; if it is not one basin, give --edge open", 100*r.Joined)
	}
	if len(r.OtherRivers) > 0 {
		list.Add("clipped_basin", "the DEM is clipped along a divide, but a second river drains out across its "+
			"edge at %s; if all of it is one basin, give --edge closed", report.Place(r.OtherRivers[0]))
	}
	return list
}

// Findings are what is known to be amiss with a routed DEM.
type Findings struct {
	Repairs Repairs
	Doubts  warn.List // about what was left as it is
}

// Warnings are all that concern a whole grid.
func (f Findings) Warnings(g dem.Grid) (all warn.List) {
	all.Merge(slices.Concat(f.Doubts, f.Repairs.Warnings(g))...)
	return all
}
