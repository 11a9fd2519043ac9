package hydraulics

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// NaturalChannel is Manning's equation in a rectangle with a flood plain beside it. Its parameter multiplies every n.
//
// Within the banks n = 0.3225·S^0.38·R^−0.16 (Jarrett 1984, in metres): steep and shallow streams are rough.
// Above them the water spreads over a plain twice as wide as the channel, as in the US National Water Model.
// The plain's floor rises by half the bankfull depth towards its edge, so that the celerity falls without a jump.
// In a valley the plain has no edge: it is two sides that keep rising, so the wave's speed tends to Q^0.25.
type NaturalChannel struct{}

const (
	jarrettExponent = 0.16
	plainWidths     = 2.0     // of the channel
	plainRise       = 0.5     // of the bankfull depth
	valleyWidths    = 2 * 5.0 // m of water for each m above the banks, up two sides of 1 in 5
	plainN          = 0.1     // trees and brush; never smoother than the full channel
)

var (
	jarrettRadius = newPower(2.0/3 + jarrettExponent)
	jarrettDepth  = newPower(1 / (5.0/3 + jarrettExponent))
	shallowness   = newPower(-jarrettExponent)
	steepness     = newPower(0.38)
	areaToDepth   = newPower(0.213)
	areaToSlope   = newPower(-0.2)
	wedgeDepth    = newPower(3.0 / 8)
)

// Banks are what a NaturalChannel needs to know beyond the slope and width.
type Banks struct {
	depth    float32 // m, at bankfull
	n        float32 // at a hydraulic radius of 1 m
	plainN   float32
	fixedN   bool // n is the same at every depth
	isValley bool
}

// NewValley is NewBanks with the sides of a valley, in place of a plain that ends at walls.
// Its n stops growing at twice the slope of Jarrett's steepest stream. Beyond that, his equation would make a gully
// several times slower than the rills that feed it.
func NewValley(slope, area, height, n float64) Banks {
	const steepest = 2 * 0.04
	b := NewBanks(min(slope, steepest), area, height, n)
	b.isValley = true
	return b
}

// A channel is usually WidthAtOneKm2·(area in km2)^WidthExponent metres wide at bankfull (Bieger et al. 2015).
const (
	WidthAtOneKm2 = 2.70
	WidthExponent = 0.352
)

// UsualWidth is that width for an area in m2.
func UsualWidth(area float64) float64 { return WidthAtOneKm2 * math.Pow(area/1e6, WidthExponent) }

// UsualDepth is the depth at bankfull for an area in m2, from the same source.
func UsualDepth(area float64) float64 { return 0.30 * areaToDepth.of(area/1e6) }

// NewBanks describes a channel that drains an area in m2, with banks a multiple of the usual height
// (Bieger et al. 2015). Its n is Jarrett's if none above 0 is given.
func NewBanks(slope, area, height, n float64) Banks {
	km2 := area / 1e6
	depth := height * UsualDepth(area)
	if n > 0 {
		return Banks{depth: float32(depth), n: float32(n), plainN: float32(max(plainN, n)), fixedN: true}
	}
	// Jarrett's streams were steep. A gentle one keeps the n of this slope, for its weeds, pools and bends,
	// which matter less as it grows.
	leastSlope := 0.03 * areaToSlope.of(km2)
	n = 0.3225 * steepness.of(max(slope, leastSlope))
	return Banks{depth: float32(depth), n: float32(n), plainN: float32(max(plainN, n*shallowness.of(depth)))}
}

// section is the flow at one depth.
type section struct {
	area, topWidth float64
	conveyance     float64 // the discharge over √S
	gain           float64 // of the conveyance, per metre of depth
}

func sectionAt(r *Reach, depth float64) section {
	full := float64(r.Banks.depth)
	s := section{area: r.Width * depth, topWidth: r.Width}
	perPerimeter := 1 / (r.Width + 2*min(depth, full))
	radius, exponent := jarrettRadius, 2.0/3+jarrettExponent
	if r.Banks.fixedN {
		radius, exponent = twoThirdsPower, 2.0/3
	}
	perDepth := r.Width * radius.of(s.area*perPerimeter) / float64(r.Banks.n)
	s.conveyance = perDepth * depth
	if depth <= full {
		s.gain = perDepth * (1 + exponent*r.Width*perPerimeter)
		return s
	}
	s.gain = perDepth * (1 + exponent)

	over, rise, width := depth-full, plainRise*full, plainWidths*r.Width
	meanDepth, growth := over-rise/2, 5.0/3
	if r.Banks.isValley {
		width, meanDepth, growth = valleyWidths*over, over/2, 4.0/3
	} else if over < rise { // a wedge, which does not reach the plain's edge yet
		width, meanDepth, growth = width*over/rise, over/2, 4.0/3
	}
	perDepth = width * twoThirdsPower.of(meanDepth) / float64(r.Banks.plainN)
	s.area += width * meanDepth
	s.topWidth += width
	s.conveyance += perDepth * meanDepth
	s.gain += perDepth * growth
	return s
}

