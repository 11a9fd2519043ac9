package hydraulics

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNoNaturalChannelIsSlowerThanItsBound(t *testing.T) {
	random, law := rand.New(rand.NewPCG(1, 2)), NaturalChannel{}
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	for i := range 100000 {
		r := Reach{Slope: between(1e-4, 1), Width: between(0.1, 500), Parameter: between(0.3, 3)}
		r.Banks = NewBanks(r.Slope, between(1e3, 1e12), between(0.1, 10), float64(i%2)*between(0.01, 0.5))
		if i%4 < 2 {
			r.Banks.isValley = true
		}
		qOut, less := between(1e-4, 1e5), between(1e-3, 1)
		qIn := qOut * (1 - min(1, between(1e-5, 10)))
		growth := math.Pow(less, BoundExponent)
		wave := law.WaveSlowness(r, less*qIn, less*qOut) / (growth * law.WaveBound(r, qIn, qOut))
		water := law.WaterSlowness(r, less*qIn, less*qOut) / (growth * law.WaterBound(r, qIn, qOut))
		if !(wave <= 1 && water <= 1) {
			t.Fatalf("%+v from %g to %g m3/s: a wave has %g of its bound, and water %g", r, qIn, qOut, wave, water)
		}
	}
}
