package basintime_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/runfolder"
)

var (
	sample = []string{"testdata/jacksboro.tif"}
	outlet = &basintime.Outlet{X: -84.3225, Y: 36.5192, CRS: "EPSG:4326"}
)

func TestTheResultIsTheFolderThatItWrites(t *testing.T) {
	r := fixture.Must(basintime.Run(sample, outlet, basintime.Depth(30), basintime.Setting("overland_n", 0.4)))
	fixture.Near(t, "depth", r.Times.RunoffMmPerHour*r.Design.TcHours, 30, 1e-3)
	fixture.Near(t, "histogram", floats.Sum(r.Histogram.Areas)/1e6, r.Measures.AreaKm2, 1e-9)

	taken, dir := filepath.Dir(fixture.File(t, "summary.json", "{}")), t.TempDir()
	if r.Write(taken, false) == nil || r.Write(dir, false) != nil || r.Write(t.TempDir(), false) == nil {
		t.Fatal("a result must spare earlier ones, and then be written once")
	}
	stored := fixture.Must(runfolder.ReadSummary(dir))
	if stored.TravelTime.T97 != r.Times.T97Hours || stored.Settings.OverlandN.Value != 0.4 {
		t.Errorf("stored: %+v", stored)
	}
}

func TestBadCallsAreErrors(t *testing.T) {
	for words, option := range map[string]basintime.Option{
		"unknown field": basintime.Setting("colour", 1), "cannot be": basintime.Setting("depths_mm", "many"),
		"forest, rural": basintime.Surface("moon"), "positive": basintime.PeakFlow(-1),
	} {
		if _, err := basintime.Run(sample, outlet, option); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
	if _, err := basintime.Run(nil, nil); err == nil {
		t.Error("no DEM was accepted")
	}
}

func TestANetworkEndsWithTheBasinOfItsOutlet(t *testing.T) {
	n := fixture.Must(basintime.Network(sample, outlet, basintime.Parts{SubbasinAreaKm2: 5}, basintime.PeakFlow(80)))
	last, whole := n.Streams[len(n.Streams)-1], fixture.Must(basintime.Run(sample, outlet, basintime.PeakFlow(80)))
	fixture.Near(t, "lag", last.MeanHours, whole.Times.MeanHours, 1e-4)
	fixture.Near(t, "greatest time", last.GreatestHours, whole.Times.GreatestHours, 1e-4)
	dir := t.TempDir()
	fixture.Must(0, n.Write(dir, false))
	fixture.Must(os.Stat(filepath.Join(dir, "model.basin")))
}
