package published

import (
	"cmp"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/tr55"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// PathTime is the NRCS velocity method along the longest flow path, under one limit on the length of sheet flow.
type PathTime struct {
	ID            string  `json:"id"`
	SheetLength   float64 `json:"sheet_length_m"`
	Sheet         float64 `json:"sheet_h"`
	ShallowLength float64 `json:"shallow_length_m"`
	Shallow       float64 `json:"shallow_h"`
	ChannelLength float64 `json:"channel_length_m"`
	Channel       float64 `json:"channel_h"`
}

var pathIDs = [2]string{"nrcs-path-mccuen-spiess", "nrcs-path-daws"}

// timePath splits the longest path of a run into sheet flow, shallow flow and channel flow.
func (c *Comparison) timePath(owner int) error {
	b := c.basins[owner]
	rain := b.inputs["p2_24h"]
	if rain == 0 {
		for _, id := range pathIDs {
			c.Skipped = append(c.Skipped, Skipped{b.name, id, []string{"p2_24h"}, "needs p2_24h"})
		}
		return nil
	}
	path, err := longestPath(c.Settings.Basin, b.run)
	if err != nil {
		return err
	}
	path.n = cmp.Or(b.inputs["n"], path.n)
	mcCuenSpiess, daws := formulas.OverlandLimits(path.slopes[0], path.n)
	for i, limit := range [2]float64{mcCuenSpiess, daws} {
		times := path.time(limit, rain)
		times.ID = pathIDs[i]
		c.Paths = append(c.Paths, times)
		total := formulas.Result{Hours: times.Sheet + times.Shallow + times.Channel, Range: formulas.RangeUnknown}
		c.add(owner, timing.NewFormulaResult(formulas.Formula{ID: pathIDs[i], Quantity: formulas.Tc}, total))
	}
	return nil
}

// longestPath reads a run's longest path. Its channel is timed at the water's velocity under the run's law and runoff.
func longestPath(dir string, run *runfolder.Summary) (p flowPath, err error) {
	basin, model, err := runfolder.ReadModel(dir, run)
	if err != nil {
		return p, err
	}
	model.Speed, model.SubGrid = isochrone.Velocity, false
	travel, err := isochrone.New(basin, model)
	if err != nil {
		return p, err
	}
	path := basin.LongestPath()
	p.k, p.n = run.Basin.OverlandK, run.Model.OverlandN*run.Settings.RoughnessMultiplier
	if run.Model.HasEffectiveN {
		const measuredN = 0.2 // a surface's n stands for all delays, and TR-55 wants that of the ground alone
		p.n = measuredN * run.Settings.RoughnessMultiplier
	} else if model.Hillslope == isochrone.Manning {
		p.n = model.HillslopeParameter.At(int(path.Cells[0]))
	}
	for _, k := range path.Cells {
		p.slopes = append(p.slopes, travel.Slope(int(k)))
		if basin.Areas[k] >= model.ChannelArea {
			break
		}
	}
	channelHead := len(p.slopes) - 1
	p.distances = path.Distances[:channelHead+1]
	seconds := travel.Times(run.TravelTime.Intensity * units.MmPerHour)[path.Cells[channelHead]]
	p.channelHours = seconds / units.Hour
	return p, nil
}

// flowPath is a path from the divide to the outlet.
type flowPath struct {
	distances    []float64 // m from the outlet, of each cell from the divide down, and of the channel's head
	slopes       []float64 // m/m at the same places
	n, k         float64   // of sheet flow and of shallow flow
	channelHours float64
}

// time takes sheet flow for up to limit metres, and shallow flow from there to the channel.
// The rain is the 2-year 24-hour depth in mm.
func (p flowPath) time(limit, rain float64) PathTime {
	top, head := p.distances[0], len(p.distances)-1
	t := PathTime{ChannelLength: p.distances[head], Channel: p.channelHours}
	t.SheetLength = min(limit, top-t.ChannelLength)
	t.ShallowLength = top - t.ChannelLength - t.SheetLength
	if t.SheetLength > 0 {
		t.Sheet = tr55.Sheet(t.SheetLength, p.slopes[0], p.n, rain).Time
	}
	for i, slope := range p.slopes[:head] {
		length := min(p.distances[i], top-t.SheetLength) - p.distances[i+1]
		t.Shallow += tr55.Shallow(max(0, length), slope, p.k).Time
	}
	return t
}
