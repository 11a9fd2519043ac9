package network

import (
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// curveNumberMap gathers the numbers that the soil groups give, on the routed grid. Its zero value takes none.
type curveNumberMap struct {
	grid  dem.Grid
	cells []float32
}

func (m curveNumberMap) write(to layers.Rasters) error {
	if m.cells == nil {
		return nil
	}
	return flood.WriteCurveNumbers(to, m.grid, m.cells)
}

// adjustToGauge finds the losses that give the index flood at the outlet, which then hold for all the streams above it.
func (w *sweeper) adjustToGauge(p *timing.Prepared) error {
	if w.design == nil || w.design.Gauge == nil {
		return nil
	}
	var o flood.Outcome
	if _, err := w.design.Designer(&o)(p, &w.Warnings); err != nil {
		return err
	}
	w.design = w.design.Transferred(o.Factor)
	return nil
}

// runoffOn says how the streams of a basin are timed, and gives its cells' curve numbers if those vary.
// A piece of a basin has inflows.
func (w *sweeper) runoffOn(
	p *timing.Prepared, inflows map[int]ChannelTimes, warnings *warn.List,
) (r Runoff, numbers []float32) {
	r = Runoff{
		Intensity: option.Or(p.Settings.Intensity, 0) * units.MmPerHour, Depth: option.Or(p.Settings.Depth, 0) * units.Mm,
		Model: p.Model, Tables: w.tables,
	}
	if w.design == nil {
		return r, nil
	}
	ground, err := w.design.GroundOn(flood.TerrainOf(p), warnings)
	if err != nil { // which its crossings give as their reason
		warnings.Add("raster_gaps", "some streams are timed for an assumed rare storm, and not the design storm: %v", err)
		return r, nil
	}
	if ground != nil {
		numbers = ground.Numbers
		r.CurveNumbers, r.numbered = meansAbove(p.Basin, numbers, inflows)
	}
	if w.design.Storms != nil {
		r.Design = func(area, curveNumber float64) timing.Design { return w.design.Timing(area, w.lossesOf(curveNumber)) }
	}
	return r, numbers
}

// lossesOf are the design's, for a basin whose curve numbers have a mean, or NaN if they do not vary.
func (w *sweeper) lossesOf(curveNumber float64) flood.Losses {
	halves := -1
	if !math.IsNaN(curveNumber) {
		halves = max(1, min(200, int(math.Round(2*curveNumber))))
	}
	known, isKnown := w.designs.Load(halves)
	if !isKnown {
		var ground *flood.Ground
		if halves > 0 {
			ground = &flood.Ground{Whole: flood.CurveNumbers{float64(halves) / 2: 1}}
		}
		losses, _ := w.design.LossesOn(0, ground, new(warn.List)) // only a curve number beyond 0 to 100 could fail
		known, _ = w.designs.LoadOrStore(halves, losses)
	}
	return known.(flood.Losses)
}

// meansAbove is the mean by area of the values above each cell, or of the whole basin where all of those are NaN.
// It also gives the area above each that has values.
func meansAbove(b *flowroute.Basin, values []float32, inflows map[int]ChannelTimes) (means, areas []float32) {
	sums, areas := make([]float32, len(values)), make([]float32, len(values))
	for k := len(values) - 1; k >= 0; k-- {
		if !cellset.IsMissing(values[k]) {
			sums[k] += values[k] * float32(b.OwnArea(k))
			areas[k] += float32(b.OwnArea(k))
		}
		if inflow, enters := inflows[k]; enters {
			sums[k], areas[k] = inflow.CurveNumber*inflow.Numbered, inflow.Numbered
		}
		if k > 0 {
			sums[b.Receivers[k]] += sums[k]
			areas[b.Receivers[k]] += areas[k]
		}
	}
	for k := range sums {
		sums[k] /= areas[k]
		if areas[k] == 0 {
			sums[k] = sums[0]
		}
	}
	return sums, areas
}
