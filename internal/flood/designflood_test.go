package flood

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// The depths are 20·√t and 40·√t mm in t hours.
const rootTable = "duration_h,10 years (mm),100 years (mm)\n0.25,10,20\n100,200,400\n"

func search(t *testing.T, s StormSettings, tc, initialLoss float64) ([]Search, warn.List) {
	var warnings warn.List
	s.IDF = fixture.File(t, "idf.csv", rootTable)
	storms := fixture.Must(s.Open(Reader{AllByDefault: true}, release.Name("1.1").Release().Floods, &warnings))
	even := hydrograph.TimeArea{Hours: []float64{0, tc}, Shares: []float64{0, 1}}
	losses := InitialLosses{Initial: initialLoss, Coefficient: 0.5}
	return fixture.Must(storms.Search(Basin{Area: 36, Tc: tc, Losses: losses, Transform: even}, &warnings)), warnings
}

// For even rain on a basin whose area arrives evenly, the critical storm lasts tc and the peak is C·i·A.
func TestTheSearchFindsTheRationalMethod(t *testing.T) {
	searches, warnings := search(t, StormSettings{Pattern: "uniform"}, 4, 0)
	for i, intensity := range []float64{10, 20} {
		fixture.Near(t, "duration", searches[i].Critical.Duration, 4, 0)
		fixture.Near(t, "peak", searches[i].Critical.Peak, 0.5*intensity*36/3.6, 1e-9)
	}
	if warnings != nil {
		t.Error(warnings)
	}
}

// Behind a loss of 110 mm, the 10-year storm first has 4 h of excess when it lasts 48 h.
func TestTheSearchGoesOnWhileThePeakRises(t *testing.T) {
	searches, _ := search(t, StormSettings{Pattern: "uniform", ReturnPeriods: []float64{10}}, 4, 110)
	fixture.Near(t, "duration", searches[0].Critical.Duration, 48, 0)
	fixture.Near(t, "peak", searches[0].Critical.Peak, 0.5*20/math.Sqrt(48)*36/3.6, 1e-9)
}

func TestACriticalStormAtTheEndOfTheTableIsWarnedOf(t *testing.T) {
	_, warnings := search(t, StormSettings{Pattern: "uniform"}, 300, 0)
	if len(warnings) == 0 || warnings[0].Code != "critical_at_limit" {
		t.Error(warnings)
	}
}

func TestEachDepthOfANestedStormHasItsOwnReduction(t *testing.T) {
	s := StormSettings{IDF: fixture.File(t, "idf.csv", rootTable), ReturnPeriods: []float64{100}, Reduction: "fsr"}
	storms := fixture.Must(s.Open(Reader{}, release.Name("1.1").Release().Floods, new(warn.List)))
	storm := fixture.Must(storms.Make(Request{Duration: 6 * units.Hour, Step: units.Hour, Area: 100}))
	fixture.Within(t, "factor", storm.Factor, 0.9014, 5e-5)
	fixture.Near(t, "wettest hour", storm.Depths[2], 40*(1-0.0627*math.Pow(100, 0.254)), 1e-9)
}

func TestOwnPatterns(t *testing.T) {
	blocks := func(text string) (Storm, error) {
		s := StormSettings{Pattern: fixture.File(t, "pattern.csv", text)}
		storms, err := s.Open(Reader{}, release.Name("1.1").Release().Floods, new(warn.List))
		if err != nil {
			return Storm{}, err
		}
		return storms.Make(Request{Depth: 50, Duration: 3 * units.Hour, Step: units.Hour})
	}
	for _, text := range []string{
		"time,fraction\n0,0\n8,0.2\n16,0.9\n24,1\n", "minutes,percent\n10,20\n20,70\n30,10\n",
		"time,rain\n0:00,2\n0:30,7\n1:00,1\n", "cumulative\n0\n4\n18\n20\n", "0.2\n0.7\n0.1\n",
		"fraction,time_h,note\n0.2,1,a\n0.9,2,b\n1,3,c\n",
	} {
		storm, err := blocks(text)
		if err != nil || !cmp.Equal(storm.Depths, []float64{10, 35, 5}, cmpopts.EquateApprox(1e-9, 0)) {
			t.Errorf("%q: %v, %v", text, storm.Depths, err)
		}
	}
	_, err := blocks("time,rain\n1,2\n2,5\n3,9\n")
	if err == nil || !strings.Contains(err.Error(), "could be cumulative") {
		t.Errorf("rain that only rises: %v", err)
	}
}
