package regression

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/stats"
)

// Ten copies of each basin hold no more knowledge than one, so as families they must give the same errors.
func TestCopiesInAFamilyDoNotFlatterTheFit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var single, nested, loose []Sample
	for family := range 8 {
		s := Sample{Terms: []float64{1, random.NormFloat64(), random.NormFloat64()}, Family: family}
		s.Add(1, math.Exp(0.5*s.Terms[1]+0.3*random.NormFloat64()))
		single = append(single, s)
		for range 10 {
			nested = append(nested, s)
		}
	}
	for i, s := range nested {
		s.Family = i
		loose = append(loose, s)
	}
	want, got, flattered := fixture.Must(Run(single)), fixture.Must(Run(nested)), fixture.Must(Run(loose))
	fixture.Near(t, "the error", stats.RootMeanSquare(got.LeftOut), stats.RootMeanSquare(want.LeftOut), 1e-6)
	fixture.Near(t, "the interval", got.Upper[3]-got.Lower[3], want.Upper[3]-want.Lower[3], 1e-4)
	if got.Families != 8 || stats.RootMeanSquare(flattered.LeftOut) > 0.8*stats.RootMeanSquare(got.LeftOut) {
		t.Errorf("%d families; left out singly, the error is %g", got.Families, stats.RootMeanSquare(flattered.LeftOut))
	}
	if !fixture.Must(Run(nested[:40])).IsByBasin {
		t.Error("four families were taken to be enough")
	}
}
