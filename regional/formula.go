package regional

import (
	"math"
	"slices"
)

// Basin is what the regional formula knows of one basin.
type Basin struct {
	Length     float64   // of the main stream, km
	Slope      float64   // of the main stream, m/m
	Predictors []float64 // any further ones, positive
	Curve      []Point
}

// Formula is tc = L^Alpha1 · J^Alpha2 · i^(−Beta0·J^−Beta1), with L in km and J in per cent,
// times each further predictor to its exponent.
type Formula struct {
	Alpha1, Alpha2, Beta0, Beta1 float64
	Exponents                    []float64
}

// Published is the formula fitted to Mediterranean basins by the authors of the varying-tc method.
func Published() Formula { return Formula{Alpha1: 0.522, Alpha2: -0.374, Beta0: 0.294, Beta1: 0.135} }

// For gives a basin's t0 in hours and its beta. The basin needs a predictor for each exponent.
func (f Formula) For(b Basin) (t0, beta float64) {
	t0 = math.Pow(b.Length, f.Alpha1) * math.Pow(100*b.Slope, f.Alpha2)
	for i, exponent := range f.Exponents {
		t0 *= math.Pow(b.Predictors[i], exponent)
	}
	return t0, f.Beta0 * math.Pow(100*b.Slope, -f.Beta1)
}

// LogError is the root mean square of ln(formula/curve) over all the basins' points.
func (f Formula) LogError(basins []Basin) float64 {
	var squares, count float64
	for _, b := range basins {
		t0, beta := f.For(b)
		for _, p := range b.Curve {
			squares, count = squares+math.Pow(math.Log(t0*math.Pow(p.Intensity, -beta)/p.Tc), 2), count+1
		}
	}
	return math.Sqrt(squares / count)
}

func formulaOf(parameters []float64) Formula {
	return Formula{parameters[2], parameters[3], parameters[0], parameters[1], slices.Clone(parameters[4:])}
}
