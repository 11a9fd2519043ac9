package timing

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
)

// Herschy's lines are 100·A^0.8 for small basins and 500·A^0.43 for large ones.
func TestTheGreatestFloodsFollowHerschy(t *testing.T) {
	for km2, want := range map[float64]float64{1: 100, 10: 631, 1000: 9749} {
		fixture.Near(t, "m3/s", greatestFlood(km2), want, 0.001)
	}
}

// With a constant lag of 2 h, a storm lasts 4 h.
func TestTheAssumedStormsAreThoseOfTheManual(t *testing.T) {
	m, ordinary := Model{Constants: release.Current.Release().Model}, release.Name("1.2").Release().Model.Ordinary
	for _, c := range []struct {
		storm          release.Storm
		lagHours, want float64
	}{
		{ordinary, 0.05, 5}, {ordinary, 2, 9.3 * 1.3195 / 4}, {ordinary, 100, 0.125},
		{m.Constants.Rare, 0.02, 100}, {m.Constants.Rare, 2, 25 * 1.7411 / 4}, {m.Constants.Rare, 50, 0.75},
	} {
		own, _ := m.StormOf(c.storm).Fit(func(_, _ float64) float64 { return c.lagHours * units.Hour })
		fixture.Near(t, "runoff", own.Runoff/units.MmPerHour, c.want, 1e-4)
		fixture.Near(t, "rain", own.Rain, 2*own.Runoff, 1e-9)
	}
}
