package hydraulics

import "math"

// BoundExponent limits how fast the bounds here grow as the flow falls: no faster than the flow to this power.
const BoundExponent = 1/(5.0/3+jarrettExponent) - 1

// deepest gives a flow at which a reach's slowness is bounded, and a depth that the water cannot exceed then:
// that in a channel without a plain, whose perimeter is always that at bankfull.
func deepest(r *Reach, qIn, qOut float64) (q, depth float64) {
	q, toDepth := max(qIn, qOut/4), jarrettDepth // the mean of the bound from 0 to qOut is less than it is at a quarter
	if r.Banks.fixedN {
		toDepth = ManningSheet.depth
	}
	wideDepth := toDepth.of(q * r.Parameter * float64(r.Banks.n) / (r.Width * math.Sqrt(r.Slope)))
	return q, wideDepth * math.Sqrt(1+2*float64(r.Banks.depth)/r.Width)
}

// WaterBound is never below WaterSlowness, and needs no solution of the rating.
//
// The water is no wider than the channel and the plain together. A valley's sides hold no more than if they carried it
// all.
func (NaturalChannel) WaterBound(r Reach, qIn, qOut float64) float64 {
	q, depth := deepest(&r, qIn, qOut)
	if r.Banks.isValley {
		onSides := depthOnSides(&r, q)
		return (r.Width*depth + valleyWidths*onSides*onSides/2) / q
	}
	return (1 + plainWidths) * r.Width * depth / q
}

// WaveBound is never below WaveSlowness. That is the width of the water over dQ/dh, and the flow grows with at least
// a known power of the depth.
func (NaturalChannel) WaveBound(r Reach, qIn, qOut float64) float64 {
	q, depth := deepest(&r, qIn, qOut)
	leastPower, widest := 1+2.0/3*r.Width/(r.Width+2*float64(r.Banks.depth)), (1+plainWidths)*r.Width
	if r.Banks.isValley {
		widest = r.Width + valleyWidths*depthOnSides(&r, q)
	}
	return widest * depth / (leastPower * q)
}
