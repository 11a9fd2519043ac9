// Package subbasins cuts a basin into the subbasins and reaches of a lumped model, and writes that for HEC-HMS.
package subbasins

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Settings say where to cut a basin, and what the model is to use.
type Settings struct {
	SubbasinArea *float64 `json:"subbasin_area_km2"`
	Split        string   `json:"split"`
	HMSTransform string   `json:"hms_transform"`
}

// WantsSubbasins tells that a model was asked for.
func (s Settings) WantsSubbasins() bool { return s.SubbasinArea != nil || s.Split != "" }

// Model is a basin in parts. Its JSON says when their times hold.
type Model struct {
	Intensity float64 `json:"intensity_mm_h"`
	Step      float64 `json:"time_step_min"`

	Subbasins []Subbasin `json:"-"`
	Reaches   []Reach    `json:"-"`

	outlet           orb.Point
	isClark          bool
	abstractionRatio float64 // to the retention
}

// Order is all that a model is made from.
type Order struct {
	Settings
	Job      *job.Job
	Terrain  *terrain.Terrain
	Prepared *timing.Prepared
	Splits   []snapping.Request
	Storm    timing.Design
	Warnings *warn.List
}

// Build cuts the basin, and times its parts for the storm to design with.
func (o Order) Build() (*Model, error) {
	p, b := o.Prepared, o.Prepared.Basin
	area := option.Or(o.SubbasinArea, 0) * units.Km2
	if area >= b.Areas[0] {
		return nil, fmt.Errorf("--subbasin-area: the whole basin has only %s km2", report.Number(b.Areas[0]/units.Km2))
	}
	splits, err := o.snapSplits(b)
	if err != nil {
		return nil, fmt.Errorf("--split: %w", err)
	}
	parts, err := CutBasin(b, area, splits)
	if err != nil {
		return nil, fmt.Errorf("%w; raise --subbasin-area", err)
	}
	steady, ofDesign, err := p.Runoffs(o.Storm)
	if err != nil {
		return nil, err
	}
	if p.Model.Constants.Rare != (release.Storm{}) { // otherwise the release designs with the runoff of its maps
		steady = ofDesign
	}
	travel, intensity := p.Under(steady), steady.Runoff
	parts.Time(b, travel, intensity)
	parts.holdSlowWater(b, travel, intensity)
	numbers, err := o.meanCurveNumbers(p, parts)
	if err != nil {
		return nil, err
	}
	o.reviewPools(p)
	return &Model{
		Intensity: intensity / units.MmPerHour, Step: parts.Step() / 60,
		Subbasins: subbasinRows(b, parts, numbers, p.Settings.Defaults.Release().Floods), Reaches: reachRows(b, parts),
		outlet: b.Terrain.Center(int(b.Cells[0])), isClark: o.HMSTransform == "clark",
		abstractionRatio: option.Or(o.Job.Settings.Ratio, usualAbstraction),
	}, nil
}

// snapSplits moves each point as an outlet is moved, and requires a cell of its own on one of the basin's streams.
func (o Order) snapSplits(b *flowroute.Basin) (splits []int, err error) {
	reach := o.Job.Site.SnapRadius(o.Job.Settings.Snap)
	streams := map[int]int{} // by the terrain's cell
	for k, area := range b.Areas {
		if area >= o.Job.Settings.ChannelArea*units.Km2 {
			streams[o.Terrain.CellOf(b, k)] = k
		}
	}
	for _, request := range o.Splits {
		found, err := o.Terrain.FindOutlet(request, &reach)
		k, isOnStream := streams[found.Cell]
		switch {
		case err != nil || !isOnStream:
			return nil, fmt.Errorf("the point %s is not within %.0f m of a stream of the basin; "+
				"move it, raise --snap, or check its CRS", request, reach)
		case k == 0:
			return nil, fmt.Errorf("the point %s is at the outlet, where there is nothing to split; remove it", request)
		case slices.Contains(splits, k):
			return nil, fmt.Errorf("the point %s falls on the same cell as %s; remove one",
				request, o.Splits[slices.Index(splits, k)])
		}
		splits = append(splits, k)
	}
	return splits, nil
}

// meanCurveNumbers are by area, for the wetness given. They are NaN if the user gave none.
func (o Order) meanCurveNumbers(p *timing.Prepared, m *Lumped) ([]float64, error) {
	const highest = 98.99 // HEC-HMS is reported to refuse 99 and more
	if o.Job.Design == nil || !o.Job.Design.HasLosses() {
		if !o.Warnings.Has("no_losses") {
			o.Warnings.Add("no_losses", "the model has no losses, so all its rain runs off; give --cn or --soil-group")
		}
		return slices.Repeat([]float64{math.NaN()}, len(m.Subbasins)), nil
	}
	means := slices.Repeat([]float64{o.Job.Settings.CN.Value}, len(m.Subbasins))
	if ground, err := o.Job.Design.GroundOn(flood.TerrainOf(p), o.Warnings); err != nil {
		return nil, err
	} else if ground != nil {
		means = m.Means(p.Basin, ground.Numbers)
	}
	for i, mean := range means {
		retention, err := hydrograph.Retention(mean, o.Job.Settings.Wetness)
		if err != nil {
			return nil, fmt.Errorf("--cn, in subbasin S%d: %w; check the raster's values and extent", i+1, err)
		}
		means[i] = math.Round(1e6*flood.CurveNumberOf(retention/o.Job.Design.Gauge.Wetter())) / 1e6
		if means[i] > highest {
			means[i] = highest
			o.Warnings.Add("curve_number_capped", "curve numbers of 99 or more are written as %g, "+
				"since HEC-HMS is reported to refuse them", highest)
		}
	}
	return means, nil
}

// reviewPools says what the model for HEC-HMS lacks.
func (o Order) reviewPools(p *timing.Prepared) {
	if o.Job.Settings.Reservoirs != "" || (p.Parameters.Lakes != nil && p.Model.Constants.LakesStore) {
		o.Warnings.Add("pools_not_exported", "the basin's lakes and reservoirs are not in the model for HEC-HMS, whose "+
			"peaks below them will be higher than those of `hydrograph`; add them there as reservoir elements")
	}
}
