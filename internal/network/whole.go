package network

import (
	"cmp"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/subbasins"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
)

// This file does the network of a terrain that fits in memory.

// largeBasin is the number of cells above which basins take turns, to spare memory.
const largeBasin = 1 << 22

// wholeWork is a network that is being made in memory.
type wholeWork struct {
	*Network
	routed   *terrain.Terrain
	progress *results.Progress
	room     int64 // bytes for the basins at work
}

// inMemory leaves the network as it was if the terrain or its largest basin is too large.
func (n *Network) inMemory(progress *results.Progress) error {
	routed, outlet, err := n.job.Site.Route(n.Settings.Target(), 2*rasterBytes+terrain.BasinBytes/4, progress)
	if err != nil {
		return err
	}
	w := &wholeWork{Network: n, routed: routed, progress: progress}
	if err := w.findRoom(outlet); err != nil {
		return err
	}
	memory.Release(routed.DEM.Cells())
	if n.job, err = n.job.Across(routed.DEM.Grid, &n.Warnings); err != nil {
		return err
	}
	progress.Stage(40, "timing the streams")
	if outlet != nil {
		err = w.sweepBasin(*outlet)
	} else {
		err = w.sweepAll()
	}
	if err == nil && n.roads != nil {
		err = w.timeCrossings()
	}
	if err != nil {
		return err
	}
	n.relief = report.NewRelief(routed.DEM, n.window)
	return n.summarize(routed.Info())
}

// sweepBasin does the one basin above an outlet, and its subbasins.
func (w *wholeWork) sweepBasin(outlet snapping.Outlet) error {
	found, err := w.routed.Delineate(outlet, true)
	if err != nil {
		return err
	}
	b := found.Basin
	w.Warnings.Merge(found.Warnings...)
	timing.CheckArea(b.Areas[0]/units.Km2, outlet.ExpectedArea, &w.Warnings)
	if err := w.atOutlet(b.Areas[0]); err != nil {
		return err
	}
	prepared, err := w.job.Method.PrepareStreams(b, &w.Warnings)
	if err != nil {
		return err
	}
	if err := w.adjustToGauge(prepared); err != nil {
		return err
	}
	runoff := w.storms.RunoffOn(prepared, w.job.Design, &w.Warnings)
	if w.Settings.WantsSubbasins() {
		w.Model, err = subbasins.Order{
			Settings: w.Settings.SubbasinSettings, Job: w.job, Terrain: w.routed, Prepared: prepared,
			Splits: w.splits, Storm: runoff.DesignOfWhole(b.Areas[0]), Warnings: &w.Warnings,
		}.Build()
		if err != nil {
			return err
		}
		w.Subbasins, w.Reaches = w.Model.Subbasins, w.Model.Reaches
	}
	w.makeRasters(b.Window)
	w.blank(func(int) bool { return true })
	w.add(w.sweep(found, prepared, runoff))
	return nil
}

// adjustToGauge finds the losses that give the index flood at the outlet, which then hold for all the streams above it.
func (w *wholeWork) adjustToGauge(p *timing.Prepared) error {
	design := w.job.Design
	if design == nil || design.Gauge == nil {
		return nil
	}
	var o flood.Outcome
	if _, err := design.Designer(&o)(p, &w.Warnings); err != nil {
		return err
	}
	w.job.Design = design.Transferred(o.Factor)
	return nil
}

