package hydraulics

import "math"

// Sheet is any law of the form q = conveyance·h^(1/exponent) per metre of width.
type Sheet struct {
	conveyance func(Reach) float64
	exponent   float64    // depth grows as discharge to this power
	storage    float64    // water taken up per unit rise in depth
	waterRatio float64    // a particle's time over a wave's
	series     [9]float64 // of ((1+e)^exponent − (1−e)^exponent)/(2e) in e²; good to 1e-10
	depth      *power     // from discharge over conveyance
	speed      *power     // over conveyance, from depth
}

// The laws of flow over the ground. The comment names each one's Reach.Parameter.
var (
	// ManningSheet is q = √S·h^(5/3)/n.
	ManningSheet = newSheet(func(r Reach) float64 { return math.Sqrt(r.Slope) / r.Parameter }, 3.0/5, 1, 5.0/3)
	// Rills carry a wave at c = V·(q/RillFlow)^0.25·(S/RillSlope)^0.45, where q is the flow per metre of the slope's
	// width. The first exponent is that of Manning's equation in a V-shaped channel.
	Rills = newSheet(rillConveyance, 3.0/4, 1, 4.0/3)
	// ChezySheet is q = C·√S·h^1.5 (Beven 2020, A12).
	ChezySheet = newSheet(timesRootSlope, 2.0/3, 1, 3.0/2)
	// Upland is v = k·√S at any depth.
	Upland = newSheet(timesRootSlope, 1, 1, 1)
	// Constant is a given speed v.
	Constant = newSheet(func(r Reach) float64 { return r.Parameter }, 1, 1, 1)
)

// A wave in Rills has the speed V under this flow in m2/s, which is 1 mm/h on 100 m of slope, and on this slope.
const (
	RillFlow  = 1e-3 / 3600 * 100
	RillSlope = 0.1
)

var rillSteepness, fourThirdsPower = newPower(0.45), newPower(4.0 / 3)

// rillConveyance is the K of h = (q/K)^0.75 whose dq/dh is the celerity of Rills.
func rillConveyance(r Reach) float64 {
	return fourThirdsPower.of(0.75*r.Parameter*rillSteepness.of(r.Slope/RillSlope)) / cubeRootOfRillFlow
}

var cubeRootOfRillFlow = math.Cbrt(RillFlow)

// WaterRatio is a particle's time over a wave's.
func (s *Sheet) WaterRatio() float64 { return s.waterRatio }

func timesRootSlope(r Reach) float64 { return r.Parameter * math.Sqrt(r.Slope) }

// Subsurface is Darcy flow with v = K0·S·h^b at the water table (Beven 2020,
// A1-A10), in soil of the given effective storage and porosity. Its parameter is K0.
func Subsurface(b, storage, porosity float64) *Sheet {
	return newSheet(func(r Reach) float64 { return r.Parameter * r.Slope / (1 + b) }, 1/(1+b), storage, porosity/storage)
}

// IntensityExponent is the power of the runoff intensity with which all times scale.
func (s *Sheet) IntensityExponent() float64 { return s.exponent - 1 }

// WaveSlowness implements Law.
func (s *Sheet) WaveSlowness(r Reach, qIn, qOut float64) float64 {
	perDischarge := 1 / (r.Width * s.conveyance(r))
	if s.exponent == 1 {
		return s.storage * r.Width * perDischarge
	}
	// The plain form is storage·width·(h(qOut) − h(qIn))/(qOut − qIn). Unless the
	// discharge more than doubles, its series about the middle needs one power, not two.
	middle := (qIn + qOut) / 2
	if e := (qOut - middle) / middle; e < 0.34 {
		c, e2 := &s.series, e*e
		e4 := e2 * e2 // in pairs, so that the terms need not wait for each other
		sum := c[0] + e2*c[1] + e4*(c[2]+e2*c[3]) + e4*e4*(c[4]+e2*c[5]+e4*(c[6]+e2*c[7]+e4*c[8]))
		return s.storage * r.Width * sum / middle * s.depth.of(middle*perDischarge)
	}
	return s.storage * r.Width / (qOut - qIn) * (s.depth.of(qOut*perDischarge) - s.depth.of(qIn*perDischarge))
}

func newSheet(conveyance func(Reach) float64, exponent, storage, waterRatio float64) *Sheet {
	s := &Sheet{conveyance: conveyance, exponent: exponent, storage: storage, waterRatio: waterRatio}
	if exponent != 1 {
		s.depth, s.speed = newPower(exponent), newPower(1/exponent-1)
	}
	binomial := exponent // over 1, 3, 5, ...
	for i := range s.series {
		s.series[i] = binomial
		k := float64(2*i + 1)
		binomial *= (exponent - k) * (exponent - k - 1) / ((k + 1) * (k + 2))
	}
	return s
}

// WaterSlowness implements Law.
func (s *Sheet) WaterSlowness(r Reach, qIn, qOut float64) float64 {
	return s.waterRatio * s.WaveSlowness(r, qIn, qOut)
}

// Area implements Law.
func (s *Sheet) Area(r Reach, q float64) float64 {
	depth := q / (r.Width * s.conveyance(r))
	if s.exponent != 1 {
		depth = s.depth.of(depth)
	}
	return s.storage * r.Width * depth
}

// Discharge implements Law.
func (s *Sheet) Discharge(r Reach, area float64) (q, celerity float64) {
	speed := s.conveyance(r) / s.storage
	if s.exponent != 1 {
		speed *= s.speed.of(area / (s.storage * r.Width))
	}
	return speed * area, speed / s.exponent
}

// RillSeconds is the time of a wave in Rills between two distances from the divide, at an intensity of 1 m/s.
// It is the integral of 1/c, in closed form.
func RillSeconds(speed, slope, from, to float64) float64 {
	threeQuarters := func(x float64) float64 { return math.Sqrt(x * math.Sqrt(x)) }
	onThisSlope := speed * rillSteepness.of(slope*(1/RillSlope))
	return 4.0 / 3 * (threeQuarters(to) - threeQuarters(from)) * fourthRootOfRillFlow / onThisSlope
}

var fourthRootOfRillFlow = math.Pow(RillFlow, 0.25)
