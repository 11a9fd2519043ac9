package validation

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/observe"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
)

// The data's own list of floods was drawn from the same records by another program.
func TestObserveFindsTheExponentOfTheListedFloods(t *testing.T) {
	listed := map[string]float64{"huagrahuma": 0.24, "wye": 0.21, "afono": 0.14}
	for _, b := range readBasins(t, "lags") {
		if listed[b.id] == 0 {
			continue
		}
		run, record := results.Target{Dir: t.TempDir()}, []string{fixture.Data(t, "lags/"+b.id+".csv.gz")}
		b.ExpectedArea = new(b.number("area_km2"))
		fixture.Must(runfolder.Make(runfolder.Request{OneBasin: b.OneBasin}, run))
		s := observe.DefaultSettings()
		s.Flow, s.Rain, s.RainTime, s.Basins = record, record, "start", []string{run.Dir}
		found := fixture.Must(observe.Observe(s, results.Target{Dir: t.TempDir()}, nil)).LagCurve
		t.Logf("%s: %+.2v", b.id, found)
		fixture.Within(t, b.id, found.Exponent, listed[b.id], 0.1)
	}
}
