package batch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/job"
)

// stormColumns are where a table of outlets gives each its own runoff, surface and losses.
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

// read takes the peak flow, or else the intensity, or else the depth. The batch's own losses are given.
func (c stormColumns) read(f features.Feature, usual flood.LossSettings) (job.Overrides, error) {
	peakFlow, peakErr := c.peakFlow.Of(f)
	intensity, intensityErr := c.intensity.Of(f)
	depth, depthErr := c.depth.Of(f)
	s := job.Overrides{Surface: strings.ToLower(f.Text(c.surface))}
	switch {
	case !math.IsNaN(peakFlow):
		s.Runoff.PeakFlow = &peakFlow
	case !math.IsNaN(intensity):
		s.Runoff.Intensity = &intensity
	case !math.IsNaN(depth):
		s.Runoff.Depth = &depth
	}
	return s, cmp.Or(peakErr, intensityErr, depthErr, c.readLosses(f, usual, &s))
}

func (c stormColumns) readLosses(f features.Feature, usual flood.LossSettings, s *job.Overrides) (problem error) {
	given := func(value float64, err error) *float64 {
		problem = cmp.Or(problem, err)
		if math.IsNaN(value) {
			return nil
		}
		return &value
	}
	if number := given(f.Number(c.cn)); number != nil {
		if err := s.Losses.CN.Set(fmt.Sprint(*number)); err != nil {
			problem = fmt.Errorf("its curve number: %w", err)
		}
	}
	s.Losses.BFI, s.Losses.AnnualRain = given(f.Number(c.bfi)), given(c.annualRain.Of(f))
	s.IndexFlood = given(c.indexFlood.Of(f))
	// The annual rain only describes the place, unless the basin's losses are those of a baseflow index.
	if s.Losses.BFI == nil && (usual.BFI == nil || !s.Losses.CN.IsZero()) {
		s.Losses.AnnualRain = nil
	}
	return problem
}