// sweepAll does the basin of every exit, from the largest.
func (w *wholeWork) sweepAll() error {
	w.Warnings.Merge(w.routed.Warnings(w.routed.DEM.Grid)...)
	sizes := w.routed.Network.Accumulation
	var exits []int
	for exit := range w.routed.Network.Exits() {
		if sizes[exit] > 1 { // each cell of a sea is an exit, to which nothing drains
			exits = append(exits, exit)
		}
	}
	slices.SortStableFunc(exits, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	w.makeRasters(w.routed.DEM.Whole())
	parts, problems := make([]swept, len(exits)), make([]error, len(exits))
	first := 0
	for ; first < len(exits) && sizes[exits[first]] > largeBasin && w.progress.Err() == nil; first++ {
		parts[first], problems[first] = w.sweepExit(exits[first])
		memory.Release(w.routed.DEM.Cells())
	}
	cellsOf := func(i int) int { return int(sizes[exits[first+i]]) }
	err := withinMemory(w.room, len(exits)-first, w.bytesPerSweptCell(), cellsOf, w.progress, func(i int) {
		parts[first+i], problems[first+i] = w.sweepExit(exits[first+i])
	})
	if err = cmp.Or(err, cmp.Or(problems...)); err != nil {
		return err
	}
	// Only now, since memory that is not yet touched costs nothing while the largest basin is held.
	w.blank(func(cell int) bool { return sizes[cell] == 0 })
	for _, part := range parts {
		w.add(part)
	}
	return nil
}

func (w *wholeWork) sweepExit(exit int) (swept, error) {
	found, err := w.routed.Delineate(snapping.Outlet{Cell: exit}, true)
	if err != nil {
		return swept{}, err
	}
	prepared, err := w.job.Method.PrepareStreams(found.Basin, &found.Warnings)
	if err != nil {
		return swept{}, err
	}
	memory.Release(len(found.Basin.Cells))
	part := w.sweep(found, prepared, w.storms.RunoffOn(prepared, w.job.Design, &found.Warnings))
	if len(part.streams) > 0 {
		part.warnings = found.Warnings
	}
	return part, nil
}

func (w *wholeWork) makeRasters(window dem.Window) {
	w.grid, w.window = w.routed.DEM.Crop(window), window
	w.tc, w.lag = memory.Make[float32](w.grid.Cells()), memory.Make[float32](w.grid.Cells())
	if w.Settings.SoilGroup != "" {
		w.curveNumbers = slices.Repeat([]float32{noValue}, w.grid.Cells())
	}
}

// blank marks cells of the rasters as having no time.
func (w *wholeWork) blank(isOutside func(cell int) bool) {
	for cell := range w.tc {
		if isOutside(cell) {
			w.tc[cell], w.lag[cell] = noValue, noValue
		}
	}
}

func (w *wholeWork) sweep(found *terrain.Delineation, p *timing.Prepared, runoff streams.Runoff) swept {
	b := found.Basin
	cols, corner := uint32(b.Window.Cols), grids.Number(w.window, b.Window)
	hasNumbers := w.curveNumbers != nil && runoff.CellNumbers != nil
	timed := streams.TimeCells(b, p.Timed, runoff, func(k int, greatest, mean float64) {
		cell := corner + int(uint32(b.Cells[k])/cols)*w.grid.Cols + int(uint32(b.Cells[k])%cols)
		w.tc[cell], w.lag[cell] = float32(greatest/units.Hour), float32(mean/units.Hour)
		if hasNumbers {
			w.curveNumbers[cell] = runoff.CellNumbers[k]
		}
	})
	return swept{streams: timed.Streams(p.Settings.Depths, w.routed), embankments: found.Embankments}
}

// timeCrossings finds the crossings and gives each its figures.
func (w *wholeWork) timeCrossings() error {
	t, links, isOneBasin := w.routed, w.linksByFoot(), w.Settings.Outlet != ""
	linkBelow := func(at dem.Window) *streams.Stream {
		for cell, flowsOn := grids.Number(t.Window, at), true; flowsOn; cell, flowsOn = t.Network.Receiver(cell) {
			if link := links[grids.Number(w.job.Site.Grid.Whole(), grids.CellIn(t.Window, cell))]; link != nil {
				return link
			}
		}
		return nil
	}
	w.roads.Find(t, t.Window)
	w.roads.List(linkBelow, isOneBasin, &w.Warnings)
	w.roads.Openings = slices.DeleteFunc(slices.Clone(t.Openings), func(o culvert.Opening) bool {
		return o.Cells == nil || (isOneBasin && linkBelow(grids.CellIn(t.Window, o.Cells[0])) == nil)
	})
	rows := w.roads.Timeable()
	done := w.progress.Count(60, 85, len(rows), "crossings")
	cellsOf := func(i int) int { return rows[i].Cells }
	err := withinMemory(w.room, len(rows), w.bytesPerCrossingCell(), cellsOf, w.progress, func(i int) {
		rows[i].Time(w.job, t)
		done()
	})
	w.roads.Shade(t.DEM)
	return err
}
