package runfolder_test

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
)

func BenchmarkRead(b *testing.B) {
	for b.Loop() {
		fixture.Read(fixture.BenchDEM())
	}
}

func BenchmarkRun(b *testing.B) {
	settings, target := job.DefaultOneBasin(), results.Target{Dir: b.TempDir(), Overwrite: true}
	settings.DEM = []string{fixture.BenchDEM()}
	for b.Loop() {
		fixture.Must(runfolder.Make(runfolder.Request{OneBasin: settings}, target))
	}
}
