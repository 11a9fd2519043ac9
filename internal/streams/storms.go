package streams

import (
	"math"
	"sync"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Storms find the storms of all the streams of a job, and keep what its basins can share.
type Storms struct {
	tables *HillslopeTables
	losses sync.Map // by the mean curve number, in halves
}

// NewStorms is for channels that start at some m2.
func NewStorms(channelArea float64) *Storms { return &Storms{tables: NewHillslopeTables(channelArea)} }

// RunoffOn says how the streams of a whole basin are timed. The design may be nil.
func (s *Storms) RunoffOn(p *timing.Prepared, design *flood.Design, warnings *warn.List) Runoff {
	return s.runoffBelow(nil, p, design, warnings)
}

// runoffBelow is RunoffOn for a piece of a basin, which has inflows.
func (s *Storms) runoffBelow(
	inflows map[int]ChannelTimes, p *timing.Prepared, design *flood.Design, warnings *warn.List,
) Runoff {
	r := Runoff{
		Intensity: option.Or(p.Settings.Intensity, 0) * units.MmPerHour, Depth: option.Or(p.Settings.Depth, 0) * units.Mm,
		Model: p.Model, Tables: s.tables,
	}
	if p.Timed != p.Travel {
		r.Wave = p.Travel
	}
	if design == nil {
		return r
	}
	ground, err := design.GroundOn(flood.TerrainOf(p), warnings)
	if err != nil { // which its crossings give as their reason
		warnings.Add("raster_gaps", "some streams are timed for an assumed rare storm, and not the design storm: %v", err)
		return r
	}
	if ground != nil {
		r.CellNumbers = ground.Numbers
		r.CurveNumbers, r.numbered = meansAbove(p.Basin, ground.Numbers, inflows)
	}
	if design.Storms != nil {
		r.Design = func(area, curveNumber float64) timing.Design {
			return design.Timing(area, s.lossesOf(design, curveNumber))
		}
	}
	return r
}

// lossesOf are the design's, for a basin whose curve numbers have a mean, or NaN if they do not vary.
func (s *Storms) lossesOf(design *flood.Design, curveNumber float64) flood.Losses {
	halves := -1
	if !math.IsNaN(curveNumber) {
		halves = max(1, min(200, int(math.Round(2*curveNumber))))
	}
	known, isKnown := s.losses.Load(halves)
	if !isKnown {
		var ground *flood.Ground
		if halves > 0 {
			ground = &flood.Ground{Whole: flood.CurveNumbers{float64(halves) / 2: 1}}
		}
		losses, _ := design.LossesOn(0, ground, new(warn.List)) // only a curve number beyond 0 to 100 could fail
		known, _ = s.losses.LoadOrStore(halves, losses)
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
