package flood_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/fixture/testbasin"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/release"
)

func TestSlowingATransformMultipliesItsTc(t *testing.T) {
	storm, unit := []float64{2, 9, 0, 4}, hydrograph.Varying{T0: 3, Beta: 0.3, B: 0.6, C: 2.9}
	slower := unit
	slower.T0 *= 1.5
	b := flood.Basin{Area: 3.6, Transform: unit}
	got := b.PeakIfSlower(hydrograph.Storm{Rain: storm, Excess: storm, StepHours: 0.25}, 1.5)
	fixture.Near(t, "peak", got, floats.Max(slower.Runoff(storm, 0.25, 0))/0.25, 1e-12)
}

func TestBaseflowCourses(t *testing.T) {
	for course, want := range map[string][]float64{
		"line": {8, 6, 4}, "constant": {8, 8, 8}, "recession": {8, 4, 2}, "none": {0, 0, 0},
	} {
		got := flood.Baseflow{Course: course, First: 8, Last: 4, DailyShare: 0.25}.Over(3, 12)
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s: %v", course, got)
		}
	}
}

func TestDesignStepDividesTheStormAndResolvesTc(t *testing.T) {
	for _, c := range []struct{ storm, tc, want float64 }{
		{86400, 30, 3600}, {86400, 2, 300}, {3600, 30, 900}, {420, 0.01, 60}, {90, 1, 0},
	} {
		if got := flood.DesignStep(c.storm, c.tc, release.Name("1.2").Release().Floods.Steps); got != c.want {
			t.Errorf("%+v: %g s", c, got)
		}
	}
}

// Times that go as a power of the multiplier are straight on logarithms, so the family is exact.
func TestCurveFamilyInterpolatesAPowerLaw(t *testing.T) {
	b := testbasin.Largest(testbasin.Valley(1, 4, 10, 0.1))
	curveAt := func(multiplier float64) (hydrograph.TimeArea, error) {
		hour := 3600 * math.Pow(multiplier, 0.6)
		return flood.TimeAreaCurve(b, []float64{0, hour, 2 * hour, 4 * hour})
	}
	curve := fixture.Must(flood.CurveFamily(hydrograph.Bound{Min: 0.1, Max: 100}, curveAt))(7)
	fixture.Near(t, "half the area", curve.Hours[100], math.Pow(7, 0.6), 0.002)
	fixture.Near(t, "all of it", curve.Hours[200], 4*math.Pow(7, 0.6), 0.001)
}
