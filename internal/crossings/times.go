package crossings

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// DesignFigures are a crossing's times to design with.
type DesignFigures struct {
	DesignTc   float64 `json:"design_tc_h"`
	TR55Tc     float64 `json:"tr55_tc_h"`
	DesignT0   float64 `json:"design_t0_h"`
	DesignBeta float64 `json:"design_beta"`
}

// notOfCrossings are warnings about the segment method and the survey, of which a crossing's row shows nothing.
var notOfCrossings = []string{"all_overland", "channels_unmatched"}

// Time gives a crossing its figures, from a terrain that holds its basin. One that fails gets the reason.
func (c *Crossing) Time(j *job.Job, t *terrain.Terrain) { c.timeAt(grids.Number(t.Window, c.At), j, t) }

func (c *Crossing) timeAt(cell int, j *job.Job, t *terrain.Terrain) {
	if t.Network.Accumulation[cell] < 2 {
		if c.isGiven() { // the next cell below a given culvert may be the river, so it cannot stand in
			c.divide = orb.MultiPolygon{t.DEM.Crop(grids.CellIn(t.DEM.Whole(), cell)).Bound().ToPolygon()}
			c.doubts.Add("no_basin", "only its own cell of the DEM drains to it, so it has no times or peaks; "+
				"check its place, or use a finer DEM")
			return
		}
		// A coarse cell can be a stream with nothing above it, and then takes the next as its outlet.
		if below, flowsOn := t.Network.Receiver(cell); flowsOn {
			cell = below
		}
	}
	found, err := t.Delineate(snapping.Outlet{Cell: cell}, true)
	var basin *job.Basin
	if err == nil {
		basin, err = j.Time(found)
	}
	if err != nil {
		c.Reason = err.Error()
		return
	}
	c.take(basin)
}

func (c *Crossing) take(basin *job.Basin) {
	b, t := basin.Basin, basin.TravelTime
	c.X, c.Y, c.Area, c.Truncated, c.divide = b.Outlet.X, b.Outlet.Y, b.Area, b.Truncated, basin.Divide()
	c.Path, c.Slope, c.MeanSlope, c.Relief = b.LongestFlowPath, b.MainSlope, b.MeanSlope, b.Relief
	c.Tc, c.T97, c.Mean, c.Intensity = t.Tc, t.T97, t.Mean, t.Intensity
	c.T0, c.Beta = basin.PowerLaws.Cells.T0, basin.PowerLaws.Cells.Beta
	law := basin.PowerLaws.Recommended
	c.DesignFigures = DesignFigures{basin.Recommended.Tc, basin.Worksheet.Tc, law.T0, law.Beta}
	isBesideThePoint := func(w warn.Warning) bool { return slices.Contains(notOfCrossings, w.Code) }
	c.doubts = slices.Concat(slices.DeleteFunc(basin.Warnings, isBesideThePoint), c.doubts)
	if floods := basin.Floods; floods.Peaks != nil {
		c.CurveNumber, c.reservoirs = floods.CurveNumber, basin.Reservoirs()
		var byTR55 []float64 // the NRCS unit hydrograph with TR-55's tc
		for _, p := range floods.Peaks {
			byTR55 = append(byTR55, floods.PeakBySCS(p, c.TR55Tc))
			c.years = append(c.years, p.Years)
		}
		c.Further = peakFields(floods, byTR55)
	}
}

// peakFields are the design peaks, and then TR-55's peak for each.
func peakFields(floods flood.Outcome, byTR55 []float64) results.Record {
	fields := floods.Columns()
	for i, p := range floods.Peaks {
		fields = append(fields, results.Field{Name: flood.ColumnName("tr55_peak", p.Years, "m3s"), Value: byTR55[i]})
	}
	return fields
}

// TimeCoarsely is Time on a terrain of coarser cells, on the stream there that has the crossing's area.
func (c *Crossing) TimeCoarsely(j *job.Job, t *terrain.Terrain) {
	size := grids.MiddleCell(t.DEM.Grid).Height
	cell, isFound := c.streamOfArea(t, size)
	if !isFound {
		c.Reason = fmt.Sprintf("its basin does not fit in memory, and on cells of %.3g m it is not the same; "+
			"raise --max-memory", size)
		return
	}
	c.timeAt(cell, j, t)
	c.X, c.Y = c.site.At.X(), c.site.At.Y()
	c.doubts.Add("basin_coarsened", "its basin does not fit in memory, so its figures are from cells of %.3g m, "+
		"as with --cell-size; raise --max-memory to have them from the DEM's own", size)
}

// streamOfArea looks nearest first, so that the outlet does not slide along its river for a better match.
func (c *Crossing) streamOfArea(t *terrain.Terrain, cellSize float64) (cell int, isFound bool) {
	const tolerance = 0.05
	for _, cells := range []float64{1, 3, 10} {
		outlet, err := t.FindOutlet(snapping.Request{Point: c.site.At, ExpectedArea: c.Area}, new(cells*cellSize))
		if err == nil && math.Abs(culvert.AreaAt(t.Network, outlet.Cell)/units.Km2/c.Area-1) <= tolerance {
			return outlet.Cell, true
		}
	}
	return 0, false
}
