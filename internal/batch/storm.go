package batch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
)

// storm is what an outlet's row says of its own runoff, surface and losses. What it leaves empty is the batch's.
type storm struct {
	runoff     timing.Runoff
	surface    string
	losses     flood.LossSettings
	indexFlood *float64
}

// stormColumns are where a table of outlets says so.
type stormColumns struct {
	peakFlow, intensity, depth features.Quantity
	surface                    string
	cn, bfi                    string // the names of these columns, if there is a design storm
	annualRain, indexFlood     features.Quantity
}

func findStormColumns(f features.Feature, hasDesignStorm bool) (c stormColumns) {
	c.peakFlow = f.Quantity("m3/s", "peak_flow").OrBare(f, "m3/s", "peak_flow")
	c.intensity = f.Quantity("mm/h", "intensity").OrBare(f, "mm/h", "intensity")
	c.depth = f.Quantity("mm", "runoff_depth").OrBare(f, "mm", "runoff_depth")
	if c.depth.Name == "" && f.Quantity("mm", "depth").Unit != "m" { // in metres it is the river's
		c.depth = f.Quantity("mm", "depth").OrBare(f, "mm", "depth")
	}
	if f.Has("surface") {
		c.surface = "surface"
	}
	if !hasDesignStorm {
		return c
	}
	named := func(names ...string) string {
		if i := slices.IndexFunc(names, func(name string) bool { return f.Has(name) }); i >= 0 {
			return names[i]
		}
		return ""
	}
	c.cn, c.bfi = named("cn", "curve_number"), named("bfi", "bfihost")
	c.annualRain = f.Quantity("mm", "annual_rain", "saar").OrBare(f, "mm", "annual_rain", "saar")
	c.indexFlood = f.Quantity("m3/s", "index_flood", "qmed").OrBare(f, "m3/s", "index_flood", "qmed")
	return c
}

// inWords lists the columns that there are.
func (c stormColumns) inWords() (words []string) {
	for _, q := range []features.Quantity{c.peakFlow, c.intensity, c.depth, c.annualRain, c.indexFlood} {
		if q.Name != "" {
			words = append(words, q.String())
		}
	}
	return slices.DeleteFunc(append(words, c.surface, c.cn, c.bfi), func(word string) bool { return word == "" })
}

// read takes the peak flow, or else the intensity, or else the depth.
func (c stormColumns) read(f features.Feature) (storm, error) {
	peakFlow, peakErr := c.peakFlow.Of(f)
	intensity, intensityErr := c.intensity.Of(f)
	depth, depthErr := c.depth.Of(f)
	s := storm{surface: strings.ToLower(f.Text(c.surface))}
	switch {
	case !math.IsNaN(peakFlow):
		s.runoff.PeakFlow = &peakFlow
	case !math.IsNaN(intensity):
		s.runoff.Intensity = &intensity
	case !math.IsNaN(depth):
		s.runoff.Depth = &depth
	}
	return s, cmp.Or(peakErr, intensityErr, depthErr, c.readLosses(f, &s))
}

func (c stormColumns) readLosses(f features.Feature, s *storm) (problem error) {
	given := func(value float64, err error) *float64 {
		problem = cmp.Or(problem, err)
		if math.IsNaN(value) {
			return nil
		}
		return &value
	}
	if number := given(f.Number(c.cn)); number != nil {
		if err := s.losses.CN.Set(fmt.Sprint(*number)); err != nil {
			problem = fmt.Errorf("its curve number: %w", err)
		}
	}
	s.losses.BFI, s.losses.AnnualRain = given(f.Number(c.bfi)), given(c.annualRain.Of(f))
	s.indexFlood = given(c.indexFlood.Of(f))
	if s.losses.BFI == nil && !s.losses.CN.IsZero() {
		s.losses.AnnualRain = nil // which then only describes the place
	}
	return problem
}

// openDesign reads the design storm, if there is one. The outlets may complete its losses.
func (w *worker) openDesign(warnings *warn.List) (err error) {
	if w.IDF == "" {
		return nil
	}
	reader := w.Reader(w.Options)
	reader.LossesByBasin = slices.ContainsFunc(w.outlets, func(o *outlet) bool {
		return o.storm.losses != flood.LossSettings{}
	})
	if w.design, err = flood.Open(w.DesignSettings.Settings, reader, w.Defaults.Release().Floods, warnings); err != nil {
		return err
	}
	return w.design.CheckReservoirs()
}

// designFor is the design with an outlet's own losses; nil if the batch has no design storm.
func (w *worker) designFor(o *outlet) (*flood.Design, error) {
	if w.design == nil {
		return nil, nil
	}
	return w.design.For(o.storm.losses, o.storm.indexFlood)
}
