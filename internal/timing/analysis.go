package timing

import (
	"fmt"
	"slices"
	"sync"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/segments"
)

// Analysis is all that is known of one basin: the figures, and the grids and paths behind them.
type Analysis struct {
	Result
	Settings Settings // as they were used
	Model    Model
	Warnings warn.List

	Graph         *flowroute.Basin
	Shape         flowroute.Measures
	Parameters    Parameters
	Legend        *landcover.Table // nil without land cover
	SurfaceShares map[string]float64

	Times     []float64 // s from each cell to the outlet
	Slowest   flowroute.Path
	Histogram isochrone.Histogram
	ByDepth   []DepthHistogram
	Travel    *isochrone.Travel // as it is timed; nil unless the method keeps it
	Tcs       []float64         // h, for each return period of the design storms
	Segments  []segments.Segment
	Worksheet *TR55 // at any size of basin
}

// Analyze measures and times a basin. The designer may be nil.
func (m *Method) Analyze(found *terrain.Delineation, designer Designer) (*Analysis, error) {
	b := found.Basin
	a := &Analysis{Graph: b, Warnings: slices.Clone(found.Warnings)}
	channelArea := m.channelArea * units.Km2
	const segmentShare = 0.005
	segmentArea := option.Or(m.given.SegmentArea, max(segmentShare*b.Areas[0], channelArea)/units.Km2)

	var measuring, curving sync.WaitGroup
	defer measuring.Wait()
	measuring.Go(func() { a.Shape = b.Measure(channelArea) })
	var mainStream []int32
	const large = 1 << 24                        // cells, for which the two stages should not hold their memory at once
	if m.survey != nil || len(b.Cells) > large { // a survey may name the overland top of the main stream
		measuring.Wait()
		mainStream = a.Shape.MainStream.Cells
	}
	p, err := m.Prepare(b, streamCells(b, min(channelArea, segmentArea*units.Km2), mainStream), &a.Warnings)
	if err != nil {
		return nil, err
	}
	a.Settings, a.Model, a.Parameters, a.Legend = p.Settings, p.Model, p.Parameters, p.Legend
	a.Settings.SegmentArea, a.SurfaceShares = &segmentArea, p.ground.surfaceShares

	var design Design
	if designer != nil {
		if design, err = designer(p, &a.Warnings); err != nil {
			return nil, err
		}
	}

	curving.Go(func() {
		a.curveByCells(p.Timed)
		measuring.Wait()
		a.curveBySegments(p.ground.segmentProperties(p.Travel, p.Model.Multiplier))
	})
	recommended, unsolved := p.recommendedCurve()
	err = a.timeCells(p, design, m.KeepsTravel)
	curving.Wait()
	a.addRecommended(recommended, unsolved)
	if err == nil && !m.Brief {
		a.compareRunoffs(p, float64(m.used.Interval))
	}
	if err == nil && !m.Brief && p.Model.Constants.Surface != "" {
		err = a.compareSurfaces(p, design)
	}
	if err != nil {
		return nil, err
	}
	for i := range a.Curve {
		a.Curve[i].DesignTc = a.Recommended.Tc
	}
	a.Basin = describe(b, a.Shape, a.Segments, found.Outlet.SnapDistance)
	a.Formulas = a.terrainFormulas()
	a.compareTR55(p, channelArea, design.TwoYearRain)
	a.measureLakes(p)
	a.review(p.Timed, found.Outlet.ExpectedArea)
	return a, nil
}

// streamCells tells the cells that drain at least an area in m2, or lie on a path.
func streamCells(b *flowroute.Basin, area float64, path []int32) func(k int) bool {
	onPath := map[int]bool{}
	for _, k := range path {
		onPath[int(k)] = true
	}
	return func(k int) bool { return b.Areas[k] >= area || onPath[k] }
}

// timeCells makes the travel-time map and its histogram, and finds the times to design with.
func (a *Analysis) timeCells(p *Prepared, design Design, keepsTravel bool) error {
	runoff, area := a.Settings.Runoff, a.Graph.Areas[0]
	ofMaps, ofDesign, err := p.Runoffs(design)
	if err != nil {
		return err
	}
	var designTimes isochrone.Summary
	if ofDesign != ofMaps {
		designTimes = p.Under(ofDesign).Estimate(ofDesign.Runoff)
	}
	intensity, timed := ofMaps.Runoff, p.Under(ofMaps)
	if keepsTravel {
		a.Travel, a.Times = timed, timed.Times(intensity)
	} else {

		a.Times = timed.LastTimes(intensity)
	}
	times := isochrone.Summarize(a.Graph, a.Times)
	tcOfDepth := times.Max
	if a.Model.Constants.OneCurve {
		tcOfDepth = times.T97
	}
	a.Slowest = a.Graph.PathFrom(times.Slowest)
	a.TravelTime = TravelSummary{
		Speed:     a.Settings.Speed,
		Intensity: option.Or(runoff.Intensity, intensity/units.MmPerHour), Rain: ofMaps.Rain / units.MmPerHour,
		Depth: option.Or(runoff.Depth, intensity*tcOfDepth/units.Mm),
		Tc:    times.Max / units.Hour, T97: times.T97 / units.Hour, Mean: times.Mean / units.Hour,
	}
	if ofDesign == ofMaps {
		designTimes = times
	}
	a.recommend(designTimes, ofDesign, design)
	if err := a.timePeriods(p, design); err != nil {
		return err
	}
	a.Flow = FlowSummary{Outlet: option.Or(runoff.PeakFlow, intensity*area),
		ChannelSpeed: p.Timed.Mean().ChannelSpeed(intensity)}
	interval := float64(a.Settings.Interval)
	if interval == 0 && a.Model.Constants.BandsSpanBulk {
		interval = times.Interval()
	}
	if a.Histogram, err = isochrone.TimeArea(a.Graph, a.Times, interval); err != nil {
		return fmt.Errorf("--interval: %w", err)
	}
	a.Settings.Interval = units.Duration(a.Histogram.Interval)
	return nil
}

// Divide is the basin's outline.
func (a *Analysis) Divide() orb.MultiPolygon {
	return layers.Outline(a.Graph, func(int) bool { return true })
}