// Depth solves the rating for the depth of flow.
func (NaturalChannel) Depth(r Reach, q float64) float64 { return solveDepth(&r, q, 1e-5) }

// solveDepth stops after a step of less than some share of the depth. The error left is about the square of that.
func solveDepth(r *Reach, q, lastChange float64) float64 {
	if q <= 0 {
		return 0
	}
	// Start from the depth of a wide channel. The rating is convex, so Newton's method converges from anywhere.
	conveyance, full := q*r.Parameter/math.Sqrt(r.Slope), float64(r.Banks.depth)
	depth := jarrettDepth.of(conveyance * float64(r.Banks.n) / r.Width)
	depth *= 1 + 0.9*min(depth, full)/(r.Width+min(depth, full)/2)
	if r.Banks.isValley && depth > full {
		depth = min(depth, full+depthOnSides(r, q))
	} else if depth > 1.5*full {
		depth = 0.3*full + 0.76*depth
	}
	for range 100 {
		s := sectionAt(r, depth)
		change := (s.conveyance - conveyance) / s.gain
		depth -= change
		if math.Abs(change) < lastChange*depth {
			break
		}
	}
	return depth
}

// Area implements Law.
func (c NaturalChannel) Area(r Reach, q float64) float64 { return sectionAt(&r, c.Depth(r, q)).area }

// TopWidth is the width of the water at a flow.
func (c NaturalChannel) TopWidth(r Reach, q float64) float64 {
	return sectionAt(&r, c.Depth(r, q)).topWidth
}

// WaveSlowness implements Law. Where the flow gains little, the celerity at the middle stands for the step.
// A valley's rating is smooth enough for that to hold to 0.1% in all but the first cells of a stream.
func (c NaturalChannel) WaveSlowness(r Reach, qIn, qOut float64) float64 {
	littleGain, lastChange := smallGain, 1e-5
	if r.Banks.isValley {
		littleGain, lastChange = 0.1, 2e-2
	}
	if q := (qIn + qOut) / 2; qOut-qIn < littleGain*q {
		s := sectionAt(&r, solveDepth(&r, q, lastChange))
		return s.topWidth * r.Parameter / (s.gain * math.Sqrt(r.Slope))
	}
	return (c.Area(r, qOut) - c.Area(r, qIn)) / (qOut - qIn)
}

// WaterSlowness implements Law. It takes ∫A/Q dQ over the depth, in which it is smooth between the breaks of the shape.
func (c NaturalChannel) WaterSlowness(r Reach, qIn, qOut float64) float64 {
	if q := (qIn + qOut) / 2; qOut-qIn < smallGain*q {
		return c.Area(r, q) / q
	}
	low, high, full := c.Depth(r, qIn), c.Depth(r, qOut), float64(r.Banks.depth)
	var integral float64
	for _, edge := range [3]float64{full, (1 + plainRise) * full, high} {
		if edge = min(edge, high); edge > low {
			for i, node := range gaussNodes {
				s := sectionAt(&r, low+node*(edge-low))
				integral += gaussWeights[i] * (edge - low) * s.area * s.gain / s.conveyance
			}
			low = edge
		}
	}
	return integral / (qOut - qIn)
}

var gaussNodes, gaussWeights = func() (nodes, weights [5]float64) {
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	return nodes, weights
}()

// Discharge implements Law.
func (NaturalChannel) Discharge(r Reach, area float64) (q, celerity float64) {
	s, scale := sectionAt(&r, depthOfArea(&r, area)), math.Sqrt(r.Slope)/r.Parameter
	return scale * s.conveyance, scale * s.gain / s.topWidth
}

func depthOfArea(r *Reach, area float64) float64 {
	full := float64(r.Banks.depth)
	rise, over := plainRise*full, area/r.Width-full // as a depth over the channel's width
	switch atEdge := rise * (1 + plainWidths/2); {
	case over <= 0:
		return area / r.Width
	case r.Banks.isValley: // the root of e + valleyWidths·e²/(2·width) = over
		return full + 2*over/(1+math.Sqrt(1+2*valleyWidths*over/r.Width))
	case over < atEdge: // the root of e + plainWidths·e²/(2·rise) = over
		return full + 2*over/(1+math.Sqrt(1+2*plainWidths*over/rise))
	default:
		return full + rise + (over-atEdge)/(1+plainWidths)
	}
}

// depthOnSides is the depth above the banks at which a valley's sides alone would carry a flow.
func depthOnSides(r *Reach, q float64) float64 {
	const perDepth = valleyWidths / 3.174802103936399 // the conveyance over n of a wedge 1 m deep; the divisor is 2^(5/3)
	return wedgeDepth.of(q * r.Parameter * float64(r.Banks.plainN) / (perDepth * math.Sqrt(r.Slope)))
}
