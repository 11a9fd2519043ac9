package timing

import (
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/diagnose"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// AreaTolerance is the relative difference from an expected area that counts as a mismatch.
const AreaTolerance = 0.1

// review warns of whatever makes the result less than it seems. The expected area is in km2, or 0.
func (a *Analysis) review(travel *isochrone.Travel, expectedArea float64) {
	reviewBasin(a.Basin.Measures, expectedArea, &a.Warnings)
	a.reviewTimes(travel)
	reviewHeights(a.Graph, a.Shape.MainStream, &a.Warnings)
	reviewFlow(a.Flow, a.Basin.Area, a.Settings.Speed, &a.Warnings)
	a.reviewLakes()
}

func reviewBasin(b Measures, expectedArea float64, warnings *warn.List) {
	const fewCells = 100
	if b.Truncated {
		warnings.Add("truncated", "the basin reaches the edge of the data and probably continues beyond it, "+
			"so its area and times are too small; add the neighbouring tiles")
	}
	CheckArea(b.Area, expectedArea, warnings)
	if b.Cells < fewCells {
		warnings.Add("few_cells", "the basin has only %d cells; "+
			"check that the outlet is on the stream, or use a finer DEM", b.Cells)
	}
}

// CheckArea warns if a basin is far from the area expected, unless that is 0. Both are in km2.
func CheckArea(area, expectedArea float64, warnings *warn.List) {
	if expectedArea > 0 && math.Abs(area/expectedArea-1) > AreaTolerance {
		warnings.Add("area_mismatch", "the basin has %s km2 where %s km2 were expected; "+
			"check the outlet, raise --snap, or use --burn", report.Number(area), report.Number(expectedArea))
	}
}

func (a *Analysis) reviewTimes(travel *isochrone.Travel) {
	const highestSummit, largeShare = 8900, 0.2
	if tested := a.Model.Constants.Scatter.LargestArea; a.Model.IsMeasured && tested > 0 && a.Basin.Area > tested {
		a.Warnings.Add("beyond_tested_size", "the times were checked only on basins of up to %g km2, and one storm seldom "+
			"covers a larger one evenly, so they may be further off than their range says", tested)
	}
	if len(a.Segments) == 1 {
		a.Warnings.Add("all_overland", "the main stream does not reach the segment threshold of %s km2 "+
			"above the outlet, so the segment method is all overland flow and does not vary with runoff",
			report.Number(*a.Settings.SegmentArea))
	}
	if math.IsNaN(a.PowerLaws.Segments.T0 + a.PowerLaws.Cells.T0) {
		a.Warnings.Add("no_power_law", "a power law needs times for at least two different --depths")
	}
	if t := a.TravelTime; t.Tc > 2*t.T97 {
		a.Warnings.Add("tc_outlier", "the slowest cell takes %s h, but 97%% of the area arrives in %s h; "+
			"look at the slowest flow path before you use its time or its power law",
			report.Number(t.Tc), report.Number(t.T97))
	}
	if a.Shape.MaxHeight > highestSummit {
		a.Warnings.Add("heights_too_great", "heights reach %.0f m, above any mountain; "+
			"if they are in feet, give --z-unit ft", a.Shape.MaxHeight)
	}
	if share := diagnose.SlopeFloorShare(a.Slowest, a.Times, travel.Slope); share > largeShare {
		a.Warnings.Add("slope_floor", "%.0f%% of the slowest cell's time is spent on ground so level that the least "+
			"slope allowed, 0.0001, sets the speed; lakes and flats are not modelled as storage", 100*share)
	}
}

// reviewHeights looks for heights rounded too coarsely for the relief, and for hollows that could hold a flood.
func reviewHeights(b *flowroute.Basin, mainStream flowroute.Path, warnings *warn.List) {
	const hollowDepth, manyHollow, muchOfBasin = 1, 0.5, 0.1
	fall := mainStream.Profile[0] - b.Height(0)
	if rounding := diagnose.RoundingOf(b); rounding.TooCoarseFor(fall) {
		warnings.Add("coarse_heights", "heights come in steps too coarse for a main stream that falls only %s m: "+
			"%.0f%% of the cells are level, so flow paths and slopes are uncertain; use a DEM with finer heights",
			report.Number(fall), 100*rounding.LevelShare)
	}
	if share := diagnose.HollowShare(b, mainStream, hollowDepth); share > manyHollow {
		warnings.Add("large_depressions", "%.0f%% of the main stream lies over 1 m deep in closed hollows, "+
			"which are taken to spill at once; if they are real, keep them with --sink or --sink-depth", 100*share)
	} else if hollows := diagnose.DeepHollowsOf(b); hollows.Share > muchOfBasin {
		warnings.Add("closed_hollow", "%.0f%% of the basin drains through closed hollows that could hold a whole storm, "+
			"and are taken to spill at once; the largest is %.0f m deep, at %.9g,%.9g; if they are real, as in karst or "+
			"behind a dam, keep them with --sink or --sink-depth",
			100*hollows.Share, hollows.Depth, hollows.Floor.X(), hollows.Floor.Y())
	}
}
