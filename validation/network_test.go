package validation

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/network"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/stats"
)

// A run ends its profile at its outlet, whereas the network sees the ground below. Where a link ends in a hollow,
// that can pass the 5% that is aimed at, so the share of such links is held.
func TestLinksAgreeWithRunsAtTheirFeet(t *testing.T) {
	const mostBeyond = 0.015
	for _, name := range []string{"dem/bigtujunga.tif", "dem/eno/enogeo.tif", "floods/wicheon/dem.tif"} {
		s := network.DefaultSettings()
		s.DEM = []string{fixture.Data(t, name)}
		streams := fixture.Must(network.Compute(s, nil)).Streams
		j := fixture.Must(s.Open(job.Use{}))
		routed := fixture.Must(j.Site.Load(j.Site.Extent, nil, 0))

		var errors, beyond, designErrors, designLaws []float64
		var lawsBeyond float64
		for i := 0; i < len(streams); i += 1 + len(streams)/300 {
			link := streams[i]
			cell, _ := routed.DEM.CellAt(orb.Point{link.X, link.Y})
			a := fixture.Must(j.Time(fixture.Must(routed.Delineate(snapping.Outlet{Cell: cell}, true))))
			fixture.Near(t, "area", link.Area, a.Basin.Area, 1e-9)
			fixture.Near(t, "longest path", link.Path, a.Basin.LongestFlowPath, 1e-4)
			off := func(got, want float64) float64 { return math.Abs(got/want - 1) }
			worst := max(off(link.Tc, a.TravelTime.Tc), off(link.Mean, a.TravelTime.Mean))
			if off(link.T0, a.PowerLaws.Cells.T0) > 0.05 {
				lawsBeyond++
			}
			errors = append(errors, worst)
			designErrors = append(designErrors, link.DesignTc/a.Recommended.Tc)
			designLaws = append(designLaws, link.DesignT0/a.PowerLaws.Recommended.T0)

			if worst > 0.05 {
				beyond = append(beyond, worst)

			}
			if link.Truncated != a.Basin.Truncated {
				t.Errorf("%s, link %d: truncated is %v", name, link.ID, link.Truncated)
			}
		}
		t.Logf("%s: %d links, off by %.1f%% at the median and %.1f%% at most; %d by over 5%%, and %g laws",
			name, len(errors), 100*stats.Median(errors), 100*slices.Max(errors), len(beyond), lawsBeyond)
		for figure, ratios := range map[string][]float64{"design tc": designErrors, "its t0": designLaws} {
			slices.Sort(ratios)
			low, high := ratios[len(ratios)/20], ratios[len(ratios)*19/20]
			t.Logf("%s over the run's: median %.2f, nine in ten from %.2f to %.2f", figure, stats.Median(ratios), low, high)
			if low < 0.85 || high > 1.15 {
				t.Errorf("%s: the target for the %s is nine links in ten within 15%%", name, figure)
			}
		}
		if float64(len(beyond)) > mostBeyond*float64(len(errors)) || lawsBeyond > mostBeyond*float64(len(errors)) {
			t.Errorf("%s: too many links are off", name)
		}
	}
}
