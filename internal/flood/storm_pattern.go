package flood

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
)

// Patterns are the names of the built-in shapes.
var Patterns = []string{
	"uniform", "alternating", "chicago", "euler-ii", "nrcs-i", "nrcs-ia", "nrcs-ii", "nrcs-iii",
	"noaa-a", "noaa-b", "noaa-c", "noaa-d", "huff", "huff-1", "huff-2", "huff-3", "huff-4", "fsr-summer", "fsr-winter",
}

// Pattern is the shape of a storm.
type Pattern struct {
	Name string
	Peak float64 // the share of an alternating or a Chicago storm that comes before its peak
	Own  *Curve  // the user's, in place of a built-in shape
}

// UsualPeak is where a pattern has its peak, if that can be chosen.
func UsualPeak(name string) float64 {
	if name == "chicago" {
		return 0.375 // Keifer and Chu (1957)
	}
	return 0.5
}

// IsNested tells whether the storm holds the design depths of all shorter storms, and so needs them.
func (p Pattern) IsNested() bool {
	return p.Own == nil && slices.Contains([]string{"alternating", "chicago", "euler-ii"}, p.Name)
}

// FullHours is the duration that the pattern was made for, and the longest it can have; 0 if it suits any.
func (p Pattern) FullHours() float64 {
	if _, isNRCS := nrcsCurves()[p.Name]; isNRCS && p.Own == nil {
		return nrcsHours
	}
	return 0
}

// Shares divides a storm into blocks that add up to 1. Depth gives the design depth for any duration up to
// the storm's, and is called only if the pattern is nested.
func (p Pattern) Shares(hours float64, count int, depth func(hours float64) float64) ([]float64, error) {
	if full := p.FullHours(); full > 0 && hours > full*(1+1e-9) {
		return nil, fmt.Errorf("the pattern %s is for storms of up to %g h", p.Name, full)
	}
	var blocks []float64
	switch {
	case p.Own == nil && p.Name == "uniform":
		blocks = slices.Repeat([]float64{1}, count)
	case p.Own == nil && p.Name == "alternating":
		blocks = hydrograph.AlternatingBlocks(depthsByDuration(hours, count, depth), p.Peak)
	default:
		fallen := p.fallen(hours, depth)
		if fallen == nil {
			return nil, fmt.Errorf("there is no pattern %q", p.Name)
		}
		for i := range count {
			blocks = append(blocks, max(0, fallen(float64(i+1)/float64(count))-fallen(float64(i)/float64(count))))
		}
	}
	floats.Scale(1/floats.Sum(blocks), blocks)
	return blocks, nil
}

// fallen is the rain so far, on any scale, against the share of the storm's time.
func (p Pattern) fallen(hours float64, depth func(float64) float64) func(time float64) float64 {
	if p.Own != nil {
		return p.Own.At
	}
	switch p.Name {
	case "chicago":
		return chicago(hours, p.Peak, depth)
	case "euler-ii":
		return euler(hours, depth).At
	case "fsr-summer":
		return fsrProfile(0.100, 0.815)
	case "fsr-winter":
		return fsrProfile(0.060, 1.026)
	case "huff":
		return evenCurve(huffCurves[huffQuartile(hours)]).At
	}
	if curve, found := nrcsCurves()[p.Name]; found {
		return curve.wettest(min(1, hours/nrcsHours))
	}
	if percents, found := huffCurves[p.Name]; found {
		return evenCurve(percents).At
	}
	return nil
}

// depthsByDuration are those of 1, 2, ... blocks. They never fall, though a table's rounding may say so.
func depthsByDuration(hours float64, count int, depth func(float64) float64) []float64 {
	depths := make([]float64, count)
	for i := count - 1; i >= 0; i-- {
		depths[i] = depth(hours * float64(i+1) / float64(count))
		if i+1 < count {
			depths[i] = min(depths[i], depths[i+1])
		}
	}
	return depths
}

// chicago puts r·H(τ/r) in the τ before the peak, and (1 − r)·H(τ/(1 − r)) in the τ after it,
// where H is the depth for a duration (Keifer and Chu 1957).
func chicago(hours, r float64, depth func(float64) float64) func(float64) float64 {
	return func(time float64) float64 {
		switch {
		case time < r:
			return -r * depth(hours*(r-time)/r)
		case time > r:
			return (1 - r) * depth(hours*(time-r)/(1-r))
		}
		return 0
	}
}

// euler is type II of DWA-A 118, in blocks of 5 minutes. The largest starts at 0.3 of the storm, rounded down;
// the next in size lead up to it, and the rest follow it in falling order.
func euler(hours float64, depth func(float64) float64) Curve {
	count := max(1, int(math.Round(hours*60/5)))
	blocks := depthsByDuration(hours, count, depth)
	for i := count - 1; i > 0; i-- {
		blocks[i] -= blocks[i-1]
	}
	slices.Sort(blocks)
	slices.Reverse(blocks)
	slices.Reverse(blocks[:3*count/10+1])
	fallen := make([]float64, count+1)
	floats.CumSum(fallen[1:], blocks)
	return evenCurve(fallen)
}
