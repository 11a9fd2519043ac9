package runfolder

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// This file writes the rasters that only some users want.

// Extras name some of them.
type Extras []string

func (e Extras) check(only Parts) error {
	var c results.Checks
	for _, name := range e {
		c.OneOf("write", name, "by-depth", "flow-length", "speed")
	}
	c.That(len(e) == 0 || only.hasAny("rasters"), "--write adds rasters, which --only leaves out; add rasters to --only")
	return c.Err
}

// writeExtras gives their layers for the project, which are hidden at first.
func (r *Run) writeExtras(to layers.Rasters) (entries []layers.Layer, err error) {
	if slices.Contains(r.Extras, "by-depth") {
		if entries, err = r.writeTimesByDepth(to); err != nil {
			return nil, err
		}
	}
	b, t := r.Analysis.Graph, r.TravelTime
	write := func(name, title, description, unit string, most float64, values []float32) error {
		raster := r.extraRaster(name, description, unit, most)
		entries = append(entries, layers.Layer{Title: title, File: name + ".tif", Style: raster.Style, Hidden: true})
		return raster.Write(to, layers.OnGrid(b, float32(math.NaN()), func(k int) float32 { return values[k] }))
	}
	if slices.Contains(r.Extras, "flow-length") {
		metres := make([]float32, len(b.Cells))
		for k := 1; k < len(metres); k++ {
			metres[k] = metres[b.Receivers[k]] + b.Steps[k]
		}
		most := 1000 * r.Basin.LongestFlowPath
		err = write("flow_length", "Flow length (m)", "length of the flow line to the outlet", "m", most, metres)
	}
	if slices.Contains(r.Extras, "speed") && err == nil {
		speeds := r.Analysis.Travel.Speeds(t.Intensity * units.MmPerHour)
		description := fmt.Sprintf("%s at %s mm/h", t.SpeedName(), report.Number(t.Intensity))
		err = write("speed", "Speed (m/s)", description, "m/s", rampEnd(speeds), speeds)
	}
	return entries, err
}

// rampEnd is the value that 99% of some cells stay under.
func rampEnd(values []float32) float64 {
	const sampleSize = 1 << 14
	var sample []float32
	for k := 0; k < len(values); k += 1 + len(values)/sampleSize {
		sample = append(sample, values[k])
	}
	slices.Sort(sample)
	return float64(sample[len(sample)*99/100])
}

func (r *Run) extraRaster(name, description, unit string, most float64) layers.Styled[float32] {
	band := geotiff.Band[float32]{Grid: r.Analysis.Graph.Terrain.Grid, Nodata: -9999, Description: description, Unit: unit}
	return layers.Styled[float32]{Name: name, Band: band, Style: layers.RampStyle(most, unit)}
}

// writeTimesByDepth gives all its bands one scale of colours, so that they show how the basin quickens.
func (r *Run) writeTimesByDepth(to layers.Rasters) (entries []layers.Layer, err error) {
	const name = "travel_time_by_depth"
	a := r.Analysis
	if len(a.ByDepth) == 0 {
		return nil, results.Usage("--write by-depth has no map to write, since no runoff delivers any of --depths")
	}
	var longestTc float64
	for _, storm := range a.ByDepth {
		longestTc = max(longestTc, storm.Tc)
	}
	raster := r.extraRaster(name, "", "h", longestTc)
	first, err := raster.Begin(to)
	if err != nil {
		return nil, err
	}
	err = first.WriteBands(to.Folder.Path(name+".tif"), len(a.ByDepth), func(i int, band *geotiff.Band[float32]) {
		storm := a.ByDepth[i]
		band.Values = nil
		seconds := a.Travel.UnderRain(a.Model.Constants.Paths.RainPerRunoff).Times(storm.Intensity * units.MmPerHour)
		band.Values = hoursOnGrid(a.Graph, seconds)
		band.Description = fmt.Sprintf("travel time for %g mm of runoff, by %s at %s mm/h",
			storm.Depth, r.TravelTime.SpeedName(), report.Number(storm.Intensity))
		entries = append(entries, layers.Layer{
			Title: fmt.Sprintf("Travel time for %g mm (h)", storm.Depth), File: name + ".tif",
			Style: raster.Style.OfBand(i), Hidden: true,
		})
	})
	return entries, err
}
