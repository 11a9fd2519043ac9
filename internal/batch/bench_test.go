package batch

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/memory"
)

func BenchmarkPoland(b *testing.B) {
	job := NewRequest()
	job.DEM, job.Outlets = []string{fixture.Data(b, "dem/poland.tif")}, fixture.Data(b, "gauges/poland.csv")
	memory.BeFrugal()
	for b.Loop() {
		job.Target.Dir = b.TempDir()
		fixture.Must(Run(job))
	}
}
