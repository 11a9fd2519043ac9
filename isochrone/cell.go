package isochrone

import (
	"errors"
	"math"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/memory"
)

// cellLaws lay a model on a basin's cells.
type cellLaws struct {
	basin      *flowroute.Basin
	slopes     []float32
	fromDivide []float32 // m along the longest flow line to the top of each cell; only for Rills
	// hillslopeScale turns the times that were found on the hillslopes into those of the speed that is timed.
	hillslopeScale float64
	model          Model
	hillslope      *hydraulics.Sheet
	channel        hydraulics.Law

	areaToWidth func(km2 float64) float64
}

func newCellLaws(b *flowroute.Basin, model Model) (cellLaws, error) {
	hillslope, hillslopeErr := model.hillslopeLaw()
	channel, channelErr := model.channelLaw()
	if !model.hasTwoPaths() {
		model.Paths = Paths{}
	}
	c := cellLaws{basin: b, model: model, hillslope: hillslope, channel: channel, hillslopeScale: 1}
	c.areaToWidth = hydraulics.Power(model.WidthExponent)
	return c, errors.Join(hillslopeErr, channelErr, model.check(len(b.Cells)))
}

func (c *cellLaws) inChannel(k int) bool { return c.basin.Areas[k] >= c.model.ChannelArea }

func (c *cellLaws) inLake(k int) bool { return c.model.Lakes != nil && c.model.Lakes[k] }

func (c *cellLaws) areaAbove(k int) float64 { return max(0, c.basin.Areas[k]-c.basin.OwnArea(k)) }

func (c *cellLaws) slowness(law hydraulics.Law, r hydraulics.Reach, qIn, qOut float64) float64 {
	if c.model.Speed == Velocity {
		return law.WaterSlowness(r, qIn, qOut)
	}
	return law.WaveSlowness(r, qIn, qOut)
}

func (c *cellLaws) channelWidth(k int) float64 {
	if c.model.Widths != nil && !math.IsNaN(float64(c.model.Widths[k])) {
		return float64(c.model.Widths[k])
	}
	return c.model.WidthAtOneKm2 * c.areaToWidth(c.basin.Areas[k]/1e6)
}

// lawOf describes a cell's step.
func (c *cellLaws) lawOf(k int) (hydraulics.Law, hydraulics.Reach) {
	switch {
	case c.inLake(k):
		return hydraulics.Constant, hydraulics.Lake
	case c.inChannel(k):
		return c.channel, c.channelReach(k)
	}
	r := c.hillslopeReach(k)
	if c.model.Hillslope == Rills { // as wide as gives the cell's own discharge the time of its flow line
		r.Width = 1
		inOneMetre := c.slowness(c.hillslope, r, c.areaAbove(k), c.basin.Areas[k])
		r.Width = math.Pow(c.rillTime(k)/float64(c.basin.Steps[k])/inOneMetre, 4)
	}
	return c.hillslope, r
}

// rillTime is the time to cross a cell at an intensity of 1. The flow per metre of width is then the distance from the
// divide, so the size of the cell does not enter.
func (c *cellLaws) rillTime(k int) float64 {
	top := float64(c.fromDivide[k])
	seconds := hydraulics.RillSeconds(c.model.HillslopeParameter.At(k), float64(c.slopes[k]), top,
		top+float64(c.basin.Steps[k]))
	if c.model.Speed == Velocity {
		return seconds * c.hillslope.WaterRatio()
	}
	return seconds
}

// distancesFromDivide are the lengths of the longest flow lines down to the top of each cell.
func distancesFromDivide(b *flowroute.Basin) []float32 {
	distances := memory.Make[float32](len(b.Cells))
	for k := len(distances) - 1; k > 0; k-- {
		below := &distances[b.Receivers[k]]
		*below = max(*below, distances[k]+b.Steps[k])
	}
	return distances
}

// hillslopeReach spreads the water over the whole cell.
func (c *cellLaws) hillslopeReach(k int) hydraulics.Reach {
	return hydraulics.Reach{
		Slope: float64(c.slopes[k]), Width: c.basin.OwnArea(k) / float64(c.basin.Steps[k]),
		Parameter: c.model.HillslopeParameter.At(k),
	}
}

func (c *cellLaws) channelReach(k int) hydraulics.Reach {
	m := &c.model
	r := hydraulics.Reach{Slope: float64(c.slopes[k]), Width: c.channelWidth(k), Parameter: m.ChannelParameter.At(k)}
	if m.hasBanks() {
		r.Parameter *= c.hiddenBends(k)
		banks := hydraulics.NewBanks
		if m.Channel == Valley {
			banks = hydraulics.NewValley
		}
		r.Banks = banks(r.Slope, c.basin.Areas[k], m.BankHeight.At(k), Field{Cells: m.ChannelN}.At(k))
	}
	return r
}

// hillslopeTime is the time to cross a hillslope cell at an intensity of 1.
// Open water off the channels takes a minute or two at most, which is left out.
func (c *cellLaws) hillslopeTime(k int) float64 {
	if c.inLake(k) {
		return 0
	}
	if c.model.Hillslope == Rills {
		return c.rillTime(k)
	}
	return float64(c.basin.Steps[k]) * c.slowness(c.hillslope, c.hillslopeReach(k), c.areaAbove(k), c.basin.Areas[k])
}

// channelCell is a step of a channel, ready to be timed at any intensity.
type channelCell struct {
	reach           hydraulics.Reach
	areaIn, areaOut float64
	slowestSide     hydraulics.ByPath // the greatest hillslope times that end here, at an intensity of 1
	length          float32
	cell, receiver  int32 // in the basin; in the list of channels
	isLake          bool
}

func (c *cellLaws) channelCell(k int) channelCell {
	return channelCell{
		reach: c.channelReach(k), areaIn: c.areaAbove(k), areaOut: c.basin.Areas[k],
		length: c.basin.Steps[k], cell: int32(k), isLake: c.inLake(k),
	}
}

func (c *cellLaws) crossing(step *channelCell, intensity float64) (seconds float64) {
	if step.isLake {
		return float64(step.length) / hydraulics.Lake.Parameter
	}
	return float64(step.length) * c.slowness(c.channel, step.reach, intensity*step.areaIn, intensity*step.areaOut)
}
