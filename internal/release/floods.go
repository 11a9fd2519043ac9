package release

import (
	"math"
)

// Floods is how a release takes rain on a basin to its flood.
type Floods struct {
	Transform string // for a basin whose terrain is known
	Method    string // whose power law a unit hydrograph takes from a run

	Condensed         bool // the storage transform's quicker form
	ExcessByGround    bool // each class of curve number has its own excess in it
	ReducesForArea    bool // a table of point rain, unless told not to
	OneNestedDuration bool // in place of a search
	// OneStormLength makes that duration four times the tc of the assumed rare storm in every command, unrounded.
	OneStormLength bool
	Steps          Steps
	ClarkFromDry   float64 // a storm on dry ground is held this many times the lag of steady flow

	Humid Humid
	// PeakScatter is by kind of loss, and under "index-flood" for any that was adjusted to a gauge. If it is nil,
	// the range of a design peak is that of the basin's times.
	PeakScatter map[string]PeakScatter
}

// Humid gives the share of the rain that runs off as Share·exp(−Soak·BFI²/R)·R^Wetness, where R is the annual rain
// in metres. The baseflow in mm/h is Baseflow·R times that share, so floods grow more slowly where it is wet.
// Each mm of a storm's rain adds Growth times that share to it.
type Humid struct{ Share, Soak, Wetness, Baseflow, Growth float64 }

// ShareFor is that of a basin with a baseflow index and an annual rain in metres.
func (h Humid) ShareFor(bfi, annualRain float64) float64 {
	return min(1, h.Share*math.Exp(-h.Soak*bfi*bfi/annualRain)*math.Pow(annualRain, h.Wetness))
}

// PeakScatter is the factor within which the peaks of 70% of the gauges lay, at two return periods.
type PeakScatter struct{ TwoYears, TwentyFiveYears float64 }

// Steps are the round ones of a design storm, from the longest, of which at least PerTc fit in the basin's tc.
type Steps struct {
	PerTc   float64
	Minutes []float64
}

var steps10 = Steps{PerTc: 15, Minutes: []float64{60, 30, 15, 10, 5, 2, 1}}

var humid12 = Humid{Share: 0.33, Soak: 1.7, Wetness: 0.6, Baseflow: 1.1}

var (
	floods10 = Floods{Transform: "varying", Method: "segments", Steps: steps10, ClarkFromDry: 1.3, Humid: humid12}
	floods11 = Floods{Transform: "storage", Method: "recommended", Steps: steps10, ClarkFromDry: 1.3, Humid: humid12}
	floods12 = Floods{
		Transform: "storage", Method: "recommended", Steps: steps10, ClarkFromDry: 1.3, Humid: humid12,
		Condensed: true, ExcessByGround: true, ReducesForArea: true, OneNestedDuration: true,
		PeakScatter: map[string]PeakScatter{
			"curve-number": {3.4, 2.5}, "initial-continuing": {2.1, 2.7}, "bfi": {1.4, 1.45},
			"index-flood": {1, 1.35}, "index-flood, curve-number": {1, 3.7},
		},
	}
)

var floods13 = func() Floods {
	f := floods12
	f.OneStormLength = true
	f.Humid.Share, f.Humid.Growth = 0.265, 0.01
	f.PeakScatter = map[string]PeakScatter{
		"curve-number": {2.5, 2.7}, "initial-continuing": {2.4, 2.8}, "bfi": {1.4, 1.5},
		"index-flood": {1, 1.35}, "index-flood, curve-number": {1, 3.1},
	}

	// These are the steps that HEC-HMS offers. They are fine enough that a peak hardly moves from one to the next.
	f.Steps = Steps{PerTc: 30, Minutes: []float64{60, 30, 20, 15, 12, 10, 6, 5, 4, 3, 2, 1}}
	return f
}()
